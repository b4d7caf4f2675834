//! The words of a small code, and what they say about its coordinates.

use projcanon::{Element, Field, Matrix};

use crate::families::vectors::space_size;
use crate::families::{mix, rivals};

/// With more words than this, ranking the coordinates costs more than the searches that it saves.
const MAX_RANKING_WORDS: usize = 256;

pub(super) fn weight(word: &[Element]) -> usize {
    word.iter().filter(|&&x| x != 0).count()
}

/// Visits `start` plus each combination of the rows, in the order of a Gray code.
pub(super) fn for_each_in_coset(
    field: &Field,
    start: &[Element],
    rows: &[Vec<Element>],
    visit: &mut dyn FnMut(&[Element]),
) {
    let (p, degree) = (field.characteristic() as usize, field.degree() as usize);
    let mut word = start.to_vec();
    visit(&word);
    for mut count in 1..space_size(field, rows.len()) {
        let mut digit = 0;
        while count.is_multiple_of(p) {
            (count, digit) = (count / p, digit + 1);
        }
        let factor = p.pow((digit % degree) as u32) as Element;
        field.add_scaled(&mut word, factor, &rows[digit / degree]);
        visit(&word);
    }
}

/// Visits one multiple of each nonzero word.
pub(super) fn for_each_point(basis: &Matrix, visit: &mut dyn FnMut(&[Element])) {
    let rows = basis.to_rows();
    for (at, row) in rows.iter().enumerate() {
        for_each_in_coset(basis.field(), row, &rows[at + 1..], visit);
    }
}

/// Narrows the `coordinates` of a code to the best by the weights of the words through them, in the
/// code or in its dual. It is `None` if the last coordinate is not among those.
pub(super) fn narrow(generator: &Matrix, coordinates: Vec<usize>) -> Option<Vec<usize>> {
    let (field, length, rank) = (generator.field(), generator.columns(), generator.rows());
    let words = space_size(field, rank.min(length - rank)) / (field.order() as usize - 1);
    if coordinates.len() == 1 || words > MAX_RANKING_WORDS {
        return Some(coordinates);
    }
    let mut scores = vec![0u32; length];
    let mut visit = |word: &[Element]| {
        let mark = (mix(weight(word) as u64) >> 32) as u32;
        for (score, &x) in scores.iter_mut().zip(word) {
            *score = score.wrapping_add(if x == 0 { 0 } else { mark });
        }
    };
    match 2 * rank <= length {
        true => for_each_point(generator, &mut visit),
        false => for_each_point(&generator.kernel(), &mut visit),
    }
    rivals(coordinates, length - 1, |at| scores[at])
}

/// Divides a vector by its first nonzero entry, and returns that entry, or 1 for the zero vector.
pub(super) fn normalize(field: &Field, vector: &mut [Element]) -> Element {
    let first = vector.iter().copied().find(|&x| x != 0).unwrap_or(1);
    if let Some(inverse @ 2..) = field.inv(first) {
        field.scale(vector, inverse);
    }
    first
}
