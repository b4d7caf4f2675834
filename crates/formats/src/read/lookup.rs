//! Lookup tables of functions, as programs and papers print them.
//!
//! A table is the numbers inside one outermost pair of brackets, or those of consecutive lines
//! without brackets. Its *rows* are the inner lists, or those lines.

use std::collections::VecDeque;
use std::ops::Range;

use projcanon::size_limits::MAX_LENGTH;
use projcanon::{Field, Function};

use super::acting::refused;
use super::assembly::{Context, Description};
use super::lines::{Lines, content};
use super::source::Source;
use crate::error::{Error, Place, Result, quoted};
use crate::{Kind, Record, Split, limits};

/// Whether the options ask for functions, and the input is nothing that this crate writes.
pub(super) fn is_meant(source: &mut Source, context: &Context) -> bool {
    const HEAD: usize = 200;
    if context.other_kind(None) != Some(Kind::Function) {
        return false;
    }
    let head: Vec<u8> = (0..HEAD)
        .map_while(|offset| source.peek_at(offset))
        .collect();
    let head = String::from_utf8_lossy(&head);
    let first = head.lines().map(content).find(|line| !line.is_empty());
    let is_key = first.is_some_and(super::keys::is_key);
    let dense: String = head.split_whitespace().collect();
    !dense.is_empty() && !is_key && !dense.contains("{\"")
}

#[derive(Default)]
pub(crate) struct TableReader {
    lines: Lines,
    in_comment: bool,
    depth: usize,
    draft: Draft,
    ready: VecDeque<Result<Record>>,
}

#[derive(Default)]
struct Draft {
    name: Option<String>,
    words: Vec<(String, Place)>,
    row_ends: Vec<usize>,
    fault: Option<Error>,
}

impl TableReader {
    pub fn next(&mut self, source: &mut Source, context: &mut Context) -> Option<Result<Record>> {
        while self.ready.is_empty() {
            if !self.lines.advance(source) {
                if std::mem::take(&mut self.depth) > 0 {
                    let place = self
                        .draft
                        .words
                        .first()
                        .map_or(self.lines.place, |word| word.1);
                    self.draft.fault =
                        Some(Error::syntax("the bracket of this table is not closed").at(place));
                }
                self.finish(context);
                break;
            }
            let text = self.without_block_comments();
            self.line(&text, context);
        }
        self.ready.pop_front()
    }

    /// The line with spaces in place of what is between `/*` and `*/`.
    fn without_block_comments(&mut self) -> String {
        let (mut kept, mut rest) = (String::new(), self.lines.text.as_str());
        loop {
            let mark = if self.in_comment { "*/" } else { "/*" };
            let (before, after) = rest
                .split_once(mark)
                .map_or((rest, None), |parts| (parts.0, Some(parts.1)));
            match self.in_comment {
                true => kept.extend(before.chars().map(|_| ' ')),
                false => kept.push_str(before),
            }
            let Some(after) = after else {
                return kept;
            };
            kept.push_str("  ");
            (rest, self.in_comment) = (after, !self.in_comment);
        }
    }

    fn line(&mut self, text: &str, context: &mut Context) {
        let (mut line, split) = (content(text), context.options.split);
        if self.depth == 0 {
            let is_blank = self.lines.text.trim().is_empty();
            if is_blank && split != Some(Split::Never)
                || line.is_empty() && split == Some(Split::Comments)
            {
                self.finish(context);
            }
            let label = ['=', ':']
                .into_iter()
                .find_map(|mark| line.split_once(mark).filter(|parts| !has_numbers(parts.0)));
            if let Some((label, rest)) = label {
                self.finish(context);
                (self.draft.name, line) = (name_in(label), rest);
            } else if is_title(line) {
                return self.finish(context);
            }
        }
        let has_brackets = line.contains(['[', '{', '(']);
        for piece in line.split_inclusive(is_separator) {
            let word = piece.trim_end_matches(is_separator);
            let is_value =
                word.bytes().all(|digit| digit.is_ascii_hexdigit()) && !piece.ends_with(['[', '{']);
            let is_wrapper = self.depth == 0 && has_brackets && !is_value
                || piece.ends_with('(')
                || word.contains('=');
            if self.draft.words.len() > MAX_LENGTH {
                let place = self.draft.words[0].1;
                self.draft
                    .fault
                    .get_or_insert(limits::exceeded(MAX_LENGTH, "values").at(place));
            } else if !word.is_empty() && (!is_wrapper || word.starts_with(char::is_numeric)) {
                self.draft
                    .words
                    .push((word.to_owned(), self.lines.place.of(text, word)));
            }
            match piece.chars().next_back() {
                Some('[' | '{' | '(') => self.depth += 1,
                Some(']' | '}' | ')') if self.depth > 0 => {
                    self.depth -= 1;
                    self.draft.end_row();
                    if self.depth == 0 && !self.draft.words.is_empty() {
                        self.finish(context);
                    }
                }
                _ => {}
            }
        }
        // A line that ends in a comma goes on.
        if self.depth == 0 && !line.ends_with(',') {
            self.draft.end_row();
        }
    }

