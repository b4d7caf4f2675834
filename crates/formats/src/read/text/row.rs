//! The text of a row becomes entries.

use projcanon::{Element, Field};

use super::brackets::{outside, split};
use super::element::Elements;
use super::latex::RULE;
use super::names::Names;
use super::value::Text;
use crate::error::{Error, Place, Result, quoted};
use crate::limits::{self, MAX_ENTRIES};
use crate::read::number;
use crate::{Format, Integers};

/// No element has a number with more digits.
const MAX_DIGITS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bar {
    None,
    Typed,
    /// The rule of an array in LaTeX.
    Ruled,
}

/// Reads the rows of one object.
pub(super) struct RowReader<'a> {
    pub entries: &'a mut Vec<Element>,
    field: &'a Field,
    text: &'a Text,
    is_named: bool,
    elements: Elements<'a>,
    /// What the file or the options say that integers mean.
    pub integers: Option<Integers>,
    /// `Digits` or `Csv`, if it is settled what a run of digits is.
    pub format: Option<Format>,
    /// The number of entries before the last row's bar, if it has exactly one between entries.
    pub bar: Option<(usize, Bar)>,
    has_symbols: bool,
    /// The first integer outside the prime field whose meaning nothing settles.
    doubtful: Option<Place>,
}

impl<'a> RowReader<'a> {
    pub fn new(
        field: &'a Field,
        is_named: bool,
        names: &'a Names,
        text: &'a Text,
        entries: &'a mut Vec<Element>,
    ) -> Self {
        entries.clear();
        RowReader {
            entries,
            field,
            text,
            is_named,
            elements: Elements::new(field, is_named, names),
            integers: None,
            format: None,
            bar: None,
            has_symbols: false,
            doubtful: None,
        }
    }

    /// Appends the entries of a row, and returns their number.
    #[inline]
    pub fn read(&mut self, text: &str, is_bare: bool) -> Result<usize> {
        let start = self.entries.len();
        self.bar = None;
        if !self.read_digits(text.as_bytes()) {
            self.entries.truncate(start);
            if !self.read_printed(text) {
                self.entries.truncate(start);
                self.read_any(text, is_bare)?;
            }
        }
        limits::at_most(self.entries.len() as u64, MAX_ENTRIES, "entries")?;
        Ok(self.entries.len() - start)
    }

    /// The common rows: digits that stand for themselves, packed or all separated in one way.
    #[inline]
    fn read_digits(&mut self, bytes: &[u8]) -> bool {
        let bound = match self.integers {
            Some(Integers::Exponent | Integers::ShiftedExponent) => return false,
            Some(Integers::Polynomial) => self.field.order(),
            None if self.field.order() <= 10 && self.doubtful.is_some() => self.field.order(),
            _ => self.field.characteristic(),
        };
        let is_digit = |byte: &u8| u32::from(byte.wrapping_sub(b'0')) < bound.min(10);
        let value = |digit: &u8| Element::from(digit.wrapping_sub(b'0'));
        match *bytes {
            [_, b',', b' ', ..] => self.separated::<3>(bytes, b", ", is_digit),
            [_, separator @ (b' ' | b',' | b';' | b'\t'), ..] => {
                self.separated::<2>(bytes, &[separator], is_digit)
            }
            _ if self.field.order() > 10 || self.format == Some(Format::Csv) => false,
            _ => {
                let packed = bytes.iter().fold(true, |all, byte| all & is_digit(byte));
                self.entries.extend(bytes.iter().map(value));
                packed
            }
        }
    }

    #[inline]
    fn separated<const N: usize>(
        &mut self,
        bytes: &[u8],
        separator: &[u8],
        is_digit: impl Fn(&u8) -> bool,
    ) -> bool {
        let (cells, [last]) = bytes.as_chunks::<N>() else {
            return false;
        };
        let is_cell = |cell: &[u8; N]| is_digit(&cell[0]) & (cell[1..] == separator[..N - 1]);
        let value = |digit: u8| Element::from(digit.wrapping_sub(b'0'));
        self.entries.extend(cells.iter().map(|cell| value(cell[0])));
        self.entries.push(value(*last));
        cells
            .iter()
            .fold(is_digit(last), |all, cell| all & is_cell(cell))
    }

