//! The lines between the matrices: titles, headers and comments.

use super::likeness::{damaged_row, resembles};
use super::names::Names;
use super::title::Declared;
use super::value::{Body, Value};
use super::{Parser, description, script};
use crate::error::{Error, Place, Result};
use crate::read::lines::has_word;
use crate::{Format, Split};

impl Parser<'_, '_> {
    pub fn title(&mut self, whole: &str, place: Place) -> Result<()> {
        let (title, state) = (whole.trim(), &mut *self.state);
        if title.len() > 3
            && title.bytes().all(|letter| b"IXYZ".contains(&letter))
            && title.contains(['Y', 'Z'])
        {
            return Err(Error::syntax(
                "this is a Pauli string, but the file began with a matrix",
            ));
        }
        let row = state
            .block
            .as_ref()
            .and_then(|block| block.value.rows().last());
        let row = row.map(|row| &state.text.string[row.clone()]);
        let new = Declared::of(title, place);
        let is_equation = new.modulus.is_some() && !title.starts_with(char::is_numeric);
        let above = state
            .block
            .as_ref()
            .and_then(|block| block.value.facts.declared.as_ref());
        let is_repeated = above.is_some_and(|above| above.heading.as_deref() == Some(whole));
        let is_labelled = title.contains([':', '=']);
        let operators = ['^', '*', '+', '|', '⊗', '\'', '·'];
        let is_operator = (title.starts_with(operators) != title.ends_with(operators))
            && !title
                .split(' ')
                .any(|word| word.len() > 3 && has_word(word) && word != "^\\top");
        if !is_equation
            && resembles(
                self.format,
                title,
                row.unwrap_or(&state.last_row),
                row.is_none() || is_repeated,
            )
            && (row.is_some() || !is_labelled && !state.last_row.is_empty())
        {
            return Err(damaged_row());
        } else if is_operator || title.starts_with(".T") {
            state
                .queue
                .iter_mut()
                .rev()
                .take(usize::from(row.is_none()))
                .for_each(|last| last.is_used = true);
            return Err(script::not_understood(title));
        }
        // A sentence may go on below its matrix.
        let start = title.trim_start_matches([',', ' ']);
        let goes_on = ["where", "with ", "over ", "\\in "]
            .iter()
            .any(|word| start.starts_with(word));
        if let Some(block) = state.block.as_mut().filter(|_| goes_on) {
            block.value.facts.declared.get_or_insert_default().add(new);
            self.end_block();
            return Ok(());
        }
        if self.format == Format::Pauli {
            self.count_lists(title);
        }
        self.end_block();
        if new.is_header
            && !(new.is_step && self.state.declared.as_ref().is_some_and(|old| old.is_step))
        {
            self.end_header();
        }
        let state = &mut *self.state;
        if !std::mem::replace(&mut state.is_declared_anew, true) {
            let general = state.declared.take().filter(|old| old.is_general);
            state.declared = general.map(|old| Declared {
                mentions_stabilizer: false,
                doubt: None,
                ..old
            });
        }
        let declared = state.declared.get_or_insert_default();
        declared.add(new);
        declared.heading = (!title.contains('=')).then(|| whole.to_owned());
        state.above = (!is_equation).then(|| (title.to_owned(), place, true));
        Ok(())
    }

    /// Ends a header that no matrix followed. Magma prints the zero code so.
    fn end_header(&mut self) {
        let Some(header) = self.state.declared.take_if(|said| said.is_header) else {
            return;
        };
        let place = header.place;
        if header.dimension == Some(0) && !header.is_quantum {
            self.state.declared = Some(header);
            let at = self.state.text.push("", place).unwrap_or_default().start;
            self.push_value(Value::new(Body::Matrix(Vec::new()), at), None);
        } else if header.is_step || self.state.names.variables.is_empty() {
            let error = Error::invalid("no matrix follows this line");
            self.enqueue(
                Err(error
                    .with_help("print all entries of the generator matrix")
                    .at(place)),
                None,
            );
            self.flush_unless_needed();
        }
    }

    /// At the end of the input, or at the description of another object.
    pub fn end_of_objects(&mut self) {
        if let Some(error) = self.state.lines.unclosed_comment() {
            self.fail_block(error);
        }
        self.enqueue_block();
        self.end_header();
        self.flush();
        let (state, options) = (&mut *self.state, &self.context.options);
        state.output.release(options);
        if let Some((_, said, place)) = state.described.take() {
            let error = Error::invalid("no matrix follows this description");
            state
                .output
                .push(Err(error.at(place).named(said.name)), options);
        }
        let late = state.declared.take().filter(|_| state.is_declared_anew);
        if let Some((
            Declared {
                modulus: Some(modulus),
                place,
                ..
            },
            field,
        )) = late.zip(state.output.field.take())
            && modulus.len() > 2
            && self
                .context
                .fields
                .named(field.order().into(), Some(&modulus))
                .is_ok_and(|named| named != field)
        {
            let error = Error::ambiguous(
                "this modulus comes after the matrix that it may be meant for",
                "pass --modulus",
            );
            state.output.push(Err(error.at(place)), options);
        }
    }

    pub fn comment(&mut self) -> Result<()> {
        let place = self.state.lines.line.place;
        let comment = std::mem::take(&mut self.state.lines.line.comment);
        if let Some(json) = description(&comment) {
            self.end_of_objects();
            self.state.names = Names::default();
            let (field, said) = crate::read::json::description(json, self.context)?;
            self.state.described = Some((field, said, place));
            return Ok(());
        }
        let heading = comment.replace(|c: char| c.is_ascii_digit(), "");
        let rows = self
            .state
            .block
            .as_ref()
            .map(|block| block.value.rows().len());
        match (rows, self.context.options.split) {
            (None, _) => self.state.heading = heading,
            (_, Some(Split::Comments)) => self.end_block(),
            (Some(1), _) => self.state.heading.clear(),
            (_, None) if heading == self.state.heading && heading.contains(char::is_alphabetic) => {
                return Err(Error::ambiguous(
                    "this comment is like the one above the rows, so it may start another matrix",
                    "pass --split comments if it does, and --split blank-lines if not",
                ));
            }
            _ => {}
        }
        Ok(())
    }
}
