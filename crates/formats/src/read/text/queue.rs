//! The matrices that have been read but not yet built.

use super::brackets::LIST_LENGTH;
use super::build::Builder;
use super::likeness::{damaged_row, resembles};
use super::value::{Body, PIECES_IN_VALUE, Value};
use super::{Parser, State};
use crate::error::{Error, Place, Result};
use crate::limits::{self, MAX_ROWS};
use crate::{Kind, Split};

/// Rows on consecutive lines.
pub(super) struct Block {
    pub value: Value,
    pub name: Option<String>,
    pub fault: Option<Error>,
    /// An empty row of a table, after the last row so far.
    gap: Option<Place>,
}

pub(super) struct Queued {
    pub value: Result<Value>,
    name: Option<String>,
    /// A variable that went into another value is no object of its own.
    pub is_used: bool,
}

impl State {
    /// After a fault, neither a variable nor what was made from the same rows is an object.
    pub(super) fn spoil(&mut self, index: usize) {
        let at = |queued: &Queued| queued.value.as_ref().ok().map(|value| value.at);
        let source = at(&self.queue[index]);
        self.queue
            .iter_mut()
            .rev()
            .take(2 * LIST_LENGTH)
            .for_each(|queued| queued.is_used |= source.is_some() && at(queued) == source);
    }

    /// Gives a new value what the lines above it have declared.
    #[inline]
    fn introduce(&mut self, value: &mut Value) {
        if let Some(declared) = self.declared.take() {
            self.declared = Some(declared.lasting());
            value.facts.declared.get_or_insert(Box::new(declared));
        }
        self.is_declared_anew = false;
    }

    #[inline]
    fn block(&mut self, at: usize) -> &mut Block {
        if self.block.is_none() {
            let mut value = Value::new(Body::Matrix(Vec::with_capacity(16)), at);
            self.introduce(&mut value);
            self.block = Some(Block {
                value,
                name: None,
                fault: None,
                gap: None,
            });
        }
        self.block.as_mut().expect("there is a block")
    }
}

impl Parser<'_, '_> {
    pub fn reads_subspaces(&self) -> bool {
        let described = self.state.described.as_ref().and_then(|found| found.1.kind);
        described.or(self.context.options.kind) == Some(Kind::Subspaces)
    }

    #[inline]
    pub fn push_row(&mut self, row: Value, name: Option<String>) -> Result<()> {
        let state = &mut *self.state;
        state.pieces += 1;
        limits::at_most(state.pieces as u64, MAX_ROWS, "rows and lists")?;
        let text = &state.text.string[row.rows()[0].clone()];
        let is_apart = |above: &(String, Place, bool)| !above.2 && above.0.contains([':', '=']);
        let above = state
            .above
            .take()
            .filter(|above| !is_apart(above) && resembles(self.format, &above.0, text, true));
        let above = above.map(|(_, place, touches)| (damaged_row().at(place), touches));
        let (at, mut fault) = (row.at, None);
        match above {
            Some((error, false)) => self.enqueue(Err(error), None),
            above => fault = above.map(|above| above.0),
        }
        let state = &mut *self.state;
        state.block(at);
        let block = state.block.as_mut().expect("there is a block");
        let gap = block.gap.take().map(|gap| {
            let help = "pass --split blank-lines if it ends one, and --split never if not";
            Error::ambiguous("this line could end a matrix, or lie inside one", help).at(gap)
        });
        block.fault = block.fault.take().or(fault).or(gap);
        block.name = block.name.take().or(name);
        block.value.push_row(row, &state.text)
    }

    /// A blank line ends a block. Spreadsheets, though, also have empty rows inside a table: with
    /// their separators, or below the first row as if that were a heading. And so may a ruler.
    pub fn blank_line(&mut self) {
        let (split, is_open) = (self.context.options.split, !self.reads_subspaces());
        let state = &mut *self.state;
        state
            .above
            .iter_mut()
            .for_each(|above| above.2 &= split == Some(Split::Never));
        let line = &state.lines.line;
        let is_cells =
            !line.text.is_empty() && line.text.bytes().all(|byte| b",;\t \"".contains(&byte));
        let is_table = |value: &Value| {
            let has_cells = |row: &super::value::Span| {
                state.text.string[row.clone()].contains([',', ';', '\t'])
            };
            value.facts.bare
                && (is_cells || value.rows().len() == 1)
                && value.rows().last().is_some_and(has_cells)
        };
        let is_ruler = line.text.contains("---");
        match &mut state.block {
            _ if split == Some(Split::Never) || state.open_lists > 0 => {}
            Some(block) if split.is_none() && is_open && (is_ruler || is_table(&block.value)) => {
                _ = block.gap.get_or_insert(line.place)
            }
            _ => self.end_block(),
        }
    }

