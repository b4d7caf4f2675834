//! The characteristic polynomial of a small square matrix.

use projcanon_gf::Element;

use super::{Arithmetic, Meter};

/// The coefficients below the leading one, by way of a similar Hessenberg matrix.
pub fn characteristic_polynomial<'a, A: Arithmetic, T, M: Meter<T>>(
    a: A,
    matrix: &mut [Element],
    size: usize,
    minors: &'a mut Vec<Element>,
    meter: &mut M,
) -> Result<&'a [Element], M::Stop> {
    let at = |row: usize, column: usize| row * size + column;
    for column in 0..size.saturating_sub(2) {
        meter.work(4 * size * size)?;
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
    minors.clear();
    minors.resize(length * length, 0);
    minors[0] = 1;
    for m in 0..size {
        meter.work(size * size)?;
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
    use super::*;
    use crate::packed::{General, Unmetered};
    use crate::{Field, Matrix};

    #[test]
    fn the_polynomial_takes_the_values_of_the_determinant() {
        for (q, size, seed) in
            (0..300).map(|seed| ([7, 8, 9][seed % 3], 1 + seed / 3 % 6, seed as u64))
        {
            let field = Field::new(q).unwrap();
            // Many zeros make the reduction exchange rows, and meet columns without a pivot.
            let element = |i: u64| {
                Some(
                    ((seed << 8 | i).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32)
                        % (2 * u64::from(q)),
                )
                .filter(|&x| x < q.into())
                .unwrap_or(0) as Element
            };
            let entries: Vec<Element> = (0..size * size).map(|i| element(i as u64)).collect();
            let mut minors = Vec::new();
            let polynomial = characteristic_polynomial(
                General(&field),
                &mut entries.clone(),
                size,
                &mut minors,
                &mut Unmetered,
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
