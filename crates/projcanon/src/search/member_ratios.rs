//! The cross-ratio of four subspaces.
//!
//! Suppose that fixed members of equal dimension form a direct decomposition of the space. Modulo
//! all but the last two, most other members D are graphs of maps M_D from the one to the other. For
//! a further fixed member C, the map M_C^-1 M_D is defined up to conjugation, so its characteristic
//! polynomial is an invariant of D. Spreads have no other local structure.

use projcanon_gf::Element;
use projcanon_refine::{Monitor, Stopped};

use crate::data::{Action, Configuration, refill, square};
use crate::kernels::mix32;
use crate::packed::{Arithmetic, Vectors, Word, entry};

#[derive(Default)]
pub(crate) struct MemberRatios<W> {
    /// The columns, after the row operations that adapt them to the decomposition.
    columns: Vectors<W>,
    pivots: Vec<u32>,
    /// The fixed members that are not part of it.
    others: Vec<u32>,
    /// The two halves of a member, transposed, and M_C^-1.
    halves: [Vec<Element>; 2],
    reference: Vec<Element>,
    product: Vec<Element>,
    scratch: Vec<Element>,
    pub keys: Vec<u32>,
}

impl<W: Word> MemberRatios<W> {
    pub fn assign(&mut self, object: &Configuration<W>) {
        self.columns.copy_from(&object.columns);
    }

    /// Finds the decomposition and C among the fixed members, and tells whether they are there. All
    /// members must have the same dimension, at most half that of the space.
    pub fn adapt<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        fixed: impl Iterator<Item = usize>,
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        let width = object.shape.widest();
        self.pivots.clear();
        self.others.clear();
        for member in fixed {
            let rank = self.pivots.len();
            self.columns
                .reduce(a, object.shape.columns(member), &mut self.pivots, monitor)?;
            if self.pivots.len() < rank + width {
                self.pivots.truncate(rank);
                self.others.push(member as u32);
            }
        }
        while self.pivots.len() == object.dimension()
            && let Some(member) = self.others.pop()
        {
            if self.divide(a, member as usize, width, [1, 0], monitor)? {
                self.reference.clone_from(&self.product);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The member on which the cross-ratios act.
    pub fn domain(&self, object: &Configuration<W>) -> usize {
        let width = object.shape.widest();
        self.pivots[object.dimension() - 2 * width] as usize / width
    }

    /// The cross-ratio of a member, if it is a graph. It acts on rows of coefficients.
    pub fn ratio<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        member: usize,
        width: usize,
        monitor: &mut Monitor,
    ) -> Result<Option<&[Element]>, Stopped> {
        monitor.work(4 * width.pow(3))?;
        if !self.divide(a, member, width, [0, 1], monitor)? {
            return Ok(None);
        }
        square::multiply(
            a,
            &self.product,
            &self.reference,
            &mut self.halves[0],
            width,
            monitor,
        )?;
        Ok(Some(&self.halves[0]))
    }

    /// Writes a key for each member, and tells whether the fixed members allowed it.
    pub fn write_keys<A: Arithmetic<Word = W>>(
        &mut self,
        action: Action<A>,
        object: &Configuration<W>,
        fixed: impl Iterator<Item = usize>,
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        let (a, width) = (action.a, object.shape.widest());
        if !self.adapt(a, object, fixed, monitor)? {
            return Ok(false);
        }
        refill(&mut self.keys, object.len(), 0);
        for member in 0..object.len() {
            if self.ratio(a, member, width, monitor)?.is_none() {
                continue;
            }
            let polynomial = characteristic_polynomial(
                a,
                &mut self.halves[0],
                width,
                &mut self.scratch,
                monitor,
            )?;
            let conjugate = |exponent| {
                polynomial.iter().fold(1, |hash, &c| {
                    mix32(hash ^ u32::from(a.conjugate(c, exponent)))
                })
            };
            self.keys[member] = (0..action.exponents)
                .map(conjugate)
                .fold(1, u32::wrapping_add);
        }
        Ok(true)
    }

    /// Writes one half of a member divided by the other into `self.product`, if that is invertible.
    fn divide<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        member: usize,
        width: usize,
        [below, above]: [usize; 2],
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        for (half, entries) in self.halves.iter_mut().enumerate() {
            let first = self.columns.rows() - (2 - half) * width;
            entries.clear();
            for column in member * width..(member + 1) * width {
                entries.extend((first..first + width).map(|row| entry(&self.columns[column], row)));
            }
        }
        if !square::try_invert(
            a,
            &mut self.halves[below],
            width,
            &mut self.scratch,
            monitor,
        )? {
            return Ok(false);
        }
        refill(&mut self.product, width * width, 0);
        square::multiply(
            a,
            &self.halves[below],
            &self.halves[above],
            &mut self.product,
            width,
            monitor,
        )?;
        Ok(true)
    }
}

