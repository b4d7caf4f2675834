//! Elimination and products for large matrices over fields other than F_2.
//!
//! This is the method of the four Russians over the prime field. The rows are packed in a
//! [layout](layouts) that only has to add. The combinations of a few source rows are
//! [tabulated](table), so that each other row takes one addition and no multiplication.

mod layouts;
mod table;

use projcanon_gf::{Element, Field};

use crate::packed::{Quaternary, Ternary};
use layouts::{Digits, Layout, Planar};
use table::{Shape, Table};

/// Evaluates `$body` with the layout that suits `$field`.
macro_rules! with_layout {
    ($field:expr, $layout:ident => $body:expr) => {
        match $field.order() {
            3 => {
                let $layout = &Planar(Ternary($field));
                $body
            }
            4 => {
                let $layout = &Planar(Quaternary($field));
                $body
            }
            _ => {
                let $layout = &Digits::new($field);
                $body
            }
        }
    };
}

/// Brings rows of `columns > 0` entries to reduced echelon form, with the zero rows last, and
/// returns the rank. Returns `None`, with nothing changed, if tables do not pay.
pub(crate) fn reduce(field: &Field, entries: &mut [Element], columns: usize) -> Option<usize> {
    let shape = Shape::new(field, entries.len() / columns, columns)?;
    Some(
        with_layout!(field, layout => eliminate(Table::new(field, layout, shape, columns), entries)),
    )
}

/// Writes the product of `left` and `right`, whose rows have `columns > 0` entries, and tells
/// whether it has. It has not if tables do not pay. `right` has at least one row.
pub(crate) fn multiply(
    field: &Field,
    [left, right]: [&[Element]; 2],
    columns: usize,
    target: &mut [Element],
) -> bool {
    let Some(shape) = Shape::new(field, target.len() / columns, columns) else {
        return false;
    };
    with_layout!(field, layout => accumulate(Table::new(field, layout, shape, columns), left, right, target));
    true
}

fn accumulate<L: Layout>(
    mut table: Table<L>,
    left: &[Element],
    right: &[Element],
    target: &mut [Element],
) {
    let (columns, stride, group) = (table.columns, table.stride(), table.shape.sources);
    let (inner, q) = (right.len() / columns, table.field.order());
    let mut words = vec![L::Word::default(); target.len() / columns * stride];
    let mut selectors = Vec::new();
    for (index, sources) in right.chunks(group * columns).enumerate() {
        let selector = |row: &[Element]| {
            let coefficients = row[index * group..][..sources.len() / columns].iter();
            coefficients.rfold(0, |number, &c| number * q + u32::from(c))
        };
        selectors.clear();
        selectors.extend(left.chunks_exact(inner).map(selector));
        table.add_combinations(sources, 0, 1, &selectors, &mut words);
    }
    table.unpack_rows(&words, target);
}

fn eliminate<L: Layout>(mut table: Table<L>, entries: &mut [Element]) -> usize {
    let (field, layout) = (table.field, table.layout);
    let (columns, stride) = (table.columns, table.stride());
    let rows = entries.len() / columns;
    let mut words = vec![L::Word::default(); rows * stride];
    for (row, packed) in entries.chunks_exact(columns).zip(words.chunks_mut(stride)) {
        layout.pack(row, packed);
    }
    // The pivots of one round: their rows, reduced by each other, and their columns and places.
    let (mut sources, mut pivots) = (Vec::new(), Vec::<(usize, _)>::new());
    let (mut rank, mut column, mut selectors) = (0, 0, Vec::new());
    while rank < rows && column < columns {
        // The rows without a pivot are zero before this word, and before this column.
        let first_word = layout.place(column).0;
        let (start, width) = (
            first_word * layout.lanes(),
            columns - first_word * layout.lanes(),
        );
        sources.clear();
        pivots.clear();
        while pivots.len() < table.shape.sources && rank < rows && column < columns {
            let (place, at) = (layout.place(column), column - start);
            let is_pivot = |row: &[L::Word]| {
                let terms = pivots.iter().zip(sources.chunks_exact(width));
                let explained = terms.fold(0, |sum, (pivot, source): (_, &[Element])| {
                    field.add(sum, field.mul(layout.entry(row, pivot.1), source[at]))
                });
                layout.entry(row, place) != explained
            };
            let rest = &mut words[rank * stride..];
            if let Some(found) = rest.chunks_exact(stride).position(is_pivot) {
                sources.resize(sources.len() + width, 0);
                let (earlier, source) = sources.split_at_mut(pivots.len() * width);
                layout.unpack(&rest[found * stride..][first_word..stride], source);
                rest.copy_within(..stride, found * stride);
                rest[..stride].fill(L::Word::default());
                for (pivot, other) in pivots.iter().zip(earlier.chunks_exact(width)) {
                    field.add_scaled(source, field.neg(source[pivot.0]), other);
                }
                field.scale(source, field.inv(source[at]).expect("a pivot is not zero"));
                for other in earlier.chunks_exact_mut(width) {
                    field.add_scaled(other, field.neg(other[at]), source);
                }
                pivots.push((at, place));
                rank += 1;
            }
            column += 1;
        }
        let (q, minus_one) = (field.order(), field.neg(1));
        let selector = |row: &[L::Word]| {
            let coefficients = pivots.iter().map(|pivot| layout.entry(row, pivot.1));
            coefficients.rfold(0, |number, c| number * q + u32::from(c))
        };
        selectors.clear();
        selectors.extend(words.chunks_exact(stride).map(selector));
        // The places of the pivot rows are zero, and receive the sources themselves.
        for (index, selector) in selectors[rank - pivots.len()..rank].iter_mut().enumerate() {
            *selector = u32::from(minus_one) * q.pow(index as u32);
        }
        table.add_combinations(&sources, first_word, minus_one, &selectors, &mut words);
    }
    table.unpack_rows(&words, entries);
    rank
}
