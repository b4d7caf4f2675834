//! From a key to its form. Memory grows only as bytes are read, never with an announced size.

use super::bits::{Reader, width};
use super::{Encoder, KeyError, Scheme};
use crate::object::ObjectKind;
use crate::size_limits::{self, MAX_MEMBERS};
use crate::{AdditiveCode, Code, Error, Field, LinearCode, Matrix, Object, SubspaceSequence};

/// Checks that `body` is exactly what the encoder writes for some object. Otherwise one object
/// could have two keys.
pub(super) fn check(body: &[u8]) -> Result<(), Error> {
    let object = object(body).map_err(|error| match error {
        Error::TooLarge { .. } => error,
        _ => KeyError::Malformed.into(),
    })?;
    let scheme = Scheme::read(&mut Reader::new(body))?;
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
    let object: Object = match scheme.kind {
        ObjectKind::Linear => LinearCode(read_code(input, field, 1)?).into(),
        ObjectKind::Additive => {
            let block = input.size()?;
            AdditiveCode(read_code(input, field, block)?).into()
        }
        ObjectKind::Subspaces => read_subspaces(input, field)?.into(),
    };
    object.with_equivalence(scheme.equivalence)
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
