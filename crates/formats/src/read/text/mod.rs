//! Matrices and Pauli strings as people type them, and as programs print them.
//!
//! Every token is consumed by a rule, is in a comment, or is in a line that cannot be data. Lines are
//! [cleaned](clean) and [classified](line). Rows gather into a block, and a [statement] is evaluated
//! as a whole. Both wait in a [queue] while a later statement could still refer to them, are then
//! [built](build), and are checked against what their [titles](title) declare.

mod brackets;
mod build;
mod clean;
mod columns;
mod element;
mod functions;
mod latex;
mod likeness;
mod line;
mod list;
mod names;
mod output;
mod pauli;
mod prose;
mod queue;
mod row;
mod script;
mod sparse;
mod stack;
mod statement;
mod survey;
mod table;
mod title;
mod value;

use projcanon::{Element, Field};

use super::assembly::{Context, Description};
use super::source::Source;
use crate::error::{Error, Place, Result};
use crate::{Format, Record};
use clean::CleanLines;
use line::{Class, classify, listed};
use names::Names;
pub(crate) use pauli::is_pauli;
use queue::{Block, Queued};
pub(crate) use survey::{detect, is_data};
use title::{Declared, parameters};
use value::{Body, Text, Value};

/// The JSON in a comment that our writers put above an object.
pub(crate) fn description(comment: &str) -> Option<&str> {
    let json = comment
        .trim_start_matches(['#', '/', ' '])
        .strip_prefix("projcanon ")?;
    json.starts_with('{').then_some(json)
}

pub(crate) struct TextReader {
    format: Format,
    state: State,
}

#[derive(Default)]
struct State {
    lines: CleanLines,
    /// How much of the line has been read.
    at: usize,
    names: Names,
    /// Whether the last assignment was `=` and not `:=`.
    is_sage: Option<bool>,
    /// The text of the block and the queue, and the number of rows and lists in them.
    text: Text,
    pieces: usize,
    block: Option<Block>,
    queue: Vec<Queued>,
    /// Whether the line goes on with a list that was cut into parts.
    is_cut: bool,
    /// The brackets that are open around Pauli strings.
    open_lists: usize,
    /// What the titles say, and whether one has come since the last matrix.
    declared: Option<Declared>,
    is_declared_anew: bool,
    /// The last title, and whether it would touch a row here; and the last row.
    above: Option<(String, Place, bool)>,
    last_row: String,
    /// The last comment outside a block, without its digits.
    heading: String,
    described: Option<(Field, Description, Place)>,
    entries: Vec<Element>,
    output: output::Output,
}

struct Parser<'p, 'a> {
    format: Format,
    state: &'p mut State,
    source: &'p mut Source<'a>,
    context: &'p mut Context,
}

impl TextReader {
    pub fn new(format: Format) -> TextReader {
        TextReader {
            format,
            state: State::default(),
        }
    }

    pub fn next(&mut self, source: &mut Source, context: &mut Context) -> Option<Result<Record>> {
        let (format, state) = (self.format, &mut self.state);
        let mut parser = Parser {
            format,
            state,
            source,
            context,
        };
        while parser.state.output.ready.is_empty() {
            let state = &mut *parser.state;
            if state.block.is_none() && state.queue.is_empty() {
                state.text.clear();
            }
            let rest = state.lines.line.text.get(state.at..).unwrap_or_default();
            let rest = rest.trim_start_matches([' ', '\t', ';']);
            state.at = if rest.is_empty() {
                0
            } else {
                state.lines.line.text.len() - rest.len()
            };
            if rest.is_empty() && !state.lines.advance(parser.source) {
                parser.end_of_objects();
                break;
            }
            let place = parser.state.lines.line.place;
            if let Err(error) = parser.step() {
                parser.state.at = usize::MAX;
                parser.fail_block(error.at(place));
            }
        }
        self.state.output.ready.pop_front()
    }

    pub fn has_ready(&self) -> bool {
        !self.state.output.ready.is_empty()
    }
}

