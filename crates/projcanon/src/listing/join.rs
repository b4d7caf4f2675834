//! A level of an information set, searched by joins.
//!
//! Outside the set, a light word is nonzero on few atoms. These are cut into so many blocks that it
//! vanishes on some. A probe and an entry of the table then agree there, so each probe is compared
//! only with the entries in its bucket. Every choice of blocks has its turn, and a word counts for
//! the first blocks on which it vanishes. So none is missed, and none comes twice.

use std::ops::RangeInclusive;

use fearless_simd::dispatch;
use projcanon_gf::simd::backend;

use crate::data::refill;
use crate::kernels::distance::Hit;
use crate::packed::{Vectors, Word};
use crate::plan::cost::Join;

/// Some places of a vector: the index of each word that has any, and their lanes.
type Places = Vec<(usize, u64)>;

#[derive(Default)]
pub(super) struct Buckets<W> {
    blocks: Vec<Places>,
    /// The blocks whose turn it is, and their places.
    clean: Vec<usize>,
    places: Places,
    shift: u32,
    /// The entries bucket after bucket, their indices, which increase in each, and the ends.
    words: Vec<W>,
    indices: Vec<u32>,
    ends: Vec<u32>,
    buckets: Vec<u32>,
}

fn add_place(places: &mut Places, (index, lanes): (usize, u64)) {
    match places.last_mut() {
        Some(last) if last.0 == index => last.1 |= lanes,
        _ => places.push((index, lanes)),
    }
}

impl<W: Word> Buckets<W> {
    /// Cuts the `spare` atoms, of `size` points each, into blocks, and gives the first their turn.
    pub fn start(&mut self, join: Join, spare: &[u32], size: usize) {
        self.blocks.clear();
        for atoms in spare.chunks(join.block_atoms).take(join.blocks) {
            let mut places = Places::new();
            for point in atoms
                .iter()
                .flat_map(|&atom| atom as usize * size..(atom as usize + 1) * size)
            {
                add_place(&mut places, (point / W::LANES, 1 << (point % W::LANES)));
            }
            self.blocks.push(places);
        }
        self.clean = (0..join.clean).collect();
    }

    /// Gives the next blocks their turn, and tells whether there are any.
    pub fn advance(&mut self) -> bool {
        super::next_subset(&mut self.clean, self.blocks.len())
    }

    #[inline(always)]
    fn bucket(&self, vector: &[W]) -> usize {
        let absorb = |hash: u64, &(index, lanes): &(usize, u64)| {
            let word = vector[index].masked(lanes);
            let bits = match (W::LANES, W::PLANES) {
                (1, _) => word.lane(0).into(),
                (_, 1) => word.plane(0),
                _ => word.plane(0).wrapping_add(
                    word.plane(1)
                        .rotate_left(31)
                        .wrapping_mul(0xd6e8_feb8_6659_fd93),
                ),
            };
            let wide = u128::from(hash ^ bits) * 0x9e37_79b9_7f4a_7c15;
            (wide >> 64) as u64 ^ wide as u64
        };
        (self
            .places
            .iter()
            .fold(1, absorb)
            .wrapping_mul(0xd6e8_feb8_6659_fd93)
            >> self.shift) as usize
    }

    /// Sorts the entries by their values on the blocks whose turn it is.
    pub fn fill(&mut self, entries: &Vectors<W>) {
        self.places.clear();
        for &place in self.clean.iter().flat_map(|&block| &self.blocks[block]) {
            add_place(&mut self.places, place);
        }
        let (bits, stride) = (entries.len().max(2).ilog2(), entries.stride());
        self.shift = 64 - bits;
        let mut buckets = std::mem::take(&mut self.buckets);
        buckets.clear();
        buckets.extend(entries.iter().map(|entry| self.bucket(entry) as u32));
        refill(&mut self.ends, (1 << bits) + 2, 0);
        buckets
            .iter()
            .for_each(|&bucket| self.ends[bucket as usize + 2] += 1);
        (2..self.ends.len()).for_each(|index| self.ends[index] += self.ends[index - 1]);
        self.indices.resize(entries.len(), 0);
        for (index, &bucket) in (0..).zip(&buckets) {
            let end = &mut self.ends[bucket as usize + 1];
            self.indices[*end as usize] = index;
            *end += 1;
        }
        self.words.resize(entries.len() * stride, W::default());
        for (target, &index) in self.words.chunks_exact_mut(stride).zip(&self.indices) {
            target
                .iter_mut()
                .zip(&entries[index as usize])
                .for_each(|(y, &x)| *y = x);
        }
        self.buckets = buckets;
    }

    /// Compares each probe in `range` with the entries of its bucket, among the first `counts`.
    pub fn scan(
        &self,
        probes: &Vectors<W>,
        counts: &[u32],
        range: std::ops::Range<usize>,
        wanted: RangeInclusive<u32>,
        hits: &mut Vec<Hit>,
    ) {
        const RUN: usize = 64;
        let stride = probes.stride();
        dispatch!(backend(), _ => {
            for first in range.clone().step_by(RUN) {
                // Looking up a run of buckets first lets their cache misses overlap.
                let (run, mut bounds) = (first..range.end.min(first + RUN), [(0, 0); RUN]);
                for (probe, bounds) in run.clone().zip(&mut bounds) {
                    let bucket = self.bucket(&probes[probe]);
                    *bounds = (self.ends[bucket] as usize, self.ends[bucket + 1] as usize);
                }
                for (probe, (start, end)) in run.zip(bounds) {
                    let (own, count) = (&probes[probe], counts[probe]);
                    let entries = self.words[start * stride..end * stride].chunks_exact(stride);
                    for (&entry, words) in self.indices[start..end].iter().zip(entries) {
                        if entry >= count {
                            break;
                        }
                        let mut distance = 0;
                        for (x, y) in own.iter().zip(words) {
                            distance += x.differences(*y).count_ones();
                        }
                        if distance <= *wanted.end() && distance >= *wanted.start() {
                            hits.push(Hit { probe: probe as u32, entry, distance });
                        }
                    }
                }
            }
        });
    }

    /// Whether it is the turn of the first blocks on which `word` vanishes.
    pub fn owns(&self, word: &[W]) -> bool {
        let vanishes = |&block: &usize| {
            self.blocks[block]
                .iter()
                .all(|&(index, lanes)| word[index].support() & lanes == 0)
        };
        (0..self.blocks.len())
            .filter(vanishes)
            .take(self.clean.len())
            .eq(self.clean.iter().copied())
    }
}
