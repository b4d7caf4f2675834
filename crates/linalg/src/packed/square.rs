//! The small square matrices inside a map, stored row by row.

use super::Meter;
use projcanon_gf::Element;

use super::{Arithmetic, FEW, General, Word, echelonize_few, gauss_jordan};

#[inline]
pub fn set_identity(block: &mut [Element], width: usize) {
    match block {
        // Filling nothing at a dangling address is slow on some processors.
        [] => {}
        [x] => *x = 1,
        _ => {
            block.fill(0);
            (0..width).for_each(|i| block[i * width + i] = 1);
        }
    }
}

#[inline]
pub fn conjugate<A: Arithmetic>(a: A, entries: &mut [Element], exponent: u32) {
    if exponent != 0 {
        entries
            .iter_mut()
            .for_each(|x| *x = a.conjugate(*x, exponent));
    }
}

#[inline]
pub fn transpose(block: &mut [Element], width: usize) {
    for i in 0..width {
        (0..i).for_each(|j| block.swap(i * width + j, j * width + i));
    }
}

#[inline]
pub(super) fn add_row<A: Arithmetic>(a: A, target: &mut [Element], c: Element, source: &[Element]) {
    if A::BINARY || c != 0 {
        for (y, &x) in target.iter_mut().zip(source) {
            *y = a.add(*y, a.mul(c, x));
        }
    }
}

/// `out = left right`, where `left` is square and `right` and `out` have as many rows as `left`.
#[inline]
pub fn multiply<A: Arithmetic, T, M: Meter<T>>(
    a: A,
    left: &[Element],
    right: &[Element],
    out: &mut [Element],
    width: usize,
    meter: &mut M,
) -> Result<(), M::Stop> {
    let dot = |p, x, q, y| a.add(a.mul(p, x), a.mul(q, y));
    match (left, right, &mut *out) {
        ([], ..) => {}
        (&[p], &[x], [z]) => *z = a.mul(p, x),
        (&[p, q, r, s], &[x, y, z, w], _) => {
            out.copy_from_slice(&[
                dot(p, x, q, z),
                dot(p, y, q, w),
                dot(r, x, s, z),
                dot(r, y, s, w),
            ]);
        }
        _ if width == 3 && right.len() == 9 => multiply_fixed::<A, 3>(a, left, right, out),
        _ if width == 4 && right.len() == 16 => multiply_fixed::<A, 4>(a, left, right, out),
        _ => {
            let length = right.len() / width;
            out.fill(0);
            for (target, coefficients) in out.chunks_exact_mut(length).zip(left.chunks_exact(width))
            {
                meter.work(right.len())?;
                for (&c, source) in coefficients.iter().zip(right.chunks_exact(length)) {
                    add_row(a, target, c, source);
                }
            }
        }
    }
    Ok(())
}

fn multiply_fixed<A: Arithmetic, const WIDTH: usize>(
    a: A,
    left: &[Element],
    right: &[Element],
    out: &mut [Element],
) {
    let right = &right.as_chunks::<WIDTH>().0[..WIDTH];
    for (target, row) in out
        .as_chunks_mut::<WIDTH>()
        .0
        .iter_mut()
        .zip(left.as_chunks::<WIDTH>().0)
    {
        *target = std::array::from_fn(|j| {
            (0..WIDTH).fold(0, |sum, l| a.add(sum, a.mul(row[l], right[l][j])))
        });
    }
}

/// Inverts an invertible block in place.
#[inline]
pub fn invert<A: Arithmetic, T, M: Meter<T>>(
    a: A,
    block: &mut [Element],
    width: usize,
    scratch: &mut Vec<Element>,
    meter: &mut M,
) -> Result<(), M::Stop> {
    assert!(
        try_invert(a, block, width, scratch, meter)?,
        "the blocks of a map are invertible"
    );
    Ok(())
}

/// Inverts a block in place, and tells whether it has an inverse. If not, the block is lost.
#[inline]
pub fn try_invert<A: Arithmetic, T, M: Meter<T>>(
    a: A,
    block: &mut [Element],
    width: usize,
    scratch: &mut Vec<Element>,
    meter: &mut M,
) -> Result<bool, M::Stop> {
    match *block {
        [] => {}
        [0] => return Ok(false),
        [p, q, r, s] if a.mul(p, s) == a.mul(q, r) => return Ok(false),
        [x] => block[0] = a.inv(x),
        [p, q, r, s] => {
            let factor = a.inv(a.add(a.mul(p, s), a.neg(a.mul(q, r))));
            block.copy_from_slice(&[s, a.neg(q), a.neg(r), p].map(|x| a.mul(factor, x)));
        }
        _ if <A::Word>::LANES == 64 && width <= FEW => {
            let mut rows = [A::Word::default(); FEW];
            for (word, row) in rows.iter_mut().zip(block.chunks_exact(width)) {
                *word = row
                    .iter()
                    .enumerate()
                    .fold(*word, |word, (lane, &x)| word.with_lane(lane, x));
            }
            return Ok(echelonize_few(a, &mut rows[..width], block) == width);
        }
        _ => return eliminate(General(a.field()), block, width, scratch, meter),
    }
    Ok(true)
}

fn eliminate<T, M: Meter<T>>(
    a: General,
    block: &mut [Element],
    width: usize,
    rows: &mut Vec<Element>,
    meter: &mut M,
) -> Result<bool, M::Stop> {
    rows.clear();
    rows.extend_from_slice(block);
    let (rank, _) = gauss_jordan(a, rows, [width; 2], block, |work| meter.work(work))?;
    Ok(rank == width)
}
