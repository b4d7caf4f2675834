//! The result of canonizing an object, and what its group means.

use std::sync::Arc;

use numpy::PyUntypedArray;
use projcanon::{Error, Group, ObjectMap, Permutation, Subgroup};
use projcanon_formats::write::json;
use pyo3::prelude::*;

use crate::error::Result;
use crate::key::Key;
use crate::map::Map;
use crate::numbers::{FieldName, integer};
use crate::object::{Object, kind_of, written};
use crate::running::{abandonable, natural};

/// The order, the generators and the orbits of a subgroup.
type Parts<'py> = (Bound<'py, PyAny>, Vec<Map>, Vec<Vec<usize>>);

#[pyclass(module = "projcanon._native", frozen)]
pub struct Canonical(Arc<projcanon::Canonical<projcanon::Object>>);

impl Canonical {
    pub fn new(result: projcanon::Canonical<projcanon::Object>) -> Canonical {
        Canonical(Arc::new(result))
    }

    fn map(&self, map: &ObjectMap) -> Map {
        Map::new(map.clone(), kind_of(self.0.form()))
    }

    /// Answers a question about the group that may take long.
    fn ask<T: Send + 'static>(
        &self,
        py: Python,
        question: impl FnOnce(Group<projcanon::Object>) -> std::result::Result<T, Error>
        + Send
        + 'static,
    ) -> Result<T> {
        let result = self.0.clone();
        abandonable(py, move || question(result.group()))
    }

    fn parts<'py>(&self, py: Python<'py>, group: &Subgroup<ObjectMap>) -> Result<Parts<'py>> {
        let generators = group.generators().iter().map(|map| self.map(map)).collect();
        Ok((
            integer(py, group.order())?,
            generators,
            group.orbits().to_vec(),
        ))
    }
}

#[pymethods]
impl Canonical {
    fn form(&self) -> Object {
        Object(self.0.form().clone())
    }

    fn key(&self) -> Key {
        Key(self.0.key().clone())
    }

    fn transporter(&self) -> Map {
        self.map(self.0.transporter())
    }

    fn generators(&self) -> Vec<Map> {
        self.0
            .group()
            .generators()
            .iter()
            .map(|map| self.map(map))
            .collect()
    }

    fn order<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        integer(py, self.0.group().order())
    }

    fn projective_order<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        integer(py, &self.0.group().projective_order())
    }

    fn to_json(&self, py: Python, name: Option<&str>) -> String {
        py.detach(|| written(|out| json::result(out, &self.0, name, None)))
    }

    fn labelling(&self, py: Python) -> Vec<u32> {
        py.detach(|| self.0.labelling().into_images())
    }

    fn orbits(&self, py: Python) -> Vec<Vec<usize>> {
        py.detach(|| self.0.group().orbits())
    }

    /// The generators as lists of images, on the coordinates or members, or faithfully.
    fn permutations(&self, py: Python, faithful: bool) -> Result<(usize, Vec<Vec<u32>>)> {
        let (degree, generators) = self.ask(py, move |group| {
            if !faithful {
                return Ok((
                    group.orbits().iter().map(Vec::len).sum(),
                    group.permutations(),
                ));
            }
            let group = group.to_permutation_group()?;
            Ok((group.degree(), group.generators().to_vec()))
        })?;
        Ok((
            degree,
            generators
                .into_iter()
                .map(Permutation::into_images)
                .collect(),
        ))
    }

    fn stabilizer<'py>(
        &self,
        py: Python<'py>,
        points: Vec<i128>,
        setwise: bool,
    ) -> Result<Parts<'py>> {
        let points = points.into_iter().map(|point| natural("a point", point));
        let points = points.collect::<Result<Vec<usize>>>()?;
        let subgroup = self.ask(py, move |group| match setwise {
            true => group.set_stabilizer(&points),
            false => group.stabilizer(&points),
        })?;
        self.parts(py, &subgroup)
    }

    fn word_stabilizer<'py>(&self, word: &Bound<'py, PyUntypedArray>) -> Result<Parts<'py>> {
        let (_, entries) = FieldName::of(self.0.form().field()).entries(word)?;
        let subgroup = self.ask(word.py(), move |group| group.word_stabilizer(&entries))?;
        self.parts(word.py(), &subgroup)
    }

    fn word_orbits(&self, py: Python, weight: i128) -> Result<Vec<(Vec<u16>, usize)>> {
        let weight = natural("the weight", weight)?;
        let orbits = self.ask(py, move |group| group.word_orbits(weight))?;
        Ok(orbits
            .iter()
            .map(|orbit| (orbit.representative().to_vec(), orbit.size()))
            .collect())
    }

    fn summands(&self, py: Python) -> Vec<Vec<Vec<usize>>> {
        let summands = py.detach(|| self.0.group().summands());
        summands
            .iter()
            .map(|summand| summand.copies().to_vec())
            .collect()
    }

    fn logical_order<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyAny>> {
        Ok(integer(py, &self.ask(py, |group| group.logical_order())?)?)
    }

    fn logical_maps(&self, py: Python) -> Result<Vec<Map>> {
        let maps = self.ask(py, |group| group.logical_maps())?.into_iter();
        Ok(maps
            .map(|map| Map::new(map.into(), projcanon_formats::Kind::Subspaces))
            .collect())
    }
}
