//! The named families.

use projcanon::{Element, Error, Field, families as named};
use pyo3::prelude::*;

use crate::error::{Failure, Result};
use crate::object::Object;
use crate::running::natural;

/// A member of a family. `lists` holds its sizes, and then the lists of numbers that it takes.
#[pyfunction]
pub fn family(py: Python, name: &str, q: i128, lists: Vec<Vec<i128>>) -> Result<Object> {
    let field = &Field::new(natural("q", q)?)?;
    let naturals = |list: Vec<i128>| {
        list.into_iter()
            .map(|x| natural("a parameter", x))
            .collect()
    };
    let lists: Vec<Vec<usize>> = lists.into_iter().map(naturals).collect::<Result<_>>()?;
    let lists: Vec<&[usize]> = lists.iter().map(Vec::as_slice).collect();
    let pairs = |list: &[usize]| {
        list.chunks_exact(2)
            .map(|xy| (xy[0], xy[1]))
            .collect::<Vec<_>>()
    };
    py.detach(|| {
        Ok(Object(match (name, &lists[..]) {
            ("hamming", &[&[r]]) => named::hamming(field, r)?.into(),
            ("simplex", &[&[k]]) => named::simplex(field, k)?.into(),
            ("golay", [[11]]) => named::ternary_golay().into(),
            ("golay", [[12]]) => named::extended_ternary_golay().into(),
            ("golay", [[23]]) => named::binary_golay().into(),
            ("golay", [[24]]) => named::extended_binary_golay().into(),
            ("golay", _) => return Err(Failure::input("a Golay code has length 11, 12, 23 or 24")),
            ("hexacode", _) => named::hexacode().into(),
            ("reed-muller", &[&[r, m]]) => named::reed_muller(r, m)?.into(),
            ("residue", &[&[p]]) => named::quadratic_residue(field, p)?.into(),
            ("extended-residue", &[&[p]]) => named::extended_quadratic_residue(field, p)?.into(),
            ("reed-solomon", &[&[n, k]]) => named::reed_solomon(field, n, k)?.into(),
            ("cyclic", &[&[n], coefficients]) => {
                let element = |&c: &usize| field.element(c as u64).map_err(Error::from);
                let generator: std::result::Result<Vec<Element>, _> =
                    coefficients.iter().map(element).collect();
                named::cyclic(field, n, &generator?)?.into()
            }
            ("apn", &[&[d]]) => named::apn_code(d)?.into(),
            ("dual-hyperoval", &[&[d]]) => named::dual_hyperoval(d)?.into(),
            ("spread", &[&[k, s]]) => named::desarguesian_spread(field, k, s)?.into(),
            ("gabidulin", &[&[m, n, terms]]) => named::lifted_gabidulin(field, m, n, terms)?.into(),
            ("toric", &[&[size]]) => named::toric(size)?.into(),
            ("bicycle", &[&[l, m], a, b]) => {
                named::bivariate_bicycle(l, m, &pairs(a), &pairs(b))?.into()
            }
            _ => return Err(Failure::input(format!("there is no such family as {name}"))),
        }))
    })
}
