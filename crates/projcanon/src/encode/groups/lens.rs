//! A caller's invariant, as the search of an encoded object sees it.
//!
//! The caller's coordinates and the members of the encoding fall into *classes* that correspond. An
//! isomorphism of encodings comes from one of the objects, and both permute the classes alike. So it
//! keeps the cells that a class passes to its coordinates, and the sum of their keys that comes back.

use projcanon_refine::{YoungCoset, mix};

use crate::data::NodeKeys;

pub(super) struct Lens<'a> {
    pub function: &'a dyn NodeKeys,
    pub classes: Classes,
}

/// The class of each of the caller's coordinates, and of each member of the encoding. Classes are
/// numbered below the number of members.
pub(super) struct Classes {
    pub of_callers: Vec<usize>,
    pub of_members: Vec<usize>,
}

/// A hash of the values in each of `count` classes.
fn sums(count: usize, classes: &[usize], values: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut sums = vec![0u64; count];
    for (&class, value) in classes.iter().zip(values) {
        sums[class] = sums[class].wrapping_add(mix(value));
    }
    sums
}

impl NodeKeys for Lens<'_> {
    fn count(&self) -> usize {
        self.classes.of_members.len()
    }

    fn keys(&self, cells: &YoungCoset) -> Vec<u64> {
        let (count, callers, members) = (
            self.count(),
            &self.classes.of_callers,
            &self.classes.of_members,
        );
        let cell_of = |member| cells.cell_of(member) as u64;
        let colors = sums(count, members, (0..count).map(cell_of));
        let colors: Vec<u64> = callers.iter().map(|&class| colors[class]).collect();
        let keys = self.function.keys(&YoungCoset::sorting(&colors));
        let keys = sums(count, callers, keys.into_iter());
        members.iter().map(|&class| keys[class]).collect()
    }

    fn report_asymmetry(&self) {
        self.function.report_asymmetry();
    }
}
