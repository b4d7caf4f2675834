//! What a line of a text is. It is a title only if it cannot be data.

use super::element::is_generator_name;
use super::latex::RULE;
use super::names::identifier;
use super::title::parameters;
use crate::read::lines::has_word;
use crate::read::number;

const LOOKAHEAD: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    /// Nothing, a spreadsheet's empty row, or a ruler.
    Blank,
    /// A ruler or label inside a matrix.
    Decoration,
    /// Entries without brackets.
    Row,
    /// A list in brackets, an assignment or a call.
    Statement,
    Title,
}

/// Whether a text has one of the words in a list with bars between them.
pub(super) fn has_any(text: &str, list: &str) -> bool {
    let has = |word: &[u8]| {
        text.as_bytes()
            .windows(word.len())
            .any(|part| part[0] == word[0] && part == word)
    };
    list.as_bytes().split(|&byte| byte == b'|').any(has)
}

/// The start of a text. Decisions look no further, so that a long line costs linear time.
#[inline]
pub(super) fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(LOOKAHEAD)]
}

/// `is_declared` tells the names that the text has given to elements.
#[inline]
pub(super) fn classify(whole: &str, is_declared: impl Fn(&str) -> bool) -> Class {
    let line = near(whole.trim_start()).trim_end();
    let only = |allowed: &str| whole.chars().all(|c| allowed.contains(c));
    let inner = line.trim_start_matches(['[', '(', ' ']);
    if line.starts_with(['0', '1'])
        && line
            .bytes()
            .all(|b| b.is_ascii_digit() || b" ,".contains(&b))
    {
        Class::Row
    } else if line.starts_with('[')
        && matches!(
            inner.as_bytes(),
            [b'0' | b'1', b' ' | b',' | b'*', ..] | [b'Z', b'(', ..]
        )
    {
        Class::Statement
    } else if only(",;\t \"")
        || only("-=_*~ ")
            && ["---", "===", "___", "***", "~~~"]
                .iter()
                .any(|r| line.contains(r))
    {
        Class::Blank
    } else if only("-+|:[] ") && line.contains("--") || line == "Echelonized basis:" {
        Class::Decoration
    } else if line.starts_with(['[', '(', '{']) || line.starts_with("\\[") {
        let is_titled = |rest: &str| {
            rest.contains(|c: char| c.is_alphabetic() || ":_".contains(c))
                && !rest.trim_start().starts_with(['*', ','])
        };
        let is_prose = words(line)
            .all(|word| has_word(word) && !is_entry(word) && word.chars().all(char::is_alphabetic))
            && has_word(line)
            && line.ends_with([')', ']'])
            && !line.contains(',');
        let is_title = parameters(line).is_some_and(|found| is_titled(found.rest));
        if is_title || is_prose || line.contains(" rows x ") {
            Class::Title
        } else {
            Class::Statement
        }
    } else if assignment(line).is_some() {
        Class::Statement
    } else if is_row(line, &is_declared) {
        Class::Row
    } else if identifier(line)
        .is_some_and(|name| line[name.len()..].starts_with(['(', '<', '[', '!']))
    {
        Class::Statement
    } else {
        Class::Title
    }
}

fn is_row(line: &str, is_declared: &impl Fn(&str) -> bool) -> bool {
    let cells = || words(line).map(|word| word.trim_matches('"'));
    let (count, is_typeset) = (cells().count(), line.ends_with('&'));
    let is_plain = !line.contains([':', '=', '[']);
    if cells().all(|word| identifier(word) == Some(word) || word.is_empty()) {
        // Alone, these are names.
        let is_name = count == 1 && (is_numbered(line) || ["W", "true", "false"].contains(&line));
        let are_entries = cells().all(is_entry) && !is_name || is_typeset;
        return is_plain
            && !line.contains('(')
            && (cells().all(is_declared) || are_entries && !is_heading(line));
    }
    let entries = cells().filter(|word| is_entry(word)).count();
    let is_symbol = |name: &str| !has_word(name) || is_entry(name) || is_declared(name);
    let mut names = line.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c));
    let is_mostly = entries >= 4 && 4 * entries >= 3 * count;
    is_typeset
        || line.contains('\0')
        || is_plain && names.all(is_symbol)
        || is_mostly && (is_plain || line.starts_with(['0', '1']))
}

