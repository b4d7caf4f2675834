//! Matrices whose rows list what is not zero: Pauli strings and supports.

use projcanon::{Field, Matrix};

use super::pauli::{
    bits, factors, is_bare, is_logical, is_pauli, logical, sparse_factors, strings,
};
use super::value::Text;
use crate::Options;
use crate::error::{Error, Result, quoted};
use crate::limits::{self, MAX_COLUMNS, MAX_ENTRIES};

/// The entries other than zero of a matrix: in each row, their positions times four plus their bits.
#[derive(Default)]
struct Listing {
    entries: Vec<u32>,
    ends: Vec<usize>,
}

impl Listing {
    fn push(&mut self, position: u64, bits: u32) -> Result<()> {
        limits::at_most(self.entries.len() as u64, MAX_ENTRIES / 2, "listed entries")?;
        self.entries
            .push(4 * limits::at_most(position, MAX_COLUMNS, "columns")? as u32 + bits);
        Ok(())
    }

    /// The first position and the number of positions, where the text does not show them.
    fn range(&self, options: &Options, what: &str) -> Result<(usize, usize)> {
        let all = || self.entries.iter().map(|entry| *entry as usize / 4);
        let (least, last) = (all().min().unwrap_or(0), all().max().unwrap_or(0));
        let first = match (options.first_qubit, options.qubits) {
            (Some(first), _) => first,
            _ if least == 0 => 0,
            (None, Some(count)) if count == last => 1,
            _ => {
                return Err(Error::ambiguous(
                    format_args!("no row names {what} 0, so it may be idle or not exist"),
                    "pass --first-qubit 1, or --first-qubit 0",
                ));
            }
        };
        let length = options.qubits.unwrap_or((last + 1).saturating_sub(first));
        if !self.entries.is_empty() && (least < first || last - first >= length) {
            return Err(Error::invalid(format_args!(
                "the rows name {what}s {least} to {last}, but there are {length} from {first} on"
            )));
        }
        Ok((first, length))
    }

    fn matrix(
        &self,
        field: &Field,
        (first, length): (usize, usize),
        block: usize,
        listed: usize,
    ) -> Result<Matrix> {
        limits::expansion(self.ends.len(), length.saturating_mul(block), listed)?;
        let (mut matrix, mut start) = (Matrix::zero(field, self.ends.len(), block * length), 0);
        for (row, &end) in self.ends.iter().enumerate() {
            for &entry in &self.entries[std::mem::replace(&mut start, end)..end] {
                for part in (0..block).filter(|part| entry >> part & 1 == 1) {
                    let column = block * (entry as usize / 4 - first) + part;
                    matrix.set(row, column, matrix.get(row, column) ^ 1);
                }
            }
        }
        Ok(matrix)
    }

    /// Adds a string, and returns its length if it is dense.
    fn string(&mut self, string: &str, text: &Text) -> Result<Option<usize>> {
        let (is_sparse, mut length) = (string.bytes().any(|byte| byte.is_ascii_digit()), 0);
        for factor in factors(string) {
            let (before, mut pushed) = (self.entries.len(), Ok(()));
            if is_sparse {
                let parsed = sparse_factors(factor, |bits, qubit| {
                    pushed = pushed.clone().and(self.push(qubit, bits))
                });
                let fault = || {
                    Error::syntax(format_args!(
                        "{} is not a factor such as X3",
                        quoted(factor)
                    ))
                };
                parsed
                    .ok_or_else(fault)
                    .and(pushed)
                    .map_err(|error| text.blame(factor, error))?;
            }
            for (at, letter) in factor.bytes().enumerate().filter(|_| !is_sparse) {
                let fault = || text.blame(&factor[at..], Error::syntax("expected I, X, Y or Z"));
                if let bits @ 1.. = bits(letter).ok_or_else(fault)? {
                    self.push(length as u64, bits)?;
                }
                length += 1;
            }
            let is_apart = || {
                string.contains([' ', '\t']) && !string.contains('⊗')
                    || !is_sparse && string.contains(['*', ',', ';'])
            };
            let is_group = if is_sparse {
                self.entries.len() > before + 1
            } else {
                factor.len() > 1
            };
            if is_group && factor.len() < string.len() && is_apart() {
                let message =
                    "this could be one Pauli string with its letters in groups, or several";
                return Err(Error::ambiguous(
                    message,
                    "remove what is between the groups, or put commas between the strings",
                ));
            }
        }
        self.ends.push(self.entries.len());
        Ok((!is_sparse).then_some(length))
    }
}

