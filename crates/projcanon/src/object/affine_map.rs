//! The maps that act on the graphs of functions.

use std::fmt;

use super::algebra::{check_invertible, inverse, padded, times};
use crate::error::{same_field, same_size};
use crate::{Element, Error, Matrix, SemilinearMap};

/// The map v ↦ A v + b, on the points v = (x, F(x)) of a [`Function`](crate::Function).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AffineMap {
    pub(crate) matrix: Matrix,
    pub(crate) shift: Vec<Element>,
}

impl AffineMap {
    /// The map with the matrix A and the shift b.
    ///
    /// # Errors
    /// Unless the matrix is invertible, and the shift has an element of the field for each row.
    pub fn new(matrix: Matrix, shift: impl Into<Vec<Element>>) -> Result<Self, Error> {
        let shift = shift.into();
        check_invertible("matrix", &matrix)?;
        same_size("the length of the shift", matrix.rows(), shift.len())?;
        matrix.apply(&shift)?;
        Ok(AffineMap { matrix, shift })
    }

    /// The map v ↦ A (v - `origin`), for an invertible A.
    pub(crate) fn centred(matrix: Matrix, origin: &[Element]) -> Self {
        let mut shift = matrix.apply(origin).expect("the origin is in the space");
        matrix.field().scale(&mut shift, matrix.field().neg(1));
        AffineMap { matrix, shift }
    }

    /// The matrix A.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The shift b.
    pub fn shift(&self) -> &[Element] {
        &self.shift
    }

    /// The image of one point.
    ///
    /// # Errors
    /// If it is not in the map's space.
    pub fn apply_to_vector(&self, vector: &[Element]) -> Result<Vec<Element>, Error> {
        let mut image = self.matrix.apply(vector)?;
        self.matrix.field().add_scaled(&mut image, 1, &self.shift);
        Ok(image)
    }

    /// The map that applies `first`, and then this one.
    ///
    /// # Errors
    /// If they act on different spaces.
    pub fn compose(&self, first: &Self) -> Result<Self, Error> {
        Ok(AffineMap {
            matrix: self.matrix.product(&first.matrix)?,
            shift: self.apply_to_vector(&first.shift)?,
        })
    }

    /// The map that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self::centred(inverse(&self.matrix), &self.shift)
    }

    pub(crate) fn apply_to_rows(&self, points: &Matrix) -> Result<Matrix, Error> {
        let field = self.matrix.field();
        same_field(field, points.field())?;
        same_size("the dimension", self.shift.len(), points.columns())?;
        let shifts = Matrix::from_fn(field, points.rows(), points.columns(), |_, j| self.shift[j]);
        Ok(times(points, &self.matrix.transpose()).sum(&shifts)?)
    }

    /// The linear map that takes (1, v) to (1, A v + b).
    pub(crate) fn homogeneous(&self) -> SemilinearMap {
        let mut matrix = padded(&self.matrix, 1 + self.shift.len(), 1);
        (1..)
            .zip(&self.shift)
            .for_each(|(row, &x)| matrix.set(row, 0, x));
        SemilinearMap::new_unchecked(matrix, 0)
    }
}

impl fmt::Display for AffineMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "matrix {:?}, shift {:?}",
            self.matrix.to_rows(),
            self.shift
        )
    }
}