    fn finish(&mut self, context: &mut Context) {
        let mut draft = std::mem::take(&mut self.draft);
        draft.end_row();
        let place = draft.words.first().map(|word| word.1);
        match (draft.fault.take(), place) {
            (Some(fault), _) => self.ready.push_back(Err(fault.named(draft.name))),
            (None, Some(place)) => match draft.records(context) {
                Ok(records) => self.ready.extend(records),
                Err(error) => self.ready.push_back(Err(error.at(place).named(draft.name))),
            },
            (None, None) => {}
        }
    }
}

impl Draft {
    fn end_row(&mut self) {
        if self.row_ends.last().copied().unwrap_or(0) < self.words.len() {
            self.row_ends.push(self.words.len());
        }
    }

    fn records(&mut self, context: &mut Context) -> Result<Vec<Result<Record>>> {
        let field = context
            .fields
            .flagged()
            .cloned()
            .unwrap_or_else(Field::binary);
        self.cut_digit_strings(context.options.acting.outputs);
        let values = self.values()?;
        let starts = std::iter::once(0).chain(self.row_ends.iter().copied());
        let mut rows: Vec<Range<usize>> = starts
            .zip(&self.row_ends)
            .map(|(start, &end)| start..end)
            .collect();
        if is_one_table(&values, &rows, field.order(), context.options.split)? {
            rows = std::iter::once(0..values.len()).collect();
        }
        let record = |row: Range<usize>| {
            let (place, name) = (self.words[row.start].1, self.name.clone());
            let function = function(&values[row], &field, context)
                .map_err(|error| error.at(place).named(name.clone()))?;
            let said = Description {
                kind: Some(Kind::Function),
                length: Some(function.inputs()),
                name,
                ..Description::default()
            };
            context.code(function.points(), said, place)
        };
        Ok(rows.into_iter().map(record).collect())
    }

    /// Rows such as `c56b90ad3ef84712` have as many digits to a value as the outputs need, or one.
    fn cut_digit_strings(&mut self, outputs: Option<usize>) {
        let width = outputs.unwrap_or(1).div_ceil(4).max(1);
        let shortest = if self.words.len() == 1 {
            4 * width
        } else {
            16.max(4 * width)
        };
        let is_string = |(word, _): &(String, Place)| {
            word.len() >= shortest
                && word.len().is_multiple_of(width)
                && word.bytes().all(|digit| digit.is_ascii_hexdigit())
        };
        let total = self
            .words
            .iter()
            .map(|word| word.0.len() / width)
            .sum::<usize>();
        if self.words.len() != self.row_ends.len()
            || !self.words.iter().all(is_string)
            || total > MAX_LENGTH
        {
            return;
        }
        self.row_ends.clear();
        for (word, place) in std::mem::take(&mut self.words) {
            let starts = (0..word.len()).step_by(width);
            self.words
                .extend(starts.map(|at| (format!("0x{}", &word[at..at + width]), place)));
            self.end_row();
        }
    }

