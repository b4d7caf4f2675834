//! The class `Key`.

use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::error::Result;
use crate::object::Object;
use crate::running::{Bounds, search};

/// The name of an equivalence class: the canonical form itself, packed.
///
/// Keys of one form version are equal exactly when their objects are equivalent. They can be hashed,
/// sorted and pickled. `str(key)` is what the command line prints, and `Key(text)` reads it;
/// `bytes(key)` is shorter, and `Key(data)` reads that.
#[pyclass(module = "projcanon", frozen, eq, ord, hash)]
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub projcanon::Key);

#[pymethods]
impl Key {
    #[new]
    fn new(spelling: &Bound<PyAny>) -> PyResult<Key> {
        let key = match spelling.cast::<PyString>() {
            Ok(text) => text.to_str()?.parse(),
            Err(_) => projcanon::Key::from_bytes(spelling.extract()?),
        };
        Ok(Key(key.map_err(crate::error::Failure::from)?))
    }

    /// The form version under which the key was made.
    #[getter]
    fn version(&self) -> u32 {
        self.0.version()
    }

    /// A 128-bit hash of the key, the same on every machine.
    #[getter]
    fn digest(&self) -> u128 {
        self.0.digest()
    }

    /// The canonical object, over the Conway polynomial.
    fn decode<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let objects = py.import("projcanon._reading")?;
        objects.call_method1("wrap", (Object(self.0.decode()),))
    }

    /// The key of the same class under the current form version.
    fn upgrade(&self, py: Python) -> Result<Key> {
        search(py, Bounds::default(), |canonizer| {
            canonizer.upgrade(&self.0)
        })
        .map(Key)
    }

    /// Whether the two keys name one class. Unlike `==`, it raises `InputError` if they differ in
    /// form version, kind or acting group, so use it on keys that others made.
    fn same_class(&self, other: &Key) -> Result<bool> {
        Ok(self.0.same_class(&other.0)?)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        match self.0.to_string() {
            text if text.len() <= 64 => format!("Key('{text}')"),
            text => format!("<Key {}... of {} characters>", &text[..24], text.len()),
        }
    }

    fn __bytes__(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Vec<u8>,)) {
        (py.get_type::<Key>(), (self.0.to_bytes(),))
    }
}
