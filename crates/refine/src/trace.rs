//! The record of what refinement found along a path, compared while it is written.
//!
//! Leaves are ordered by their traces first. A node whose trace already exceeds the best leaf's
//! has no better leaf below it, and one that differs from the first leaf's has none equal to that.

use std::cmp::Ordering;

/// A fixed bijection of 64-bit words that scatters their bits, the same on every platform and in
/// every release. Wrapping sums of its values make good keys for multisets.
#[inline]
pub const fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 32 ^ 0x5851_f42d_4c95_7f2d).wrapping_mul(0xd6e8_feb8_6659_fd93);
    let value = (value ^ value >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    value ^ value >> 32
}

/// How a prefix of the trace stands against the two leaves that the search remembers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    length: usize,
    /// A hash of the prefix.
    pub(crate) digest: u64,
    pub(crate) like_first: bool,
    pub(crate) against_best: Ordering,
}

impl Default for Standing {
    /// Before any leaf is known, every path is the best so far.
    fn default() -> Self {
        Self {
            length: 0,
            digest: 0,
            like_first: false,
            against_best: Ordering::Less,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Trace {
    current: Vec<u64>,
    first: Vec<u64>,
    best: Vec<u64>,
    pub(crate) standing: Standing,
    /// While this is set, no path is cut.
    pub(crate) follows_all: bool,
}

impl Trace {
    pub(crate) fn reset(&mut self) {
        self.follows_all = false;
        self.restore(Standing::default());
    }

    /// Appends `value`, and tells whether the path is still worth following.
    #[inline]
    pub(crate) fn write(&mut self, value: u64) -> bool {
        let standing = &mut self.standing;
        let index = standing.length;
        standing.length += 1;
        standing.digest =
            (standing.digest.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.current.push(value);
        standing.like_first = standing.like_first && self.first.get(index) == Some(&value);
        if standing.against_best.is_eq() {
            standing.against_best = Some(&value).cmp(&self.best.get(index));
        }
        standing.like_first || standing.against_best.is_le() || self.follows_all
    }

    /// The standing of the whole trace, now that it ends at a leaf.
    pub(crate) fn finished(&self) -> Standing {
        let Standing {
            length,
            like_first,
            against_best,
            digest,
        } = self.standing;
        Standing {
            length,
            digest,
            like_first: like_first && length == self.first.len(),
            against_best: against_best.then(length.cmp(&self.best.len())),
        }
    }

    #[inline]
    pub(crate) fn restore(&mut self, standing: Standing) {
        self.current.truncate(standing.length);
        self.standing = standing;
    }

    pub(crate) fn keep_as_first(&mut self) {
        self.first.clone_from(&self.current);
    }

    pub(crate) fn take_best(&mut self) -> Vec<u64> {
        std::mem::take(&mut self.best)
    }

    pub(crate) fn put_best(&mut self, best: Vec<u64>) {
        self.best = best;
    }

    pub(crate) fn keep_as_best(&mut self) {
        self.best.clone_from(&self.current);
    }
}
