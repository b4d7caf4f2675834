//! Stabilizers as Pauli strings, dense as `-XZZXI` or sparse as `X0*Z1*Z2*X3`, and rows as supports.

use projcanon::{Field, Matrix};

use super::line::words;
use super::value::Text;
use crate::Options;
use crate::error::{Error, Result, quoted};
use crate::limits::{self, MAX_COLUMNS, MAX_ENTRIES};
use crate::read::lines::has_word;

/// The calls that only wrap strings.
const WRAPPERS: &str = "PauliString PauliList Pauli SparsePauliOp StabilizerState StabilizerCode from_stabilizers from_stabilizer_list";

/// The X bit and the Z bit of a letter.
#[inline]
fn bits(letter: u8) -> Option<u32> {
    match letter.to_ascii_uppercase() {
        b'I' | b'_' | b'.' => Some(0),
        b'X' => Some(1),
        b'Z' => Some(2),
        b'Y' => Some(3),
        _ => None,
    }
}

#[inline]
pub(super) fn is_bare(word: &str) -> bool {
    !word.is_empty()
        && word
            .bytes()
            .all(|letter| matches!(letter, b'I' | b'X' | b'Y' | b'Z' | b'_'))
}

/// Whether a label or title is that of operators which are no stabilizers.
pub(super) fn is_logical(label: &str) -> bool {
    let label = label
        .to_lowercase()
        .replace(|c: char| !c.is_alphabetic() && c != '¯', "");
    [
        "logical",
        "gauge",
        "destab",
        "observable",
        "¯",
        "xbar",
        "zbar",
    ]
    .iter()
    .any(|word| label.contains(word))
        || ["xl", "zl", "lx", "lz"].contains(&label.as_str())
}

pub(super) fn logical() -> Error {
    let help = "start their lines with #, or pass --kind additive to take them as generators";
    Error::ambiguous("these operators are said to be no stabilizers", help)
}

/// The strings of a line, each after its label and with its power of i, without quotes and brackets. Where all cells
/// of a table have one letter, they are one string.
fn strings(line: &str) -> impl Iterator<Item = (&str, &str, u8)> + Clone {
    // Qiskit prints these after the stabilizers.
    let ends = ["Destabilizer = ['", "coeffs=["].map(|word| {
        line.find(word)
            .filter(|_| line.contains("Stabilizer = ['") || word.starts_with('c'))
    });
    let line = &line[..ends[0].or(ends[1]).unwrap_or(line.len())];
    let cells = line
        .split([',', ';', '&'])
        .map(|cell| cell.rsplit(['=', ':']).next().unwrap_or(cell));
    let is_cell = |cell: &str| cell.trim_matches(|c| " \"'[]()¦".contains(c)).len() <= 1;
    let one_string = cells.clone().skip(1).all(is_cell)
        && cells.take(1).all(|cell| {
            is_cell(cell)
                || !is_bare(cell.trim_matches(|c| " \"'[+-".contains(c)))
                    && !cell.contains(['"', '\'', '*'])
        });
    let items = line.split(move |c| !one_string && matches!(c, ',' | ';' | '&'));
    let strings = items.map(|item| {
        let (mut label, mut string) = item
            .rsplit_once(['=', ':'])
            .filter(|parts| is_label(parts.0, parts.1))
            .unwrap_or(("", item));
        loop {
            string = string.trim_matches(|c| " \t\"'[](){}<>⟨⟩,;&|".contains(c));
            let (first, rest) = string
                .split_once([' ', '\t', '(', ',', '&'])
                .unwrap_or_default();
            let is_wrapper = first
                .rsplit('.')
                .next()
                .is_some_and(|name| WRAPPERS.split(' ').any(|known| known == name));
            let stem = first.trim_end_matches(|c: char| c.is_ascii_digit() || "_.)".contains(c));
            let is_numbered =
                stem.len() < first.len() && ["g", "G", "s", "S", "M", "K"].contains(&stem);
            let is_number = stem.is_empty()
                && first.starts_with(char::is_numeric)
                && (first.ends_with(['.', ')']) || rest.trim().len() > 1 && is_bare(rest.trim()));
            if !is_wrapper && !(label.is_empty() && (is_numbered || is_number)) {
                break;
            }
            (label, string) = (if is_wrapper { label } else { first }, rest);
        }
        let phase = 2 * u8::from(string.starts_with('-'));
        let string = string
            .strip_prefix(['+', '-'])
            .map_or(string, |rest| rest.strip_prefix("1 ").unwrap_or(rest))
            .trim_start();
        match string
            .strip_prefix('i')
            .filter(|rest| rest.contains(char::is_uppercase))
        {
            Some(rest) => (label, rest, phase + 1),
            None => (label, string, phase),
        }
    });
    strings.filter(|found| !found.1.is_empty())
}

