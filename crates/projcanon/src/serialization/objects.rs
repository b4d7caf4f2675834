//! Objects, with the fields of the command line's JSON format.

use std::ops::Range;

use super::{by_record, custom_modulus, read_field, record, required};
use crate::canonize::kinds::{Kind, View};
use crate::error::same_size;
use crate::object::ObjectKind;
use crate::{
    AdditiveCode, Code, Element, Equivalence, Error, Field, LinearCode, Object, StabilizerCode,
    SubspaceSequence,
};

type Rows = Vec<Vec<Element>>;

record!(ObjectRecord {
    kind: String,
    name: String,
    q: u32,
    modulus: Vec<u32>,
    group: Equivalence,
    n: usize,
    s: usize,
    generator: Rows,
    colors: Vec<u64>,
    k: usize,
    multisets: Vec<Vec<Rows>>,
});

fn write<T: Kind>(object: &T) -> ObjectRecord {
    let object = object.view();
    let common = ObjectRecord {
        kind: Some(object.kind().name().into()),
        q: Some(object.field().order()),
        modulus: custom_modulus(object.field()),
        group: Some(object.equivalence()),
        ..ObjectRecord::default()
    };
    match object {
        View::Code(code, kind) => ObjectRecord {
            n: Some(code.length),
            s: (kind == ObjectKind::Additive).then_some(code.block),
            generator: Some(code.generator.to_rows()),
            colors: (!code.colors.is_empty()).then(|| code.colors.clone()),
            ..common
        },
        View::Subspaces(sequence) => {
            let basis = |member| sequence.member(member).basis().to_rows();
            let multiset = |members: Range<usize>| members.map(basis).collect();
            ObjectRecord {
                k: Some(sequence.ambient_dimension()),
                multisets: Some(sequence.multisets().map(multiset).collect()),
                ..common
            }
        }
    }
}

fn read(mut record: ObjectRecord) -> Result<Object, Error> {
    let field = &read_field(&mut record.q, &mut record.modulus)?;
    let object: Object = match required("kind", &mut record.kind)?.as_str() {
        "linear" => LinearCode(read_code(&mut record, field, 1)?).into(),
        "additive" => {
            let block = required("s", &mut record.s)?;
            AdditiveCode(read_code(&mut record, field, block)?).into()
        }
        "subspaces" => {
            let k = required("k", &mut record.k)?;
            let multisets = required("multisets", &mut record.multisets)?;
            SubspaceSequence::from_rows(field, k, multisets)?.into()
        }
        other => {
            let reason = format!("{other:?} is not linear, additive or subspaces");
            return Err(Error::Parameter {
                name: "kind",
                reason,
            });
        }
    };
    let equivalence = record.group.take().unwrap_or_default();
    record.name = None;
    record.finish()?;
    object.with_equivalence(equivalence)
}

fn read_code(record: &mut ObjectRecord, field: &Field, block: usize) -> Result<Code, Error> {
    let rows = required("generator", &mut record.generator)?;
    let mut code = if rows.is_empty() {
        Code::zero(field, required("n", &mut record.n)?, block)?
    } else {
        Code::from_rows(field, block, rows)?
    };
    if let Some(length) = record.n.take() {
        same_size("the length", length, code.length)?;
    }
    if let Some(colors) = record.colors.take() {
        code.set_colors(colors)?;
    }
    Ok(code)
}

by_record!(Object, ObjectRecord, write, read);
by_record!(LinearCode, ObjectRecord, write, |x| read(x)?.try_into());
by_record!(AdditiveCode, ObjectRecord, write, |x| read(x)?.try_into());
by_record!(SubspaceSequence, ObjectRecord, write, |x| read(x)?
    .try_into());
by_record!(StabilizerCode, ObjectRecord, write, |record| {
    AdditiveCode::try_from(read(record)?)?.try_into()
});
