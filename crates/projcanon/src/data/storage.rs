//! Between the layouts of the pipeline and those of [`Matrix`].

use projcanon_gf::Element;
use projcanon_refine::{Monitor, Stopped};

use crate::Matrix;
use crate::data::reserve;
use crate::packed::{Arithmetic, Vectors, Word, entry, set_entry};

/// Buffers in the layouts of [`Matrix`].
#[derive(Default)]
pub(crate) struct Storage {
    packed: Vec<u64>,
    entries: Vec<Element>,
}

/// Overwrites `rows` with the rows of `matrix`.
pub(crate) fn read_rows<W: Word>(
    matrix: &Matrix,
    rows: &mut Vectors<W>,
    monitor: &mut Monitor,
) -> Result<(), Stopped> {
    let length = matrix.columns();
    reserve(monitor, 2 * Vectors::<W>::bytes(length, matrix.rows()))?;
    rows.reset(length, matrix.rows());
    if let Some(words) = matrix.packed_words() {
        rows.words_mut()
            .iter_mut()
            .zip(words)
            .for_each(|(target, &bits)| *target = W::from_planes(|_| bits));
    } else if let Some(entries) = matrix.entries() {
        for row in 0..matrix.rows() {
            monitor.work(2 * length)?;
            let target = &mut rows[row];
            entries[row * length..][..length]
                .iter()
                .enumerate()
                .for_each(|(column, &x)| set_entry(target, column, x));
        }
    }
    Ok(())
}

impl Storage {
    /// Overwrites `matrix` with the given rows.
    pub fn write_rows<A: Arithmetic>(
        &mut self,
        a: A,
        rows: &Vectors<A::Word>,
        matrix: &mut Matrix,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (count, length) = (rows.len(), rows.rows());
        let written = if A::BINARY {
            self.packed.clear();
            self.packed.extend(
                rows.words()
                    .iter()
                    .take(count * length.div_ceil(64))
                    .map(|word| word.support()),
            );
            matrix.assign_packed(count, length, &self.packed)
        } else {
            reserve(monitor, 4 * count as u64 * length as u64)?;
            self.entries.clear();
            for row in rows.iter() {
                monitor.work(2 * length)?;
                self.entries
                    .extend((0..length).map(|column| entry(row, column)));
            }
            matrix.assign_entries(a.field(), count, length, &self.entries)
        };
        written.expect("the rows fill the matrix with elements of its field");
        Ok(())
    }
}

/// The matrix whose rows are these vectors.
pub(crate) fn to_matrix<A: Arithmetic>(
    a: A,
    rows: &Vectors<A::Word>,
    monitor: &mut Monitor,
) -> Result<Matrix, Stopped> {
    let mut matrix = Matrix::zero(a.field(), 0, 0);
    Storage::default().write_rows(a, rows, &mut matrix, monitor)?;
    Ok(matrix)
}
