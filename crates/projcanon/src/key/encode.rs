//! From a form to its key. `docs/stability.md` has the layout.

use smallvec::SmallVec;

use super::bits::{Writer, width};
use super::{Key, Scheme};
use crate::object::{ObjectKind, View};
use crate::{Code, Function, Matrix, SubspaceSequence, UpToDuality};

/// Holds the buffer that keys are written in.
#[derive(Default)]
pub(crate) struct Encoder {
    out: Writer,
}

impl Encoder {
    /// The key of a form over a Conway field.
    pub(crate) fn key(&mut self, form: View, invariant: Option<&str>) -> Key {
        let body = SmallVec::from_slice(self.body(&Scheme::of(form, invariant), form));
        Key { body }
    }

    pub(super) fn body(&mut self, scheme: &Scheme, form: View) -> &[u8] {
        let out = &mut self.out;
        out.clear();
        scheme.write(out);
        out.number(form.field().order().into());
        match form {
            View::Code(code, kind) => write_code(out, code, kind),
            View::Subspaces(sequence) | View::Duality(UpToDuality(sequence)) => {
                write_subspaces(out, sequence)
            }
            View::Matrices(code) => {
                [code.shape[0], code.shape[1], code.dimension()]
                    .into_iter()
                    .for_each(|size| out.number(size as u64));
                write_entries(out, &code.generator);
            }
            View::Function(function) => write_function(out, function),
        }
        out.finish()
    }
}

fn write_code(out: &mut Writer, code: &Code, kind: ObjectKind) {
    if kind == ObjectKind::Additive {
        out.number(code.block as u64);
    }
    out.number(code.length as u64);
    out.number(2 * code.generator.rows() as u64 + u64::from(!code.colors.is_empty()));
    code.colors.iter().for_each(|&color| out.number(color));
    write_entries(out, &code.generator);
}

fn write_subspaces(out: &mut Writer, sequence: &SubspaceSequence) {
    let k = sequence.ambient_dimension();
    out.number(k as u64);
    out.number(sequence.multiset_count() as u64);
    for members in sequence.multisets() {
        out.number(members.len() as u64);
    }
    for member in 0..sequence.member_count() {
        out.bits(sequence.rows_of(member).len() as u64, width(k));
    }
    write_entries(out, &sequence.vectors);
}

/// The inputs of a table go without saying.
fn write_function(out: &mut Writer, function: &Function) {
    let (points, is_table) = (function.points(), function.table().is_some());
    out.number(function.inputs() as u64);
    out.number(2 * function.outputs() as u64 + u64::from(!is_table));
    let first = if is_table { function.inputs() } else { 0 };
    write_entries(
        out,
        &points.submatrix(0..points.rows(), first..points.columns()),
    );
}

fn write_entries(out: &mut Writer, matrix: &Matrix) {
    if let Some(entries) = matrix.entries() {
        let width = width(matrix.field().order() as usize - 1);
        // Any four entries fit in one word.
        for group in entries.chunks(4) {
            let word = (group.iter().rev()).fold(0, |word, &x| word << width | u64::from(x));
            out.bits(word, width * group.len() as u32);
        }
    } else if let Some(words @ [_, ..]) = matrix.packed_words() {
        let columns = matrix.columns();
        for row in words.chunks(columns.div_ceil(64)) {
            for (index, &word) in row.iter().enumerate() {
                out.bits(word, (columns - 64 * index).min(64) as u32);
            }
        }
    }
}
