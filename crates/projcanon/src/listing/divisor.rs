//! A common divisor of the weights of a code, which lets a listing stop early.

use crate::packed::{Arithmetic, Vectors, Word};

/// A divisor of all weights of the span of `rows`, over a field of at most four elements.
///
/// A word's weight is its (Hermitian) square modulo the characteristic. Over F_2 that is additive, and
/// the weight modulo 4 is additive on orthogonal words.
pub(super) fn divisor<A: Arithmetic>(a: A, rows: &Vectors<A::Word>) -> usize {
    let (q, prime) = (a.field().order(), a.field().characteristic() as usize);
    let weight = |row: &[A::Word]| -> usize {
        row.iter()
            .map(|word| word.support().count_ones() as usize)
            .sum()
    };
    let divides = |divisor| rows.iter().all(|row| weight(row).is_multiple_of(divisor));
    let product = |x: &[A::Word], y: &[A::Word]| {
        let term = |(&x, &y)| a.product(x, a.conjugate_word(y, u32::from(q == 4)));
        a.total(
            x.iter()
                .zip(y)
                .map(term)
                .fold(Word::splat(0), |x, y| a.sum(x, y)),
        )
    };
    let is_self_orthogonal =
        || (0..rows.len()).all(|x| (0..x).all(|y| product(&rows[x], &rows[y]) == 0));
    match q {
        2 if divides(4) && is_self_orthogonal() => 4,
        2 if divides(2) => 2,
        3 | 4 if divides(prime) && is_self_orthogonal() => prime,
        _ => 1,
    }
}
