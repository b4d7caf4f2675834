//! The expressions of GAP, Magma, Sage and NumPy around a matrix that is written out.
//!
//! Nothing is run. Each rule takes a whole expression, and either accounts for all of its parts or
//! leaves it [unknown](Meaning::Unknown). An unknown statement is passed over only if it neither
//! holds a matrix nor [touches](touched) one.

use std::collections::BTreeSet;

use super::brackets::{group, outside};
use super::element::Elements;
use super::line::has_any;
use super::names::{Meaning, Names, identifier};
use super::queue::Queued;
use super::value::{Body, Text, Value};
use crate::Integers;
use crate::error::{Error, Result, quoted};
use crate::limits::{self, MAX_NAME_BYTES, MAX_NESTING, MAX_ROWS};
use crate::read::assembly::Context;
use crate::read::fields;

/// A function with one of these in its name only tells something about its argument.
const QUERIES: &str = "print|display|show|view|distance|weight|dimension|length|rank|group|order|\
    shape|size|nrows|ncols|numberof|radius|spectrum|enumerator|save|write|assert|parent|determinant|\
    parameters|basering|basefield|decode|encode|syndrome|canon|words";

pub(super) enum Term {
    Value(Value),
    Other(Meaning),
}

pub(super) const UNKNOWN: Result<Term> = Ok(Term::Other(Meaning::Unknown));

pub(super) struct Script<'s> {
    pub text: &'s Text,
    pub names: &'s Names,
    pub queue: &'s [Queued],
    pub context: &'s mut Context,
    /// Whether the last assignment was `=` and not `:=`.
    pub is_sage: Option<bool>,
    /// The variables that went into the value, by their places in the queue.
    pub used: BTreeSet<usize>,
    /// The rows and lists that wait to be built.
    pub pieces: &'s mut usize,
}

impl<'s> Script<'s> {
    /// Evaluates a slice of the text.
    pub fn evaluate(&mut self, text: &'s str, depth: usize) -> Result<Term> {
        let text = text.trim();
        let depth = limits::at_most(depth as u64, 2 * MAX_NESTING, "nested brackets");
        let term = depth.and_then(|depth| self.rule(text, depth + 1));
        term.map_err(|error| self.text.blame(text, error))
    }

    pub fn meaning(&mut self, text: &'s str, depth: usize) -> Result<Meaning> {
        Ok(match self.evaluate(text, depth)? {
            Term::Other(meaning) => meaning,
            Term::Value(_) => Meaning::Unknown,
        })
    }

    pub fn count(&mut self, pieces: usize) -> Result<()> {
        *self.pieces += pieces;
        limits::at_most(*self.pieces as u64, MAX_ROWS, "rows and lists").map(drop)
    }

    fn rule(&mut self, text: &'s str, depth: usize) -> Result<Term> {
        if let Some((inner, "")) = group(text) {
            return self.list(text, inner, depth).map(Term::Value);
        } else if let Some(&Some(index)) = self.names.variables.get(text) {
            // Each further use of a variable adds entries that the text does not list.
            let is_repeated = !self.used.insert(index) || self.queue[index].is_used;
            let value = self.queue[index].value.clone()?;
            limits::at_most(value.depth() as u64, MAX_NESTING, "nested brackets")?;
            self.count(value.pieces(&|row| 1 + usize::from(is_repeated) * row.len()))?;
            return Ok(Term::Value(value));
        } else if let Some(meaning) = self.names.get(text) {
            return Ok(Term::Other(meaning.clone()));
        } else if let Some(value) = fields::order(text).filter(|_| !text.contains(',')) {
            return Ok(Term::Other(Meaning::Integer(value)));
        }
        let operator = outside(text, b"!*").or_else(|| outside(text, b"^"));
        let term = match operator.map(|at| text.split_at(at)) {
            Some((left, right)) => self.operation(left, right, depth)?,
            None => self.call(text, depth)?,
        };
        Ok(match term {
            Term::Other(Meaning::Unknown) if text.len() <= MAX_NAME_BYTES => {
                let polynomial = || fields::polynomial(text).ok().filter(|_| text.contains('^'));
                let meaning = self
                    .element(text)
                    .or_else(|| polynomial().map(Meaning::Polynomial));
                Term::Other(meaning.unwrap_or(Meaning::Unknown))
            }
            term => term,
        })
    }

    /// Evaluates `V ! list`, a list times an element, or a power. `right` starts with the operator.
    fn operation(&mut self, left: &'s str, right: &'s str, depth: usize) -> Result<Term> {
        let (operator, right) = right.split_at(1 + usize::from(right.starts_with("**")));
        if !right.contains(['[', '(']) && outside(right, b"+-").is_some() {
            return UNKNOWN;
        }
        use {Meaning::*, Term::Other};
        Ok(
            match (
                self.evaluate(left, depth)?,
                operator,
                self.evaluate(right, depth)?,
            ) {
                (Other(Field(field)), "^" | "**", Other(Integer(n))) => {
                    Other(Space(field, None, n))
                }
                (Other(Integer(p)), "^" | "**", Other(Integer(r))) => {
                    Other(Integer(p.saturating_pow(r.min(64) as u32)))
                }
                (Other(space @ Space(..)), "!", Term::Value(mut value)) => {
                    super::functions::describe(&mut value, &space, Integers::Residue)?;
                    Term::Value(value)
                }
                (Term::Value(value), "*", Other(_)) => self.scale(value, right.trim(), depth)?,
                (Other(_), "*", Term::Value(value)) => self.scale(value, left.trim(), depth)?,
                _ => Other(Unknown),
            },
        )
    }