/// Whether the text before a colon names the string after it, and is no part of it.
fn is_label(label: &str, string: &str) -> bool {
    let words = || factors(label).map(|word| word.trim_matches(['[', '(', '+', '-']));
    let is_sparse = |word: &str| word.len() > 1 && sparse_factors(word, |_, _| ()).is_some();
    let is_string = |word: &str| {
        word.len() > 2 && is_bare(word)
            || is_sparse(word) && (string.contains(char::is_numeric) || string.trim().is_empty())
    };
    !words().last().is_some_and(is_string)
        && words()
            .filter(|word| is_bare(word) || is_sparse(word))
            .count()
            < 2
}

fn factors(string: &str) -> impl Iterator<Item = &str> + Clone {
    (string.split([' ', '\t', '*', '⊗', ',', ';', '"', '\'', '&', '|', '¦']))
        .filter(|factor| !factor.is_empty())
}

/// The letter and qubit of each factor in a text such as `X0Z1` or `X_{10}`.
fn sparse_factors(mut text: &str, mut visit: impl FnMut(u32, u64)) -> Option<()> {
    while let Some(letter) = text.bytes().next() {
        let bits = bits(letter).filter(|_| letter.is_ascii_uppercase())?;
        let rest = text[1..].trim_start_matches(['_', '{']);
        let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        visit(
            bits,
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))?,
        );
        text = rest.trim_start_matches('}');
    }
    Some(())
}

/// Whether a line is Pauli strings beyond doubt: `x1 x2`, `1 . 1` and `z` are not.
#[inline]
pub(crate) fn is_pauli(line: &str) -> bool {
    let is_factor = |factor: &str| {
        factor.bytes().all(|letter| bits(letter).is_some())
            || sparse_factors(factor, |_, _| ()).is_some()
    };
    let all = || strings(line).flat_map(|found| factors(found.1));
    is_bare(line) && !line.starts_with('_')
        || all().all(is_factor)
            && all().any(|factor| factor.contains(char::is_uppercase) || has_word(factor))
}

/// Whether a line is a list of strings, and not one string with its letters in brackets.
pub(super) fn is_list(line: &str) -> bool {
    strings(line).nth(1).is_some()
        || strings(line).any(|found| !found.1.contains(',') && line.contains(['"', '\'']))
}

/// Among Pauli strings, a line is data if it is more like them than not, quotes one, or is a row.
pub(super) fn is_data(line: &str) -> bool {
    let count = |test: fn(&char) -> bool| {
        strings(line)
            .flat_map(|found| found.1.chars())
            .filter(test)
            .count()
    };
    let is_row = line.contains('0') && line.bytes().all(|b| b"01 \t,;|[]".contains(&b));
    let is_quoted = || {
        line.split(['"', '\''])
            .skip(1)
            .step_by(2)
            .any(|text| text.len() > 1 && is_pauli(text))
    };
    is_bare(line)
        || is_pauli(line)
        || is_row
        || line.contains('\0')
        || line.ends_with('&') && line.contains(['X', 'Z'])
        || is_quoted()
        || count(|c| "IXYZ_".contains(*c)) > count(|c| c.is_alphabetic() && !"IXYZ".contains(*c))
}

/// Whether a title could be a string like those in `row`, with a label, a remark or a typing error.
pub(super) fn resembles(title: &str, row: &str) -> bool {
    let string = strings(row).next().unwrap_or_default().1;
    let length = factors(string).map(str::len).sum();
    let letters = |text: &str| text.matches(['I', 'X', 'Y', 'Z', '_']).count();
    let is_like = |word: &str| match string.contains(char::is_numeric) {
        true => sparse_factors(word, |_, _| ()).is_some() && word.len() > 1,
        false => {
            length > 1
                && (word.len() == length && 2 * letters(word) >= length
                    || word.len() == length && is_pauli(word))
        }
    };
    let is_spelled = words(title).count() == words(string).count() || words(title).count() == 1;
    let all = letters(title);
    title.split([' ', '*', ':', '=', ',']).any(is_like)
        || all > 2 && all == length
        || is_spelled && all > 0 && all + 1 == length
}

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
        let (is_sparse, mut length) = (string.contains(char::is_numeric), 0);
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
            let is_apart = string.contains([' ', '\t']) && !string.contains('⊗')
                || !is_sparse && string.contains(['*', ',', ';']);
            let is_group = if is_sparse {
                self.entries.len() > before + 1
            } else {
                factor.len() > 1
            };
            if is_group && factor.len() < string.len() && is_apart {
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
        let lists = line
            .split(']')
            .filter(|part| strings(part).any(|found| is_pauli(found.1)));
        if is_bare(line) {
            add(("", line, 0))?;
        } else if lists.count() > 1 && !line.contains("Destabilizer = ['") {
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
