//! Transposition of packed matrices, 64 x 64 bits at a time.

use super::{WORD, ones};
use crate::packed::transpose::transpose as transpose_block;

/// A block with at most this many entries is transposed bit by bit.
const LARGEST_BITWISE_BLOCK: usize = 256;

/// Writes the transpose of `source` over the zero matrix `target`.
pub(crate) fn transpose(source: &[u64], rows: usize, columns: usize, target: &mut [u64]) {
    let (source_stride, target_stride) = (columns.div_ceil(WORD), rows.div_ceil(WORD));
    for across in 0..source_stride {
        let width = WORD.min(columns - across * WORD);
        for down in 0..target_stride {
            let height = WORD.min(rows - down * WORD);
            let input = (0..height).map(|i| source[(down * WORD + i) * source_stride + across]);
            let output = |j| (across * WORD + j) * target_stride + down;
            if height * width <= LARGEST_BITWISE_BLOCK {
                for (i, word) in input.enumerate() {
                    ones(word).for_each(|j| target[output(j)] |= 1 << i);
                }
                continue;
            }
            let mut block = [0; WORD];
            block
                .iter_mut()
                .zip(input)
                .for_each(|(slot, word)| *slot = word);
            transpose_block(&mut block, height, width);
            (0..width).for_each(|j| target[output(j)] = block[j]);
        }
    }
}
