//! Rows and lists in brackets.

use super::brackets::{group, outside};
use super::functions::{constructor, describe};
use super::line::near;
use super::names::{Meaning, identifier};
use super::script::{Script, Term, not_understood};
use super::title::Declared;
use super::value::{Body, PIECES_IN_VALUE, Text, Value};
use crate::Integers;
use crate::error::{Error, Result};

impl<'s> Script<'s> {
    /// The value of `whole`, which is `inner` in brackets.
    pub fn list(&mut self, whole: &'s str, inner: &'s str, depth: usize) -> Result<Value> {
        let (at, mut inner, mut universe) =
            (self.text.span(whole).start, inner.trim(), Meaning::Unknown);
        // Magma's sequences may start with `F |`.
        if let Some(bar) = identifier(inner)
            .and_then(|_| outside(near(inner), b"|["))
            .filter(|&at| inner.as_bytes()[at] == b'|')
        {
            universe = match self.meaning(&inner[..bar], depth)? {
                Meaning::Field(field) | Meaning::Space(field, ..) => Meaning::Field(field),
                _ => Meaning::Unknown,
            };
            if universe != Meaning::Unknown || inner.starts_with("Power") {
                inner = inner[bar + 1..].trim_start();
            }
        }
        let mut value = if self.starts_value(inner) {
            self.items(inner, at, depth)?
        } else if inner.is_empty() || inner.contains(';') {
            // Semicolons end rows, as in MATLAB and PARI.
            let rows = inner
                .split(';')
                .map(str::trim)
                .filter(|row| !row.is_empty());
            self.count(rows.clone().count())?;
            Value::new(
                Body::Matrix(rows.map(|row| self.text.span(row)).collect()),
                at,
            )
        } else {
            Value::new(Body::Row(self.text.span(inner)), at)
        };
        describe(&mut value, &universe, Integers::Residue)?;
        self.count(1)?;
        Ok(value)
    }

    /// Whether a list starts with a list, and not with an entry such as `(a + 1)*a`.
    fn starts_value(&self, inner: &str) -> bool {
        match inner.bytes().next() {
            None | Some(b'0'..=b'9') => false,
            Some(b'[' | b'{') => true,
            Some(b'(') => group(inner).is_some_and(|(inside, after)| {
                !after.starts_with(['*', '^']) && !inside.contains(['+', '-'])
                    || inside.contains(',')
                    || after.starts_with('\n')
            }),
            _ => {
                let first = &inner[..outside(inner, b",").unwrap_or(inner.len())];
                let is_known =
                    |name| constructor(name).is_some() || self.names.variables.contains_key(name);
                super::line::words(near(inner)).any(|word| self.names.variables.contains_key(word))
                    || first.contains('[')
                    || first.starts_with("Vector space")
                    || identifier(first).is_some_and(is_known)
            }
        }
    }

    /// Items end at commas, and at the ends of lines. A printed space or code starts with a header.
    fn items(&mut self, mut rest: &'s str, at: usize, depth: usize) -> Result<Value> {
        let has_headers =
            memchr::memchr(b'v', rest.as_bytes()).is_some() && rest.contains(" over ");
        let (mut items, mut after_comma, mut header) = (Vec::with_capacity(8), false, None);
        while !rest.is_empty() {
            if has_headers {
                let line = near(rest).split('\n').next().unwrap_or(rest);
                let declared =
                    Declared::of(line.trim(), self.text.place(self.text.span(line).start));
                if declared.is_header || line.trim_end().ends_with(':') {
                    if declared.is_header && header.is_some() {
                        let error = Error::invalid(
                            "a space without a basis cannot be told from one whose basis is lost",
                        );
                        return Err(error
                            .with_help("write the zero space as []")
                            .at(declared.place));
                    }
                    header = declared.is_header.then(|| Box::new(declared)).or(header);
                    rest = rest[line.len()..].trim_start();
                    continue;
                }
            }
            // Most items are rows that start with a digit or an element of GAP.
            let close = memchr::memchr3(b'[', b']', b';', &rest.as_bytes()[1..])
                .filter(|_| rest.starts_with('[') && header.is_none());
            let row = close.map(|close| (rest[1..=close].trim(), &rest[close + 1..]));
            if let Some((row, after)) = row
                .filter(|(row, after)| row.starts_with(['0', '1', 'Z']) && after.starts_with("],"))
            {
                self.count(1)?;
                items.push((
                    Value::new(Body::Row(self.text.span(row)), self.text.span(rest).start),
                    after_comma,
                ));
                (after_comma, rest) = (true, after[2..].trim_start());
                continue;
            }
            let mut end = 0;
            while let Some(length) = outside(&rest[end..], b",\n").or(Some(rest.len() - end)) {
                end += length;
                let is_broken = rest[..end].trim_end().ends_with(['*', '!'])
                    || rest[end..].trim_start().starts_with('*');
                if !rest[end..].starts_with('\n') || !is_broken {
                    break;
                }
                end += 1;
            }
            let Term::Value(mut item) = self.evaluate(&rest[..end], depth)? else {
                return Err(self.text.blame(rest, not_understood(rest[..end].trim())));
            };
            // In MATLAB, matrices in brackets are joined.
            let is_ended = |row: &super::value::Span| {
                self.text.string[row.end..].trim_start().starts_with(';')
            };
            if item.rows().first().is_some_and(is_ended) {
                return Err(self.text.blame(rest, not_understood(rest)));
            } else if let Some(header) = header.take() {
                item.facts.declared = Some(header);
            }
            self.count(if matches!(item.body, Body::Row(_)) {
                0
            } else {
                PIECES_IN_VALUE
            })?;
            items.push((item, after_comma));
            let after = rest[end..].trim_start();
            (after_comma, rest) = (
                after.starts_with(','),
                after.strip_prefix(',').unwrap_or(after).trim_start(),
            );
        }
        match header {
            Some(header) => Err(Error::invalid("no matrix follows this line").at(header.place)),
            None => fold(items, has_headers, at, self.text),
        }
    }
}

/// Makes a matrix of rows, and a list of anything else. Each item comes with whether a comma is
/// before it: where only some rows have one, as in Sage's and Magma's printouts, it ends a matrix.
pub(super) fn fold(
    items: Vec<(Value, bool)>,
    has_headers: bool,
    at: usize,
    text: &Text,
) -> Result<Value> {
    let commas = items.iter().skip(1).filter(|item| item.1).count();
    let is_grouped = has_headers || 0 < commas && commas + 1 < items.len();
    let is_row = |item: &Value| matches!(item.body, Body::Row(_));
    let is_matrix = !is_grouped && items.iter().any(|item| is_row(&item.0));
    let is_typed = |item: &Value| {
        item.rows()
            .iter()
            .any(|row| text.string[row.clone()].contains(','))
    };
    let mut folded: Vec<Value> = Vec::new();
    for (index, (item, after_comma)) in items.into_iter().enumerate() {
        if index > 0 && is_grouped && !has_headers && !after_comma && is_typed(&item) {
            return Err(
                Error::syntax("a comma is missing before this list").at(text.place(item.at))
            );
        } else if !is_matrix && !is_row(&item) {
            folded.push(item);
            continue;
        } else if index == 0 || is_grouped && after_comma {
            folded.push(Value::new(
                Body::Matrix(Vec::new()),
                if is_grouped { item.at } else { at },
            ));
        }
        folded
            .last_mut()
            .expect("the first item has added one")
            .push_row(item, text)?;
    }
    Ok(folded
        .pop_if(|_| is_matrix)
        .unwrap_or(Value::new(Body::List(folded), at)))
}
