//! An object of any kind.

use numpy::{PyArray2, PyUntypedArray};
use projcanon::{AdditiveCode, Equivalence, Error, LinearCode, Matrix};
use projcanon_formats::{Kind, Record, write::json};
use pyo3::prelude::*;

use crate::canonical::Canonical;
use crate::error::{Failure, Result};
use crate::key::Key;
use crate::map::Map;
use crate::numbers::{FieldName, array};
use crate::running::{Bounds, natural, search};

#[pyclass(module = "projcanon._native", frozen, eq, hash)]
#[derive(PartialEq, Eq, Hash)]
pub struct Object(pub projcanon::Object);

/// The linear code of a matrix, or with a block size the additive one.
pub fn code_of(
    matrix: Matrix,
    block: Option<usize>,
    group: Equivalence,
) -> std::result::Result<projcanon::Object, Error> {
    Ok(match block {
        None => LinearCode::new(matrix)?.with_equivalence(group).into(),
        Some(s) => AdditiveCode::new(matrix, s)?.with_equivalence(group).into(),
    })
}

pub fn kind_of(object: &projcanon::Object) -> Kind {
    let kind = object.kind().parse();
    kind.expect("the library and the formats name the kinds alike")
}

/// What a writer of the formats appends.
pub fn written(write: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut out = Vec::new();
    write(&mut out);
    String::from_utf8(out).expect("the writers give UTF-8")
}

#[pymethods]
impl Object {
    #[staticmethod]
    fn code(
        rows: &Bound<PyUntypedArray>,
        field: FieldName,
        s: Option<i128>,
        group: &str,
    ) -> Result<Object> {
        let (matrix, group) = (field.matrix(rows)?, group.parse()?);
        let block = s.map(|s| natural("s", s)).transpose()?;
        Ok(Object(rows.py().detach(|| code_of(matrix, block, group))?))
    }

    fn to_json(&self) -> String {
        written(|out| json::object(out, &Record::from(&self.0)))
    }

    #[getter]
    fn kind(&self) -> &'static str {
        self.0.kind()
    }

    #[getter]
    fn q(&self) -> u32 {
        self.0.field().order()
    }

    #[getter]
    fn modulus(&self) -> Vec<u32> {
        self.0.field().modulus().to_vec()
    }

    #[getter]
    fn group(&self) -> &'static str {
        self.0.equivalence().name()
    }

    /// The length, the block size and the dimension of a code.
    fn sizes(&self) -> Option<(usize, usize, usize)> {
        match &self.0 {
            projcanon::Object::Linear(code) => Some((code.length(), 1, code.dimension())),
            projcanon::Object::Additive(code) => {
                Some((code.length(), code.block_size(), code.dimension()))
            }
            _ => None,
        }
    }

    fn rows<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        array(py, Record::from(&self.0).rows())
    }

    fn dual(&self, py: Python) -> Result<Object> {
        use projcanon::Object::{Additive, Linear, Matrices, Subspaces};
        py.detach(|| {
            Ok(Object(match &self.0 {
                Linear(code) => code.dual()?.into(),
                Additive(code) => code.dual()?.into(),
                Subspaces(sequence) => sequence.dual()?.into(),
                Matrices(code) => code.dual()?.into(),
                _ => return Err(Failure::input("this object has no dual")),
            }))
        })
    }

    fn key(&self, py: Python, bounds: Bounds) -> Result<Key> {
        search(py, bounds, |canonizer| canonizer.key(&self.0)).map(Key)
    }

    fn canonize(&self, py: Python, bounds: Bounds) -> Result<Canonical> {
        search(py, bounds, |canonizer| canonizer.canonize(&self.0)).map(Canonical::new)
    }

    fn equivalence(&self, py: Python, other: &Object, bounds: Bounds) -> Result<Option<Map>> {
        let map = search(py, bounds, |canonizer| {
            canonizer.equivalence(&self.0, &other.0)
        })?;
        Ok(map.map(|map| Map::new(map, kind_of(&self.0))))
    }

    fn maps_to(&self, py: Python, map: &Map, other: &Object) -> bool {
        py.detach(|| projcanon::Canonize::maps_to(&self.0, &map.map, &other.0))
    }
}
