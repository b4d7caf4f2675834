//! Additive codes.

use super::code::{Code, code_methods};
use crate::{Element, Error, Field, LinearCode, Matrix, size_limits};

/// An F<sub>q</sub>-linear code over the alphabet F<sub>q</sub><sup>s</sup>, up to permuting the
/// coordinates, applying an element of GL(s, q) to each, and applying a field automorphism.
///
/// Each coordinate is s adjacent columns of the generator matrix; s is the *block size*.
///
/// ```
/// use projcanon::{AdditiveCode, Canonize, Field};
///
/// let pair = AdditiveCode::from_rows(&Field::binary(), 2, [[1, 0, 1, 0], [0, 1, 0, 1]])?;
/// assert_eq!(pair.length(), 2);
/// assert_eq!(pair.canonize()?.group().order().to_u64(), Some(12));
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AdditiveCode(pub(crate) Code);

impl AdditiveCode {
    /// The row space of a matrix, with `block_size` columns to a coordinate. Rows may be dependent
    /// or zero.
    ///
    /// # Errors
    /// If the block size is 0 or does not divide the number of columns, or the matrix is beyond the
    /// [size limits](crate::size_limits).
    #[inline]
    pub fn new(generator: Matrix, block_size: usize) -> Result<Self, Error> {
        Code::new(generator, block_size).map(Self)
    }

    /// The span of these words. Without words the length is 0; see [`AdditiveCode::zero`].
    ///
    /// # Errors
    /// As [`AdditiveCode::new`], and if the rows differ in length or an entry is outside the field.
    pub fn from_rows<R: AsRef<[Element]>>(
        field: &Field,
        block_size: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Self, Error> {
        Code::from_rows(field, block_size, rows).map(Self)
    }

    /// The code of the given length whose only word is zero.
    ///
    /// # Errors
    /// If the block size is 0, or a size is too large.
    pub fn zero(field: &Field, length: usize, block_size: usize) -> Result<Self, Error> {
        Code::zero(field, length, block_size).map(Self)
    }

    /// A linear code, seen as an additive code over its subfield with `q` elements. Each entry
    /// becomes its coordinates in the basis 1, g, g², … of powers of the primitive element. A local
    /// group is not carried over.
    ///
    /// # Errors
    /// If there is no such subfield, or the code is too large.
    pub fn from_linear(code: &LinearCode, q: u32) -> Result<Self, Error> {
        let (field, subfield) = (code.field(), code.field().subfield(q)?);
        let block = subfield.relative_degree() as usize;
        size_limits::check_code(code.dimension() * block, code.length(), block)?;
        let mut generator = Matrix::zero(subfield.field(), 0, code.length() * block);
        for mut word in (0..code.dimension()).map(|row| code.generator().row(row)) {
            for _ in 0..block {
                let row: Vec<_> = word.iter().flat_map(|&x| subfield.coordinates(x)).collect();
                generator.push_row(&row)?;
                field.scale(&mut word, field.primitive());
            }
        }
        Ok(Self(Code {
            colors: code.0.colors.clone(),
            equivalence: code.equivalence(),
            ..Code::new(generator, block)?
        }))
    }

    /// The number s of columns in a coordinate.
    #[inline]
    pub fn block_size(&self) -> usize {
        self.0.block
    }

    /// The dimension k over F<sub>q</sub>: the code has q<sup>k</sup> words.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.0.generator.rows()
    }

    /// The dual under the standard inner product of all columns, with the same colours and acting
    /// group.
    ///
    /// # Errors
    /// If the dual is too large.
    pub fn dual(&self) -> Result<Self, Error> {
        self.0.dual().map(Self)
    }
}

code_methods!(AdditiveCode);
