//! Spaces of matrices in the rank metric, and their maps.

use std::fmt;

use super::algebra::{check_invertible, flattened, inverse, on_halves, times, unflattened};
use crate::error::{same_field, same_size};
use crate::{Equivalence, Error, Field, Matrix, SemilinearMap, size_limits};

/// An F<sub>q</sub>-linear space of m × n matrices, up to M ↦ A τ<sup>a</sup>(M) B and, on request,
/// transposition.
///
/// This is equivalence of rank-metric codes, isomorphism of 3-tensors, and isotopy of semifields,
/// which are given by their spread sets. Orders count the pairs (A, B), and so the q - 1 pairs of
/// scalars that cancel.
///
/// ```
/// use projcanon::{Canonize, Field, Matrix, MatrixCode};
///
/// // The field with four elements.
/// let field = Field::binary();
/// let basis = [Matrix::identity(&field, 2), Matrix::from_rows(&field, [[0, 1], [1, 1]])?];
/// let code = MatrixCode::new(&field, [2, 2], &basis)?;
/// assert_eq!(code.canonize()?.group().order().to_u64(), Some(18));
/// assert_eq!(code.with_transposition()?.canonize()?.group().order().to_u64(), Some(36));
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MatrixCode {
    /// One matrix in each row, in RREF without zero rows.
    pub(crate) generator: Matrix,
    pub(crate) shape: [usize; 2],
    pub(crate) transposition: bool,
    /// Never `Permutation`.
    pub(crate) equivalence: Equivalence,
}

impl MatrixCode {
    /// The span of these matrices, whose numbers of rows and columns are `shape`. They may be
    /// dependent, or none.
    ///
    /// # Errors
    /// If a matrix has another shape or field, a side is 0, or the code is too large.
    pub fn new(field: &Field, shape: [usize; 2], matrices: &[Matrix]) -> Result<Self, Error> {
        size_limits::check_matrices(matrices.len(), shape)?;
        for matrix in matrices {
            same_field(field, matrix.field())?;
            same_size("the number of rows of a matrix", shape[0], matrix.rows())?;
            same_size(
                "the number of columns of a matrix",
                shape[1],
                matrix.columns(),
            )?;
        }
        Self::from_generator(flattened(field, shape, matrices), shape)
    }

    /// The span of the matrices whose entries, in reading order, are the rows of `generator`.
    ///
    /// # Errors
    /// As [`MatrixCode::new`].
    pub fn from_generator(mut generator: Matrix, shape: [usize; 2]) -> Result<Self, Error> {
        size_limits::check_matrices(generator.rows(), shape)?;
        if shape.contains(&0) {
            let reason = "a matrix has at least one row and one column".into();
            return Err(Error::Parameter {
                name: "shape",
                reason,
            });
        }
        same_size(
            "the number of entries of a matrix",
            shape[0] * shape[1],
            generator.columns(),
        )?;
        generator.reduce();
        Ok(MatrixCode {
            generator,
            shape,
            transposition: false,
            equivalence: Equivalence::default(),
        })
    }

    /// This code, with transposition added to its acting group.
    ///
    /// # Errors
    /// Unless the matrices are square.
    pub fn with_transposition(self) -> Result<Self, Error> {
        check_square(self.shape)?;
        Ok(MatrixCode {
            transposition: true,
            ..self
        })
    }

    /// This code with or without field automorphisms.
    ///
    /// # Errors
    /// For [`Equivalence::Permutation`].
    pub fn with_equivalence(self, equivalence: Equivalence) -> Result<Self, Error> {
        if equivalence == Equivalence::Permutation {
            let reason = "matrix codes take the linear or semilinear group".into();
            return Err(Error::Parameter {
                name: "group",
                reason,
            });
        }
        Ok(MatrixCode {
            equivalence,
            ..self
        })
    }

    /// The field of the entries.
    pub fn field(&self) -> &Field {
        self.generator.field()
    }

    /// The numbers m of rows and n of columns.
    pub fn shape(&self) -> [usize; 2] {
        self.shape
    }

    /// The dimension k over F<sub>q</sub>.
    pub fn dimension(&self) -> usize {
        self.generator.rows()
    }

    /// Whether field automorphisms act.
    pub fn equivalence(&self) -> Equivalence {
        self.equivalence
    }

    /// Whether transposition acts.
    pub fn allows_transposition(&self) -> bool {
        self.transposition
    }

    /// The reduced echelon basis, with the entries of one matrix in each row.
    pub fn generator(&self) -> &Matrix {
        &self.generator
    }

    /// The matrices in the rows of [`MatrixCode::generator`].
    pub fn basis(&self) -> Vec<Matrix> {
        (0..self.dimension())
            .map(|row| unflattened(&self.generator, row, self.shape))
            .collect()
    }

    /// The dual under the trace form, with the same acting group.
    ///
    /// # Errors
    /// If it is too large.
    pub fn dual(&self) -> Result<Self, Error> {
        size_limits::check_matrices(self.generator.columns() - self.dimension(), self.shape)?;
        Ok(MatrixCode {
            generator: self.generator.kernel(),
            ..*self
        })
    }

    /// The same code, spelled with another modulus.
    ///
    /// # Errors
    /// If the field has another order.
    pub fn to_field(&self, field: &Field) -> Result<Self, Error> {
        Ok(MatrixCode {
            generator: self.generator.to_field(field)?,
            ..*self
        })
    }

