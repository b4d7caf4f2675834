//! The part of a key's head that describes an acting group beyond its [`Equivalence`].

use super::KeyError;
use super::bits::{Reader, Writer};
use crate::object::View;
use crate::{Element, Equivalence, Error, Field, LocalGroup, Matrix, size_limits};

/// The group's normal form. The description is empty if the equivalence says it all.
#[inline]
pub(super) fn describe(object: View) -> (Equivalence, Vec<u8>) {
    let description = match object {
        View::Code(code, _) => {
            let (equivalence, local) = code.acting_group();
            return (equivalence, local.map_or_else(Vec::new, describe_local));
        }
        View::Subspaces(_) => Vec::new(),
        View::Matrices(code) if !code.transposition => Vec::new(),
        View::Duality(_) | View::Matrices(_) => vec![1],
        View::Function(function) => vec![function.relation() as u8],
    };
    (object.equivalence(), description)
}

fn describe_local(group: &LocalGroup) -> Vec<u8> {
    let local = (!group.is_symplectic()).then(|| group.local().generators.iter().collect());
    let mut out = Writer::default();
    for list in [local, Some(group.global().collect::<Vec<_>>())] {
        out.number(list.as_ref().map_or(0, |list| list.len() as u64 + 1));
        let entries = list
            .into_iter()
            .flatten()
            .flat_map(Matrix::to_rows)
            .flatten();
        entries.for_each(|entry| out.number(entry.into()));
    }
    out.finish().to_vec()
}

pub(super) fn read_local(description: &[u8], field: &Field, s: usize) -> Result<LocalGroup, Error> {
    let mut input = Reader::new(description);
    let mut list = || -> Result<Option<Vec<Matrix>>, Error> {
        let Some(count) = input.size()?.checked_sub(1) else {
            return Ok(None);
        };
        size_limits::check_entries(count, s * s).map_err(|_| KeyError::Malformed)?;
        let mut matrix = || {
            let entry = |_| Element::try_from(input.number()?).map_err(|_| KeyError::Malformed);
            let entries: Vec<Element> = (0..s * s).map(entry).collect::<Result<_, _>>()?;
            Ok(Matrix::from_entries(field, s, s, &entries)?)
        };
        (0..count)
            .map(|_| matrix())
            .collect::<Result<_, _>>()
            .map(Some)
    };
    let local = match list()? {
        Some(generators) => LocalGroup::new(field, s, &generators)?,
        None => LocalGroup::symplectic(field),
    };
    local.with_global(&list()?.unwrap_or_default())
}
