//! LaTeX becomes plain text: one line for each row of a matrix, whatever the layout of its source.
//!
//! Only commands that cannot change an entry are dropped. Any other stays, and is refused in a row.

use super::clean::CleanLines;
use crate::error::{Error, Place, Result, quoted};
use crate::limits::{self, MAX_TEXT_BYTES};
use crate::read::source::Source;

/// Stands for the one vertical rule of an array, which may or may not separate X from Z.
pub(super) const RULE: char = '¦';

/// The line that parts a matrix from the rows before it.
pub(super) const START: &str = "(matrix)";

const UNSEEN: &str = "mathbf mathtt mathrm mathit mathsf mathbb mathcal text textbf texttt textit \
    textrm emph bm boldsymbol bf tt rm it underline hline hdashline toprule midrule bottomrule quad qquad \
    centering small footnotesize scriptsize tiny displaystyle nonumber notag middle ensuremath";
const WITH_UNSEEN_ARGUMENT: &str = "color textcolor cellcolor rowcolor phantom hphantom cline \
    cmidrule hspace vspace label tag begin end";
const DELIMITERS: &str = "left right bigl bigr Bigl Bigr biggl biggr Biggl Biggr";

pub(super) fn is_latex(line: &str) -> bool {
    let is_command = |rest: &str| rest.starts_with(|c: char| c.is_alphabetic() || c == ']');
    let line = line.trim();
    line.contains('\\')
        && (line.contains("\\\\") || line == "\\[" || line.split('\\').skip(1).any(is_command))
        || line.starts_with('$') && !line.starts_with("$.")
        || line.ends_with('$') && line.contains(['=', '&'])
}

/// The group in braces at the start of a text, and the text after it.
fn group(text: &str) -> Option<(&str, &str)> {
    let inner = text.trim_start().strip_prefix('{')?;
    let end = super::brackets::outside(inner, b"}")?;
    Some((&inner[..end], &inner[end + 1..]))
}

fn without_option(text: &str) -> &str {
    let option = text
        .strip_prefix('[')
        .and_then(|inner| inner.split_once(']'));
    let is_layout = |option: &str| {
        ["pt", "ex", "em", "mm", "cm"]
            .iter()
            .any(|unit| option.ends_with(unit))
            || option.chars().all(|c| "lcrtbhHp!".contains(c)) && !option.is_empty()
    };
    option
        .filter(|option| is_layout(option.0))
        .map_or(text, |option| option.1)
}

fn plain(mut text: &str) -> String {
    let is_in = |list: &str, name| list.split(' ').any(|known| known == name);
    let (mut out, mut kept_braces) = (String::new(), Vec::new());
    while let Some(at) = text.find(['\\', '{', '}', '$', '~']) {
        out.push_str(&text[..at]);
        let (mark, rest) = text[at..].split_at(1);
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = &rest[..if letters > 0 {
            letters
        } else {
            rest.ceil_char_boundary(1)
        }];
        text = if mark == "\\" {
            &rest[name.len()..]
        } else {
            rest
        };
        let is_grouping = out.ends_with(['^', '¯']);
        match (mark, name) {
            ("{", _) => {
                kept_braces.push(is_grouping);
                out.extend(is_grouping.then_some('('));
            }
            ("}", _) => out.extend((kept_braces.pop() == Some(true)).then_some(')')),
            ("$" | "~", _) | (_, "," | ";" | ":" | "!" | " " | "[" | "]" | "(" | ")") => {
                out.push(' ')
            }
            (_, "bar" | "overline") => out.push('¯'),
            (_, "cdot") => out.push('·'),
            (_, "otimes") => out.push('⊗'),
            (_, "langle" | "{") => out.push('⟨'),
            (_, "rangle" | "}") => out.push('⟩'),
            (_, "mid" | "vert") => out.push('|'),
            (_, "_") => out.push('_'),
            _ if name.ends_with("dots") => out.push_str("..."),
            _ if super::element::is_greek(name) => out.push_str(name),
            _ if is_in(UNSEEN, name) => {}
            _ if is_in(DELIMITERS, name) => {
                text = text
                    .trim_start()
                    .strip_prefix(['(', ')', '[', ']', '.'])
                    .unwrap_or(text)
            }
            _ if is_in(WITH_UNSEEN_ARGUMENT, name) => {
                text = group(text).map_or(text, |group| without_option(group.1))
            }
            _ => out += &format!("\\{name}"),
        }
    }
    (out + text)
        .replace("&=", "=")
        .replace("& =", " =")
        .replace("z_", "z")
}

/// The text before a matrix's environment, its name, and the text after that.
fn environment(line: &str) -> Option<(&str, &str, &str)> {
    line.match_indices("\\begin").find_map(|(at, command)| {
        let (name, rest) = group(&line[at + command.len()..])?;
        let is_matrix = ["atrix", "array", "Array", "tabular", "longtable"]
            .iter()
            .any(|part| name.contains(part));
        (is_matrix && name != "eqnarray" && name != "eqnarray*").then_some((
            &line[..at],
            name,
            rest,
        ))
    })
}

