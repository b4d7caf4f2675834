//! The orbits of a code's group on its words of one weight.

use hashbrown::HashSet;

use super::Group;
use crate::action::{Motion, Orbit};
use crate::canonize::kinds::{MapView, View};
use crate::object::algebra::unflattened;
use crate::size_limits::{MAX_LISTED, at_most, check_entries};
use crate::{Canonize, Element, Error, Field, GroupElement, Matrix};

/// One orbit on the words of a code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordOrbit {
    representative: Vec<Element>,
    size: usize,
}

impl WordOrbit {
    /// One word of the orbit.
    pub fn representative(&self) -> &[Element] {
        &self.representative
    }

    /// The number of words in the orbit, scalar multiples included.
    pub fn size(&self) -> usize {
        self.size
    }
}

impl<T: Canonize> Group<'_, T> {
    /// The orbits on the words of a code that have `weight` nonzero coordinates, or on those of a
    /// matrix code that have that rank. Smaller orbits come first.
    ///
    /// ```
    /// use projcanon::{Canonize, families};
    ///
    /// let octads = families::extended_binary_golay().canonize()?.group().word_orbits(8)?;
    /// assert_eq!((octads.len(), octads[0].size()), (1, 759));
    /// # Ok::<(), projcanon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the object has no words, or more than [`MAX_LISTED`] would have to be tried: all words of
    /// a matrix code, and those of any other that have at most this weight on an information set.
    pub fn word_orbits(self, weight: usize) -> Result<Vec<WordOrbit>, Error> {
        let object = self.result.input().view();
        let generator = generator(object)?;
        let (mut seen, mut orbits) = (HashSet::<Vec<Element>>::new(), Vec::new());
        let action = &|map: &T::Map| motion(map);
        let mut visit = |word: &[Element]| {
            if weight_of(object, word)? != weight || seen.contains(word) {
                return Ok(());
            }
            let mut orbit = Orbit::new(word.to_vec(), self.generators, action);
            while orbit.grow()? {}
            orbits.push(WordOrbit {
                representative: word.to_vec(),
                size: orbit.points.len(),
            });
            seen.extend(orbit.points);
            check_entries(seen.len(), word.len())
        };
        // Rows whose pivots share a coordinate make up one step, which adds 1 to the weight.
        let (block, budget) = match object {
            View::Code(code, _) => (code.block, weight),
            _ => (1, usize::MAX),
        };
        let rows: Vec<_> = generator
            .leading_columns()
            .zip(generator.to_rows())
            .collect();
        let steps: Vec<&[Row]> = rows.chunk_by(|a, b| a.0 / block == b.0 / block).collect();
        let field = generator.field();
        at_most(
            "the number of words to try",
            count(field, &steps, budget),
            MAX_LISTED,
        )?;
        walk(
            field,
            &steps,
            budget,
            &vec![0; generator.columns()],
            &mut visit,
        )?;
        orbits.sort_by_key(WordOrbit::size);
        Ok(orbits)
    }
}

/// A row of the generator matrix, after its pivot.
type Row = (usize, Vec<Element>);

/// Visits `word` plus every combination that uses at most `budget` of the steps.
fn walk(
    field: &Field,
    steps: &[&[Row]],
    budget: usize,
    word: &[Element],
    visit: &mut dyn FnMut(&[Element]) -> Result<(), Error>,
) -> Result<(), Error> {
    visit(word)?;
    let (q, mut next) = (field.order() as usize, word.to_vec());
    for (index, step) in steps.iter().enumerate().filter(|_| budget > 0) {
        for number in 1..q.pow(step.len() as u32) {
            next.copy_from_slice(word);
            for (digit, (_, row)) in (0..).zip(*step) {
                field.add_scaled(&mut next, (number / q.pow(digit) % q) as Element, row);
            }
            match budget {
                1 => visit(&next)?,
                _ => walk(field, &steps[index + 1..], budget - 1, &next, visit)?,
            }
        }
    }
    Ok(())
}

/// The number of words that [`walk`] visits.
fn count(field: &Field, steps: &[&[Row]], budget: usize) -> usize {
    let mut by_steps = vec![0usize; 1 + budget.min(steps.len())];
    by_steps[0] = 1;
    for step in steps {
        let choices = (field.order() as usize).saturating_pow(step.len() as u32) - 1;
        for used in (1..by_steps.len()).rev() {
            by_steps[used] =
                by_steps[used].saturating_add(by_steps[used - 1].saturating_mul(choices));
        }
    }
    by_steps.into_iter().fold(0, usize::saturating_add)
}

fn weight_of(object: View, word: &[Element]) -> Result<usize, Error> {
    Ok(match object {
        View::Matrices(code) => {
            Matrix::from_entries(code.field(), code.shape[0], code.shape[1], word)?.rank()
        }
        View::Code(code, _) => word
            .chunks(code.block)
            .filter(|block| block.iter().any(|&x| x != 0))
            .count(),
        _ => 0,
    })
}

pub(super) fn generator(object: View<'_>) -> Result<&Matrix, Error> {
    match object {
        View::Code(code, _) => Ok(&code.generator),
        View::Matrices(code) => Ok(&code.generator),
        _ => Err(Error::Parameter {
            name: "object",
            reason: format!("the kind {:?} has no words", object.kind().name()),
        }),
    }
}

/// What a map of codes or of matrix codes does to words.
pub(super) fn motion<'a, M: GroupElement + 'a>(map: &M) -> Motion<'a> {
    let map = map.clone();
    Box::new(move |word| {
        let image =
            match map.view() {
                MapView::Code(map) => map.apply_to_word(word).ok(),
                MapView::Matrices(map) => Matrix::from_rows(map.left.field(), [word])
                    .ok()
                    .and_then(|flat| {
                        let matrix = unflattened(&flat, 0, [map.left.rows(), map.right.rows()]);
                        Some(map.apply_to_matrix(&matrix).ok()?.to_rows().concat())
                    }),
                _ => None,
            };
        image.expect("the map acts on the word's space")
    })
}