    fn scale(&mut self, mut value: Value, factor: &'s str, depth: usize) -> Result<Term> {
        // In Python, a list times a number is that list repeated.
        let is_sum = outside(&factor.replace("^-", "^"), b"+-").is_some();
        let has_factor = |value: &Value| value.facts.factor.is_some();
        let is_scaled = has_factor(&value)
            || matches!(&value.body, Body::List(items) if items.iter().any(has_factor));
        if !factor.contains(char::is_alphabetic) || is_sum || is_scaled {
            return UNKNOWN;
        }
        value.facts.integers = value.facts.integers.or(Some(Integers::Residue));
        let one = factor
            .strip_prefix("One")
            .and_then(group)
            .filter(|one| one.1.is_empty());
        match one.map(|one| self.meaning(one.0, depth)).transpose()? {
            Some(field @ Meaning::Field(_)) => {
                super::functions::describe(&mut value, &field, Integers::Residue)?
            }
            _ => value.facts.factor = Some(self.text.span(factor)),
        }
        Ok(Term::Value(value))
    }

    /// An expression such as `Z(4)^2` or `w^2`, in the field of the element that it starts with.
    fn element(&mut self, text: &str) -> Option<Meaning> {
        let (name, fields) = (identifier(text)?, &mut self.context.fields);
        let field = match (
            name.split_once('.'),
            self.names.get(name.split('.').next()?),
        ) {
            (Some((_, "0" | "1")), Some(Meaning::Field(field))) if name == text => {
                return Some(Meaning::Generator(field.clone()));
            }
            (Some(_), Some(Meaning::Field(field)))
            | (_, Some(Meaning::Generator(field) | Meaning::Element(field, _))) => field.clone(),
            _ => fields
                .named(fields::order(group(text.strip_prefix('Z')?)?.0)?, None)
                .ok()?,
        };
        let flagged = fields
            .flagged()
            .filter(|f| f.order() == field.order() && field.is_conway());
        let field = flagged.unwrap_or(&field);
        let value = Elements::new(field, true, self.names)
            .expression(text)
            .ok()?;
        Some(Meaning::Element(field.conway(), field.to_conway(value)))
    }
}

/// The first variable that an unknown statement may change, or make another matrix from. That is any
/// which is not merely asked about, unless the line is prose.
pub(super) fn touched<'t>(text: &'t str, names: &Names) -> Option<&'t str> {
    let is_query = |name: &str| {
        let name = name
            .rsplit('.')
            .next()
            .unwrap_or(name)
            .to_lowercase()
            .replace('_', "");
        let is_derived =
            name.contains("code") && !name.contains("decode") && !name.contains("encode")
                || name.contains("form")
                || name.starts_with("re");
        name.starts_with("is") || name == "len" || !is_derived && has_any(&name, QUERIES)
    };
    let first = identifier(text).unwrap_or_default();
    let is_code =
        text.contains('=') || text.starts_with('[') || ["for", "while", "return"].contains(&first);
    let (mut calls, mut callee, mut rest) = (Vec::new(), "", text);
    if names.variables.is_empty() || first.starts_with("print") || first == "assert" {
        return None;
    }
    while let Some(next) = rest.chars().next() {
        let name = identifier(rest).unwrap_or_default();
        rest = &rest[name.len().max(next.len_utf8())..];
        let (owner, method) = name.split_once('.').unwrap_or((name, ""));
        let is_asked = || is_query(method) || calls.iter().any(|&call| is_query(call));
        let is_used = || {
            is_code
                || !method.is_empty()
                || rest.starts_with('[')
                || calls.iter().any(|call| !call.is_empty())
        };
        match next {
            '(' if calls.len() < MAX_NESTING => calls.push(callee),
            ')' => _ = calls.pop(),
            _ if names.variables.contains_key(owner) && is_used() && !is_asked() => {
                return Some(owner);
            }
            _ => {}
        }
        callee = name;
    }
    None
}

pub(super) fn not_understood(text: &str) -> Error {
    let is_beside =
        group(text).is_some_and(|(_, rest)| rest.trim_start_matches(' ').starts_with('['));
    if is_beside {
        return Error::syntax("two lists stand side by side without a comma")
            .with_help("print matrices one below the other");
    } else if text == "..." {
        return super::element::abridged();
    }
    Error::syntax(format_args!("{} is not understood here", quoted(text)))
        .with_help("a script is not run: print the matrix, and give the printout")
}
