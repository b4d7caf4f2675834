//! What is added to an object, and how maps move it.

use std::collections::BTreeSet;

use projcanon::{CodeMap, Matrix, SemilinearMap, Subspace};

use crate::Error;

/// Something that can be added to an object or taken from it, and that maps of type `M` move.
///
/// | part | of | stands for |
/// | --- | --- | --- |
/// | `usize` | a code | a coordinate |
/// | [`Subspace`] | a code | the span of some words |
/// | [`Subspace`] | a sequence of subspaces | a member |
/// | [`BTreeSet`] | either | several parts at once |
pub trait Part<M>: Clone + Ord {
    /// Where the map takes this part.
    ///
    /// # Errors
    /// If the map acts on another space.
    fn image(&self, map: &M) -> Result<Self, Error>;
}

impl Part<CodeMap> for usize {
    fn image(&self, map: &CodeMap) -> Result<usize, Error> {
        if *self >= map.length() {
            return Err(Error::Family("a part is no coordinate of its code"));
        }
        Ok(map.permutation().image(*self))
    }
}

impl Part<CodeMap> for Subspace {
    fn image(&self, map: &CodeMap) -> Result<Subspace, Error> {
        let mut words = Matrix::zero(self.field(), 0, self.ambient_dimension());
        for word in self.basis().to_rows() {
            words.push_row(&map.apply_to_word(&word)?)?;
        }
        Ok(Subspace::span(words))
    }
}

impl Part<SemilinearMap> for Subspace {
    fn image(&self, map: &SemilinearMap) -> Result<Subspace, Error> {
        Ok(map.apply_to_subspace(self)?)
    }
}

impl<M, P: Part<M>> Part<M> for BTreeSet<P> {
    fn image(&self, map: &M) -> Result<Self, Error> {
        self.iter().map(|part| part.image(map)).collect()
    }
}

/// The orbit of `start`, if it lies within the parts that `is_listed` holds for.
pub(crate) fn orbit<M, P: Part<M>>(
    start: &P,
    generators: &[M],
    is_listed: impl Fn(&P) -> bool,
) -> Result<Option<BTreeSet<P>>, Error> {
    let mut orbit = BTreeSet::from([start.clone()]);
    let mut unvisited = vec![start.clone()];
    while let Some(part) = unvisited.pop() {
        for map in generators {
            let image = part.image(map)?;
            if orbit.contains(&image) {
                continue;
            }
            if !is_listed(&image) {
                return Ok(None);
            }
            orbit.insert(image.clone());
            unvisited.push(image);
        }
    }
    Ok(Some(orbit))
}
