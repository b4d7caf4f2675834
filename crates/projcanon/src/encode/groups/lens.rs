//! A caller's invariant, as the search of an encoded object sees it.
//!
//! The caller's coordinates and the members of the encoding fall into *classes* that correspond. An
//! isomorphism of encodings comes from one of the objects, and both permute the classes alike. So it
//! keeps the sorted list of a class's cells, by which the caller's coordinates are put in order, and the
//! sum of their keys that comes back.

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

impl NodeKeys for Lens<'_> {
    fn count(&self) -> usize {
        self.classes.of_members.len()
    }

    fn keys(&self, cells: &YoungCoset) -> Vec<u64> {
        let (callers, members) = (&self.classes.of_callers, &self.classes.of_members);
        let mut lists = vec![Vec::new(); self.count()];
        for (member, &class) in members.iter().enumerate() {
            lists[class].push(cells.cell_of(member));
        }
        lists.iter_mut().for_each(|list| list.sort_unstable());
        let lists: Vec<&[usize]> = callers.iter().map(|&class| &lists[class][..]).collect();
        let mut sums = vec![0u64; self.count()];
        for (&class, key) in callers
            .iter()
            .zip(self.function.keys(&YoungCoset::sorting(&lists)))
        {
            sums[class] = sums[class].wrapping_add(mix(key));
        }
        members.iter().map(|&class| sums[class]).collect()
    }

    fn report_asymmetry(&self) {
        self.function.report_asymmetry();
    }
}
