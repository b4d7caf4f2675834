//! Hamming distances from a few words to all words of a table.

use std::ops::RangeInclusive;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u16x32, u64x8};
use projcanon_gf::simd::backend;

use crate::data::refill;
use crate::packed::{Vectors, Word, bits};

/// An entry of the table at a wanted distance from a probe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hit {
    pub probe: u32,
    pub entry: u32,
    pub distance: u32,
}

/// Words laid out for comparison.
#[derive(Default)]
pub(crate) struct Table {
    /// For packed fields: eight entries side by side, word after word and plane after plane.
    sliced: Vec<[u64; 8]>,
    /// For other fields: each entry, padded to whole vectors.
    padded: Vec<[u16; 32]>,
    stride: usize,
    /// The word to compare first, since it is the likeliest to rule an entry out.
    first: usize,
}

impl Table {
    pub fn assign<W: Word>(&mut self, entries: &Vectors<W>, first_row: usize) {
        if W::LANES == 1 {
            (self.stride, self.first) = (entries.rows().div_ceil(32), 0);
            self.padded.clear();
            self.padded
                .extend(entries.iter().flat_map(|entry| entry.chunks(32)).map(pad));
            return;
        }
        (self.stride, self.first) = (entries.stride(), first_row / 64);
        let width = self.stride * W::PLANES;
        refill(&mut self.sliced, entries.len().div_ceil(8) * width, [0; 8]);
        for (index, entry) in entries.iter().enumerate() {
            let group = &mut self.sliced[index / 8 * width..][..width];
            for (planes, word) in group.chunks_exact_mut(W::PLANES).zip(entry) {
                (0..W::PLANES).for_each(|plane| planes[plane][index % 8] = word.plane(plane));
            }
        }
    }

    /// Compares each probe in `range` with as many entries as `counts` says.
    pub fn scan<W: Word>(
        &self,
        probes: &Vectors<W>,
        counts: &[u32],
        range: impl Iterator<Item = usize>,
        wanted: RangeInclusive<u32>,
        hits: &mut Vec<Hit>,
    ) {
        dispatch!(backend(), simd => {
            for probe in range {
                let (words, count) = (&probes[probe], counts[probe] as usize);
                let report = |entry: usize, distance: u32| {
                    if entry < count && distance >= *wanted.start() {
                        hits.push(Hit { probe: probe as u32, entry: entry as u32, distance });
                    }
                };
                match (W::LANES, self.stride) {
                    (1, _) => self.scan_padded(simd, words, count, *wanted.end(), report),
                    (_, 1) => self.scan_short::<_, W, 1>(simd, words, count, *wanted.end(), report),
                    (_, 2) => self.scan_short::<_, W, 2>(simd, words, count, *wanted.end(), report),
                    (_, 4) => self.scan_short::<_, W, 4>(simd, words, count, *wanted.end(), report),
                    _ => self.scan_long(simd, words, count, *wanted.end(), report),
                }
            }
        });
    }

    #[inline(always)]
    fn scan_short<S: Simd, W: Word, const STRIDE: usize>(
        &self,
        simd: S,
        probe: &[W],
        count: usize,
        most: u32,
        mut report: impl FnMut(usize, u32),
    ) {
        let probe: [W; STRIDE] = std::array::from_fn(|index| probe[index]);
        let groups = self
            .sliced
            .chunks_exact(STRIDE * W::PLANES)
            .take(count.div_ceil(8));
        for (index, group) in groups.enumerate() {
            let mut distances = u64x8::splat(simd, 0);
            for (planes, &word) in group.chunks_exact(W::PLANES).zip(&probe) {
                distances += differences(simd, planes, word);
            }
            report_close(distances, index, most, &mut report);
        }
    }

    #[inline(always)]
    fn scan_long<S: Simd, W: Word>(
        &self,
        simd: S,
        probe: &[W],
        count: usize,
        most: u32,
        mut report: impl FnMut(usize, u32),
    ) {
        // Words of a random code differ in half of their places, so a few words settle most entries.
        let quick = (most as usize / 20 + 1).min(self.stride);
        let first = self.first.min(self.stride - quick);
        let groups = self
            .sliced
            .chunks_exact(self.stride * W::PLANES)
            .take(count.div_ceil(8));
        for (index, group) in groups.enumerate() {
            let mut distances = u64x8::splat(simd, 0);
            for (planes, &word) in group[first * W::PLANES..]
                .chunks_exact(W::PLANES)
                .zip(&probe[first..][..quick])
            {
                distances += differences(simd, planes, word);
            }
            if distances.simd_le(u64::from(most)).any_true() {
                for word in (0..first).chain(first + quick..self.stride) {
                    distances += differences(simd, &group[word * W::PLANES..], probe[word]);
                }
                report_close(distances, index, most, &mut report);
            }
        }
    }

    #[inline(always)]
    fn scan_padded<S: Simd, W: Word>(
        &self,
        simd: S,
        probe: &[W],
        count: usize,
        most: u32,
        mut report: impl FnMut(usize, u32),
    ) {
        // The probe is padded once for each run of entries.
        const RUN: usize = 256;
        for start in (0..count).step_by(RUN) {
            let length = RUN.min(count - start);
            let mut distances = [0u32; RUN];
            for (part, words) in probe.chunks(32).enumerate() {
                let words = u16x32::from_slice(simd, &pad(words));
                let entries = self.padded[start * self.stride + part..]
                    .iter()
                    .step_by(self.stride);
                for (distance, entry) in distances[..length].iter_mut().zip(entries) {
                    *distance += 32
                        - words
                            .simd_eq(u16x32::from_slice(simd, entry))
                            .to_bitmask()
                            .count_ones();
                }
            }
            for (offset, &distance) in distances[..length].iter().enumerate() {
                if distance <= most {
                    report(start + offset, distance);
                }
            }
        }
    }
}

#[inline(always)]
fn pad<W: Word>(words: &[W]) -> [u16; 32] {
    let mut padded = [0; 32];
    padded
        .iter_mut()
        .zip(words)
        .for_each(|(x, word)| *x = word.lane(0));
    padded
}

#[inline(always)]
fn differences<S: Simd, W: Word>(simd: S, planes: &[[u64; 8]], word: W) -> u64x8<S> {
    let mut different = u64x8::splat(simd, 0);
    for (index, plane) in planes[..W::PLANES].iter().enumerate() {
        different |= u64x8::from_slice(simd, plane) ^ word.plane(index);
    }
    different.count_ones()
}

#[inline(always)]
fn report_close<S: Simd>(
    distances: u64x8<S>,
    group: usize,
    most: u32,
    report: &mut impl FnMut(usize, u32),
) {
    let close = distances.simd_le(u64::from(most));
    if close.any_true() {
        let mut values = [0; 8];
        distances.store_slice(&mut values);
        for lane in bits(close.to_bitmask()) {
            report(8 * group + lane, values[lane] as u32);
        }
    }
}
