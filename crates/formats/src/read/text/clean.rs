//! The lines of a text without their comments and prompts, and with typeset matrices as plain rows.

use std::collections::VecDeque;

use super::{columns, latex};
use crate::error::{Error, Place};
use crate::limits::MAX_TEXT_BYTES;
use crate::read::lines::comment_start;
use crate::read::source::Source;

const PROMPTS: [&str; 7] = ["gap>", "sage:", "....:", ">>>", ">> ", "> ", "julia>"];

#[derive(Default)]
pub(super) struct Line {
    pub text: String,
    pub place: Place,
    pub comment: String,
    /// What is wrong with the lines that this one stands for.
    pub fault: Option<Error>,
}

#[derive(Default)]
pub(super) struct CleanLines {
    pub line: Line,
    /// The lines that come before the source's next one.
    pub pending: VecDeque<Line>,
    /// A line of the source that was read too early.
    unread: Option<Line>,
    in_block_comment: bool,
}

impl CleanLines {
    /// Goes to the next line, and says whether there is one.
    #[inline]
    pub fn advance(&mut self, source: &mut Source) -> bool {
        while self.pending.is_empty() {
            if !self.advance_as_typed(source) {
                return false;
            } else if self.line.text.starts_with(['0', '1']) && !self.line.text.contains('\\') {
                return true;
            } else if latex::is_latex(&self.line.text) {
                latex::rewrite(self, source);
            } else if columns::range(&self.line.text).is_some() {
                columns::join(self, source);
            } else {
                return true;
            }
        }
        self.line = self.pending.pop_front().unwrap_or_default();
        true
    }

    /// Adds a line, or a fault, to those that come next.
    pub fn put(&mut self, text: Result<String, Error>, place: Place) {
        let fault = text.as_ref().err().map(|error| error.clone().at(place));
        let (text, comment) = (text.unwrap_or_default(), String::new());
        self.pending.push_back(Line {
            text,
            place,
            comment,
            fault,
        });
    }

    /// Makes the next advance stay on this line.
    pub fn hold(&mut self) {
        self.pending.push_front(std::mem::take(&mut self.line));
    }

    /// Gives the line back, to come after those that are pending.
    pub fn unread(&mut self) {
        self.unread = Some(std::mem::take(&mut self.line));
    }

    /// Goes to the source's next line, and leaves its layout as it is.
    #[inline]
    pub fn advance_as_typed(&mut self, source: &mut Source) -> bool {
        if let Some(line) = self.unread.take() {
            self.line = line;
            return true;
        }
        let Line {
            text,
            comment,
            place: start,
            fault,
        } = &mut self.line;
        comment.clear();
        let Some(place) = source.read_line(text) else {
            return false;
        };
        (*start, *fault) = (place, None);
        let is_plain =
            |all, byte: u8| all & (byte.is_ascii_digit() | (byte == b' ') | (byte == b','));
        if text.bytes().fold(!self.in_block_comment, is_plain) {
            return true;
        }
        // GAP and Magma break long lines anywhere, and mark the break with a backslash.
        let mut next = String::new();
        while text.ends_with('\\')
            && !text.ends_with("\\\\")
            && !text.trim_start().starts_with(['#', '/', '%'])
            && text.len() <= MAX_TEXT_BYTES
            && source.read_line(&mut next).is_some()
        {
            text.pop();
            text.push_str(&next);
        }
        let mut from = 0;
        while let Some(start) = if self.in_block_comment {
            Some(from)
        } else {
            block_comment(text, from)
        } {
            let end = text[start..].find("*/").map(|end| start + end + 2);
            (self.in_block_comment, from) = (end.is_none(), end.unwrap_or(text.len()));
            text.replace_range(start..from, &" ".repeat(from - start));
            comment.replace_range(.., "/*");
            if self.in_block_comment {
                break;
            }
        }
        if let Some(start) = comment_start(text).or_else(|| Some(text.find("; %")? + 2)) {
            comment.push_str(text[start..].trim());
            text.truncate(start);
        }
        let prompt = prompt_length(text);
        text.drain(..prompt);
        start.column += prompt as u64;
        true
    }

    /// The error for a comment that has swallowed the rest of the input.
    pub fn unclosed_comment(&mut self) -> Option<Error> {
        let error = || Error::syntax("the input ends inside a comment that `/*` began");
        std::mem::take(&mut self.in_block_comment).then(|| error().at(self.line.place))
    }
}

fn block_comment(line: &str, from: usize) -> Option<usize> {
    let start = from + memchr::memchr(b'/', &line.as_bytes()[from..])?;
    let start = start + line[start..].find("/*")?;
    comment_start(&line[from..start]).is_none().then_some(start)
}

/// The length of an interpreter's prompt at the start of a line.
pub(super) fn prompt_length(line: &str) -> usize {
    if line.starts_with("In [") || line.starts_with("Out[") {
        return line.find("]:").map_or(0, |end| end + 2);
    }
    (PROMPTS.iter().find(|&prompt| line.starts_with(prompt))).map_or(0, |prompt| prompt.len())
}
