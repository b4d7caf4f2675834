//! Grouping by exact equality, with hashes only to find the candidates.

use super::refill;

const VACANT: u32 = u32::MAX;

/// An open-addressing table of indices into the caller's data, offered in increasing order.
#[derive(Default)]
pub(crate) struct Classes {
    slots: Vec<u32>,
}

impl Classes {
    /// Forgets everything, and makes room for `capacity` classes.
    #[inline]
    pub fn reset(&mut self, capacity: usize) {
        let spread = if capacity < 1 << 10 { 4 } else { 2 };
        refill(
            &mut self.slots,
            (spread * capacity).next_power_of_two(),
            VACANT,
        );
    }

    /// The slot with the index that `equal` accepts, or else the vacant one where it belongs.
    #[inline]
    fn slot(&self, hash: u64, mut equal: impl FnMut(usize) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while self.slots[slot] != VACANT && !equal(self.slots[slot] as usize) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// The remembered index that `equal` accepts.
    #[inline]
    pub fn find(&self, hash: u64, equal: impl FnMut(usize) -> bool) -> Option<usize> {
        let index = self.slots[self.slot(hash, equal)];
        (index != VACANT).then_some(index as usize)
    }

    /// The remembered index that `equal` accepts, or else `index`, which is then remembered.
    #[inline]
    pub fn first(&mut self, index: usize, hash: u64, equal: impl FnMut(usize) -> bool) -> usize {
        let slot = self.slot(hash, equal);
        self.slots[slot] = self.slots[slot].min(index as u32);
        self.slots[slot] as usize
    }
}
