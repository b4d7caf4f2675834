//! Where a statement ends, and which of its parts lie outside all brackets.

use super::clean::CleanLines;
use super::line::{assignment, listed, near};
use super::value::{Span, Text};
use crate::error::{Error, Place, Result, quoted};
use crate::limits::{self, MAX_NESTING};
use crate::read::source::Source;

/// A list of more matrices is cut into parts, so that it need not fit in memory.
pub(super) const LIST_LENGTH: usize = 1 << 8;

/// What each byte adds to the depth. Comparisons would branch unpredictably on a row's entries.
static DEPTH: [i8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 256 {
        table[byte] = matches!(byte as u8, b'(' | b'[' | b'{') as i8
            - matches!(byte as u8, b')' | b']' | b'}') as i8;
        byte += 1;
    }
    table
};

/// The offset of the first of these bytes that is in no bracket.
#[inline]
pub(super) fn outside<const N: usize>(text: &str, wanted: &[u8; N]) -> Option<usize> {
    let mut depth = 0;
    text.bytes().position(|byte| {
        let is_found = depth <= 0 && wanted.map(|other| other == byte) != [false; N];
        depth += i32::from(DEPTH[usize::from(byte)]);
        is_found
    })
}

/// The parts of a text between those separators that are in no bracket.
pub(super) fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = outside(text, &[separator]);
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

/// What is inside the bracket at the start of a text, and what follows it.
#[inline]
pub(super) fn group(text: &str) -> Option<(&str, &str)> {
    let inner = text.strip_prefix(['(', '[', '{'])?;
    let end = outside(inner, b")]}")?;
    Some((&inner[..end], &inner[end + 1..]))
}

