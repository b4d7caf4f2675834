//! MATLAB and Octave print a wide matrix in blocks, each under a line `Columns 14 through 16`.

use super::clean::CleanLines;
use crate::error::{Error, Place};
use crate::limits::{self, MAX_TEXT_BYTES};
use crate::read::source::Source;

/// The first and the last column that a line announces.
pub(super) fn range(line: &str) -> Option<(usize, usize)> {
    let rest = line.trim().strip_prefix("Column")?.trim_start_matches('s');
    match rest
        .trim_end_matches(':')
        .split_whitespace()
        .take(4)
        .collect::<Vec<_>>()[..]
    {
        [only] => only.parse().ok().zip(only.parse().ok()),
        [first, "through" | "and" | "to", last] => first.parse().ok().zip(last.parse().ok()),
        _ => None,
    }
}

/// Replaces the blocks that start at this line by whole rows.
pub(super) fn join(lines: &mut CleanLines, source: &mut Source) {
    let (mut rows, mut faults): (Vec<(String, Place)>, _) = (Vec::new(), Vec::new());
    let (start, offset) = (lines.line.place, source.offset());
    let (mut done, mut width, mut count, mut is_apart) = (0, 0, 0, false);
    let mut has_line = true;
    while has_line {
        let (text, place) = (&lines.line.text, lines.line.place);
        let is_row = text
            .trim_start()
            .starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let mut fits = true;
        match range(text) {
            Some((1, _)) if done > 0 => break,
            Some((first, last)) => {
                fits = first.checked_sub(1) == Some(done) && first <= last && count == rows.len();
                (width, done, count, is_apart) = (last.saturating_sub(done), last, 0, false);
            }
            None if text.trim().is_empty() => is_apart = count > 0,
            None if !is_row || is_apart => break,
            None if source.offset() - offset > MAX_TEXT_BYTES as u64 => {
                faults.push(limits::exceeded(
                    MAX_TEXT_BYTES,
                    "bytes in the text of an object",
                ));
                break;
            }
            None => {
                rows.extend((width == done).then(|| (String::new(), place)));
                fits = text.split_whitespace().count() == width && count < rows.len();
                rows.iter_mut()
                    .skip(count)
                    .take(1)
                    .for_each(|row| row.0 += &format!(" {text}"));
                count += 1;
            }
        }
        faults.extend((!fits && faults.is_empty()).then(|| misfit().at(place)));
        has_line = lines.advance_as_typed(source);
    }
    // A line that touches the last row may be a damaged one, or the heading of a further block.
    let is_doubtful =
        has_line && range(&lines.line.text).is_none() && lines.line.text.contains("through");
    faults.extend((count != rows.len() || count == 0 || is_doubtful).then(misfit));
    lines.put(Ok(String::new()), start);
    faults
        .into_iter()
        .take(1)
        .for_each(|fault| lines.put(Err(fault), start));
    rows.into_iter()
        .for_each(|(row, place)| lines.put(Ok(row), place));
    if is_apart {
        lines.put(Ok(String::new()), start);
    }
    if has_line {
        lines.unread();
    }
}

fn misfit() -> Error {
    Error::invalid("these blocks of columns do not fit together as they are announced")
        .with_help("paste all blocks of the matrix")
}
