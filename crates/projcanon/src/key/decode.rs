//! From a key to its form. Memory grows only as bytes are read, never with an announced size.

use super::bits::{Reader, width};
use super::{Encoder, KeyError, Scheme, group};
use crate::object::{ObjectKind, View, function};
use crate::size_limits::{self, MAX_MEMBERS};
use crate::{
    AdditiveCode, Code, Error, Field, Function, LinearCode, Matrix, MatrixCode, Object, Relation,
    SubspaceSequence,
};

/// Checks that `body` is exactly what the encoder writes for some object. Otherwise one object
/// could have two keys.
pub(super) fn check(body: &[u8]) -> Result<(), Error> {
    let object = object(body).map_err(|error| match error {
        Error::TooLarge { .. } => error,
        _ => KeyError::Malformed.into(),
    })?;
    let stated = Scheme::read(&mut Reader::new(body))?;
    let scheme = Scheme {
        version: stated.version,
        ..Scheme::of(object.view(), stated.invariant)
    };
    if Encoder::default().body(&scheme, object.view()) != body {
        return Err(KeyError::Malformed.into());
    }
    Ok(())
}

pub(super) fn object(body: &[u8]) -> Result<Object, Error> {
    let input = &mut Reader::new(body);
    let scheme = Scheme::read(input)?;
    let order = u32::try_from(input.number()?).map_err(|_| KeyError::Malformed)?;
    let field = &Field::new(order)?;
    let described = !scheme.group.is_empty();
    let object: Object = match scheme.kind {
        ObjectKind::Linear => LinearCode(read_code(input, field, 1)?).into(),
        ObjectKind::Additive => {
            let block = input.size()?;
            AdditiveCode(read_code(input, field, block)?).into()
        }
        ObjectKind::Subspaces if described => read_subspaces(input, field)?.up_to_duality()?.into(),
        ObjectKind::Subspaces => read_subspaces(input, field)?.into(),
        ObjectKind::Matrices if described => {
            read_matrices(input, field)?.with_transposition()?.into()
        }
        ObjectKind::Matrices => read_matrices(input, field)?.into(),
        ObjectKind::Function => {
            let relation = scheme
                .group
                .first()
                .and_then(|&i| Relation::ALL.get(usize::from(i)));
            read_function(input, field, *relation.ok_or(KeyError::Malformed)?)?.into()
        }
    };
    let object = object.with_equivalence(scheme.equivalence)?;
    match object.view() {
        View::Code(code, _) if described => {
            let group = group::read_local(&scheme.group, field, code.block)?;
            object.with_local_group(group)
        }
        _ => Ok(object),
    }
}

fn read_matrices(input: &mut Reader, field: &Field) -> Result<MatrixCode, Error> {
    let (shape, rows) = ([input.size()?, input.size()?], input.size()?);
    size_limits::check_matrices(rows, shape)?;
    MatrixCode::from_generator(
        read_entries(input, field, rows, shape[0] * shape[1])?,
        shape,
    )
}

fn read_function(input: &mut Reader, field: &Field, relation: Relation) -> Result<Function, Error> {
    let (n, outputs_and_flag) = (input.size()?, input.size()?);
    let (m, is_table) = (outputs_and_flag / 2, outputs_and_flag % 2 == 0);
    let count = Function::point_count(field, n, m)?;
    if !is_table {
        return Function::from_points(&read_entries(input, field, count, n + m)?, n, relation);
    }
    let values = read_entries(input, field, count, m)?;
    Function::from_table(field, n, m, &function::numbers(&values), relation)
}

fn read_code(input: &mut Reader, field: &Field, block: usize) -> Result<Code, Error> {
    let (length, rows_and_flag) = (input.size()?, input.size()?);
    let (rows, colored) = (rows_and_flag / 2, rows_and_flag % 2 == 1);
    size_limits::check_code(rows, length, block)?;
    let colors = (0..if colored { length } else { 0 }).map(|_| input.number());
    let colors: Vec<u64> = colors.collect::<Result<_, _>>()?;
    let mut code = Code::new(read_entries(input, field, rows, length * block)?, block)?;
    if colored {
        code.set_colors(colors)?;
    }
    Ok(code)
}

fn read_subspaces(input: &mut Reader, field: &Field) -> Result<SubspaceSequence, Error> {
    let (k, multisets) = (input.size()?, input.size()?);
    size_limits::at_most("the dimension", k, size_limits::MAX_DIMENSION)?;
    size_limits::at_most("the number of multisets", multisets, MAX_MEMBERS)?;
    let mut sequence = SubspaceSequence::empty();
    let mut members: usize = 0;
    for _ in 0..multisets {
        members = members.saturating_add(input.size()?);
        size_limits::at_most("the number of members", members, MAX_MEMBERS)?;
        sequence.multiset_ends.push(members as u32);
    }
    let mut vectors = 0;
    for _ in 0..members {
        vectors += usize::from(input.bits(width(k))?);
        size_limits::check_entries(vectors, k)?;
        sequence.member_ends.push(vectors as u32);
    }
    size_limits::check_subspaces(k, members, vectors)?;
    sequence.vectors = read_entries(input, field, vectors, k)?;
    for rows in (0..members).map(|member| sequence.rows_of(member)) {
        let basis = sequence.vectors.select_rows(rows);
        let mut reduced = basis.clone();
        reduced.reduce();
        if reduced != basis {
            return Err(KeyError::Malformed.into());
        }
    }
    Ok(sequence)
}

fn read_entries(
    input: &mut Reader,
    field: &Field,
    rows: usize,
    columns: usize,
) -> Result<Matrix, Error> {
    if rows > 0 && columns == 0 {
        return Err(KeyError::Malformed.into());
    }
    let width = width(field.order() as usize - 1);
    let (mut matrix, mut row) = (Matrix::zero(field, 0, columns), Vec::new());
    for _ in 0..rows {
        row.clear();
        for _ in 0..columns {
            row.push(input.bits(width)?);
        }
        matrix.push_row(&row)?;
    }
    Ok(matrix)
}
