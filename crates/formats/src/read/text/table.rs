//! Rows without brackets have their meaning by their position: nothing may be shifted, and neither a
//! header nor an index may be taken for entries.

use super::line::{is_heading, words};
use super::value::Text;
use crate::Options;
use crate::error::{Error, Result};
use crate::read::number;

const SEPARATORS: [char; 4] = [',', ';', '&', '\t'];

/// The names that a column has if it numbers the rows.
const INDICES: [&str; 7] = ["index", "idx", "id", "row", "no", "nr", "unnamed:"];

/// Refuses rows with empty cells or gaps, which may stand for zeros.
pub(super) fn check_gaps(rows: &[&str], text: &Text, options: &Options) -> Result<()> {
    let is_even = |row: &&str| row.len() == rows[0].len() && row.starts_with(char::is_alphanumeric);
    let may_have_gap = |row: &&str| {
        let pairs = row.as_bytes().iter().zip(&row.as_bytes()[1..]);
        pairs.fold(false, |found, (&a, &b)| {
            found | (a == b'\t') | (a == b'&') | (a == b',') & (b == b',')
        })
    };
    if rows.iter().all(is_even) && !rows.iter().any(may_have_gap) {
        return Ok(());
    }
    let missing = |at| {
        text.blame(
            at,
            Error::syntax("this entry is missing").with_help("write out every zero"),
        )
    };
    let mut empty_cells = [None; 2];
    for row in rows {
        let boxes = row
            .trim()
            .strip_prefix('|')
            .and_then(|row| row.strip_suffix('|'))
            .unwrap_or("x");
        if let Some(cell) = boxes
            .split('|')
            .find(|cell| !cell.is_empty() && cell.trim().is_empty())
        {
            return Err(missing(cell));
        } else if row.trim() == "..." {
            return Err(text.blame(row, super::element::abridged()));
        }
        let cells = row.trim_matches(|c| SEPARATORS.contains(&c) || c == ' ');
        let separator = SEPARATORS
            .into_iter()
            .find(|&c| cells.contains(c) || c != '\t' && row.contains(c))
            .unwrap_or(',');
        let count = row[..row.find(cells).unwrap_or(0)]
            .matches(separator)
            .count();
        if let Some(cell) = cells.split(separator).find(|cell| cell.trim().is_empty()) {
            return Err(missing(cell));
        } else if row.ends_with('&') != rows[0].ends_with('&') {
            return Err(text.blame(row, Error::syntax("this row touches a typeset matrix")));
        } else if *empty_cells[usize::from(separator == '\t')].get_or_insert(count) != count {
            return Err(missing(row));
        }
    }
    // A first line often loses its indentation when it is copied.
    let indent = |row: &str| row.len() - row.trim_start().len();
    let is_copied = rows.len() > 2 && rows[2..].iter().all(|row| indent(row) == indent(rows[1]));
    let is_zero =
        |word: &str| word.starts_with(['0', '.', 'I', '_']) || word.ends_with(['0', '.', 'I', '_']);
    let may_omit = |row: &&str| {
        !row.contains(SEPARATORS) && !words(row).take(1).chain(words(row).last()).any(is_zero)
    };
    let shifted = &rows[usize::from(is_copied && indent(rows[0]) == 0)..];
    let second = |row: &&str| {
        words(row).nth(1).map_or(indent(row) + 1, |word| {
            word.as_ptr() as usize - row.as_ptr() as usize
        })
    };
    let is_shifted =
        shifted.iter().map(|row| indent(row)).max() >= shifted.iter().map(second).min();
    let is_sparse = |row: &&str| words(row).all(|word| word.len() == 1 && !is_zero(word));
    let has_gaps = rows.iter().all(is_sparse)
        && rows.iter().any(|row| {
            row.trim().len() != rows[0].trim().len() && words(row).count() == words(rows[0]).count()
        });
    if options.format.is_none() && rows.iter().all(may_omit) && (is_shifted || has_gaps) {
        let message = "the entries do not stand in columns, so spaces may stand for zeros";
        return Err(text.blame(
            rows[0],
            Error::ambiguous(
                message,
                "write out every zero, or name the format with --format",
            ),
        ));
    }
    Ok(())
}