/// The stabilizers in these lines, with X and Z of each qubit side by side, and their powers of i.
pub(super) fn stabilizers(
    lines: &[&str],
    text: &Text,
    options: &Options,
) -> Result<(Matrix, Vec<u8>)> {
    let mut phases = Vec::with_capacity(lines.len());
    let (mut listing, mut length, mut has) = (Listing::default(), None, [false; 2]);
    for &line in lines {
        let mut add = |(label, string, phase): (&str, &str, u8)| {
            phases.push(phase);
            let before = listing.entries.len();
            let found = listing.string(string, text);
            let fault = match found.map_err(|error| text.blame(string, error))? {
                _ if !label.is_empty() && is_logical(label) && options.kind.is_none() => logical(),
                Some(found) if *length.get_or_insert(found) != found => {
                    Error::invalid(format_args!(
                        "this string has {found} letters, but those before it have {}",
                        length.unwrap_or(0)
                    ))
                }
                found => {
                    has[usize::from(found.is_some())] |= listing.entries.len() > before;
                    return Ok(());
                }
            };
            Err(text.blame(string, fault))
        };
        let lists = || {
            line.split(']')
                .filter(|part| strings(part).any(|found| is_pauli(found.1)))
        };
        if is_bare(line) {
            add(("", line, 0))?;
        } else if lists().count() > 1 && !line.contains("Destabilizer = ['") {
            let error = Error::syntax("this line has several lists")
                .with_help("give each code's list a line of its own");
            return Err(text.blame(line, error));
        } else {
            strings(line).try_for_each(add)?;
        }
    }
    let range = match (has, length) {
        ([true, true], _) => {
            return Err(Error::invalid("dense and sparse Pauli strings are mixed"));
        }
        ([false, _], Some(length)) => (0, length),
        _ => listing.range(options, "qubit")?,
    };
    let listed = listing.entries.len() + length.unwrap_or(0) * lines.len();
    Ok((listing.matrix(&Field::binary(), range, 2, listed)?, phases))
}

/// The matrix of zeros and ones whose rows have their ones at these positions.
pub(super) fn supports(
    rows: &[&str],
    field: &Field,
    text: &Text,
    options: &Options,
) -> Result<Matrix> {
    let mut listing = Listing::default();
    for row in rows {
        let start = listing.entries.len();
        for word in row
            .split([' ', '\t', '\n', ',', ';', '&'])
            .filter(|word| !word.is_empty())
        {
            let position = crate::read::number::integer(word).and_then(|n| u64::try_from(n).ok());
            let fault = || {
                Error::syntax(format_args!(
                    "{} is not the number of a column",
                    quoted(word)
                ))
            };
            position
                .ok_or_else(fault)
                .and_then(|at| listing.push(at, 1))
                .map_err(|error| text.blame(word, error))?;
        }
        listing.entries[start..].sort_unstable();
        if let Some(pair) = listing.entries[start..]
            .windows(2)
            .find(|pair| pair[0] == pair[1])
        {
            return Err(text.blame(
                row,
                Error::invalid(format_args!("this row names column {} twice", pair[0] / 4)),
            ));
        }
        listing.ends.push(listing.entries.len());
    }
    listing.matrix(
        field,
        listing.range(options, "column")?,
        1,
        listing.entries.len(),
    )
}
