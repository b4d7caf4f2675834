//! Whether a title could be a row of the matrix beside it, with a label, a remark or a typing error.

use super::line::{is_entry, is_heading, words};
use super::pauli;
use super::title::parameters;
use crate::Format;
use crate::error::Error;
use crate::read::number;

pub(super) fn damaged_row() -> Error {
    Error::syntax("this line is neither a row of entries nor clearly a title")
        .with_help("leave only the entries of a row, or start a comment with #")
}

/// Above the rows, a line of names that all differ heads the columns.
pub(super) fn resembles(format: Format, title: &str, row: &str, is_above: bool) -> bool {
    let prose = || {
        words(title)
            .filter(|word| word.contains(char::is_alphabetic))
            .count()
    };
    match format {
        Format::Pauli => pauli::resembles(title, row),
        Format::Supports => prose() < 2 && title.contains(char::is_numeric),
        _ if is_above
            && is_heading(title)
            && !words(title).any(|word| word == "w" && prose() == 2) =>
        {
            false
        }
        _ => has_entries_of(title, row),
    }
}

/// The runs of letters and digits in a title, without parameters such as `[7,4,3]` and `n = 7`.
fn tokens(title: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), title);
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c: char| !c.is_alphanumeric() && !".^".contains(c));
        let (token, after) = rest.split_at(length.unwrap_or(rest.len()).max(first.len_utf8()));
        let is_parameter = token.len() == 1 && "nkdqmrsp".contains(first);
        let value = is_parameter
            .then(|| after.trim_start().strip_prefix('='))
            .flatten()
            .map(|value| value.trim_start().trim_start_matches(char::is_numeric));
        let is_last = |after: &&str| {
            !after
                .trim_start_matches([' ', ','])
                .starts_with(char::is_numeric)
        };
        let skipped = parameters(rest)
            .map(|found| {
                found
                    .rest
                    .trim_start_matches(|c: char| c == '_' || c.is_numeric())
            })
            .or(value.filter(is_last));
        tokens.extend((skipped.is_none() && length != Some(0) && !is_parameter).then_some(token));
        rest = skipped.unwrap_or(after);
    }
    tokens
}

/// Whether a title has about as many entries as the row, and few other words.
fn has_entries_of(title: &str, row: &str) -> bool {
    // Most titles have too few tokens and digits for the row's zeros and ones alone.
    let is_cell = |pair: &&[u8]| matches!(pair, [b'0' | b'1', b' ' | b',']);
    let tokens = tokens(title);
    let most: usize = tokens
        .iter()
        .map(|token| {
            token
                .matches(|c: char| !c.is_alphabetic() || c == 'w')
                .count()
                .max(1)
        })
        .sum();
    if most + 1 < row.as_bytes().windows(2).filter(is_cell).count()
        && !tokens.iter().any(|token| {
            token.len() > 3 && token.contains(['0', '1']) && token.contains(char::is_alphabetic)
        })
    {
        return false;
    }
    let cells = || words(row).filter(|word| !["+", "-"].contains(word));
    let is_run = |cell: &str| cell.len() > 2 && cell.bytes().all(|byte| byte.is_ascii_digit());
    let is_packed = cells().count() == 1 || cells().all(is_run);
    let columns: usize = cells()
        .map(|cell| if is_packed { cell.len() } else { 1 })
        .sum();
    let is_wide = !is_packed && cells().any(|cell| number::integer(cell) > Some(9));
    let is_like = |token: &str| match number::integer(token) {
        Some(value) => value < 10 && !(token.len() == 2 && token.starts_with('0')) || is_wide,
        None => is_entry(token) && token.starts_with(|c| "wWωaZ.".contains(c) || row.contains(c)),
    };
    let is_word = |token: &str| token.contains(char::is_alphabetic) && !is_like(token);
    let prose = tokens.iter().filter(|token| is_word(token)).count();
    let fits = |found: usize| match found.checked_sub(columns) {
        None => found + 1 == columns && prose <= 1,
        Some(more) => more < 3 && prose <= found || prose == 0,
    };

    // Letters may have taken the place of a separator, as in `1xx0`.
    let count = |token: &&str| match is_word(token) && token.starts_with(char::is_numeric) {
        true => token
            .split(char::is_alphabetic)
            .filter(|run| is_like(run))
            .count(),
        false => usize::from(is_like(token)),
    };
    let entries = tokens
        .iter()
        .map(count)
        .sum::<usize>()
        .saturating_sub(title.matches('+').count());
    let is_spaced =
        fits(entries) && (entries > 1 || columns == 2 && tokens.len() == 2 && !is_packed);

    let digits = |token: &&str| {
        token
            .matches(|c: char| c.is_ascii_digit() || "w.".contains(c) && !is_word(token))
            .count()
    };
    let all: usize = tokens.iter().map(digits).sum();
    let is_row =
        |token: &&str| token.len() > 3 && token.len() == columns && 2 * digits(token) > columns;
    let is_dated = prose > 0
        && tokens
            .iter()
            .any(|token| token.len() == 4 && token.starts_with("20"));
    let is_joined = all > 2
        && (prose == 0 || !title.contains(' '))
        && (fits(all) || all > columns && title.starts_with(['0', '1']))
        || !is_dated
            && prose <= 2
            && (tokens.iter().any(is_row) || is_packed && all > 3 && all == columns);

    // Entries may be spelled in a way that is not known here, but then they are short or repeat.
    let repeats = (1..tokens.len().min(100))
        .filter(|&i| tokens[..i].contains(&tokens[i]))
        .count();
    let are_short = tokens.iter().all(|token| token.chars().count() <= 2);
    let is_unknown =
        tokens.len() == columns && columns > 1 && (are_short || 3 * repeats >= columns.min(100));
    is_spaced || is_joined || is_unknown
}
