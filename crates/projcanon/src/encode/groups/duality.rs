//! Subspaces up to dualities: the collineations have index 2.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Runner, Solved, cosets};
use crate::{DualityMap, SemilinearMap, UpToDuality};

pub(crate) fn solve(runner: &mut Runner, object: &UpToDuality) -> Solved<UpToDuality, DualityMap> {
    let (sequence, k) = (&object.0, object.0.ambient_dimension());
    let polarity = DualityMap::new(SemilinearMap::identity(sequence.field(), k), true);
    let mut solve = |shift: Option<&DualityMap>| {
        let (form, symmetry) = match shift {
            Some(_) => runner.subspaces(&sequence.dual()?)?,
            None => runner.subspaces(sequence)?,
        };
        Ok((form, symmetry.convert(|map| DualityMap::new(map, false))))
    };
    let dimensions = |dual: bool| {
        let of = |member| sequence.rows_of(member).len();
        let sorted = |members: Range<usize>| {
            let mut all: Vec<usize> = members
                .map(|i| if dual { k - of(i) } else { of(i) })
                .collect();
            all.sort_unstable();
            all
        };
        sequence.multisets().map(sorted).collect::<Vec<_>>()
    };
    // Where the dimensions tell a sequence from its dual, they pick one, and one search is enough.
    let (form, symmetry) = match dimensions(false).cmp(&dimensions(true)) {
        Ordering::Less => solve(None)?,
        Ordering::Equal => cosets::least([polarity], cosets::compare_sequences, solve)?,
        Ordering::Greater => {
            let (form, symmetry) = solve(Some(&polarity))?;
            (form, symmetry.pulled_back(&polarity))
        }
    };
    Ok((UpToDuality(form), symmetry))
}
