//! Stabilizer and subsystem codes, and their circuits.

use numpy::{PyArray2, PyUntypedArray};
use projcanon::{AdditiveCode, Field, ObjectMap, SignedCode, StabilizerCode, SubsystemCode};
use projcanon_formats::Kind;
use pyo3::prelude::*;

use crate::error::{Failure, Result};
use crate::map::Map;
use crate::numbers::{FieldName, array};
use crate::object::Object;

/// An additive code whose words are Pauli operators.
#[pyclass(module = "projcanon._native", frozen)]
pub struct Quantum(SubsystemCode);

#[pymethods]
impl Quantum {
    #[new]
    fn new(py: Python, object: &Object, commuting: bool) -> Result<Quantum> {
        py.detach(|| {
            let code = AdditiveCode::try_from(object.0.clone())?;
            Ok(Quantum(match commuting {
                true => StabilizerCode::try_from(code)?.into(),
                false => code.try_into()?,
            }))
        })
    }

    #[staticmethod]
    fn from_paulis(py: Python, strings: Vec<String>, commuting: bool) -> Result<Quantum> {
        py.detach(|| {
            Ok(Quantum(match commuting {
                true => StabilizerCode::from_paulis(strings)?.into(),
                false => SubsystemCode::from_paulis(strings)?,
            }))
        })
    }

    /// The code with the Clifford gates as its local group, unless it had a smaller one.
    fn object(&self) -> Object {
        Object(self.0.clone().into())
    }

    fn logical_qudits(&self, py: Python) -> usize {
        py.detach(|| self.0.logical_qudits())
    }

    fn gauge_qudits(&self, py: Python) -> usize {
        py.detach(|| self.0.gauge_qudits())
    }

    fn to_paulis(&self) -> Result<Vec<String>> {
        let strings = self.0.to_paulis();
        strings.ok_or_else(|| Failure::input("only codes on qubits have Pauli strings"))
    }

    fn logical_operators<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        array(py, &py.detach(|| self.0.logical_operators()))
    }

    fn css_gates(&self, py: Python) -> Option<Map> {
        py.detach(|| self.0.css_gates())
            .map(|map| Map::new(map.into(), Kind::Additive))
    }

    fn f4_gates(&self, py: Python) -> Option<Map> {
        py.detach(|| self.0.f4_gates())
            .map(|map| Map::new(map.into(), Kind::Additive))
    }
}

/// A code on qubits with the signs of its stabilizers.
#[pyclass(module = "projcanon._native", frozen)]
pub struct Signed(SignedCode);

#[pymethods]
impl Signed {
    /// Each word has the factor i to the power of its phase.
    #[new]
    fn new(words: &Bound<PyUntypedArray>, phases: Option<&[u8]>) -> Result<Signed> {
        let sign = |&phase: &u8| match phase {
            0 | 2 => Ok(phase == 2),
            _ => Err(Failure::input(
                "a Pauli string has the factor i, so its square is -1",
            )),
        };
        let negative = phases
            .map(|phases| phases.iter().map(sign).collect::<Result<Vec<_>>>())
            .transpose()?;
        let matrix = FieldName::of(&Field::binary()).matrix(words)?;
        Ok(Signed(words.py().detach(|| {
            SignedCode::new(&matrix, negative.as_deref())
        })?))
    }

    #[staticmethod]
    fn from_paulis(py: Python, strings: Vec<String>) -> Result<Signed> {
        Ok(Signed(py.detach(|| SignedCode::from_paulis(strings))?))
    }

    /// The text of a Stim circuit.
    fn circuit(&self, py: Python, map: &Map, target: &Signed) -> Result<String> {
        let ObjectMap::Code(map) = &map.map else {
            return Err(Failure::input("only a map of codes has a circuit"));
        };
        Ok(py
            .detach(|| self.0.circuit_onto(map, &target.0))?
            .to_string())
    }
}
