//! The values of fields that are more than a number or a string.

use super::scanner::Scanner;
use crate::acting::Blocks;
use crate::error::{Error, Result};
use crate::limits::{self, MAX_COLUMNS};
use crate::read::source::Source;

pub(super) fn integers(scanner: &mut Scanner, limit: usize, what: &str) -> Result<Vec<u64>> {
    let mut all = Vec::new();
    scanner.array(|scanner| {
        if all.len() == limit {
            return Err(limits::exceeded(limit, what).at(scanner.place()));
        }
        scanner.integer().map(|value| all.push(value))
    })?;
    Ok(all)
}

pub(super) fn boolean(scanner: &mut Scanner) -> Result<bool> {
    let place = scanner.place();
    let mut is_next = |word: &str| {
        let found = (0..=word.len()).map(|offset| scanner.source.peek_at(offset));
        found
            .map_while(|byte| byte.filter(u8::is_ascii_alphanumeric))
            .eq(word.bytes())
    };
    let (is_true, is_false) = (is_next("true"), is_next("false"));
    if !is_true && !is_false {
        scanner.note(Error::invalid("expected true or false"), place);
    }
    scanner.skip(0).map(|()| is_true)
}

/// A name, or a list of scalars or matrices.
pub(super) fn group(scanner: &mut Scanner) -> Result<Blocks> {
    if scanner.token() == Some(b'"') {
        return scanner.text().map(Blocks::Name);
    }
    let (mut generators, mut room) = (Vec::new(), MAX_COLUMNS);
    let mut spend = |scanner: &mut Scanner, count: usize| {
        let left = room.checked_sub(count + 1);
        room = left.ok_or_else(|| {
            limits::exceeded(MAX_COLUMNS, "entries in generators").at(scanner.place())
        })?;
        Ok(())
    };
    scanner.array(|scanner| {
        let mut rows = Vec::new();
        if scanner.token() == Some(b'[') {
            scanner.array(|scanner| {
                rows.push(integers(scanner, MAX_COLUMNS, "columns")?);
                spend(scanner, rows[rows.len() - 1].len())
            })?;
        } else {
            rows.push(vec![scanner.integer()?]);
        }
        generators.push(rows);
        spend(scanner, 1)
    })?;
    Ok(Blocks::Generators(generators))
}

/// The generators that an option gives as JSON.
pub(crate) fn blocks(text: &str) -> Result<Blocks> {
    let mut scanner = Scanner {
        source: &mut Source::of_text(text),
        fault: None,
    };
    let blocks = group(&mut scanner);
    let rest = scanner.token().map(|_| scanner.unexpected("the end"));
    let checked = blocks.and_then(|blocks| scanner.fault.or(rest).map_or(Ok(blocks), Err));
    checked.map_err(|fault| {
        Error::new(
            fault.kind(),
            format_args!("in the generators {text}: {}", fault.message()),
        )
    })
}
