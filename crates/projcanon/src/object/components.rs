//! The decomposition of a code into a direct sum.

use super::Code;
use crate::Matrix;
use crate::data::linked_columns;

/// A summand of a code that is not itself a direct sum.
///
/// ```
/// use projcanon::{Field, LinearCode};
///
/// let code = LinearCode::from_rows(&Field::new(3)?, [[1, 0, 2, 0], [0, 1, 0, 0]])?;
/// let parts = code.components();
/// assert_eq!(parts.len(), 3);
/// assert_eq!(parts[0].coordinates(), [0, 2]);
/// assert_eq!(parts[0].code().generator().to_rows(), [[1, 2]]);
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component<C> {
    coordinates: Vec<usize>,
    code: C,
}

impl<C> Component<C> {
    /// Its coordinates in the whole code, increasing.
    pub fn coordinates(&self) -> &[usize] {
        &self.coordinates
    }

    /// The restriction of the code to those coordinates, with their colours.
    pub fn code(&self) -> &C {
        &self.code
    }

    /// [`Component::code`], without a copy.
    pub fn into_code(self) -> C {
        self.code
    }
}

impl Code {
    pub(crate) fn components<C>(&self, wrap: fn(Code) -> C) -> Vec<Component<C>> {
        let (generator, block, mut linked) = (
            &self.generator,
            self.block,
            linked_columns(&self.generator, self.block),
        );
        let mut rows_of = vec![Vec::new(); self.length];
        for (row, pivot) in generator.leading_columns().enumerate() {
            rows_of[linked.representative(pivot / block)].push(row);
        }
        let restrict = |coordinates: Vec<usize>| {
            let rows = &rows_of[coordinates[0]];
            let entry = |i, j| generator.get(rows[i], coordinates[j / block] * block + j % block);
            let mut colors: Vec<u64> = coordinates.iter().map(|&i| self.color(i)).collect();
            if colors.iter().all(|&color| color == 0) {
                colors.clear();
            }
            let columns = coordinates.len() * block;
            let code = wrap(Code {
                generator: Matrix::from_fn(self.field(), rows.len(), columns, entry),
                length: coordinates.len(),
                colors,
                local: self.local.clone(),
                ..*self
            });
            Component { coordinates, code }
        };
        linked.to_lists().into_iter().map(restrict).collect()
    }
}
