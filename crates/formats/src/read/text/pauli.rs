//! Stabilizers as Pauli strings, dense as `-XZZXI` or sparse as `X0*Z1*Z2*X3`.
//! This is their spelling; [`sparse`](super::sparse) makes the matrix.

use super::line::{has_any, words};
use crate::error::Error;
use crate::read::lines::has_word;

/// The calls that only wrap strings.
const WRAPPERS: &str = "PauliString PauliList Pauli SparsePauliOp StabilizerState StabilizerCode from_stabilizers from_stabilizer_list";

/// The X bit and the Z bit of a letter.
#[inline]
pub(super) fn bits(letter: u8) -> Option<u32> {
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
    has_any(&label, "logical|gauge|destab|observable|¯|xbar|zbar")
        || ["xl", "zl", "lx", "lz"].contains(&label.as_str())
}

pub(super) fn logical() -> Error {
    let help = "start their lines with #, or pass --kind additive to take them as generators";
    Error::ambiguous("these operators are said to be no stabilizers", help)
}

/// The strings of a line, each after its label and with its power of i, without quotes and brackets. Where all cells
/// of a table have one letter, they are one string.
pub(super) fn strings(line: &str) -> impl Iterator<Item = (&str, &str, u8)> + Clone {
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

pub(super) fn factors(string: &str) -> impl Iterator<Item = &str> + Clone {
    (string.split([' ', '\t', '*', '⊗', ',', ';', '"', '\'', '&', '|', '¦']))
        .filter(|factor| !factor.is_empty())
}

/// The letter and qubit of each factor in a text such as `X0Z1` or `X_{10}`.
pub(super) fn sparse_factors(mut text: &str, mut visit: impl FnMut(u32, u64)) -> Option<()> {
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