fn without_comment(line: &str) -> &str {
    let start = line
        .match_indices('%')
        .find(|&(at, _)| !line[..at].ends_with('\\'));
    start.map_or(line, |(at, _)| &line[..at])
}

/// Replaces the line, and those of a matrix that begins in it, by plain ones.
pub(super) fn rewrite(lines: &mut CleanLines, source: &mut Source) {
    let (mut text, mut place) = (
        without_comment(&lines.line.text).to_owned(),
        lines.line.place,
    );
    let (mut at, mut follows) = (0, false);
    loop {
        let found = environment(&text[at..]);
        let around = found.map_or(&text[at..], |found| found.0);
        let parts = around.split("\\\\").map(|part| plain(without_option(part)));
        let parts: Vec<String> = parts.filter(|part| !part.trim().is_empty()).collect();
        // Beside a matrix, a formula may only name it. A dollar sign ends the formula.
        let before = plain(around.rsplit('$').next().unwrap_or(around));
        let after = plain(around.split('$').next().unwrap_or(around));
        let is_apart = after.trim_start().starts_with([',', '.', ';'])
            || after.contains(" where ")
            || after.trim_start().starts_with("\\in ")
            || around.starts_with("\\\\");
        let is_named = before.trim_end().ends_with(['=', ':', ','])
            && !after.trim_start().starts_with(['^', '=']);
        let is_open = |side: &str| !side.trim_matches([' ', '&', '(', ')', '[', ']']).is_empty();
        let is_product =
            found.is_some() && follows && parts.is_empty() && !around.contains(['$', '\\']);
        if is_product
            || follows && !is_apart && is_open(&after) && !(found.is_some() && is_named)
            || found.is_some() && !is_named && is_open(&before)
        {
            let error = Error::syntax(format_args!(
                "{} beside a matrix is not understood",
                quoted(around.trim())
            ));
            lines.put(
                Err(error.with_help("write out the whole matrix, with at most a name before it")),
                place,
            );
        } else {
            let is_word =
                |part: &String| is_open(&part.replace([',', '.', ';'], "")) || part.contains("...");
            parts
                .into_iter()
                .filter(is_word)
                .for_each(|part| lines.put(Ok(part), place));
            if found.is_some() {
                lines.put(Ok(START.into()), place);
            }
        }
        let Some((_, name, rest)) = found else { return };
        let end = format!("\\end{{{name}}}");
        (at, follows) = (text.len() - rest.len(), true);
        let (mut searched, mut is_cut) = (at, false);
        while !text[searched..].contains(&end) && !is_cut {
            searched = text.len();
            is_cut = searched > MAX_TEXT_BYTES || !lines.advance_as_typed(source);
            if !is_cut
                && lines.line.text.contains(&end.replace("end", "begin"))
                && !lines.line.text.contains(&end)
            {
                lines.unread();
                is_cut = true;
            }
            text = text + "\n" + without_comment(&lines.line.text);
        }
        let (body, _) = text[at..].split_once(&end).unwrap_or_default();
        let outcome = match is_cut {
            true if text.len() > MAX_TEXT_BYTES => Err(limits::exceeded(
                MAX_TEXT_BYTES,
                "bytes in the text of an object",
            )),
            true => Err(Error::syntax(format_args!("{} is missing", quoted(&end)))),
            false => rows(lines, body, place),
        };
        outcome.unwrap_or_else(|error| lines.put(Err(error), place));
        if is_cut {
            return lines.put(Ok(String::new()), place);
        }
        (at, place) = (
            at + body.len() + end.len(),
            Place::line_start(place.after(body).line),
        );
    }
}

fn rows(lines: &mut CleanLines, mut body: &str, mut place: Place) -> Result<()> {
    if environment(body).is_some() {
        return Err(Error::syntax("a matrix inside a matrix is not understood")
            .with_help("write out the whole matrix"));
    }
    let is_layout =
        |columns: &str| columns.contains(['c', 'l', 'r']) && !columns.contains("\\color");
    let layout = group(without_option(body)).filter(|layout| is_layout(layout.0));
    body = layout.map_or(without_option(body), |layout| layout.1);
    let sides: Vec<&str> = layout
        .map_or("", |layout| layout.0)
        .trim_matches(['|', ' '])
        .split('|')
        .collect();
    let has_halves = matches!(sides[..], [left, right] if left.trim() == right.trim());
    for row in body.split("\\\\").flat_map(|row| row.split("\\cr")) {
        let start = place.after(&row[..row.len() - row.trim_start().len()]);
        place = place.after(row);
        let row = plain(without_option(row)).replace('\n', " ");
        let cells = row
            .split('&')
            .map(|cell| cell.split_whitespace().collect::<Vec<_>>().join(" "));
        let mut cells: Vec<String> = cells.collect();
        if let (true, 0, half) = (has_halves, cells.len() % 2, cells.len() / 2) {
            cells[half].insert(0, RULE);
        }
        if !row.trim().is_empty() {
            lines.put(Ok(cells.join("&") + "&"), Place::line_start(start.line));
        }
    }
    Ok(())
}
