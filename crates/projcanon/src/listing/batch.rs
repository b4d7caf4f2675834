//! Which words are wanted, and those found so far.

use projcanon_refine::{Monitor, Stopped};

use crate::data::{refill, reserve};
use crate::packed::{Vectors, Word};
use crate::plan::Query;

/// The answer to a query, once every word of weight up to `cutoff` has been offered once.
#[derive(Default)]
pub(crate) struct Batch<W> {
    pub words: Vectors<W>,
    /// An upper bound on w that only falls.
    pub cutoff: usize,
    pub(super) above: usize,
    /// A divisor of all weights.
    pub(super) divisor: usize,
    pub(super) always_joins: bool,
    wanted: usize,
    most: usize,
    weights: Vec<u32>,
    counts: Vec<usize>,
    /// The number of words that were counted and are not above `cutoff`.
    kept: usize,
    /// The number of words for which memory is reserved.
    room: usize,
}

impl<W: Word> Batch<W> {
    pub(super) fn reset(&mut self, length: usize, query: Query) {
        self.words.reset(length, 0);
        self.weights.clear();
        (self.above, self.wanted, self.most) = (query.above, query.wanted, query.most);
        (self.cutoff, self.kept, self.room) = (query.up_to.min(length), 0, 0);
        (self.divisor, self.always_joins) = (1, query.always_joins);
        refill(&mut self.counts, length + 1, 0);
    }

    /// The greatest weight that a wanted word can have.
    #[inline]
    pub(super) fn heaviest(&self) -> usize {
        self.cutoff - self.cutoff % self.divisor
    }

    /// Forgets the words, so that all can be offered again. The cutoff stays a true bound.
    pub(super) fn restart(&mut self) {
        self.words.resize(0);
        self.weights.clear();
        self.counts.fill(0);
        self.kept = 0;
    }

    /// Lowers the cutoff as far as the words counted so far allow.
    #[inline]
    fn tighten(&mut self) {
        while self.kept > self.most || self.kept - self.counts[self.cutoff] >= self.wanted {
            self.kept -= self.counts[self.cutoff];
            self.cutoff -= 1;
        }
    }

    /// Settles the cutoff by bisection, given the number of words in `above + 1..=w` for any w.
    pub(super) fn settle(&mut self, count: impl Fn(usize) -> usize) {
        let (mut low, mut at_cutoff) = (self.above, None);
        let enough = self.wanted.min(self.most + 1);
        while low + 1 < self.cutoff {
            let middle = (low + self.cutoff) / 2;
            match count(middle) {
                found if found >= enough => (self.cutoff, at_cutoff) = (middle, Some(found)),
                _ => low = middle,
            }
        }
        if at_cutoff.unwrap_or_else(|| count(self.cutoff)) > self.most {
            self.cutoff -= 1;
        }
    }

    /// Takes a word with a weight in `above + 1..=cutoff`.
    #[inline]
    pub(super) fn offer(
        &mut self,
        word: &[W],
        weight: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        if self.words.len() == self.room {
            self.compact();
            let more = (2 * self.words.len()).max(256).saturating_sub(self.room);
            reserve(
                monitor,
                Vectors::<W>::bytes(self.words.rows(), more) + 4 * more as u64,
            )?;
            self.room += more;
        }
        self.words.push(word);
        self.weights.push(weight as u32);
        self.counts[weight] += 1;
        self.kept += 1;
        self.tighten();
        Ok(())
    }

    /// Drops the words above the cutoff.
    pub(super) fn compact(&mut self) {
        let (stride, mut kept) = (self.words.stride(), 0);
        if self.kept == self.weights.len() {
            return;
        }
        for index in 0..self.weights.len() {
            if self.weights[index] as usize <= self.cutoff {
                self.weights[kept] = self.weights[index];
                self.words
                    .words_mut()
                    .copy_within(index * stride..(index + 1) * stride, kept * stride);
                kept += 1;
            }
        }
        self.weights.truncate(kept);
        self.words.resize(kept);
    }
}
