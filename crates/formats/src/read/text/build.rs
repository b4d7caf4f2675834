//! Values become records, once it is known what field and what kind of object they are.

use projcanon::{Element, Field, Matrix};

use super::names::Names;
use super::output::Output;
use super::row::{Bar, RowReader};
use super::value::{Body, Facts, Text, Value};
use super::{pauli, table};
use crate::error::{Error, Result};
use crate::read::assembly::{self, Context, Description};
use crate::record::Members;
use crate::{Format, Kind, Record, Split, limits};

pub(super) struct Builder<'b> {
    pub context: &'b mut Context,
    pub names: &'b Names,
    pub text: &'b Text,
    pub format: Format,
    pub entries: &'b mut Vec<Element>,
    /// What one of our own comments says about the next object.
    pub described: Option<(Field, Description)>,
    pub output: &'b mut Output,
}

impl<'b> Builder<'b> {
    /// Matrices that follow each other are the members of one multiset, which fails if one of them
    /// does. Rows that each have a name could be one matrix.
    pub fn build(&mut self, values: &mut dyn Iterator<Item = Result<Value>>, as_subspaces: bool) {
        let (is_described, split) = (self.described.is_some(), self.context.options.split);
        let is_loose = |value: &Result<Value>| match value.as_ref().map(|value| &value.body) {
            Ok(Body::Row(_)) => as_subspaces || split.is_none_or(|split| split == Split::Never),
            Ok(Body::List(_)) => false,
            Ok(Body::Matrix(rows)) if rows.is_empty() && is_described => false,
            _ => as_subspaces,
        };
        let mut values = values.peekable();
        while let Some(first) = values.next() {
            let is_run = is_loose(&first) && (as_subspaces || values.peek().is_some_and(is_loose));
            let others = std::iter::from_fn(|| values.next_if(|value| is_run && is_loose(value)));
            let built = match (is_run, first) {
                (false, Ok(value)) if as_subspaces => self.subspaces(value, false),
                (false, value) => value.and_then(|value| self.codes(value)),
                (true, first) => {
                    let run: Vec<_> = std::iter::once(first).chain(others).collect();
                    run.into_iter()
                        .collect::<Result<_>>()
                        .and_then(|run| self.run(run, as_subspaces))
                }
            };
            self.fail_on(built);
        }
    }

    fn fail_on(&mut self, built: Result<()>) {
        if let Err(error) = built {
            self.described = None;
            self.output.push(Err(error), &self.context.options);
        }
    }

    fn run(&mut self, run: Vec<Value>, as_subspaces: bool) -> Result<()> {
        let at = run[0].at;
        if as_subspaces {
            return self.subspaces(Value::new(Body::List(run), at), true);
        } else if self.context.options.split.is_none() {
            let help =
                "pass --split never if they are one, and --split blank-lines if they are many";
            return Err(
                Error::ambiguous("these named rows could be one matrix or many", help)
                    .at(self.text.place(at)),
            );
        }
        let rows = run.into_iter().map(|row| (row, true)).collect();
        self.codes(super::list::fold(rows, false, at, self.text)?)
    }

    /// A matrix is a code, and a list of matrices is as many codes.
    #[inline]
    fn codes(&mut self, value: Value) -> Result<()> {
        let place = self.text.place(value.at);
        if value.depth() > 3 && self.context.options.kind.is_none() {
            let help = "pass --kind subspaces or --kind linear";
            return Err(Error::ambiguous("these are lists of lists of matrices", help).at(place));
        } else if value.depth() > 2 {
            for item in value.into_items(self.text)? {
                let built = self.codes(item);
                self.fail_on(built);
            }
            return Ok(());
        }
        let is_described = self.described.is_some();
        let (matrix, said) = self.code(&value).map_err(|error| error.at(place))?;
        let is_stabilizer = said.stabilizer && !is_described;
        self.output.field = Some(matrix.field().clone());
        let record = self.context.code(matrix, said, place)?;
        self.output.push_code(
            record,
            value.facts.declared,
            is_stabilizer,
            &self.context.options,
        );
        Ok(())
    }

