//! A family that the test suites share.

use projcanon::{Field, LinearCode, Matrix};

/// A polar code: the span of the rows of a Kronecker power that an erasure channel spares the most.
pub fn polar(bits: u32, dimension: usize) -> LinearCode {
    let step = |z: f64, bit: usize| if bit == 1 { z * z } else { 2.0 * z - z * z };
    let erased = |row: usize| (0..bits).rev().map(|bit| row >> bit & 1).fold(0.5, step);
    let mut rows: Vec<usize> = (0..1 << bits).collect();
    rows.sort_by(|&x, &y| erased(x).total_cmp(&erased(y)));
    let entry = |row: usize, column: usize| (column & !rows[row] == 0).into();
    LinearCode::new(Matrix::from_fn(
        &Field::binary(),
        dimension,
        1 << bits,
        entry,
    ))
    .unwrap()
}
