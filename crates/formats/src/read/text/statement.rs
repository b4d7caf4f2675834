//! Statements: they give a row or a matrix, define a name, or are passed over like titles.

use super::Parser;
use super::brackets::gather;
use super::line::{assignment, has_any, listed, near};
use super::names::Meaning;
use super::script::{Script, Term, not_understood, touched};
use super::value::{Body, Span, Value};
use crate::error::{Error, Place, Result};

impl Parser<'_, '_> {
    /// Reads the statement that starts here.
    pub fn statement(&mut self) -> Result<()> {
        let may_cut = !self.reads_subspaces();
        let state = &mut *self.state;
        let was_cut = std::mem::take(&mut state.is_cut);
        let (span, is_cut) = gather(
            &mut state.lines,
            self.source,
            &mut state.at,
            &mut state.text,
            may_cut,
        )?;
        let (whole, place) = (
            &state.text.string[span.clone()],
            state.text.place(span.start),
        );
        let is_ended = whole.ends_with(';');
        let (name, generator, length) = assignment(whole).unwrap_or_default();
        state.is_sage = (length > 0)
            .then(|| !whole[..length].ends_with(":="))
            .or(state.is_sage);
        let (name, generator) = (name.to_owned(), generator.map(str::to_owned));
        // Grassl's tables say what `w` is after the last row.
        let text = whole[length..].trim_end_matches([';', ',', ' ', '\t']);
        let remark = text.contains('h').then(|| text.find("] where ")).flatten();
        let (text, remark) = text.split_at(remark.map_or(text.len(), |at| at + 1));
        let (remark, text) = (remark.trim().to_owned(), state.text.span(text));
        let has_list = !name.is_empty() && listed(near(&whole[length..]), 1).is_some();
        if !whole.trim_start().starts_with(['[', '(']) {
            self.name_block();
        }
        if has_list {
            self.make_room();
        }

        let state = &mut *self.state;
        let mut script = Script {
            text: &state.text,
            names: &state.names,
            queue: &state.queue,
            context: self.context,
            is_sage: state.is_sage,
            used: Default::default(),
            pieces: &mut state.pieces,
        };
        let term = script.evaluate(&state.text.string[text.clone()], 0);
        // A variable that went into a value, or into a fault, is no object of its own. Nor is an
        // earlier name of the same code.
        let mut used = script.used;
        match &term {
            Ok(Term::Other(_)) => used.clear(),
            Err(_) => used.iter().for_each(|&index| state.spoil(index)),
            Ok(Term::Value(value)) if !used.is_empty() => {
                let is_same = |index: &usize| matches!(&state.queue[*index].value, Ok(old) if old.is_like(value));
                used.extend((0..state.queue.len()).rev().take(16).filter(is_same));
            }
            _ => {}
        }
        used.into_iter()
            .for_each(|index| state.queue[index].is_used = true);
        if let Err(error) = &term {
            let name_in = touched(state.text.string[text.clone()].trim(), &state.names);
            name_in
                .and_then(|name| state.names.variables[name])
                .into_iter()
                .for_each(|index| state.spoil(index));
            generator
                .iter()
                .for_each(|name| state.names.define(name, Meaning::Unknown));
            self.fail_block(error.clone());
            self.state
                .block
                .iter_mut()
                .for_each(|block| block.name = Some(name.clone()).filter(|name| !name.is_empty()));
        }
        match term? {
            Term::Value(value) if is_cut || was_cut => self.end_part(value, is_cut)?,
            Term::Value(value) => self.end_value(value, name, is_ended)?,
            Term::Other(meaning) => {
                self.end_other(meaning, &name, generator, [span, text], place)?
            }
        }
        match remark.is_empty() {
            true => Ok(()),
            false => self.title(&remark, place),
        }
    }