/// Copies the statement that starts `at` bytes into the line, up to a semicolon or the end of a line
/// outside all brackets, and moves `at` past it. Magma's `f<a | b>` becomes `f(a , b)`, and its
/// `[* *]` become plain brackets.
///
/// With `may_cut`, a long list of matrices is closed early; the rest of it is then the next
/// statement, and `true` is returned.
pub(super) fn gather(
    lines: &mut CleanLines,
    source: &mut Source,
    at: &mut usize,
    text: &mut Text,
    may_cut: bool,
) -> Result<(Span, bool)> {
    let (start, mut open) = (text.string.len(), Vec::<(u8, Place)>::new());
    // The square brackets around the entries, if some have been seen, and the items of the list.
    let (mut entry_depth, mut items, mut last) = (None, 0, b' ');
    loop {
        let (line, from) = (&mut lines.line, *at);
        let place = Place {
            column: line.place.column + from as u64,
            ..line.place
        };
        let squares = |open: &[(u8, Place)]| open.iter().filter(|open| open.0 == b']').count();
        let (mut is_cut, mut is_ended) = (false, false);
        while let Some(&byte) = line
            .text
            .as_bytes()
            .get(*at)
            .filter(|_| !is_cut && !is_ended)
        {
            let here = Place {
                column: line.place.column + *at as u64,
                ..place
            };
            let (before, after) = (
                &line.text.as_bytes()[from..*at],
                line.text.as_bytes().get(*at + 1),
            );
            let (closer, mut written) = (open.last().map(|open| open.0), None);
            match byte {
                b'0'..=b'9' | b'Z' | b'w' if last == b'[' => {
                    entry_depth = entry_depth.max(Some(squares(&open)))
                }
                b'0'..=b'9' | b' ' => {}
                b'[' | b'{' => open.push((byte + 2, here)),
                b'(' => open.push((b')', here)),
                b'<' if [&b"sub"[..], b"ext", b"Code"]
                    .iter()
                    .any(|name| before.trim_ascii_end().ends_with(name)) =>
                {
                    open.push((b'>', here));
                    written = Some("(");
                }
                b'>' | b'|' if closer == Some(b'>') => {
                    open.truncate(open.len() - usize::from(byte == b'>'));
                    written = Some(if byte == b'>' { ")" } else { "," });
                }
                b']' | b')' | b'}' if closer == Some(byte) => _ = open.pop(),
                b']' | b')' | b'}' => {
                    let found = quoted(near(&line.text[*at..]));
                    return Err(Error::syntax(format_args!("{found} closes no bracket")).at(here));
                }
                b'*' if before.ends_with(b"[") || after == Some(&b']') => written = Some(" "),
                b'\\' if after == Some(&b'[') => written = Some(" "),
                b';' if open.is_empty() => is_ended = true,
                b',' if may_cut && open.len() == 1 && closer == Some(b']') => {
                    let has_matrices = entry_depth > Some(2)
                        || last == b')' && near(&line.text).contains("atrix(");
                    items += usize::from(has_matrices);
                    is_cut = items == LIST_LENGTH;
                }
                _ => {}
            }
            if let Some(written) = written {
                line.text.replace_range(*at..*at + 1, written);
            } else if byte != b' ' {
                last = byte;
            }
            // Most of a row is digits, spaces and commas, which matter only in an outermost list.
            if matches!(last, b'0'..=b'9' | b',')
                && (open.len() > 1 || !may_cut || entry_depth == Some(1))
                && !is_cut
            {
                let rest = &line.text.as_bytes()[*at + 1..];
                *at += rest
                    .iter()
                    .take_while(|byte| matches!(byte, b'0'..=b'9' | b' ' | b','))
                    .count();
                last = *line.text.as_bytes()[..=*at]
                    .trim_ascii_end()
                    .last()
                    .unwrap_or(&last);
            }
            limits::at_most(open.len() as u64, MAX_NESTING, "nested brackets")
                .map_err(|e| e.at(here))?;
            *at += 1;
        }
        if is_cut {
            line.text.replace_range(*at - 1..*at, "]");
        }
        let span = text.push(&line.text[from..*at], place)?;
        if is_cut {
            *at -= 1;
            line.text.replace_range(*at..*at + 1, "[");
        }
        let is_continued = !is_ended && matches!(last, b'*' | b'!' | b'=');
        if is_cut || open.is_empty() && !is_continued {
            return Ok((start..span.end, is_cut));
        }
        let (closer, opened) = open.last().copied().unwrap_or((b' ', place));
        let unclosed = || {
            Error::syntax("this bracket is not closed")
                .at(open.first().map_or(opened, |open| open.1))
        };
        *at = 0;
        let has_next = lines.advance(source);
        let is_list = has_next
            && listed(
                near(&lines.line.text),
                if last == b'=' { usize::MAX } else { 1 },
            )
            .is_some()
            && assignment(lines.line.text.trim_start()).is_none();
        if open.is_empty() && !is_list && (entry_depth.is_none() || !has_next) {
            *at = usize::MAX;
            has_next.then(|| lines.hold());
            return Ok((start..span.end, false));
        } else if !has_next {
            return Err(unclosed());
        }
        // A line that cannot go on with this statement starts the next object.
        let next = near(&lines.line.text);
        let openers = next
            .bytes()
            .filter(|&byte| byte != b' ')
            .take_while(|&byte| byte == b'[')
            .count();
        let is_deeper = closer == b']'
            && openers > 0
            && entry_depth.is_some_and(|depth| squares(&open) + openers > depth);
        let is_gap = open.len() == 1
            && next.trim().is_empty()
            && lines.line.comment.is_empty()
            && last.is_ascii_alphanumeric();
        let is_assignment = assignment(next).is_some_and(|found| {
            closer != b')' || next[..found.2].ends_with(":=") || next[found.2..].contains('[')
        });
        if is_deeper
            || is_gap
            || is_assignment
            || lines.line.fault.is_some()
            || super::description(&lines.line.comment).is_some()
        {
            lines.hold();
            return Err(unclosed());
        }
    }
}