/// Whether the words are the integers from `first` on.
fn counts<'w>(words: impl Iterator<Item = &'w str>, first: i128) -> bool {
    words
        .zip(first..)
        .all(|(word, i)| number::integer(word.trim_matches('"')) == Some(i))
}

/// Drops the header and the index with which pandas and R write a table. `heading` is the title right
/// above the rows, and `bound` is more than any entry.
pub(super) fn strip(
    rows: &mut Vec<&str>,
    heading: Option<&str>,
    bound: u32,
    text: &Text,
    options: &Options,
) -> Result<()> {
    let Some((&first, &last)) = rows.first().zip(rows.last()) else {
        return Ok(());
    };
    if heading.is_none()
        && options.header.is_none()
        && matches!(
            first.as_bytes(),
            [b'1', b' ' | b',' | b'0' | b'1', ..] | [b'0', b'0' | b'1', ..]
        )
    {
        return Ok(());
    }
    let cells = |row: &str| words(row).filter(|&word| word != "\"\"").count();
    let has_corner = |row: &str| {
        let rest = row.strip_prefix('|').map_or(row, str::trim_start);
        (rest.starts_with([',', ';', '|', '\t']) && !last.starts_with([',', ';', '\t']))
            || row.starts_with("\"\"")
    };
    let is_counting = rows.len() > 1 && counts(words(first), 0) && options.header.is_none();
    let is_saved = is_counting && first.contains([',', ';', '\t']) && cells(first) > 2;
    let mut heading = heading.filter(|heading| {
        is_heading(heading) || has_corner(heading) || heading.starts_with("Unnamed")
    });
    if is_counting || options.header == Some(true) && heading.is_none() {
        let is_narrower = cells(first) + 1 == cells(last)
            && (has_corner(first) || first.len() == last.len() || cells(first) > 3);
        if !is_counting || is_narrower || is_saved && cells(first) > bound as usize + 1 {
            heading = Some(rows.remove(0));
        } else if is_saved {
            let message = "this could be a row, or the header that numbers the columns";
            let help = "pass --header yes if it is a header, and --header no if not";
            return Err(text.blame(first, Error::ambiguous(message, help)));
        }
    }
    let index = || rows.iter().filter_map(|row| words(row).next());
    let is_listed = rows.len() > 1
        && index().all(|word| word.ends_with('.'))
        && words(last).skip(1).all(|word| !word.contains('.'));
    let has_index = heading.is_some_and(|heading| {
        let name = words(heading)
            .next()
            .unwrap_or_default()
            .trim_matches('"')
            .to_lowercase();
        let is_short = |name: &str| {
            name.matches(char::is_alphabetic).count() <= 1 || name.ends_with(char::is_numeric)
        };
        let is_columns = words(heading).all(is_short)
            || heading.starts_with(' ') && heading.len() == last.len()
            || heading.starts_with('"');
        INDICES.contains(&name.as_str()) && cells(heading) >= cells(last)
            || has_corner(heading)
            || is_columns && cells(heading) + 1 == cells(last)
    });
    let separators = |row: &str| row.matches([',', ';', '\t']).count();
    if heading.is_some_and(|names| {
        separators(names) == separators(last)
            && separators(last) > 0
            && cells(names) + usize::from(has_corner(names)) > cells(last)
    }) {
        return Err(text.blame(last, Error::syntax("an entry under the header is missing")));
    } else if (has_index || is_listed) && (counts(index(), 1) || has_index && counts(index(), 0)) {
        let end = |row: &str| {
            words(row).nth(1).map_or(row.len(), |word| {
                word.as_ptr() as usize - row.as_ptr() as usize
            })
        };
        rows.iter_mut().for_each(|row| *row = &row[end(row)..]);
    } else if has_index {
        let error =
            Error::invalid("the first column seems to be an index, but does not count the rows");
        return Err(text.blame(
            last,
            error.with_help("save the matrix without an index, or remove the header"),
        ));
    }
    Ok(())
}