    fn rows(&self, value: &Value) -> Result<Vec<&'b str>> {
        let rows: Vec<_> = value
            .rows()
            .iter()
            .map(|row| &self.text.string[row.clone()])
            .collect();
        if value.facts.bare
            && self.format != Format::Supports
            && !rows.is_empty()
            && !rows[0].contains(['\'', '['])
        {
            table::check_gaps(&rows, self.text, &self.context.options)?;
        }
        Ok(rows)
    }

    #[inline]
    fn code(&mut self, value: &Value) -> Result<(Matrix, Description)> {
        let (field, said) = self.described.take().unzip();
        let (is_described, mut said, facts) =
            (said.is_some(), said.unwrap_or_default(), &value.facts);
        let declared = facts.declared.as_deref();
        (said.parity_check, said.subfield) = (
            facts.parity_check,
            facts.subfield.or(declared.and_then(|d| d.subfield)),
        );
        let announced = declared
            .and_then(|d| d.length)
            .filter(|_| value.rows().is_empty());
        let announced = announced
            .map(|n| limits::at_most(n, limits::MAX_COLUMNS, "columns"))
            .transpose()?;
        said.length = said
            .length
            .or(facts.columns.filter(|_| value.rows().is_empty()))
            .or(announced);
        if self.format == Format::Pauli {
            self.context.fields.settle(Field::binary())?;
            let (rows, options) = (self.rows(value)?, &self.context.options);
            let (matrix, phases) = pauli::stabilizers(&rows, self.text, options)?;
            let (length, phases) = (options.qubits, Some(phases));
            return Ok((
                matrix,
                Description {
                    length,
                    phases,
                    ..Description::stabilizer()
                },
            ));
        } else if self.format == Format::Supports {
            let field = self
                .field(std::slice::from_ref(value), field)?
                .0
                .unwrap_or_else(Field::binary);
            return Ok((
                pauli::supports(&self.rows(value)?, &field, self.text, &self.context.options)?,
                said,
            ));
        }
        let (matrix, bar) = self.stack(std::slice::from_ref(value), field, &mut Vec::new())?;
        let options = &self.context.options;
        let is_linear = options.kind == Some(Kind::Linear)
            || is_described
            || options.css
            || said.subfield.is_some();
        if self.format != Format::Xz && (bar == Bar::None || is_linear) {
            return Ok((matrix, said));
        }
        // `[I | A]` is also how a linear code of half rate is printed.
        let (rows, n) = (matrix.rows(), matrix.columns() / 2);
        let is_meant = self.format == Format::Xz
            || options.kind == Some(Kind::Additive)
            || options.block.is_some();
        if matrix.columns() % 2 == 1 {
            return Err(Error::invalid(
                "an odd number of columns has no X and Z halves",
            ));
        } else if !is_meant && !declared.is_some_and(|d| d.mentions_stabilizer || d.is_quantum) {
            let (x, z) = (
                matrix.submatrix(0..rows, 0..n),
                matrix.submatrix(0..rows, n..2 * n),
            );
            let is_systematic =
                rows == n && [&x, &z].contains(&&Matrix::identity(matrix.field(), n));
            let commute =
                || projcanon::StabilizerCode::from_xz(&x, &z).is_ok_and(|code| code.commutes());
            match (bar, !is_systematic && commute()) {
                (Bar::Typed, true) => {}
                (Bar::Ruled, false) => return Ok((matrix, said)),
                _ => {
                    return Err(Error::ambiguous(
                        "the bar could separate X from Z, or only divide the matrix of a linear code",
                        "pass --kind additive or --kind linear",
                    ));
                }
            }
        }
        let columns = (0..2 * n).map(|column| column / 2 + column % 2 * n);
        Ok((matrix.select_columns(columns), Description::stabilizer()))
    }

    /// A list of matrices is a multiset. A list of those is a sequence, or several objects.
    fn subspaces(&mut self, value: Value, is_loose: bool) -> Result<()> {
        let (at, place) = (value.at, self.text.place(value.at));
        let record = match (value.depth(), self.context.options.split) {
            _ if is_loose => self.sequence(Value::new(Body::List(vec![value]), at)),
            _ if self.described.is_some() => self.sequence(value),
            (..=3, _) => return self.subspaces(value, true),
            (4, Some(Split::Never)) => self.sequence(value),
            (depth @ (4 | 5), Some(Split::Items)) => {
                for item in value.into_items(self.text)? {
                    let item = if depth == 4 {
                        Value::new(Body::List(vec![item]), at)
                    } else {
                        item
                    };
                    let record = self.sequence(item).map_err(|error| error.at(place));
                    self.output.push(record, &self.context.options);
                }
                return Ok(());
            }
            _ => Err(Error::ambiguous(
                "the items of this list could be objects, or the multisets of one object",
                "pass --split items if they are objects, and --split never if not",
            )),
        };
        self.output.push(
            record.map_err(|error| error.at(place)),
            &self.context.options,
        );
        Ok(())
    }

    fn sequence(&mut self, value: Value) -> Result<Record> {
        let place = self.text.place(value.at);
        let (field, said) = self.described.take().unzip();
        let (mut matrices, mut sizes, mut ends) = (Vec::new(), Vec::new(), vec![0]);
        for multiset in value.into_items(self.text)? {
            let members = multiset.into_items(self.text)?;
            sizes.push(members.len());
            matrices.extend(members);
        }
        let is_other = |member: &&Value| {
            member.depth() > 2 || member.facts.parity_check || member.facts.subfield.is_some()
        };
        if let Some(list) = matrices.iter().find(is_other) {
            return Err(
                Error::invalid("expected the rows of a subspace").at(self.text.place(list.at))
            );
        }
        let (matrix, _) = self.stack(&matrices, field, &mut ends)?;
        for (member, rows) in matrices.iter().zip(ends.windows(2)) {
            if let Some(declared) = member.facts.declared.as_ref().filter(|_| matrix.rows() > 0) {
                declared.check(
                    &matrix.submatrix(rows[0]..rows[1], 0..matrix.columns()),
                    None,
                    &self.context.options,
                )?;
            }
        }
        let (mut members, mut ends) = (Members::default(), ends.into_iter().skip(1));
        for size in sizes {
            ends.by_ref()
                .take(size)
                .try_for_each(|rows| members.end_member(rows))?;
            members.end_multiset()?;
        }
        self.context
            .subspaces(matrix, members, said.unwrap_or_default(), place)
    }

    /// The field that the file and the options name, and whether a title only mentions it.
    #[inline]
    fn field(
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
    fn stack(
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
