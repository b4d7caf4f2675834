//! The combinations of a few rows.
//!
//! The coefficients c_0, c_1, ... of a combination make up the *selector* Σ c_j q^j. Its digits in
//! base p are the coordinates with respect to the rows x^i s_j, which span the same space over F_p.
//! A table holds all sums for some consecutive digits.

use fearless_simd::dispatch;
use projcanon_gf::simd::backend;
use projcanon_gf::{Element, Field};

use super::layouts::Layout;

/// The size of the tables.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The source rows that are combined at a time.
    pub(super) sources: usize,
    /// The digits that one table covers.
    digits: usize,
}

impl Shape {
    /// For adding to so many rows of this length, unless multiplying each row is faster.
    #[inline]
    pub(super) fn new(field: &Field, rows: usize, columns: usize) -> Option<Shape> {
        const MOST_ENTRIES: usize = 256;
        let (p, r) = (field.characteristic() as usize, field.degree() as usize);
        // Packing a source costs about as much as multiplying so many rows, for each x^i.
        let break_even = match (p, r) {
            (3, 1) | (2, 2) | (3.., 2..) => 4,
            _ => 12,
        };
        if columns < 16 || rows < (break_even * r).max(2 * p).max(20) || p > MOST_ENTRIES {
            return None;
        }
        let digits = (rows / 2).min(MOST_ENTRIES).ilog(p) as usize;
        let sources = (digits / r).max(1);
        let tables = (sources * r).div_ceil(digits);
        Some(Shape {
            sources,
            digits: (sources * r).div_ceil(tables),
        })
    }
}

pub(super) struct Table<'a, L: Layout> {
    pub(super) field: &'a Field,
    pub(super) layout: &'a L,
    pub(super) shape: Shape,
    pub(super) columns: usize,
    multiple: Vec<Element>,
    sums: Vec<L::Word>,
}

impl<'a, L: Layout> Table<'a, L> {
    pub(super) fn new(field: &'a Field, layout: &'a L, shape: Shape, columns: usize) -> Self {
        let entries = field.characteristic().pow(shape.digits as u32) as usize;
        Table {
            field,
            layout,
            shape,
            columns,
            multiple: Vec::new(),
            sums: vec![L::Word::default(); entries * columns.div_ceil(layout.lanes())],
        }
    }

    /// The words of a row.
    pub(super) fn stride(&self) -> usize {
        self.columns.div_ceil(self.layout.lanes())
    }

    pub(super) fn unpack_rows(&self, words: &[L::Word], entries: &mut [Element]) {
        let rows = entries.chunks_exact_mut(self.columns);
        for (packed, row) in words.chunks_exact(self.stride()).zip(rows) {
            self.layout.unpack(packed, row);
        }
    }

    /// Adds to each row of `targets` the combination that its selector names, times `factor`. The
    /// sources hold the entries from `first_word` on.
    pub(super) fn add_combinations(
        &mut self,
        sources: &[Element],
        first_word: usize,
        factor: Element,
        selectors: &[u32],
        targets: &mut [L::Word],
    ) {
        let (field, layout, stride) = (self.field, self.layout, self.stride());
        let (p, r) = (field.characteristic(), field.degree() as usize);
        let (width, length) = (
            self.columns - first_word * layout.lanes(),
            stride - first_word,
        );
        let digits = sources.len() / width * r;
        for first in (0..digits).step_by(self.shape.digits) {
            let mut known = 1;
            self.sums[..length].fill(L::Word::default());
            for digit in first..digits.min(first + self.shape.digits) {
                self.multiple.clear();
                (self.multiple).extend_from_slice(&sources[digit / r * width..][..width]);
                let power = p.pow((digit % r) as u32) as Element;
                field.scale(&mut self.multiple, field.mul(factor, power));
                let sums = &mut self.sums[..known * p as usize * length];
                layout.pack(&self.multiple, &mut sums[known * length..][..length]);
                dispatch!(backend(), _ => extend(layout, sums, known, length));
                known *= p as usize;
            }
            let (sums, below) = (&self.sums[..known * length], p.pow(first as u32));
            dispatch!(backend(), _ => {
                for (row, &selector) in targets.chunks_exact_mut(stride).zip(selectors) {
                    let index = match digits <= self.shape.digits {
                        true => selector,
                        false => selector / below % known as u32,
                    };
                    if index != 0 {
                        layout.add(&mut row[first_word..], &sums[index as usize * length..][..length]);
                    }
                }
            });
        }
    }
}

/// Given the sums of the lower digits and, after them, the row of the next digit, fills in the rest.
#[inline(always)]
fn extend<L: Layout>(layout: &L, sums: &mut [L::Word], known: usize, length: usize) {
    for index in known + 1..sums.len() / length {
        let (done, rest) = sums.split_at_mut(index * length);
        rest[..length].copy_from_slice(&done[(index - known) * length..][..length]);
        layout.add(&mut rest[..length], &done[known * length..][..length]);
    }
}
