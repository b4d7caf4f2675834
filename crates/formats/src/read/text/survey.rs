//! What the first lines of a text tell about all of it.

use super::clean::{self, CleanLines};
use super::line::{Class, classify, listed, near};
use super::pauli::{self, is_pauli};
use super::title::parameters;
use super::{brackets, description};
use crate::error::{Error, Place, Result};
use crate::read::lines::has_word;
use crate::read::source::Source;
use crate::{Format, Kind, Options};

/// The first data must come within so many lines, and double spacing is followed no further.
const LOOKAHEAD: usize = 1 << 11;

/// Whether a line has a matrix's entries, or starts one.
pub(crate) fn is_data(line: &str) -> bool {
    let line = line[clean::prompt_length(line)..].trim();
    let is_json = line.contains("\":") || line.starts_with('{') && line.contains(':');
    match classify(line, |_| false) {
        Class::Row => line != "\0",
        Class::Statement if line.starts_with(['[', '(', '{']) => {
            !is_json && line.contains(char::is_numeric)
        }
        _ => !is_json && (listed(near(line), 5).is_some() || line.contains("\\begin")),
    }
}

/// Whether a text has Pauli strings or matrices. A line such as `II` or `X,Y,Z` may be a title.
pub(crate) fn detect(source: &mut Source, options: &Options) -> Result<Format> {
    let mut lines = CleanLines::default();
    // The format and place of the first row, and the number of rows that each had a gap after them.
    let (mut first, mut rows, mut is_apart) = (None::<(Format, Place)>, 0, true);
    for _ in 0..LOOKAHEAD {
        if !lines.advance(source) || first.is_none() && description(&lines.line.comment).is_some() {
            break;
        }
        let line = lines.line.text.trim();
        let is_title =
            parameters(line).is_some_and(|found| found.rest.is_empty()) && first.is_none();
        let format = match classify(line, |_| false) {
            _ if line.starts_with('_') && first.is_some_and(|first| first.0 == Format::Pauli) => {
                Format::Pauli
            }
            Class::Blank if line.contains("---") && first.is_some() => break,
            Class::Blank if lines.line.comment.is_empty() => {
                is_apart = true;
                continue;
            }
            _ if is_pauli(line) => Format::Pauli,
            _ if is_data(line)
                && !is_title
                && (first.is_none()
                    || line.contains(['0', '1'])
                    || rows > 0 && !has_word(line)) =>
            {
                Format::Plain
            }
            _ if line.is_empty()
                || first.is_none()
                || rows == 1 && first.is_some_and(|first| first.0 == Format::Pauli) =>
            {
                continue;
            }
            _ => break,
        };
        let is_whole =
            format == Format::Pauli && pauli::is_list(line) && line.contains(['"', '\'', '[', '⟨'])
                || line.ends_with('&') && format == Format::Plain
                || format == Format::Plain
                    && classify(line, |_| false) != Class::Row
                    && brackets::group(line)
                        .is_none_or(|(inner, rest)| inner.contains(['[', ';']) || !rest.is_empty());
        match first {
            Some((known, _)) if known == format && (is_whole || !is_apart) => return Ok(format),
            Some((known, _)) if known == format => rows += 1,
            _ if is_whole || first.is_some_and(|first| first.0 == Format::Plain) => {
                return Ok(first.filter(|_| !is_whole).map_or(format, |first| first.0));
            }
            _ => (first, rows) = (Some((format, lines.line.place)), 1),
        }
        is_apart = false;
    }
    match first {
        Some((_, place))
            if rows > 1 && options.split.is_none() && options.kind != Some(Kind::Subspaces) =>
        {
            Err(Error::ambiguous(
                "a blank line follows each row, so this could be one matrix or many of one row",
                "pass --split never if it is one, and --split blank-lines if they are many",
            )
            .at(place))
        }
        _ => Ok(first.map_or(Format::Plain, |first| first.0)),
    }
}