    /// The rows that algebra systems print: digits of the prime field, and expressions that start with
    /// a name or a coefficient. Whatever else there is, errors included, is left to `read_any`.
    fn read_printed(&mut self, text: &str) -> bool {
        let has_exponents = matches!(
            self.integers,
            Some(Integers::Exponent | Integers::ShiftedExponent)
        );
        if has_exponents || text.contains('\t') {
            return false;
        }
        let separator = if text.contains(',') { b',' } else { b' ' };
        let (bytes, mut start) = (text.as_bytes(), 0);
        loop {
            start = bytes.len() - bytes[start..].trim_ascii_start().len();
            let mut end = start;
            while let Some(&byte) = bytes.get(end) {
                match byte == separator {
                    false => end += 1,
                    true if bytes[end..].starts_with(b" + ") => end += 3,
                    true => break,
                }
            }
            let element = match bytes[start..end] {
                [b'.'] => 0,
                [digit @ b'0'..=b'9'] if u32::from(digit - b'0') < self.field.characteristic() => {
                    (digit - b'0').into()
                }
                [b'a'..=b'z' | b'Z' | b'$', ..] | [b'0'..=b'9', b'*', b'a'..=b'z' | b'Z', ..] => {
                    let Ok(element) = self.elements.expression(&text[start..end]) else {
                        return false;
                    };
                    self.has_symbols = true;
                    element
                }
                _ => return false,
            };
            self.entries.push(element);
            if end == bytes.len() {
                return true;
            }
            start = end + 1;
        }
    }

    fn read_any(&mut self, whole: &str, is_bare: bool) -> Result<()> {
        let source = self.text;
        let blame = |part: &str, error: Error| source.blame(part, error);
        let is_padding = |c: char| c.is_whitespace() || c == '|' || is_bare && ",;&".contains(c);
        let text = whole.trim_matches(is_padding);
        let text = text.strip_suffix(',').unwrap_or(text);
        let mut outside = b",;&"
            .iter()
            .filter(|&&separator| outside(text, &[separator]).is_some())
            .map(|&c| char::from(c));
        let separator = outside.next();
        if let Some((one, other)) = separator.zip(outside.next()) {
            let message = format_args!("this row has both `{one}` and `{other}` between entries");
            return Err(blame(text, Error::syntax(message)));
        }
        let packed =
            separator.is_none() && self.is_packed(text, is_bare).map_err(|e| blame(text, e))?;
        let (start, bar) = (
            self.entries.len(),
            if text.contains(RULE) {
                Bar::Ruled
            } else {
                Bar::Typed
            },
        );
        for (index, part) in text.split(['|', RULE]).enumerate() {
            self.bar = (index == 1).then(|| (self.entries.len() - start, bar));
            let mut entry = |cell: &str| {
                if self.entry(cell).map_err(|error| blame(cell, error))? && self.doubtful.is_none()
                {
                    self.doubtful = Some(source.place(source.span(cell).start));
                }
                Ok(())
            };
            let is_wrapping = |c: char| c.is_whitespace() || c == '"' || c == '\'';
            match separator {
                Some(separator) => {
                    // A bar may stand beside a separator, or in its place.
                    let part = part
                        .trim()
                        .strip_prefix(separator)
                        .filter(|_| index > 0)
                        .unwrap_or(part);
                    let has_bar = source.span(part).end < source.span(text).end - 1
                        && text.contains(['|', RULE]);
                    split(
                        part.trim()
                            .strip_suffix(separator)
                            .filter(|_| has_bar)
                            .unwrap_or(part),
                        separator as u8,
                    )
                    .try_for_each(|cell| entry(cell.trim_matches(is_wrapping)))?;
                }
                None if packed => part.matches(|c| !is_wrapping(c)).try_for_each(entry)?,
                None => words(part).try_for_each(|word| {
                    if word.contains(' ') && !word.contains(char::is_alphabetic) {
                        let message = format_args!("{} is not an entry", quoted(word));
                        return Err(blame(
                            word,
                            Error::syntax(message).with_help("write -1 without a space"),
                        ));
                    }
                    entry(word.trim_matches(is_wrapping))
                })?,
            }
        }
        Ok(())
    }

