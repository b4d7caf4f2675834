//! Objects as plain rows, and as input for GAP, Magma and Sage.
//!
//! What a matrix cannot say goes into a comment above it, which only our own reader looks at.

use std::ops::Range;

use projcanon::{Element, Field, Matrix};

use super::{integer, joined, json, row};
use crate::Record;
use crate::record::Shape;

fn push(out: &mut Vec<u8>, text: &str) {
    out.extend_from_slice(text.as_bytes());
}

/// A string that does nothing in a comment of any of the languages. Python would take `coding:` for
/// an instruction, and Magma `/*` for the start of a longer comment.
pub(super) fn inert(out: &mut Vec<u8>, text: &str) {
    json::escaped(out, text, |c| {
        c.is_ascii_alphanumeric() || " _-+,.()[]^".contains(c)
    });
}

fn description(out: &mut Vec<u8>, record: &Record, comment: &str) {
    push(out, comment);
    push(out, " projcanon ");
    json::open_description(out, record, inert);
    if let Some(count) = record.count {
        push(out, ",\"count\":");
        integer(out, count);
    }
    push(out, "}\n");
}

/// Rows alone cannot show an empty matrix or where a multiset ends; those objects get brackets.
pub(super) fn plain(out: &mut Vec<u8>, record: &Record) {
    description(out, record, "#");
    let matrix = &record.rows;
    let block = |out: &mut Vec<u8>, range| {
        joined(out, range, "\n", |out, index| row(out, matrix, index, b' '));
    };
    match &record.shape {
        Shape::Subspaces(members) => match members.multisets().next() {
            Some(multiset)
                if members.multisets().len() == 1
                    && matrix.rows() * matrix.columns() > 0
                    && multiset.clone().all(|member| !member.is_empty()) =>
            {
                joined(out, multiset, "\n\n", block);
            }
            _ => json::array(out, members.multisets(), |out, multiset| {
                json::array(out, multiset, |out, member| {
                    json::rows(out, matrix, with_entries(matrix, member));
                });
            }),
        },
        _ if matrix.rows() * matrix.columns() == 0 => push(out, "[]"),
        _ => block(out, 0..matrix.rows()),
    }
    out.push(b'\n');
}

/// Rows without entries span nothing, and are left out.
fn with_entries(matrix: &Matrix, rows: Range<usize>) -> Range<usize> {
    if matrix.columns() == 0 { 0..0 } else { rows }
}

pub(super) struct Language {
    comment: &'static str,
    assign: &'static str,
    end: &'static str,
    /// The brackets of a list whose items may differ in shape.
    list: [&'static str; 2],
    field: fn(&Field) -> String,
    /// What goes before and after the entries of a matrix with so many rows and columns.
    matrix: fn(usize, usize) -> [String; 2],
    row: [&'static str; 2],
    element: fn(&mut Vec<u8>, &Field, Element),
}

pub(super) const GAP: Language = Language {
    comment: "#",
    assign: " := ",
    end: ";;",
    list: ["[", "]"],
    field: |field| format!("F := GF({});;", field.order()),
    matrix: |_, _| ["[".into(), "]".into()],
    row: ["[", "]"],
    element: |out, field, x| {
        push(out, if x == 0 { "0*Z(" } else { "Z(" });
        integer(out, field.order());
        out.push(b')');
        if let Some(exponent) = field.log(x) {
            out.push(b'^');
            integer(out, exponent);
        }
    },
};

pub(super) const MAGMA: Language = Language {
    comment: "//",
    assign: " := ",
    end: ";",
    list: ["[* ", " *]"],
    field: |field| match field.degree() {
        1 => format!("F := GF({});", field.order()),
        _ => format!("F<w> := GF({});", field.order()),
    },
    matrix: |rows, columns| [format!("Matrix(F, {rows}, {columns}, [F |"), "])".into()],
    row: ["", ""],
    element: power_of_w,
};

pub(super) const SAGE: Language = Language {
    comment: "#",
    assign: " = ",
    end: "",
    list: ["[", "]"],
    field: |field| match field.degree() {
        1 => format!("F = GF({})", field.order()),
        _ => format!("F.<w> = GF({})", field.order()),
    },
    matrix: |rows, columns| [format!("matrix(F, {rows}, {columns}, ["), "])".into()],
    row: ["[", "]"],
    element: power_of_w,
};

fn power_of_w(out: &mut Vec<u8>, field: &Field, x: Element) {
    match field.log(x) {
        Some(exponent) if u32::from(x) >= field.characteristic() => {
            push(out, "w^");
            integer(out, exponent);
        }
        _ => integer(out, x),
    }
}

pub(super) fn assignment(out: &mut Vec<u8>, record: &Record, language: &Language, number: u64) {
    description(out, record, language.comment);
    push(out, &(language.field)(record.field()));
    let [open, close] = language.list;
    match &record.shape {
        Shape::Code { .. } | Shape::Matrices { .. } | Shape::Function { .. } => {
            push(out, &format!("\nG{number}{}", language.assign));
            matrix(out, &record.rows, 0..record.rows.rows(), language);
        }
        Shape::Subspaces(members) => {
            push(out, &format!("\nS{number}{}{open}", language.assign));
            joined(out, members.multisets(), ",\n", |out, multiset| {
                push(out, open);
                joined(out, multiset, ",\n", |out, member| {
                    matrix(out, &record.rows, member, language);
                });
                push(out, close);
            });
            push(out, close);
        }
    }
    push(out, language.end);
}

fn matrix(out: &mut Vec<u8>, matrix: &Matrix, rows: Range<usize>, language: &Language) {
    let rows = with_entries(matrix, rows);
    let [open, close] = (language.matrix)(rows.len(), matrix.columns());
    push(out, &open);
    joined(out, rows, ",", |out, index| {
        push(out, "\n  ");
        push(out, language.row[0]);
        joined(out, matrix.row(index), ", ", |out, x| {
            (language.element)(out, matrix.field(), x);
        });
        push(out, language.row[1]);
    });
    push(out, &close);
}
