//! Stabilizers inside an automorphism group.

use super::{Group, words};
use crate::action::{Action, Orbit};
use crate::canonize::kinds::{Element as _, MapView, View};
use crate::{Canonize, Element, Error, GroupOrder};

/// The automorphisms that fix something more.
#[derive(Clone, Debug)]
pub struct Subgroup<M> {
    generators: Vec<M>,
    order: GroupOrder,
    orbits: Vec<Vec<usize>>,
}

impl<M> Subgroup<M> {
    /// The exact order, counted as [`Group::order`] is.
    pub fn order(&self) -> &GroupOrder {
        &self.order
    }

    /// Generators of the whole subgroup.
    pub fn generators(&self) -> &[M] {
        &self.generators
    }

    /// Its [orbits](Group::orbits) on the coordinates, members or points.
    pub fn orbits(&self) -> &[Vec<usize>] {
        &self.orbits
    }
}

type Generated<M> = (Vec<M>, GroupOrder);

impl<T: Canonize> Group<'_, T> {
    /// The automorphisms that leave each of these coordinates, members or points of a graph in its
    /// place. For codes and subspaces this takes another search, without limits.
    ///
    /// ```
    /// use projcanon::{Canonize, families};
    ///
    /// let result = families::extended_binary_golay().canonize()?;
    /// assert_eq!(result.group().stabilizer(&[0, 1])?.order().to_u64(), Some(443_520));
    /// assert_eq!(result.group().set_stabilizer(&[0, 1])?.order().to_u64(), Some(887_040));
    /// # Ok::<(), projcanon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the object has no such number, and as [`Canonize::canonize`].
    pub fn stabilizer(self, points: &[usize]) -> Result<Subgroup<T::Map>, Error> {
        let sets: Vec<&[usize]> = points.chunks(1).collect();
        self.keeping(&sets).map(|found| self.subgroup(found))
    }

    /// The automorphisms that permute these coordinates, members or points among themselves.
    ///
    /// # Errors
    /// As [`Group::stabilizer`], and if a set of points of a graph has millions of images.
    pub fn set_stabilizer(self, points: &[usize]) -> Result<Subgroup<T::Map>, Error> {
        self.keeping(&[points]).map(|found| self.subgroup(found))
    }

    /// The automorphisms that fix a word, which need not be in the code. The word of a matrix code
    /// is a matrix in reading order.
    ///
    /// # Errors
    /// If the object has no words or this is not one of its space, or if the maps that keep the
    /// word's support give it millions of images.
    pub fn word_stabilizer(self, word: &[Element]) -> Result<Subgroup<T::Map>, Error> {
        let object = self.result.input().view();
        let generator = words::generator(object)?;
        crate::error::same_size("the number of entries", generator.columns(), word.len())?;
        generator.apply(word)?;
        let (generators, order) = match object {
            View::Code(code, _) => {
                let is_used =
                    |i: &usize| word[i * code.block..][..code.block].iter().any(|&x| x != 0);
                self.keeping(&[&(0..code.length).filter(is_used).collect::<Vec<_>>()])?
            }
            _ => self.keeping(&[])?,
        };
        let found =
            Orbit::new(word.to_vec(), &generators, &|map| words::motion(map)).stabilizer(&order)?;
        Ok(self.subgroup(found))
    }

    /// The sets are equal or disjoint.
    fn keeping(self, sets: &[&[usize]]) -> Result<Generated<T::Map>, Error> {
        if let Some(point) = sets
            .iter()
            .copied()
            .flatten()
            .find(|&&point| point >= self.degree())
        {
            let reason = format!("{point} is not below their number, {}", self.degree());
            return Err(Error::Parameter {
                name: "coordinate, member or point",
                reason,
            });
        }
        let object = self.result.input();
        if let Some(marked) = object.marked(sets) {
            let result = marked?.canonize()?;
            return Ok((
                result.group().generators().to_vec(),
                result.group().order().clone(),
            ));
        }
        let mut found = (self.generators.to_vec(), self.order.clone());
        let View::Function(function) = object.view() else {
            return Ok(found);
        };
        let (points, width) = (function.points(), function.inputs() + function.outputs());
        let as_set = |mut vectors: Vec<Vec<Element>>| {
            vectors.sort();
            vectors.dedup();
            vectors.concat()
        };
        let action: Action<T::Map> = &|map| {
            let map = map.clone();
            Box::new(move |set| {
                let image = |point| match map.view() {
                    MapView::Affine(map) => map.apply_to_vector(point).ok(),
                    _ => None,
                };
                as_set(
                    set.chunks(width)
                        .map(image)
                        .collect::<Option<_>>()
                        .expect("the map acts on the graph"),
                )
            })
        };
        for set in sets {
            let start = as_set(set.iter().map(|&point| points.row(point)).collect());
            found = Orbit::new(start, &found.0, action).stabilizer(&found.1)?;
        }
        Ok(found)
    }

    fn subgroup(self, (generators, order): Generated<T::Map>) -> Subgroup<T::Map> {
        let orbits = Group::new(self.result, &generators, &order).orbits();
        Subgroup {
            generators,
            order,
            orbits,
        }
    }
}
