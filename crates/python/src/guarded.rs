//! State that the GIL guards. PyO3's own check of a borrow takes two atomic updates, which show in a call of 70 ns.
#![allow(unsafe_code)]

use std::cell::{RefCell, RefMut};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

#[derive(Default)]
pub struct Guarded<T>(RefCell<T>);

// SAFETY: the cell is reached only with a token of the GIL, which this module declares that it uses, and a borrow
// cannot outlive the token or be sent into `Python::detach`.
unsafe impl<T: Send> Sync for Guarded<T> {}

impl<T> Guarded<T> {
    #[inline]
    pub fn get<'a>(&'a self, _: Python<'a>) -> PyResult<RefMut<'a, T>> {
        self.0.try_borrow_mut().map_err(|_| PyRuntimeError::new_err("the object is in use"))
    }
}