    /// Fails the current matrix, and with it the rows that still follow.
    pub fn fail_block(&mut self, error: Error) {
        self.state.block(0).fault.get_or_insert(error);
    }

    #[inline]
    pub fn end_block(&mut self) {
        if self.enqueue_block() {
            self.flush_unless_needed();
        }
    }

    /// Makes the name of the current block known, before a line that may use it.
    pub fn name_block(&mut self) {
        if self
            .state
            .block
            .as_ref()
            .is_some_and(|block| block.name.is_some())
        {
            self.enqueue_block();
        }
    }

    #[inline]
    pub fn enqueue_block(&mut self) -> bool {
        let Some(Block {
            mut value,
            name,
            fault,
            ..
        }) = self.state.block.take()
        else {
            return false;
        };
        if let Some(row) = value.rows().last() {
            self.state
                .last_row
                .replace_range(.., &self.state.text.string[row.clone()]);
        }
        if let (Some(_), [row]) = (&name, value.rows()) {
            value.body = Body::Row(row.clone());
        }
        if let (Body::Matrix(rows), false) = (&mut value.body, self.state.queue.is_empty()) {
            rows.shrink_to_fit();
        }
        self.enqueue(fault.map_or(Ok(value), Err), name);
        true
    }

    pub fn push_value(&mut self, mut value: Value, name: Option<String>) {
        self.enqueue_block();
        self.state.introduce(&mut value);
        self.state.above = None;
        self.enqueue(Ok(value), name);
        self.flush_unless_needed();
    }

    pub fn enqueue(&mut self, value: Result<Value>, name: Option<String>) {
        let follows_error = self
            .state
            .queue
            .last()
            .is_some_and(|last| last.value.is_err());
        if value.is_err() && follows_error && self.reads_subspaces() {
            return;
        }
        let state = &mut *self.state;
        if let Some(name) = &name {
            state.names.define_variable(name, Some(state.queue.len()));
        }
        state.pieces += PIECES_IN_VALUE;
        state.queue.push(Queued {
            value,
            name,
            is_used: false,
        });
    }

    /// Variables wait for the statements that may use them, and subspaces for the other members. An
    /// object under one of our own descriptions is whole as it stands.
    #[inline]
    pub fn flush_unless_needed(&mut self) {
        let (queue, is_described) = (&self.state.queue, self.state.described.is_some());
        let is_needed = match (self.reads_subspaces(), &queue[..]) {
            (
                true,
                [
                    Queued {
                        value: Ok(value),
                        name,
                        ..
                    },
                ],
            ) if name.is_none() || is_described => value.depth() < 3,
            (true, _) => true,
            (false, _) => {
                !is_described
                    && queue.len() < 2 * LIST_LENGTH
                    && queue.iter().any(|q| q.name.is_some())
            }
        };
        if !is_needed {
            self.flush();
        }
    }

    /// Before a statement with a matrix of its own, which is unlikely to use an earlier one.
    pub fn make_room(&mut self) {
        let queue = &self.state.queue;
        let is_row = |queued: &Queued| {
            matches!(
                queued.value,
                Ok(Value {
                    body: Body::Row(_),
                    ..
                })
            )
        };
        let is_large = queue.len() >= LIST_LENGTH || self.state.text.string.len() > 1 << 24;
        if is_large && !self.reads_subspaces() && !queue.last().is_some_and(is_row) {
            self.flush();
        }
    }

    /// Builds everything in the queue.
    pub fn flush(&mut self) {
        self.enqueue_block();
        let reads_subspaces = self.reads_subspaces();
        let state = &mut *self.state;
        for name in state.queue.iter().filter_map(|queued| queued.name.as_ref()) {
            state
                .names
                .variables
                .entry(name.clone())
                .and_modify(|index| *index = None);
        }
        let described = state.described.take_if(|_| !state.queue.is_empty());
        let mut builder = Builder {
            context: self.context,
            names: &state.names,
            text: &state.text,
            format: self.format,
            entries: &mut state.entries,
            described: described.map(|(field, said, _)| (field, said)),
            output: &mut state.output,
        };
        let unused = state.queue.drain(..).filter(|queued| !queued.is_used);
        builder.build(&mut unused.map(|queued| queued.value), reads_subspaces);
        state.pieces = 0;
    }
}
