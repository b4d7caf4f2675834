//! MacKay's alist: a binary parity-check matrix, listed by columns and again by rows.

use projcanon::{Field, Matrix};

use super::assembly::{Context, Description};
use super::lines::{Lines, has_word};
use super::source::Source;
use crate::error::{Error, Place, Result, quoted};
use crate::{Record, limits};

/// Whether a line and the next three are the head of an alist: the shape, the largest weights, and
/// all weights.
pub(crate) fn is_head(line: &str, source: &mut Source) -> bool {
    let numbers = |line: &str| line.split_whitespace().map(|n| n.parse().ok()).collect();
    let Some(&[columns, rows]) = Option::<Vec<usize>>::as_deref(&numbers(line)) else {
        return false;
    };
    let mut lines = Lines::default();
    let mut follows = |source: &mut Source, count| {
        lines.advance_to_content(source)
            && numbers(lines.content()).is_some_and(|n| n.len() == count)
    };
    (columns, rows) != (2, 2)
        && source.explore(|source| [2, columns, rows].iter().all(|&n| follows(source, n)))
}

#[derive(Default)]
pub(crate) struct AlistReader {
    lines: Lines,
    /// How much of the line has been read.
    offset: usize,
    /// After a fault, only a whole head is trusted to start the next matrix.
    failed: bool,
}

impl AlistReader {
    pub fn next(&mut self, source: &mut Source, context: &mut Context) -> Option<Result<Record>> {
        while self.failed {
            self.lines.advance_to_content(source).then_some(())?;
            (self.lines.text, self.offset) = (self.lines.content().to_owned(), 0);
            let sizes = self
                .lines
                .text
                .split_whitespace()
                .map(|size| size.parse::<u64>().ok());
            let is_wide = sizes.rev().is_sorted() != context.options.transpose;
            self.failed = !is_wide || !is_head(&self.lines.text, source);
        }
        let record = match self.number(source, true).transpose()? {
            Ok((columns, place)) => self.matrix(source, context, columns, place),
            Err(error) => Err(error),
        };
        self.failed = record.is_err();
        Some(record)
    }

    /// The next number, or with `padded` the next that is not zero.
    fn number(&mut self, source: &mut Source, padded: bool) -> Result<Option<(u64, Place)>> {
        loop {
            let rest = &self.lines.text[self.offset..];
            let Some(word) = rest.split_whitespace().next() else {
                self.offset = 0;
                if !self.lines.advance_to_content(source) {
                    return Ok(None);
                }
                let content = self.lines.content();
                self.lines.text = if has_word(content) { "" } else { content }.to_owned();
                continue;
            };
            let start = self.lines.text.len() - rest.trim_start().len();
            let place = Place {
                column: start as u64 + 1,
                ..self.lines.place
            };
            self.offset = start + word.len();
            match word.parse() {
                Ok(0) if padded => {}
                Ok(number) => return Ok(Some((number, place))),
                Err(_) => {
                    let message = format_args!("expected a number, found {}", quoted(word));
                    return Err(Error::syntax(message).at(place));
                }
            }
        }
    }

    fn within(&mut self, source: &mut Source, least: u64, most: usize) -> Result<(usize, Place)> {
        match self.number(source, least > 0)? {
            Some((number, place)) if number <= most as u64 => Ok((number as usize, place)),
            Some((number, place)) => {
                let message = format_args!("expected a number up to {most}, found {number}");
                Err(Error::invalid(message).at(place))
            }
            None => Err(
                Error::syntax("the alist ends before all its columns and rows are listed")
                    .at(self.lines.place),
            ),
        }
    }

    fn matrix(
        &mut self,
        source: &mut Source,
        context: &mut Context,
        columns: u64,
        place: Place,
    ) -> Result<Record> {
        if self.lines.text.split_whitespace().count() == 3 {
            return Err(Error::invalid("only binary alists can be read").at(place));
        }
        let (rows, _) = self.within(source, 0, usize::MAX)?;
        let (rows, columns) = limits::shape(rows as u64, columns).map_err(|e| e.at(place))?;
        let options = &context.options;
        if rows > columns && options.format.is_none() && !options.transpose {
            return Err(Error::ambiguous(
                format_args!("{rows} checks on {columns} bits: some tools list the checks first"),
                "pass --transpose if this one did, and --format alist if not",
            )
            .at(place));
        }
        let (heaviest_column, _) = self.within(source, 0, usize::MAX)?;
        let (heaviest_row, _) = self.within(source, 0, usize::MAX)?;
        let mut weights = |count, most: usize| -> Result<Vec<usize>> {
            (0..count)
                .map(|_| Ok(self.within(source, 0, most)?.0))
                .collect()
        };
        let column_weights = weights(columns, heaviest_column.min(rows))?;
        let row_weights = weights(rows, heaviest_row.min(columns))?;
        if column_weights.iter().sum::<usize>() != row_weights.iter().sum() {
            let message = "the weights of the columns and of the rows have different sums";
            return Err(Error::invalid(message).at(place));
        }
        limits::expansion(rows, columns, rows + columns).map_err(|error| error.at(place))?;

        let mut checks = Matrix::zero(&Field::binary(), rows, columns);
        for (column, &weight) in column_weights.iter().enumerate() {
            for _ in 0..weight {
                checks.set(self.within(source, 1, rows)?.0 - 1, column, 1);
            }
        }
        let mut unconfirmed = checks.clone();
        for (row, &weight) in row_weights.iter().enumerate() {
            for _ in 0..weight {
                let (column, place) = self.within(source, 1, columns)?;
                if unconfirmed.get(row, column - 1) == 0 {
                    let message = format_args!(
                        "row {} lists column {column} more often than that column lists the row",
                        row + 1
                    );
                    return Err(Error::invalid(message).at(place));
                }
                unconfirmed.set(row, column - 1, 0);
            }
        }
        if let Some(field) = context.fields.choose(None)?.filter(|f| f.order() != 2) {
            checks = Matrix::from_fn(&field, rows, columns, |i, j| checks.get(i, j));
        }
        let said = Description {
            parity_check: true,
            ..Description::default()
        };
        context.code(checks, said, place)
    }
}
