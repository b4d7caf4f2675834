//! The rows of an object are read, over the field that the file and the options agree on.

use projcanon::{Field, Matrix};

use super::build::Builder;
use super::row::{Bar, RowReader};
use super::table;
use super::value::{Facts, Value};
use crate::Format;
use crate::error::{Error, Result};
use crate::read::assembly;

impl Builder<'_> {
    /// The field that the file and the options name, and whether a title only mentions it.
    #[inline]
    pub fn field(
        &mut self,
        values: &[Value],
        mut named: Option<Field>,
    ) -> Result<(Option<Field>, bool)> {
        let (fields, mut mentioned, mut modulus) = (&mut self.context.fields, None, None);
        let mut name = |field: &Field| match named.get_or_insert_with(|| field.clone()) {
            other if other == field => Ok(()),
            other => Err(Error::invalid(format_args!(
                "the file names both {other} and {field}"
            ))),
        };
        let mut all_named = !values.is_empty();
        for Value { facts, .. } in values {
            let declared = facts.declared.as_deref();
            let order = declared.and_then(|d| d.field).filter(|&q| {
                facts
                    .field
                    .as_ref()
                    .is_none_or(|field| q != field.order().into())
            });
            let titled = order.map(|q| fields.named(q, None)).transpose()?;
            all_named &= facts.field.is_some() || titled.is_some();
            facts.field.iter().chain(&titled).try_for_each(&mut name)?;
            mentioned = mentioned.or(declared.and_then(|d| d.mentioned));
            modulus = modulus.or(declared.and_then(|d| d.modulus.as_deref()));
        }
        if !all_named && let Some(field) = self.names.ambient_field(fields.flagged())? {
            name(&field)?;
        }
        let mut field = fields.choose(named)?;
        let mentioned = mentioned.filter(|&q| field.is_none() && q != 2);
        field = mentioned
            .map(|q| fields.named(q, None))
            .transpose()?
            .or(field);
        if let Some((modulus, known)) = modulus.zip(field.as_ref())
            && known.degree() > 1
            && modulus.len() == known.degree() as usize + 1
        {
            let titled = fields.named(known.order().into(), Some(modulus))?;
            if titled != *known && (!known.is_conway() || fields.has_flagged_modulus()) {
                return Err(Error::invalid(format_args!(
                    "a title names {titled}, but the field is {known}"
                )));
            }
            field = Some(titled);
        }
        Ok((field, mentioned.is_some()))
    }

    /// Reads matrices with equally long rows, one below the other, and adds the number of rows after
    /// each to `ends`. Also returns the bar that all rows have in their middle.
    #[inline]
    pub fn stack(
        &mut self,
        values: &[Value],
        described: Option<Field>,
        ends: &mut Vec<usize>,
    ) -> Result<(Matrix, Bar)> {
        let is_described = described.is_some();
        let (field, is_mentioned) = self.field(values, described)?;
        let (is_named, field) = (field.is_some(), field.unwrap_or_else(Field::binary));
        let (options, text) = (&self.context.options, self.text);
        let mut entries = std::mem::take(self.entries);
        let mut reader = RowReader::new(&field, is_named, self.names, text, &mut entries);
        reader.format = if is_described {
            Some(Format::Csv)
        } else {
            options.format
        };
        let (mut total, mut columns, mut bar) = (0, None, None);
        for value in values {
            let (facts, start) = (&value.facts, reader.entries.len());
            let blame = |error: Error| error.at(text.place(value.at));
            reader.integers = options.integers.or(facts.integers);
            let mut rows: Vec<_> = value
                .rows()
                .iter()
                .map(|row| &text.string[row.clone()])
                .collect();
            if facts.bare && !is_described {
                let heading = facts.declared.as_ref().and_then(|d| d.heading.as_deref());
                let bound = reader.integers.map_or(field.order(), |_| u32::MAX - 1);
                table::strip(&mut rows, heading, bound, text, options)?;
            }
            if facts.bare && !rows.is_empty() {
                table::check_gaps(&rows, text, options)?;
            }
            let mut count = rows.len();
            for row in &rows {
                let mut width = reader
                    .read(row, facts.bare)
                    .map_err(|error| text.blame(row, error))?;
                let middle = reader
                    .bar
                    .filter(|found| 2 * found.0 == width)
                    .map_or(Bar::None, |found| found.1);
                bar = Some(
                    bar.filter(|&bar| bar != middle)
                        .map_or(middle, |_| Bar::None),
                );
                if facts.flat {
                    (count, width) = flat_shape(width, facts).map_err(blame)?;
                }
                let expected = *columns.get_or_insert(width);
                if width != expected {
                    return Err(text.blame(row, assembly::ragged(width, expected)));
                }
            }
            if let ([row], None, None) = (&rows[..], facts.columns.or(facts.rows), options.format) {
                check_not_a_matrix(row).map_err(blame)?;
            }
            columns = columns.or(facts.columns.filter(|_| count == 0));
            for (announced, found, what) in [
                (facts.columns, columns.unwrap_or(0), "columns"),
                (facts.rows, count, "rows"),
            ] {
                if let Some(announced) = announced.filter(|&announced| announced != found) {
                    return Err(blame(Error::invalid(format_args!(
                        "{announced} {what} are announced, but there are {found}"
                    ))));
                }
            }
            if let Some(factor) = facts.factor.clone().map(|factor| &text.string[factor]) {
                reader
                    .scale(start, factor)
                    .map_err(|error| text.blame(factor, error))?;
            }
            total += count;
            ends.extend((!ends.is_empty()).then_some(total));
        }
        reader.finish()?;
        *self.entries = entries;
        if is_mentioned && self.entries.iter().all(|&x| x < 2) {
            let q = field.order();
            return Err(Error::ambiguous(
                format_args!("a title mentions GF({q}), but all entries are 0 or 1"),
                format_args!("pass --q {q} or --q 2"),
            ));
        }
        Ok((
            assembly::matrix(&field, total, columns.unwrap_or(0), self.entries)?,
            bar.unwrap_or(Bar::None),
        ))
    }
}

fn flat_shape(entries: usize, facts: &Facts) -> Result<(usize, usize)> {
    let other = |size: Option<usize>| size.and_then(|size| entries.checked_div(size)).unwrap_or(0);
    let rows = facts.rows.unwrap_or(other(facts.columns));
    let columns = facts.columns.unwrap_or(other(facts.rows));
    let fault = || {
        Error::invalid(format_args!(
            "{entries} entries do not fill {rows} rows of {columns}"
        ))
    };
    (rows.checked_mul(columns) == Some(entries))
        .then_some((rows, columns))
        .ok_or_else(fault)
}

/// In MATLAB a line break inside brackets ends a row; elsewhere it only wraps one.
fn check_not_a_matrix(row: &str) -> Result<()> {
    let counts = || {
        row.lines()
            .map(|line| super::line::words(line).count())
            .filter(|&count| count > 0)
    };
    let is_wrapped = row
        .lines()
        .next()
        .is_some_and(|line| line.trim_end().ends_with(','));
    if !row.contains('\n') || is_wrapped || counts().count() < 2 || counts().min() != counts().max()
    {
        return Ok(());
    }
    Err(Error::ambiguous(
        "the lines in these brackets could be the rows of a matrix, or one wrapped row",
        "end each row with a semicolon, or pass --format plain if it is one row",
    ))
}