    /// Numbers without a prefix are decimal, unless one of them has a letter and none has `0x`.
    fn values(&self) -> Result<Vec<u64>> {
        let words = || self.words.iter().map(|word| word.0.as_str());
        let is_bare = words().all(|word| word.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let has_letter = |word: &str| word.contains(char::is_alphabetic);
        let is_binary = |word: &str| word.len() > 2 && word.starts_with("0b");
        let is_hex = is_bare && words().any(|word| has_letter(word) && !is_binary(word));
        let is_padded = |word: &str| word.len() > 1 && word.starts_with('0') && !has_letter(word);
        if is_bare
            && !is_hex
            && words().any(is_padded)
            && words().any(|word| word.trim_start_matches('0').len() > 1)
        {
            let message = "with their leading zeros, these numbers could be in any base";
            return Err(Error::ambiguous(
                message,
                "write 0x or 0b before each, or drop the zeros",
            ));
        }
        let value = |(word, place): &(String, Place)| {
            let plain = word.to_ascii_lowercase().replace('_', "");
            let (radix, digits) = match plain.split_at_checked(2) {
                _ if is_hex => (16, plain.as_str()),
                Some(("0x", digits)) => (16, digits),
                Some(("0b", digits)) => (2, digits),
                _ => (10, plain.as_str()),
            };
            let (digits, suffix) = digits.split_at(digits.find(['u', 'l']).unwrap_or(digits.len()));
            let is_type =
                ["", "u", "l", "ul", "ll", "ull", "u8", "u16", "u32", "u64"].contains(&suffix);
            let value = u64::from_str_radix(digits, radix).ok().filter(|_| is_type);
            value.ok_or_else(|| {
                Error::syntax(format_args!("{} is not a value of a table", quoted(word))).at(*place)
            })
        };
        self.words.iter().map(value).collect()
    }
}

/// The n with q^n = `count`.
fn dimension(count: usize, q: u32) -> Option<usize> {
    let n = count.checked_ilog(q as usize)?;
    ((q as usize).pow(n) == count).then_some(n as usize)
}

/// Whether rows are the parts of one table, as the 16 lines of the AES S-box are, or each a table.
fn is_one_table(
    values: &[u64],
    rows: &[Range<usize>],
    q: u32,
    split: Option<Split>,
) -> Result<bool> {
    let is_permutation = |values: &[u64]| {
        let mut sorted = values.to_vec();
        sorted.sort_unstable();
        sorted.into_iter().eq(0..values.len() as u64)
    };
    let could_be_many = rows
        .iter()
        .all(|row| row.len() > 1 && dimension(row.len(), q).is_some());
    match split {
        Some(Split::Items) => Ok(false),
        _ if split.is_some() || rows.len() == 1 || !could_be_many || is_permutation(values) => {
            Ok(true)
        }
        _ if dimension(values.len(), q).is_none()
            && rows.iter().all(|row| is_permutation(&values[row.clone()])) =>
        {
            Ok(false)
        }
        _ if dimension(values.len(), q).is_none()
            && rows.iter().any(|row| row.len() != rows[0].len()) =>
        {
            Ok(true)
        }
        _ => Err(Error::ambiguous(
            "these rows could be one table or many",
            "pass --split blank-lines if they are one, and --split items if each is a table",
        )),
    }
}

fn function(table: &[u64], field: &Field, context: &Context) -> Result<Function> {
    let (q, relation) = (field.order(), context.relation(&Default::default())?);
    let Some(n) = dimension(table.len(), q) else {
        let message = format_args!(
            "the table has {} values, which is no power of {q}",
            table.len()
        );
        return Err(Error::invalid(message).with_help("if the function is not binary, pass --q"));
    };
    let largest = table.iter().copied().max().unwrap_or(0);
    let digits = largest
        .checked_ilog(q.into())
        .map_or(1, |log| log as usize + 1);
    let outputs = context
        .options
        .acting
        .outputs
        .or((digits == n || digits == 1).then_some(digits));
    let m = outputs.ok_or_else(|| {
        let message = format_args!("the inputs have {n} digits, and the largest value {digits}");
        Error::ambiguous(
            message,
            "pass --outputs with the number of digits of a value",
        )
    })?;
    Function::from_table(field, n, m, table, relation).map_err(refused)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;&|\\\"'[](){}".contains(c)
}

/// Whether what stands before `=` or `:` starts with a number or lists some, and so is no label.
fn has_numbers(label: &str) -> bool {
    label
        .split(',')
        .any(|item| item.trim_start().starts_with(char::is_numeric))
}

/// A line without brackets around numbers, most of whose words are no numbers.
fn is_title(line: &str) -> bool {
    let words = || line.split(is_separator).filter(|word| !word.is_empty());
    let is_number = |word: &&str| {
        word.starts_with(char::is_numeric) || word.bytes().all(|digit| digit.is_ascii_hexdigit())
    };
    line.contains(char::is_alphabetic)
        && !line.ends_with(['[', '{', '('])
        && 2 * words().filter(is_number).count() <= words().count()
}

/// The variable in a declaration such as `static const uint8_t sbox[256]` or `const S: [u8; 16]`.
fn name_in(label: &str) -> Option<String> {
    let declared = label.split(':').next().unwrap_or(label).split_whitespace();
    let name = declared
        .filter_map(|word| word.split('[').next())
        .rfind(|word| word.contains(char::is_alphabetic))?;
    Some(name.chars().take(100).collect())
}
