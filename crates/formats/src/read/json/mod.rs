//! JSON: one object, an array of objects, or one object on each line.

mod object;
mod scanner;
mod values;

use projcanon::{Element, Field};

use super::assembly::{Context, Description};
use super::source::Source;
use crate::Record;
use crate::error::{Error, Result};
use object::Draft;
use scanner::Scanner;
pub(crate) use values::blocks;

#[derive(Clone, Copy, Default, PartialEq)]
enum Position {
    #[default]
    Outside,
    ArrayStart,
    AfterComma,
    AfterItem,
}

#[derive(Default)]
pub(crate) struct JsonReader {
    position: Position,
    /// The memory for an object's entries, kept for the next.
    entries: Vec<Element>,
}

impl JsonReader {
    pub fn next(&mut self, source: &mut Source, context: &mut Context) -> Option<Result<Record>> {
        let mut scanner = Scanner {
            source,
            fault: None,
        };
        loop {
            self.position = match (self.position, scanner.token()) {
                (Position::Outside, None) => return None,
                (Position::Outside, Some(b'[')) => Position::ArrayStart,
                (Position::Outside, Some(b',')) => Position::Outside,
                (Position::AfterItem, Some(b',')) => Position::AfterComma,
                (Position::Outside, _) => break,
                (_, Some(b']')) => Position::Outside,
                (Position::AfterItem, _) | (_, None) => {
                    let error = scanner.unexpected("`,` or `]`");
                    self.recover(&mut scanner);
                    return Some(Err(error));
                }
                _ => {
                    self.position = Position::AfterItem;
                    break;
                }
            };
            scanner.source.advance(1);
        }
        let place = scanner.place();
        let mut draft = Draft::new(&mut self.entries);
        let scanned = match scanner.token() {
            Some(b'{') => draft.scan(&mut scanner, true),
            _ => Err(scanner.unexpected("an object")),
        };
        Some(match (scanned, scanner.fault.take()) {
            (Ok(()), None) => draft.finish(context, place),
            (Ok(()), Some(fault)) => Err(fault.named(draft.said.name)),
            (Err(error), _) => {
                let error = error.named(draft.said.name);
                if scanner.source.place() == place && scanner.source.peek() != Some(0) {
                    scanner.source.next_byte();
                }
                self.recover(&mut scanner);
                Err(error)
            }
        })
    }

    /// After broken syntax, goes on at the next brace in an array, and otherwise at the next line
    /// that starts with one, or at one after null bytes.
    fn recover(&mut self, scanner: &mut Scanner) {
        let in_array = self.position != Position::Outside;
        let mut last = None;
        while let Some(byte) = scanner.source.peek() {
            if byte == b'{' && (in_array || scanner.source.place().column == 1 || last == Some(0)) {
                if in_array {
                    self.position = Position::AfterComma;
                }
                return;
            }
            last = scanner.source.next_byte();
        }
        self.position = Position::Outside;
    }
}

/// An object without its rows, as the writers put it in a comment above them.
pub(crate) fn description(text: &str, context: &mut Context) -> Result<(Field, Description)> {
    let mut scanner = Scanner {
        source: &mut Source::of_text(text),
        fault: None,
    };
    let mut entries = Vec::new();
    let mut draft = Draft::new(&mut entries);
    let scanned = draft.scan(&mut scanner, false);
    if let Some(fault) = scanned.err().or(scanner.fault) {
        let message = format_args!("this description is damaged: {}", fault.message());
        return Err(Error::new(fault.kind(), message));
    }
    Ok((draft.field(context)?, draft.said))
}