    /// A row joins the rows above it. So does `G = [0 1]`, if it is in line with them.
    fn end_value(&mut self, value: Value, name: String, is_ended: bool) -> Result<()> {
        let name = Some(name).filter(|name| !name.is_empty());
        if !matches!(value.body, Body::Row(_)) || is_ended && name.is_some() {
            self.push_value(value, name);
            return Ok(());
        }
        let state = &*self.state;
        let column = |row: &Span| state.text.place(row.start).column;
        let is_in_line = |block: &super::queue::Block| {
            block.name.is_none()
                && block.value.rows().last().map(column) == value.rows().first().map(column)
        };
        if name.is_some() && !state.block.as_ref().is_some_and(is_in_line) {
            self.enqueue_block();
        }
        self.push_row(value, name)
    }

    /// The parts of a long list are built at once, before a factor at its end is seen.
    fn end_part(&mut self, value: Value, is_cut: bool) -> Result<()> {
        if value.facts.integers.is_some() && self.context.fields.flagged().is_none() {
            return Err(Error::ambiguous(
                "this factor names the field only after the first matrices were read",
                "pass --q",
            ));
        } else if value.depth() < 3 && !value.rows().is_empty() {
            return Err(Error::invalid("this list mixes rows with other items"));
        } else if value.depth() >= 3 {
            self.push_value(value, None);
        }
        self.flush();
        self.state.is_cut = is_cut;
        Ok(())
    }

    fn end_other(
        &mut self,
        meaning: Meaning,
        name: &str,
        generator: Option<String>,
        spans: [Span; 2],
        place: Place,
    ) -> Result<()> {
        let [whole, text] = spans.map(|span| self.state.text.string[span].trim().to_owned());
        if meaning == Meaning::Built {
            self.state.names.define_variable(name, None);
            return Ok(());
        } else if matches!(meaning, Meaning::Unknown | Meaning::Polynomial(_)) && !text.is_empty() {
            self.check_untouched(&whole)?;
            if listed(&text, 5).is_some() || name.is_empty() && text.starts_with(['[', '(', '{']) {
                return Err(not_understood(&text));
            }
        }
        if name.is_empty() || matches!(meaning, Meaning::Unknown | Meaning::Integer(_)) {
            self.title(whole.trim_end_matches(';'), place)?;
        }
        let element = match &meaning {
            Meaning::Field(field) => Meaning::Generator(field.clone()),
            _ => Meaning::Unknown,
        };
        let defined = (!name.is_empty() && !text.is_empty()).then_some((name, meaning));
        for (name, meaning) in generator
            .as_deref()
            .map(|name| (name, element))
            .into_iter()
            .chain(defined)
        {
            // The matrices that wait are read with the names as they were until now.
            let known = self
                .state
                .names
                .get(name)
                .filter(|&known| *known != meaning);
            if matches!(
                known,
                Some(
                    Meaning::Field(_)
                        | Meaning::Space(..)
                        | Meaning::Generator(_)
                        | Meaning::Element(..)
                )
            ) && !self.reads_subspaces()
            {
                self.flush();
            }
            self.state.names.define(name, meaning);
        }
        Ok(())
    }

    /// Refuses a line that is not understood if it does something with a matrix, and that matrix too.
    pub fn check_untouched(&mut self, line: &str) -> Result<()> {
        self.name_block();
        let Some(name) = touched(line, &self.state.names) else {
            return Ok(());
        };
        if let Some(index) = self.state.names.variables[name] {
            let at =
                |queued: &super::queue::Queued| queued.value.as_ref().ok().map(|value| value.at);
            let source = at(&self.state.queue[index]);
            self.state
                .queue
                .iter_mut()
                .for_each(|queued| queued.is_used |= source.is_some() && at(queued) == source);
        }
        let lower = line.to_lowercase().replace('_', "");
        let is_flag = has_any(&lower, "dual|kernel|nullspace|paritycheck|transpose");
        Err(match is_flag || line.ends_with(".T") {
            false => not_understood(line),
            true => Error::ambiguous(
                "this computes another matrix or code, but a script is not run",
                "delete the statement, or pass --parity-check or --transpose to do the same",
            ),
        })
    }
}
