//! Objects, with the fields of the command line's JSON format.

use std::ops::Range;

use super::local_group::{self, Generators};
use super::{by_record, custom_modulus, read_field, record, required};
use crate::canonize::kinds::{Kind, View};
use crate::error::same_size;
use crate::object::ObjectKind;
use crate::{
    AdditiveCode, Code, Element, Equivalence, Error, Field, Function, LinearCode, Matrix,
    MatrixCode, Object, StabilizerCode, SubspaceSequence, SubsystemCode, UpToDuality,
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
} marker group: Equivalence; {
    local: Generators,
    global: Generators,
    duality: bool,
    shape: [usize; 2],
    basis: Vec<Rows>,
    transpose: bool,
    m: usize,
    table: Vec<u64>,
    graph: Vec<u64>,
    relation: String,
});

fn write<T: Kind>(object: &T) -> ObjectRecord {
    let object = object.view();
    let common = ObjectRecord {
        kind: Some(object.kind().name().into()),
        q: Some(object.field().order()),
        modulus: custom_modulus(object.field()),
        group: (object.kind() != ObjectKind::Function).then(|| object.equivalence()),
        ..ObjectRecord::default()
    };
    match object {
        View::Code(code, kind) => {
            let group = code
                .local_group()
                .map(|group| local_group::write(group, kind == ObjectKind::Linear));
            let (local, global) = group.unzip();
            ObjectRecord {
                n: Some(code.length),
                s: (kind == ObjectKind::Additive).then_some(code.block),
                generator: Some(code.generator.to_rows()),
                colors: (!code.colors.is_empty()).then(|| code.colors.clone()),
                local,
                global: global.flatten(),
                ..common
            }
        }
        View::Matrices(code) => ObjectRecord {
            shape: Some(code.shape),
            basis: Some(code.basis().iter().map(Matrix::to_rows).collect()),
            transpose: code.transposition.then_some(true),
            ..common
        },
        View::Function(function) => ObjectRecord {
            n: Some(function.inputs()),
            m: Some(function.outputs()),
            table: function.table(),
            graph: function.table().is_none().then(|| function.graph()),
            relation: Some(function.relation().name().into()),
            ..common
        },
        View::Subspaces(sequence) | View::Duality(UpToDuality(sequence)) => {
            let basis = |member| sequence.member(member).basis().to_rows();
            let multiset = |members: Range<usize>| members.map(basis).collect();
            ObjectRecord {
                k: Some(sequence.ambient_dimension()),
                multisets: Some(sequence.multisets().map(multiset).collect()),
                duality: matches!(object, View::Duality(_)).then_some(true),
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
            let sequence = SubspaceSequence::from_rows(field, k, multisets)?;
            match record.duality.take() {
                Some(true) => sequence.up_to_duality()?.into(),
                _ => sequence.into(),
            }
        }
        "matrices" => read_matrices(&mut record, field)?.into(),
        "function" => read_function(&mut record, field)?.into(),
        other => {
            let reason =
                format!("{other:?} is not linear, additive, subspaces, matrices or function");
            return Err(Error::Parameter {
                name: "kind",
                reason,
            });
        }
    };
    let equivalence = record.group.take().unwrap_or_default();
    let mut object = object.with_equivalence(equivalence)?;
    if let View::Code(code, _) = object.view()
        && (record.local.is_some() || record.global.is_some())
    {
        let local = required("local", &mut record.local)?;
        let group = local_group::read(field, code.block, local, record.global.take())?;
        object = object.with_local_group(group)?;
    }
    record.name = None;
    record.finish()?;
    Ok(object)
}

fn read_matrices(record: &mut ObjectRecord, field: &Field) -> Result<MatrixCode, Error> {
    let basis = required("basis", &mut record.basis)?.into_iter();
    let basis = basis
        .map(|rows| Matrix::from_rows(field, rows))
        .collect::<Result<Vec<_>, _>>()?;
    let code = MatrixCode::new(field, required("shape", &mut record.shape)?, &basis)?;
    match record.transpose.take() {
        Some(true) => code.with_transposition(),
        _ => Ok(code),
    }
}

fn read_function(record: &mut ObjectRecord, field: &Field) -> Result<Function, Error> {
    let (n, m) = (required("n", &mut record.n)?, required("m", &mut record.m)?);
    let relation = required("relation", &mut record.relation)?.parse()?;
    match record.graph.take() {
        Some(graph) => Function::from_graph(field, n, m, &graph, relation),
        None => Function::from_table(
            field,
            n,
            m,
            &required("table", &mut record.table)?,
            relation,
        ),
    }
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
by_record!(SubsystemCode, ObjectRecord, write, |record| {
    AdditiveCode::try_from(read(record)?)?.try_into()
});
by_record!(UpToDuality, ObjectRecord, write, |x| read(x)?.try_into());
by_record!(MatrixCode, ObjectRecord, write, |x| read(x)?.try_into());
by_record!(Function, ObjectRecord, write, |x| read(x)?.try_into());
