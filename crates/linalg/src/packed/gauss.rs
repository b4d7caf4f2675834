//! Gauss-Jordan elimination on rows of any layout, one pivot at a time.

use projcanon_gf::Element;

use super::square::{add_row, set_identity};
use super::{Arithmetic, Word};

/// Brings `count` rows of `stride` words to reduced echelon form, with the zero rows last. Unless
/// `transform` is empty, it receives the square matrix that makes the new rows from the old ones.
/// `work` hears of each pivot's cost, and may stop the elimination.
///
/// Returns the rank, and the factor by which the determinant of a square matrix was divided.
#[inline]
pub(crate) fn gauss_jordan<A: Arithmetic, E>(
    a: A,
    words: &mut [A::Word],
    [count, stride]: [usize; 2],
    transform: &mut [Element],
    mut work: impl FnMut(usize) -> Result<(), E>,
) -> Result<(usize, Element), E> {
    let width = if transform.is_empty() { 0 } else { count };
    set_identity(transform, width);
    let (mut rank, mut index, mut determinant) = (0, 0, 1);
    while rank < count && index < stride {
        let lead = |row: usize| (words[row * stride + index].support().trailing_zeros(), row);
        let mut leads = (rank..count).map(lead).filter(|lead| lead.0 < u64::BITS);
        let first = if <A::Word>::LANES == 1 {
            leads.next()
        } else {
            leads.min()
        };
        let Some((lane, found)) = first.map(|(lane, row)| (lane as usize, row)) else {
            index += 1;
            continue;
        };
        work(words.len() + transform.len())?;
        if found != rank {
            let (source, target) = pair(words, stride, found, rank);
            source.swap_with_slice(target);
            let (source, target) = pair(transform, width, found, rank);
            source.swap_with_slice(target);
            determinant = a.neg(determinant);
        }
        let start = whole_vectors_from(index, stride);
        let pivot = words[rank * stride + index].lane(lane);
        if pivot != 1 {
            let (factor, row) = (a.inv(pivot), &mut transform[rank * width..][..width]);
            a.scale(&mut words[rank * stride..][start..stride], factor);
            row.iter_mut().for_each(|x| *x = a.mul(factor, *x));
            determinant = a.mul(determinant, pivot);
        }
        for other in (0..count).filter(|&other| other != rank) {
            let (target, source) = pair(words, stride, other, rank);
            let c = a.neg(target[index].lane(lane));
            a.add_scaled(&mut target[start..], c, &source[start..]);
            if width > 0 {
                let (target, source) = pair(transform, width, other, rank);
                add_row(a, target, c, source);
            }
        }
        rank += 1;
    }
    Ok((rank, determinant))
}

/// The `work` of an elimination that nothing stops.
pub(crate) fn unmetered(_: usize) -> Result<(), std::convert::Infallible> {
    Ok(())
}

/// Two different rows.
#[inline(always)]
pub(super) fn pair<T>(all: &mut [T], stride: usize, a: usize, b: usize) -> (&mut [T], &mut [T]) {
    let (low, high) = all.split_at_mut(a.max(b) * stride);
    let (low, high) = (&mut low[a.min(b) * stride..][..stride], &mut high[..stride]);
    if a < b { (low, high) } else { (high, low) }
}

/// Where to start operating on a row that is zero before the word `index`: a little earlier, if that
/// leaves the vector kernels no remainder.
#[inline]
fn whole_vectors_from(index: usize, stride: usize) -> usize {
    const WIDEST_VECTOR: usize = 32;
    stride
        .checked_sub((stride - index).next_multiple_of(WIDEST_VECTOR))
        .unwrap_or(index)
}