    /// Whether every digit of a row without commas is an entry, as in `1000 011` or `1..1|.1.1`.
    fn is_packed(&self, text: &str, is_bare: bool) -> Result<bool> {
        let words = || {
            text.split([' ', '\t', '\n', '|', '"', '\''])
                .filter(|word| !word.is_empty())
        };
        let is_digits = |word: &str| {
            word.bytes().all(|byte| byte.is_ascii_digit())
                || self.field.order() == 4 && word.chars().all(|c| "01wω".contains(c))
                || word.bytes().all(|byte| matches!(byte, b'.' | b'1'..=b'9'))
                    && !text.contains(' ')
        };
        if self.format == Some(Format::Csv)
            || !words().all(is_digits)
            || words().all(|word| word.chars().nth(1).is_none())
        {
            return Ok(false);
        }
        let is_no_number =
            |word: &str| word.len() > MAX_DIGITS || word.len() > 1 && word.starts_with('0');
        let count = words().count();
        Ok(match self.field.order() {
            _ if self.format == Some(Format::Digits) => true,
            _ if self
                .integers
                .is_some_and(|meaning| meaning != Integers::Polynomial) =>
            {
                false
            }
            ..=10 => {
                words().any(is_no_number) || words().take(count - 1).all(|word| word.len() > 2)
            }
            _ if count > 1 || !is_bare => false,
            _ if words().all(is_no_number) => true,
            _ => {
                return Err(Error::ambiguous(
                    format_args!("{} could be one entry, or a row of digits", quoted(text)),
                    "pass --format csv if it is one entry, and --format digits if it is a row",
                ));
            }
        })
    }

    /// Appends an entry, and says whether it is an integer that tools would read differently.
    fn entry(&mut self, text: &str) -> Result<bool> {
        // NumPy 2 prints a scalar with its type.
        let scalar = text
            .strip_prefix("np.")
            .and_then(|rest| rest.strip_suffix(')')?.split_once('('));
        let is_number = |name: &str| {
            ["int", "uint", "float"].contains(&name.trim_end_matches(char::is_numeric))
        };
        let text = scalar
            .filter(|scalar| is_number(scalar.0))
            .map_or(text, |scalar| scalar.1);
        let integer = match *text.as_bytes() {
            [digit @ b'0'..=b'9'] => Some((digit - b'0').into()),
            [b'0'..=b'9' | b'-' | b'+', ..] => number::integer(text),
            _ => None,
        };
        let element = match integer {
            _ if text.is_empty() => return Err(Error::syntax("this entry is missing")),
            _ if text == "." || text == "·" => 0,
            Some(value @ (0 | 1)) if !self.is_named => value as Element,
            Some(_) if !self.is_named => return Err(number::needs_field(text)),
            Some(value) => number::element(
                value,
                self.field,
                self.integers.unwrap_or(Integers::Polynomial),
            )?,
            None => {
                self.has_symbols = true;
                self.elements.expression(text)?
            }
        };
        self.entries.push(element);
        Ok(self.integers.is_none() && integer >= Some(self.field.characteristic().into()))
    }

    /// Multiplies the entries from `start` on by the element that `factor` spells.
    pub fn scale(&mut self, start: usize, factor: &str) -> Result<()> {
        let one = factor
            .strip_prefix("One")
            .map(|element| format!("{element}^0"));
        let factor = self.elements.expression(one.as_deref().unwrap_or(factor))?;
        if factor == 0 {
            return Err(Error::invalid("this factor is zero"));
        }
        for entry in &mut self.entries[start..] {
            *entry = self.field.mul(factor, *entry);
        }
        Ok(())
    }

    /// Beside `w`, the integer 2 in GF(4) is either w again or, as in any algebra system, zero.
    pub fn finish(self) -> Result<()> {
        match self.doubtful.filter(|_| self.has_symbols) {
            None => Ok(()),
            Some(place) => Err(Error::ambiguous(
                "among named elements, this integer could be a residue or the number of an element",
                "pass --integers residue or --integers polynomial",
            )
            .at(place)),
        }
    }
}

/// The entries of a row that spaces separate. Spaces around an operator or in parentheses do not.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let text = rest.trim_ascii_start();
        let bytes = text.as_bytes();
        let (mut end, mut depth) = (0, 0);
        while let Some(&byte) = bytes.get(end) {
            if !byte.is_ascii_whitespace() {
                depth += i32::from(byte == b'(') - i32::from(byte == b')');
                end += 1;
                continue;
            }
            let next = bytes[end..].trim_ascii_start();
            let joins = matches!(next, [b'*' | b'^', ..] | [b'+' | b'-', b' ' | b'\n', ..]);
            if !joins && depth <= 0 && !b"+-*^".contains(&bytes[end - 1]) {
                break;
            }
            end = bytes.len() - next.len();
        }
        rest = &text[end..];
        (end > 0).then(|| &text[..end])
    })
}
