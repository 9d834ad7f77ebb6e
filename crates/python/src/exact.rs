//! The library's amounts as Python's numbers.

use preflow::Amount;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// An amount as an `int` or a `float`.
pub struct Exact(pub Amount);

impl<'py> IntoPyObject<'py> for Exact {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0.to_i128() {
            Some(whole) => whole.into_bound_py_any(py),
            None => self.0.to_f64().into_bound_py_any(py),
        }
    }
}
