//! Matrices and lists as they were written. Their entries stay text until the field is known.

use std::ops::Range;

use projcanon::Field;

use super::title::Declared;
use crate::Integers;
use crate::error::{Error, Place, Result};
use crate::limits::{self, MAX_ROWS, MAX_TEXT_BYTES};

/// A value, or the record that it becomes, takes the memory of this many rows.
pub(super) const PIECES_IN_VALUE: usize = 5;

/// A part of a [`Text`].
pub(super) type Span = Range<usize>;

/// The text of all values that wait to be built, and where each piece of it came from.
#[derive(Default)]
pub(super) struct Text {
    pub string: String,
    marks: Vec<(usize, Place)>,
}

impl Text {
    #[inline]
    pub fn push(&mut self, piece: &str, place: Place) -> Result<Span> {
        let start = self.string.len();
        let end = (start + piece.len()) as u64;
        let end = limits::at_most(end, MAX_TEXT_BYTES, "bytes in the text of an object")?;
        limits::at_most(self.marks.len() as u64, 4 * MAX_ROWS, "lines in an object")?;
        self.marks.push((start, place));
        self.string.push_str(piece);
        self.string.push('\n');
        Ok(start..end)
    }

    pub fn clear(&mut self) {
        self.string.clear();
        self.marks.clear();
    }

    pub fn span(&self, part: &str) -> Span {
        let start = (part.as_ptr() as usize).wrapping_sub(self.string.as_ptr() as usize);
        start..start.wrapping_add(part.len())
    }

    /// Far into a line, columns are counted in bytes, so that this takes no linear time.
    pub fn place(&self, at: usize) -> Place {
        let (start, place) = self.marks[self.marks.partition_point(|mark| mark.0 <= at) - 1];
        let before = self.string.get(start..at).unwrap_or_default();
        let width = if before.len() < 1000 {
            before.chars().count()
        } else {
            before.len()
        };
        Place {
            column: place.column + width as u64,
            ..place
        }
    }

    /// Places an error at a slice of the text.
    pub fn blame(&self, part: &str, error: Error) -> Error {
        error.at(self.place(self.span(part).start))
    }
}

#[derive(Clone)]
pub(super) enum Body {
    Row(Span),
    /// Without rows, this is `[]`, which may as well be a list.
    Matrix(Vec<Span>),
    List(Vec<Value>),
}

#[derive(Clone)]
pub(super) struct Value {
    pub body: Body,
    /// Where in the [`Text`] it starts.
    pub at: usize,
    pub facts: Facts,
}

/// What titles and constructors say about a value.
#[derive(Clone, Default)]
pub(super) struct Facts {
    pub field: Option<Field>,
    pub integers: Option<Integers>,
    /// An element by which all entries are multiplied.
    pub factor: Option<Span>,
    pub rows: Option<usize>,
    pub columns: Option<usize>,
    /// The only row holds all entries, and `rows` or `columns` gives the shape.
    pub flat: bool,
    /// The rows stand without brackets, as those of a table do.
    pub bare: bool,
    /// It stands for the span of its rows, and no longer for the rows.
    pub is_span: bool,
    pub parity_check: bool,
    pub subfield: Option<u32>,
    pub declared: Option<Box<Declared>>,
}

impl Value {
    pub fn new(body: Body, at: usize) -> Value {
        Value {
            body,
            at,
            facts: Facts::default(),
        }
    }

    /// Appends a row to a matrix. What is known of the rows' entries must agree.
    #[inline]
    pub fn push_row(&mut self, row: Value, text: &Text) -> Result<()> {
        let (Body::Matrix(rows), Body::Row(span)) = (&mut self.body, row.body) else {
            return Err(
                Error::invalid("this list mixes rows with other items").at(text.place(row.at))
            );
        };
        let (own, new) = (&mut self.facts, row.facts);
        let factor = |facts: &Facts| facts.factor.clone().map(|span| &text.string[span]);
        if clash(&own.field, &new.field)
            || clash(&own.columns, &new.columns)
            || !rows.is_empty() && factor(own) != factor(&new)
        {
            let error =
                Error::invalid("this row has another field, length or factor than the others");
            return Err(error.at(text.place(row.at)));
        }
        rows.push(span);
        own.inherit(&new);
        (own.columns, own.bare) = (own.columns.or(new.columns), own.bare | new.bare);
        Ok(())
    }

    /// Whether two values are the same rows of the text, and are taken in the same way.
    pub fn is_like(&self, other: &Value) -> bool {
        let meaning = |facts: &Facts| (facts.field.clone(), facts.parity_check, facts.subfield);
        self.at == other.at
            && self.rows() == other.rows()
            && meaning(&self.facts) == meaning(&other.facts)
    }

    /// The levels of brackets around an entry.
    pub fn depth(&self) -> usize {
        match &self.body {
            Body::Row(_) => 1,
            Body::Matrix(_) => 2,
            Body::List(items) => 1 + items.iter().map(Value::depth).max().unwrap_or(2),
        }
    }

    /// The sum over its rows of `weight`, with the weight of the values themselves.
    pub fn pieces(&self, weight: &impl Fn(&Span) -> usize) -> usize {
        match &self.body {
            Body::List(items) => items
                .iter()
                .map(|item| PIECES_IN_VALUE + item.pieces(weight))
                .sum(),
            _ => self.rows().iter().map(weight).sum(),
        }
    }

    pub fn rows(&self) -> &[Span] {
        match &self.body {
            Body::Row(row) => std::slice::from_ref(row),
            Body::Matrix(rows) => rows,
            Body::List(_) => &[],
        }
    }

    /// The items of a list, each with what is known of the whole.
    pub fn into_items(self, text: &Text) -> Result<Vec<Value>> {
        let mut items = match self.body {
            Body::Matrix(rows) if rows.is_empty() => Vec::new(),
            Body::List(items) => items,
            _ => return Err(Error::invalid("expected a list of matrices").at(text.place(self.at))),
        };
        items
            .iter_mut()
            .for_each(|item| item.facts.inherit(&self.facts));
        Ok(items)
    }
}

impl Facts {
    /// Takes from `other` what holds for every entry, where nothing is known yet.
    #[inline]
    fn inherit(&mut self, other: &Facts) {
        self.field = self.field.take().or_else(|| other.field.clone());
        self.factor = self.factor.take().or_else(|| other.factor.clone());
        self.declared = self.declared.take().or_else(|| other.declared.clone());
        self.integers = self.integers.or(other.integers);
    }
}

/// Whether two things are both known, and differ.
pub(super) fn clash<T: PartialEq>(one: &Option<T>, other: &Option<T>) -> bool {
    one.is_some() && other.is_some() && one != other
}
