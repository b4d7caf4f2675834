//! Hamming distances from a few words to all words of a table.

use std::ops::{Range, RangeInclusive};

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u16x32, u64x8};
use projcanon_gf::simd::backend;

use crate::data::refill;
use crate::packed::{Vectors, Word, bits};

/// So many probes share each load from the table.
pub(crate) const TOGETHER: usize = 4;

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
    /// Eight entries side by side, in runs of 64 places, and plane after plane for each run.
    sliced: Vec<[u64; 8]>,
    stride: usize,
    planes: usize,
    /// The word to compare first, since it is the likeliest to rule an entry out.
    first: usize,
}

impl Table {
    pub fn assign<W: Word>(&mut self, entries: &Vectors<W>, q: u32, first_row: usize) {
        (self.stride, self.first) = (entries.rows().div_ceil(64).max(1), first_row / 64);
        self.planes = match q {
            _ if W::LANES == 64 => W::PLANES,
            ..=8 => 3,
            9..=16 => 4,
            17..=256 => 8,
            _ => 16,
        };
        let (width, mut planes) = (self.stride * self.planes, Vec::new());
        refill(&mut self.sliced, entries.len().div_ceil(8) * width, [0; 8]);
        for (index, entry) in entries.iter().enumerate() {
            let group = &mut self.sliced[index / 8 * width..][..width];
            if W::LANES == 1 {
                dispatch!(backend(), simd => write_planes(simd, entry, self.planes, &mut planes));
                (group.iter_mut().zip(&planes))
                    .for_each(|(lanes, &plane)| lanes[index % 8] = plane);
                continue;
            }
            for (planes, word) in group.chunks_exact_mut(W::PLANES).zip(entry) {
                (0..W::PLANES).for_each(|plane| planes[plane][index % 8] = word.plane(plane));
            }
        }
    }

    /// Compares each probe in `range` with as many entries as `counts` says.
    /// The order of the hits depends on where the range starts, modulo [`TOGETHER`].
    pub fn scan<W: Word>(
        &self,
        probes: &Vectors<W>,
        counts: &[u32],
        range: Range<usize>,
        wanted: RangeInclusive<u32>,
        hits: &mut Vec<Hit>,
    ) {
        let (mut planes, most) = (Vec::new(), *wanted.end());
        let mut report = |probe: usize, entry: usize, distance: u32| {
            if entry < counts[probe] as usize && distance >= *wanted.start() {
                hits.push(Hit {
                    probe: probe as u32,
                    entry: entry as u32,
                    distance,
                });
            }
        };
        dispatch!(backend(), simd => match (W::LANES, self.stride) {
            (64, 1) => self.scan_short::<_, W, 1>(simd, probes, counts, range, most, report),
            (64, 2) => self.scan_short::<_, W, 2>(simd, probes, counts, range, most, report),
            (64, 4) => self.scan_short::<_, W, 4>(simd, probes, counts, range, most, report),
            _ => for probe in range {
                let (words, count) = (&probes[probe], counts[probe] as usize);
                let report = |entry, distance| report(probe, entry, distance);
                if W::LANES == 64 {
                    self.scan_long(simd, words, count, most, report);
                    continue;
                }
                write_planes(simd, words, self.planes, &mut planes);
                match planes.len() {
                    3 => self.scan_planes::<_, 3, 3>(simd, &planes, count, most, report),
                    4 => self.scan_planes::<_, 4, 4>(simd, &planes, count, most, report),
                    6 => self.scan_planes::<_, 3, 6>(simd, &planes, count, most, report),
                    _ => self.scan_planes::<_, 0, 0>(simd, &planes, count, most, report),
                }
            },
        });
    }

    #[inline(always)]
    fn scan_short<S: Simd, W: Word, const STRIDE: usize>(
        &self,
        simd: S,
        probes: &Vectors<W>,
        counts: &[u32],
        range: Range<usize>,
        most: u32,
        mut report: impl FnMut(usize, usize, u32),
    ) {
        for first in range.clone().step_by(TOGETHER) {
            let own = first..range.end.min(first + TOGETHER);
            let mut words = [[W::default(); STRIDE]; TOGETHER];
            for (probe, words) in (first..).zip(&mut words) {
                words.copy_from_slice(&probes[probe.min(own.end - 1)]);
            }
            let count = counts[own.clone()].iter().fold(0, |x, &y| y.max(x)) as usize;
            let groups = self.sliced.chunks_exact(STRIDE * W::PLANES);
            for (index, group) in groups.take(count.div_ceil(8)).enumerate() {
                // The top bit of a sum is set if its distance is at most `most`.
                let offset = u64x8::splat(simd, !u64::from(most));
                let (mut sums, mut any) = ([offset; TOGETHER], u64x8::splat(simd, 0));
                for probe in 0..TOGETHER {
                    for word in 0..STRIDE {
                        sums[probe] +=
                            differences(simd, &group[word * W::PLANES..], words[probe][word]);
                    }
                    any |= sums[probe];
                }
                if any.simd_ge(1 << 63).any_true() {
                    let (mut distances, mut close) = ([[0; 8]; TOGETHER], 0);
                    for probe in 0..TOGETHER {
                        (sums[probe] - offset).store_slice(&mut distances[probe]);
                        close |= sums[probe].simd_ge(1 << 63).to_bitmask() << (8 * probe);
                    }
                    for bit in bits(close & !(u64::MAX << (8 * own.len()))) {
                        report(
                            first + bit / 8,
                            8 * index + bit % 8,
                            distances.as_flattened()[bit] as u32,
                        );
                    }
                }
            }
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

    /// The constants are the planes of a run and of the whole probe, or 0 for any numbers.
    #[inline(always)]
    fn scan_planes<S: Simd, const PLANES: usize, const WIDTH: usize>(
        &self,
        simd: S,
        probe: &[u64],
        count: usize,
        most: u32,
        mut report: impl FnMut(usize, u32),
    ) {
        let (planes, probe) = match WIDTH {
            0 => (self.planes, probe),
            _ => (PLANES, &probe[..WIDTH]),
        };
        let groups = self.sliced.chunks_exact(probe.len());
        for (index, group) in groups.take(count.div_ceil(8)).enumerate() {
            let (mut distances, mut start) = (u64x8::splat(simd, 0), 0);
            while start < probe.len() {
                let mut different = u64x8::splat(simd, 0);
                for plane in start..start + planes {
                    different |= u64x8::from_slice(simd, &group[plane]) ^ probe[plane];
                }
                distances += different.count_ones();
                start += planes;
            }
            report_close(distances, index, most, &mut report);
        }
    }
}

/// Writes so many bit planes of each run of 64 single entries.
#[inline(always)]
fn write_planes<S: Simd, W: Word>(simd: S, entries: &[W], count: usize, planes: &mut Vec<u64>) {
    planes.clear();
    for run in entries.chunks(64) {
        let mut padded = [0; 64];
        (padded.iter_mut().zip(run)).for_each(|(x, word)| *x = word.lane(0));
        let low = u16x32::from_slice(simd, &padded[..32]);
        let high = u16x32::from_slice(simd, &padded[32..]);
        for plane in 0..count {
            let bit = 1u16 << plane;
            planes.push(
                (low & bit).simd_eq(bit).to_bitmask()
                    | (high & bit).simd_eq(bit).to_bitmask() << 32,
            );
        }
    }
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