    pub(crate) fn mapped(&self, map: &MatrixMap) -> Result<Self, Error> {
        map.check_space(self.field(), self.shape)?;
        let images: Vec<Matrix> = self
            .basis()
            .iter()
            .map(|matrix| map.image(matrix))
            .collect();
        Ok(MatrixCode {
            generator: flattened(self.field(), self.shape, &images).rref(),
            ..*self
        })
    }
}

fn check_square([m, n]: [usize; 2]) -> Result<(), Error> {
    if m == n {
        return Ok(());
    }
    let reason = format!("transposition needs square matrices, and these are {m} x {n}");
    Err(Error::Parameter {
        name: "shape",
        reason,
    })
}

/// A map of matrix codes. It may transpose M, and then takes it to A τ<sup>a</sup>(M) B.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MatrixMap {
    pub(crate) left: Matrix,
    pub(crate) right: Matrix,
    pub(crate) frobenius: u32,
    pub(crate) transpose: bool,
}

impl MatrixMap {
    /// The map with the matrices A and B and the Frobenius power a.
    ///
    /// # Errors
    /// Unless both are invertible and over one field, the power is below its degree, and they have
    /// one size if the map transposes.
    pub fn new(
        left: Matrix,
        right: Matrix,
        frobenius: u32,
        transpose: bool,
    ) -> Result<Self, Error> {
        same_field(left.field(), right.field())?;
        check_invertible("left matrix", &left)?;
        check_invertible("right matrix", &right)?;
        SemilinearMap::new(Matrix::identity(left.field(), 1), frobenius)?;
        if transpose {
            check_square([left.rows(), right.rows()])?;
        }
        Ok(MatrixMap {
            left,
            right,
            frobenius,
            transpose,
        })
    }

    /// M ↦ A M B, for invertible matrices.
    pub(crate) fn linear(left: Matrix, right: Matrix) -> Self {
        MatrixMap {
            left,
            right,
            frobenius: 0,
            transpose: false,
        }
    }

    pub(crate) fn identity(field: &Field, [m, n]: [usize; 2]) -> Self {
        Self::linear(Matrix::identity(field, m), Matrix::identity(field, n))
    }

    /// The matrix A.
    pub fn left(&self) -> &Matrix {
        &self.left
    }

    /// The matrix B.
    pub fn right(&self) -> &Matrix {
        &self.right
    }

    /// The Frobenius power a, which is below the field's degree.
    pub fn frobenius(&self) -> u32 {
        self.frobenius
    }

    /// Whether the map first transposes.
    pub fn transposes(&self) -> bool {
        self.transpose
    }

    /// The image of one matrix.
    ///
    /// # Errors
    /// If it has another shape or field.
    pub fn apply_to_matrix(&self, matrix: &Matrix) -> Result<Matrix, Error> {
        self.check_space(matrix.field(), [matrix.rows(), matrix.columns()])?;
        Ok(self.image(matrix))
    }

    /// The map that applies `first`, and then this one.
    ///
    /// # Errors
    /// If they act on different spaces.
    pub fn compose(&self, first: &Self) -> Result<Self, Error> {
        let field = first.left.field();
        self.check_space(field, [first.left.rows(), first.right.rows()])?;
        let [left, right] = first
            .sides(self.transpose)
            .map(|side| side.frobenius(self.frobenius));
        Ok(MatrixMap {
            left: times(&self.left, &left),
            right: times(&right, &self.right),
            frobenius: (self.frobenius + first.frobenius) % field.degree(),
            transpose: self.transpose != first.transpose,
        })
    }

    /// The map that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let degree = self.left.field().degree();
        let frobenius = (degree - self.frobenius) % degree;
        let [left, right] = self
            .sides(self.transpose)
            .map(|side| inverse(&side).frobenius(frobenius));
        MatrixMap {
            left,
            right,
            frobenius,
            transpose: self.transpose,
        }
    }

    /// The action on pairs (u, v) of columns that takes the matrices u v<sup>T</sup> along.
    pub(crate) fn on_sum(&self) -> SemilinearMap {
        let both = on_halves(&self.left, &self.right.transpose(), self.transpose);
        SemilinearMap::new_unchecked(both, self.frobenius)
    }

    /// The factors to the left and right of M in A M B, or in its transpose.
    fn sides(&self, transposed: bool) -> [Matrix; 2] {
        match transposed {
            true => [self.right.transpose(), self.left.transpose()],
            false => [self.left.clone(), self.right.clone()],
        }
    }

    fn image(&self, matrix: &Matrix) -> Matrix {
        let conjugate = matrix.frobenius(self.frobenius);
        let turned = if self.transpose {
            conjugate.transpose()
        } else {
            conjugate
        };
        times(&times(&self.left, &turned), &self.right)
    }

    fn check_space(&self, field: &Field, [m, n]: [usize; 2]) -> Result<(), Error> {
        same_field(self.left.field(), field)?;
        same_size("the number of rows of a matrix", self.left.rows(), m)?;
        same_size("the number of columns of a matrix", self.right.rows(), n)
    }
}

impl fmt::Display for MatrixMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "left {:?}, right {:?}",
            self.left.to_rows(),
            self.right.to_rows()
        )?;
        if self.frobenius != 0 {
            write!(f, " after Frobenius^{}", self.frobenius)?;
        }
        f.write_str(if self.transpose {
            " after transposition"
        } else {
            ""
        })
    }
}
