//! The library's errors as exceptions. None of this needs the GIL.

use preflow::{Error, Obstacle};
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::exact::Exact;

pyo3::import_exception!(preflow._errors, ChangedError);
pyo3::import_exception!(preflow._errors, InfeasibleError);
pyo3::import_exception!(preflow._errors, TimeLimitError);
pyo3::import_exception!(preflow._errors, UnboundedError);

pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::TimeLimit(bounds) => {
            TimeLimitError::new_err((message, Exact(bounds.lower), Exact(bounds.upper)))
        }
        Error::Unbounded { path, .. } => UnboundedError::new_err((message, path)),
        Error::Infeasible(obstacle) => {
            let Obstacle { vertices, overflows, must, can, .. } = *obstacle;
            InfeasibleError::new_err((message, vertices, overflows, Exact(must), Exact(can)))
        }
        Error::Asymmetric { tail, head, capacities, .. } => PyValueError::new_err(format!(
            "graph[{tail}, {head}] is {}, but the matrix of an undirected graph must be symmetric, \
             or else have each edge once",
            capacities[0]
        )),
        Error::Overflow => PyOverflowError::new_err(message),
        Error::OutOfMemory { .. } => PyMemoryError::new_err(message),
        Error::Threads { .. } | Error::Cancelled(_) => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// As [`raise`], for a list of arcs, in which the ends alone may not tell which one is meant.
pub fn raise_listed(error: Error) -> PyErr {
    match error {
        Error::NegativeCapacity { index, .. } | Error::NotANumber { index, .. } => {
            PyValueError::new_err(format!("at index {index}: {error}"))
        }
        error => raise(error),
    }
}

/// The same for links, which have two capacities each.
pub fn raise_linked(error: Error) -> PyErr {
    match error {
        Error::NegativeCapacity { index, .. } | Error::NotANumber { index, .. } => {
            PyValueError::new_err(format!("at index ({}, {}): {error}", index / 2, index % 2))
        }
        error => raise(error),
    }
}

pub fn raise_problem(error: preflow_problems::Error) -> PyErr {
    match error {
        preflow_problems::Error::Solver(error) => raise(error),
        preflow_problems::Error::TimeLimit => TimeLimitError::new_err((error.to_string(),)),
        error => PyValueError::new_err(error.to_string()),
    }
}

/// For a lent array that is no longer as it was.
pub fn raise_changed(how: &str) -> PyErr {
    ChangedError::new_err(format!(
        "an array of the graph {how} since it was passed to preflow, which does not copy it. \
         Read the flows and the arcs of the cut before that, or pass a copy"
    ))
}

/// Only the library's own checks can fail here, and only arrays that change make them.
pub fn raise_panic(panic: Box<dyn std::any::Any + Send>) -> PyErr {
    let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    let cause = cause.unwrap_or_default();
    PyRuntimeError::new_err(format!(
        "an array changed while preflow was using it, or else this is a bug: {cause}"
    ))
}