impl Parser<'_, '_> {
    /// Reads the rest of the line, or the next statement.
    #[inline]
    fn step(&mut self) -> Result<()> {
        let state = &mut *self.state;
        let (line, at) = (&mut state.lines.line, state.at);
        let (rest, place) = (line.text[at..].trim_ascii_end(), line.place);
        if let Some(fault) = line.fault.take() {
            self.fail_block(fault);
            return Ok(());
        } else if rest.is_empty() && !line.comment.is_empty() {
            return self.comment();
        } else if rest == latex::START {
            state.above = None;
            if state
                .block
                .as_ref()
                .is_some_and(|block| !block.value.rows().is_empty())
            {
                self.end_block();
            }
            self.state.at = usize::MAX;
            return Ok(());
        }
        let is_bare_title = |found: title::Parameters| {
            let ([n, k], q) = (found.sizes, self.context.options.q.unwrap_or(2));
            let is_unknown = state
                .declared
                .as_ref()
                .is_none_or(|said| said.mentioned.is_none())
                && state.names.ambient_field(None) == Ok(None);
            let is_first =
                state.block.is_none() && state.queue.is_empty() && state.described.is_none();
            let is_plain =
                self.context.options.integers.is_none() && self.format != Format::Supports;
            let fits = if found.is_quantum {
                q == 2
            } else {
                n >= Some(q.max(5).into()) && k > Some(0)
            };
            found.rest.is_empty() && k <= n && fits && is_first && is_unknown && is_plain
        };
        let is_string = self.format == Format::Pauli && pauli::is_bare(rest);
        let is_header = parameters(rest).is_some_and(is_bare_title);
        let mut class = if is_string {
            Class::Row
        } else if is_header {
            Class::Title
        } else {
            classify(rest, |name| state.names.is_element(name))
        };
        if self.format == Format::Pauli
            && !is_string
            && !matches!(class, Class::Blank | Class::Decoration)
        {
            class = if pauli::is_data(rest.trim()) {
                Class::Row
            } else {
                Class::Title
            };
        }
        state.at = if class == Class::Statement {
            at + rest.len() - rest.trim_start().len()
        } else {
            usize::MAX
        };
        match class {
            Class::Blank => self.blank_line(),
            Class::Decoration => {}
            Class::Row if rest == "\0" => {
                return Err(Error::syntax("this line has a null byte, so data was lost"));
            }
            Class::Row => {
                let span = state.text.push(rest, place)?;
                let mut row = Value::new(Body::Row(span.clone()), span.start);
                row.facts.bare = true;
                if self.format == Format::Pauli {
                    return self.pauli_row(row);
                }
                self.push_row(row, None)?;
            }
            Class::Statement => self.statement()?,
            Class::Title => {
                // A label may stand before a matrix in brackets.
                let length = listed(rest, usize::MAX).filter(|_| self.format != Format::Pauli);
                let title = rest[..length.unwrap_or(rest.len())].to_owned();
                if length.is_some()
                    && !title.trim_end().ends_with([':', '='])
                    && title.trim() != "return"
                {
                    return Err(script::not_understood(rest));
                }
                state.at = length.map_or(usize::MAX, |length| at + length);
                self.check_untouched(title.trim())?;
                self.title(&title, place)?;
                self.state
                    .declared
                    .iter_mut()
                    .for_each(|said| said.is_header |= is_header);
            }
        }
        Ok(())
    }

    /// A list of Pauli strings is a code, and its label is a title.
    fn pauli_row(&mut self, row: Value) -> Result<()> {
        let line = &self.state.text.string[row.rows()[0].clone()];
        if pauli::is_bare(line) || !line.contains(['[', ']', '<', '⟨', '{']) {
            return self.push_row(row, None);
        }
        let line = line.to_owned();
        let (label, list) = line.split_at(line.find(['[', '<', '⟨']).unwrap_or(0));
        if label.contains([':', '=']) && pauli::is_list(list) {
            self.title(label, self.state.text.place(row.at))?;
            self.state.above = None;
        }
        self.push_row(row, None)?;
        let was_open = self.state.open_lists > 0;
        self.count_lists(&line);
        let is_list = was_open || pauli::is_list(&line);
        if is_list && self.state.open_lists == 0 && line.contains([']', '>', '⟩']) {
            self.end_block();
        }
        Ok(())
    }

    fn count_lists(&mut self, line: &str) {
        let open = self.state.open_lists + line.matches('[').count();
        self.state.open_lists = open.saturating_sub(line.matches(']').count());
    }
}
