//! Kernels on bit-packed rows. A matrix is a slice of rows of `stride` words each.

mod combinations;
mod elimination;
mod narrow;
mod transpose;

pub(crate) use combinations::multiply;
pub(crate) use elimination::reduce;
pub(crate) use transpose::transpose;

pub(crate) use crate::packed::bits as ones;

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u16x32};
use projcanon_gf::Element;
use projcanon_gf::simd::backend;

/// The number of entries in a word.
pub(crate) const WORD: usize = 64;

/// Appends the words of a row of zeros and ones.
#[inline]
pub(crate) fn pack(row: &[Element], words: &mut Vec<u64>) {
    words.extend(row.chunks(WORD).map(|entries| gather(entries, 0)));
}

/// The bit `plane` of each of at most 64 entries.
#[inline]
pub(crate) fn gather(entries: &[Element], plane: u32) -> u64 {
    /// Moves the bits 0, 16, 32 and 48 to the bits 48 to 51.
    const GATHER: u64 = 1 << 48 | 1 << 33 | 1 << 18 | 1 << 3;
    if let Some(whole) = entries.first_chunk::<WORD>() {
        let bit: Element = 1 << plane;
        return dispatch!(backend(), simd => {
            let (low, high) = (u16x32::from_slice(simd, &whole[..32]), u16x32::from_slice(simd, &whole[32..]));
            (low & bit).simd_eq(bit).to_bitmask() | (high & bit).simd_eq(bit).to_bitmask() << 32
        });
    }
    let (fours, rest) = entries.as_chunks::<4>();
    let mut word = rest
        .iter()
        .rfold(0, |word, &x| word << 1 | u64::from(x >> plane & 1));
    for four in fours.iter().rev() {
        let spread = four.iter().rfold(0, |word, &x| word << 16 | u64::from(x));
        word = word << 4 | (spread >> plane & 0x0001_0001_0001_0001).wrapping_mul(GATHER) >> 48;
    }
    word
}

#[inline(always)]
pub(crate) fn add(target: &mut [u64], source: &[u64]) {
    for (y, x) in target.iter_mut().zip(source) {
        *y ^= x;
    }
}

pub(crate) fn dot(a: &[u64], b: &[u64]) -> Element {
    (a.iter()
        .zip(b)
        .fold(0, |sum, (x, y)| sum ^ x & y)
        .count_ones()
        & 1) as Element
}

/// Copies the bits `part` of `source` over zeros of `target`, starting at the bit `to`.
pub(crate) fn copy_bits(source: &[u64], mut part: Range<usize>, target: &mut [u64], mut to: usize) {
    while !part.is_empty() {
        let count = part
            .len()
            .min(WORD - part.start % WORD)
            .min(WORD - to % WORD);
        let bits = source[part.start / WORD] >> (part.start % WORD) & u64::MAX >> (WORD - count);
        target[to / WORD] |= bits << (to % WORD);
        part.start += count;
        to += count;
    }
}