/// Whether a word is one letter and a number that is no run of entries, as `g24` is.
fn is_numbered(word: &str) -> bool {
    word.strip_prefix(|c: char| c.is_alphabetic() && c != 'w' && c != 'z')
        .is_some_and(|rest| rest.parse::<u64>().is_ok())
}

/// Whether a word is spelled as entries are, rightly or not: `2`, `.`, `w^2`, `w2`, `ww1`, `True`.
pub(super) fn is_entry(word: &str) -> bool {
    let name = word.trim_start_matches(|c: char| c.is_numeric() || "-*¯".contains(c));
    let name = name.split(['^', '*', '+', '(']).next().unwrap_or(name);
    let stem = name.trim_end_matches(char::is_numeric);
    let is_run_of = |letters: &[char]| {
        name.chars()
            .all(|c| "01".contains(c) || letters.contains(&c))
    };
    let first = name.chars().next().filter(|c| c.is_lowercase());
    number::integer(word).is_some()
        || [".", "·", "True", "False", "TRUE", "FALSE", "true", "false"].contains(&word)
        || word.contains("Z(")
        || word.starts_with("np.") && word.ends_with([')', '_'])
        || is_generator_name(name)
        || is_generator_name(stem)
        || !name.is_empty() && is_run_of(&['w', 'W', 'ω'])
        || first.is_some_and(|c| is_run_of(&[c]) && name.matches(c).count() > 1)
}

/// Whether names head columns: they all differ, as `a b c` and `x1 x2 x3` do, but `a a2 a3` not.
pub(super) fn is_heading(line: &str) -> bool {
    let names: Vec<_> = words(line)
        .take(32)
        .map(|word| word.trim_matches('"').to_lowercase())
        .collect();
    let has = |name: &str| names.iter().filter(|other| *other == name).count();
    let is_own = |name: &String| {
        let stem = name.trim_end_matches(char::is_numeric);
        identifier(name).is_some() && (stem == name || has(stem) == 0) && has(name) == 1
    };

    names.len() > 1 && !names[0].starts_with("w2") && names.iter().all(is_own)
}

pub(super) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let words = line.split(|c| {
        matches!(
            c,
            ' ' | '\t' | '\n' | ',' | ';' | '[' | ']' | '|' | '&' | RULE
        )
    });
    let is_call = |word: &str| word.contains("Z(") || word.starts_with("np.");
    let words =
        words.map(move |word| word.trim_matches(|c| matches!(c, '(' | ')') && !is_call(word)));
    words.filter(|word| !word.is_empty())
}

/// The variable, the generator's name and the length of `G :=`, `F<w> :=` or `F.<a> =`.
pub(super) fn assignment(line: &str) -> Option<(&str, Option<&str>, usize)> {
    let name = identifier(line)?;
    let mut rest = &line[name.len()..];
    let mut generator = None;
    if let Some(inner) = rest.strip_prefix(".<").or_else(|| rest.strip_prefix('<')) {
        let inner = inner.trim_start();
        generator = identifier(inner);
        rest = inner[generator?.len()..]
            .trim_start_matches([' ', ','])
            .strip_prefix('>')?;
    }
    let rest = rest.trim_start();
    let rest = rest.strip_prefix(":=").or_else(|| rest.strip_prefix('='))?;
    (!rest.starts_with('=')).then_some((name, generator, line.len() - rest.len()))
}

/// The offset of a matrix in brackets, or of a list of at least `length` entries. A code's
/// parameters are neither.
pub(super) fn listed(line: &str, length: usize) -> Option<usize> {
    line.match_indices(['[', '{'])
        .map(|found| found.0)
        .find(|&at| {
            let inner = near(&line[at + 1..])
                .split([']', '}'])
                .next()
                .unwrap_or_default();
            let is_nested = inner.trim_start().starts_with(['[', '{'])
                || inner.trim_start().starts_with('(') && inner.contains("),");
            let length = if inner.contains(';') {
                length.min(4)
            } else {
                length
            };
            let is_long = || {
                length <= inner.len()
                    && words(inner)
                        .filter(|word| is_entry(word))
                        .nth(length - 1)
                        .is_some()
            };
            (is_nested || is_long()) && parameters(&line[at..]).is_none()
        })
}
