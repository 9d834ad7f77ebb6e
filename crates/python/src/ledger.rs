//! What the graphs of `preflow.pymaxflow` are told one node or edge at a time. A method in Python would take
//! several times as long as PyMaxflow's.

use std::mem::take;

use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::error::raise;

/// An integer, which may be given as a float and is then cut off.
pub struct Whole(i64);

impl<'py> FromPyObject<'_, 'py> for Whole {
    type Error = PyErr;

    #[inline]
    fn extract(number: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        number
            .extract()
            .or_else(|error| match number.hasattr("__int__")? {
                true => number.call_method0("__int__")?.extract(),
                false => Err(error),
            })
            .map(Self)
    }
}

#[derive(FromPyObject)]
#[pyo3(transparent)]
pub struct Real(f64);

trait Weight: Element + Copy + PartialOrd + Default {
    type Sum: Copy + Default + for<'py> IntoPyObject<'py>;

    /// Adds terminal weights to the `pull` of a node, and to the `direct` flow what passes straight through it.
    fn pull(pull: &mut Self, direct: &mut Self::Sum, weights: [Self; 2]) -> PyResult<()>;
}

impl Weight for i64 {
    type Sum = i128;

    #[inline]
    fn pull(pull: &mut Self, direct: &mut i128, [source, sink]: [Self; 2]) -> PyResult<()> {
        let (source, sink) =
            (i128::from(source) + i128::from(*pull).max(0), i128::from(sink) - i128::from(*pull).min(0));
        let net = Self::try_from(source - sink).ok().filter(|&net| net > Self::MIN);
        *pull =
            net.ok_or_else(|| PyOverflowError::new_err("the terminal weights of a node do not fit 64 bits"))?;
        *direct += source.min(sink);
        Ok(())
    }
}

impl Weight for f64 {
    type Sum = f64;

    #[inline]
    fn pull(pull: &mut Self, direct: &mut f64, [source, sink]: [Self; 2]) -> PyResult<()> {
        let (source, sink) = (source + pull.max(0.0), sink - pull.min(0.0));
        if source.is_nan() || sink.is_nan() {
            return Err(PyValueError::new_err(
                "a terminal weight is NaN, or adds infinity to minus infinity",
            ));
        }
        *pull = if source == sink { 0.0 } else { source - sink };
        *direct += source.min(sink);
        Ok(())
    }
}

/// The node `id` of so many. -1 is none.
#[inline]
fn node(id: i64, count: usize) -> PyResult<Option<usize>> {
    match usize::try_from(id) {
        Ok(node) if node < count => Ok(Some(node)),
        _ if id == -1 => Ok(None),
        _ => Err(missing(id, count)),
    }
}

#[cold]
fn missing(id: i64, count: usize) -> PyErr {
    PyRuntimeError::new_err(format!("the node {id} is not in the graph, which has {count}"))
}

#[derive(Clone, Default)]
struct Entries<W: Weight> {
    /// For each node, its weight from the source less that to the sink.
    pulls: Vec<W>,
    direct: W::Sum,
    /// The edges since they were last taken, with two numbers each in both.
    ends: Vec<i32>,
    capacities: Vec<W>,
    /// As of the last solve.
    is_at_sink: Vec<bool>,
}

impl<W: Weight> Entries<W> {
    #[inline]
    fn add_edge(&mut self, [i, j]: [i64; 2], capacities: [W; 2]) -> PyResult<()> {
        if i != -1 && j != -1 && i != j {
            node(i, self.pulls.len())?;
            node(j, self.pulls.len())?;
            self.ends.extend([i as i32, j as i32]);
            self.capacities.extend(capacities);
        }
        Ok(())
    }

    #[inline]
    fn add_tedge(&mut self, id: i64, weights: [W; 2]) -> PyResult<()> {
        let Some(node) = node(id, self.pulls.len())? else { return Ok(()) };
        W::pull(&mut self.pulls[node], &mut self.direct, weights)
    }
}

macro_rules! ledger {
    ($name:ident, $weight:ty, $given:ident) => {
        #[pyclass(subclass, module = "preflow._native")]
        #[derive(Default)]
        pub struct $name(Entries<$weight>);

        #[pymethods]
        impl $name {
            #[new]
            #[pyo3(signature = (*_args, **_kwargs))]
            fn new(_args: &Bound<'_, PyAny>, _kwargs: Option<&Bound<'_, PyAny>>) -> Self {
                Self::default()
            }

            /// Adds an edge with a capacity each way. One with an end of -1, or from a node to itself, is skipped.
            fn add_edge(&mut self, i: Whole, j: Whole, capacity: $given, rcapacity: $given) -> PyResult<()> {
                self.0.add_edge([i.0, j.0], [capacity.0, rcapacity.0])
            }

            /// Adds to the weights of a node from the source and to the sink. They may be negative.
            fn add_tedge(&mut self, i: Whole, cap_source: $given, cap_sink: $given) -> PyResult<()> {
                self.0.add_tedge(i.0, [cap_source.0, cap_sink.0])
            }

            /// 1 if the node is on the sink's side, and otherwise 0.
            fn get_segment(&self, i: Whole) -> PyResult<u8> {
                let node = node(i.0, self.0.pulls.len())?.ok_or_else(|| missing(i.0, self.0.pulls.len()))?;
                Ok(u8::from(self.0.is_at_sink.get(node) == Some(&true)))
            }

            /// The number of nodes, without the terminals.
            fn get_node_count(&self) -> usize {
                self.0.pulls.len()
            }

            fn _resize(&mut self, count: usize) -> PyResult<()> {
                let more = count.saturating_sub(self.0.pulls.len());
                preflow_model::expect_memory(8 * more as u64).map_err(raise)?;
                self.0.pulls.resize(count, Default::default());
                Ok(())
            }

            /// Makes room for so many edges, if there is that much.
            fn _reserve(&mut self, edges: usize) {
                let (Entries { ends, capacities, .. }, len) = (&mut self.0, edges.saturating_mul(2));
                _ = ends.try_reserve(len).and_then(|()| capacities.try_reserve(len));
            }

            /// Becomes a copy of `other`, or empty.
            fn _become(&mut self, other: Option<&Self>) {
                self.0 = other.map(|other| other.0.clone()).unwrap_or_default();
            }

            fn _add_tedges(
                &mut self,
                ids: PyReadonlyArray1<'_, i64>,
                source: PyReadonlyArray1<'_, $weight>,
                sink: PyReadonlyArray1<'_, $weight>,
            ) -> PyResult<()> {
                let mut nodes = ids.as_slice()?.iter().zip(source.as_slice()?.iter().zip(sink.as_slice()?));
                nodes.try_for_each(|(&id, (&source, &sink))| self.0.add_tedge(id, [source, sink]))
            }

            fn _take_edges(&mut self, py: Python<'_>) -> PyResult<Py<PyAny>> {
                let (ends, capacities) = (take(&mut self.0.ends), take(&mut self.0.capacities));
                (PyArray1::from_vec(py, ends), PyArray1::from_vec(py, capacities)).into_py_any(py)
            }

            /// The pulls, and the direct flow.
            fn _terminals(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
                (PyArray1::from_slice(py, &self.0.pulls), self.0.direct).into_py_any(py)
            }

            fn _set_segments(&mut self, is_at_sink: PyReadonlyArray1<'_, bool>) -> PyResult<()> {
                self.0.is_at_sink = is_at_sink.as_slice()?.to_vec();
                Ok(())
            }
        }
    };
}

ledger!(IntLedger, i64, Whole);
ledger!(FloatLedger, f64, Real);
