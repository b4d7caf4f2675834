//! The invertible matrices that fix the first unit vectors.

use crate::{Element, Field, GroupOrder, Matrix};

/// The group of all matrices with `size` rows that fix the first `fixed` unit vectors, and whose
/// determinant is a power of ω<sup>`index`</sup>, for the primitive element ω.
#[derive(Clone, Copy)]
pub(crate) struct Fixer<'a> {
    pub field: &'a Field,
    pub size: usize,
    pub fixed: usize,
    /// It divides q - 1.
    pub index: u32,
}

impl<'a> Fixer<'a> {
    /// With any determinant.
    pub fn new(field: &'a Field, size: usize, fixed: usize) -> Self {
        Fixer {
            field,
            size,
            fixed,
            index: 1,
        }
    }

    pub fn order(self) -> GroupOrder {
        let (q, free) = (
            u64::from(self.field.order()),
            (self.size - self.fixed) as u64,
        );
        if free == 0 {
            return GroupOrder::one();
        }
        let mut order = GroupOrder::general_linear(free, q);
        order.multiply_power(q, free * self.fixed as u64);
        let order = order.checked_div(&u64::from(self.index).into());
        order.expect("the determinant takes every value equally often")
    }

    /// A cycle of the free vectors carries the transvections between two of them to all neighbours,
    /// and those generate the special linear group.
    pub fn generators(self) -> Vec<Matrix> {
        let Fixer {
            field,
            size,
            fixed,
            index,
        } = self;
        let mut generators = Vec::new();
        if fixed == size {
            return generators;
        }
        let last = size - 1;
        let mut places: Vec<_> = (0..fixed).map(|row| (row, last)).collect();
        if fixed < last {
            places.extend([(last - 1, last), (last, last - 1)]);
        }
        for (row, column) in places {
            let basis = (0..field.degree()).map(|power| field.exp(power));
            generators.extend(basis.map(|x| elementary(field, size, row, column, x)));
        }
        if size - fixed > 2 {
            let sign = field.pow(field.neg(1), (last - fixed) as u64);
            generators.push(Matrix::from_fn(field, size, size, |i, j| match j {
                _ if j < fixed => Element::from(i == j),
                _ if j < last => Element::from(i == j + 1),
                _ => sign * Element::from(i == fixed),
            }));
        }
        if index < field.order() - 1 {
            generators.push(dilation(field, size, field.exp(index)));
        }
        generators
    }
}

/// The diagonal matrix with the entries 1, …, 1, `determinant`.
pub(crate) fn dilation(field: &Field, size: usize, determinant: Element) -> Matrix {
    elementary(field, size, size - 1, size - 1, determinant)
}

fn elementary(field: &Field, size: usize, row: usize, column: usize, x: Element) -> Matrix {
    let mut matrix = Matrix::identity(field, size);
    matrix.set(row, column, x);
    matrix
}