/// The coefficients below the leading one, by way of a similar Hessenberg matrix.
pub(crate) fn characteristic_polynomial<'a, A: Arithmetic>(
    a: A,
    matrix: &mut [Element],
    size: usize,
    minors: &'a mut Vec<Element>,
    monitor: &mut Monitor,
) -> Result<&'a [Element], Stopped> {
    let at = |row: usize, column: usize| row * size + column;
    for column in 0..size.saturating_sub(2) {
        monitor.work(4 * size * size)?;
        let next = column + 1;
        let Some(found) = (next..size).find(|&row| matrix[at(row, column)] != 0) else {
            continue;
        };
        (0..size).for_each(|i| matrix.swap(at(found, i), at(next, i)));
        (0..size).for_each(|i| matrix.swap(at(i, found), at(i, next)));
        let inverse = a.inv(matrix[at(next, column)]);
        for row in next + 1..size {
            let c = a.mul(inverse, matrix[at(row, column)]);
            if c != 0 {
                (0..size).for_each(|i| {
                    matrix[at(row, i)] =
                        a.add(matrix[at(row, i)], a.mul(a.neg(c), matrix[at(next, i)]))
                });
                (0..size).for_each(|i| {
                    matrix[at(i, next)] = a.add(matrix[at(i, next)], a.mul(c, matrix[at(i, row)]))
                });
            }
        }
    }
    // Row m holds the polynomial of the leading m x m block, from the constant term up.
    let length = size + 1;
    refill(minors, length * length, 0);
    minors[0] = 1;
    for m in 0..size {
        monitor.work(size * size)?;
        let (earlier, next) = minors.split_at_mut((m + 1) * length);
        next[1..=m + 1].copy_from_slice(&earlier[m * length..][..=m]);
        let mut below = 1;
        for row in (0..=m).rev() {
            let c = a.neg(a.mul(below, matrix[at(row, m)]));
            next.iter_mut()
                .zip(&earlier[row * length..][..=row])
                .for_each(|(y, &x)| *y = a.add(*y, a.mul(c, x)));
            below = if row == 0 {
                0
            } else {
                a.mul(below, matrix[at(row, row - 1)])
            };
        }
    }
    Ok(&minors[size * length..][..size])
}

#[cfg(test)]
mod tests {
    use projcanon_refine::{Limits, mix};

    use super::*;
    use crate::packed::General;
    use crate::{Field, Matrix};

    #[test]
    fn the_polynomial_takes_the_values_of_the_determinant() {
        for (q, size, seed) in
            (0..300).map(|seed| ([7, 8, 9][seed % 3], 1 + seed / 3 % 6, seed as u64))
        {
            let field = Field::new(q).unwrap();
            // Many zeros make the reduction exchange rows, and meet columns without a pivot.
            let element = |i: u64| {
                Some(mix(seed << 8 | i) % (2 * u64::from(q)))
                    .filter(|&x| x < q.into())
                    .unwrap_or(0) as Element
            };
            let entries: Vec<Element> = (0..size * size).map(|i| element(i as u64)).collect();
            let (limits, mut minors) = (Limits::new(), Vec::new());
            let polynomial = characteristic_polynomial(
                General(&field),
                &mut entries.clone(),
                size,
                &mut minors,
                &mut Monitor::new(&limits),
            )
            .unwrap();
            for x in field.elements() {
                let shifted = (0..size * size)
                    .map(|i| field.sub(if i % (size + 1) == 0 { x } else { 0 }, entries[i]));
                let shifted: Vec<Element> = shifted.collect();
                let determinant = Matrix::from_rows(&field, shifted.chunks(size))
                    .unwrap()
                    .determinant()
                    .unwrap();
                assert_eq!(
                    polynomial
                        .iter()
                        .rev()
                        .fold(1, |value, &c| field.add(field.mul(value, x), c)),
                    determinant
                );
            }
        }
    }
}
