//! What the graphs of `preflow.pymaxflow` are told one node or edge at a time. A method in Python would take
//! several times as long as PyMaxflow's.

use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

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

macro_rules! ledger {
    ($name:ident, $weight:ty, $given:ident) => {
        #[pyclass(subclass, module = "preflow._native")]
        #[derive(Clone, Default)]
        pub struct $name {
            /// For each node, its weight from the source less that to the sink.
            pulls: Vec<$weight>,
            direct: <$weight as Weight>::Sum,
            /// The edges since they were last taken, with two numbers each in both.
            ends: Vec<i32>,
            capacities: Vec<$weight>,
            /// As of the last solve.
            is_at_sink: Vec<bool>,
        }

        #[pymethods]
        impl $name {
            #[new]
            #[pyo3(signature = (*_args, **_kwargs))]
            fn new(_args: &Bound<'_, PyAny>, _kwargs: Option<&Bound<'_, PyAny>>) -> Self {
                Self::default()
            }

            /// Adds an edge with a capacity each way. One with an end of -1, or from a node to itself, is skipped.
            fn add_edge(&mut self, i: Whole, j: Whole, capacity: $given, rcapacity: $given) -> PyResult<()> {
                if i.0 == -1 || j.0 == -1 || i.0 == j.0 {
                    return Ok(());
                }
                node(i.0, self.pulls.len())?;
                node(j.0, self.pulls.len())?;
                self.ends.extend([i.0 as i32, j.0 as i32]);
                self.capacities.extend([capacity.0, rcapacity.0]);
                Ok(())
            }

            /// Adds to the weights of a node from the source and to the sink. They may be negative.
            fn add_tedge(&mut self, i: Whole, cap_source: $given, cap_sink: $given) -> PyResult<()> {
                let Some(node) = node(i.0, self.pulls.len())? else { return Ok(()) };
                Weight::pull(&mut self.pulls[node], &mut self.direct, [cap_source.0, cap_sink.0])
            }

            /// 1 if the node is on the sink's side, and otherwise 0.
            fn get_segment(&self, i: Whole) -> PyResult<u8> {
                let node = node(i.0, self.pulls.len())?.ok_or_else(|| missing(i.0, self.pulls.len()))?;
                Ok(u8::from(self.is_at_sink.get(node) == Some(&true)))
            }

            /// The number of nodes, without the terminals.
            fn get_node_count(&self) -> usize {
                self.pulls.len()
            }

            fn _resize(&mut self, count: usize) -> PyResult<()> {
                let more = count.saturating_sub(self.pulls.len());
                if more > 1 << 20 {
                    preflow_model::expect_memory(8 * more as u64).map_err(crate::error::raise)?;
                }
                self.pulls.resize(count, Default::default());
                Ok(())
            }

            /// Becomes a copy of `other`, or empty.
            fn _become(&mut self, other: Option<&Self>) {
                *self = other.cloned().unwrap_or_default();
            }

            fn _add_tedges(
                &mut self,
                ids: PyReadonlyArray1<'_, i64>,
                source: PyReadonlyArray1<'_, $weight>,
                sink: PyReadonlyArray1<'_, $weight>,
            ) -> PyResult<()> {
                for ((&id, &source), &sink) in
                    ids.as_slice()?.iter().zip(source.as_slice()?).zip(sink.as_slice()?)
                {
                    if let Some(node) = node(id, self.pulls.len())? {
                        Weight::pull(&mut self.pulls[node], &mut self.direct, [source, sink])?;
                    }
                }
                Ok(())
            }

            fn _take_edges<'py>(
                &mut self,
                py: Python<'py>,
            ) -> (Bound<'py, PyArray1<i32>>, Bound<'py, PyArray1<$weight>>) {
                (
                    PyArray1::from_vec(py, std::mem::take(&mut self.ends)),
                    PyArray1::from_vec(py, std::mem::take(&mut self.capacities)),
                )
            }

            /// The pulls, and the direct flow.
            fn _terminals<'py>(
                &self,
                py: Python<'py>,
            ) -> PyResult<(Bound<'py, PyArray1<$weight>>, Py<PyAny>)> {
                Ok((PyArray1::from_slice(py, &self.pulls), self.direct.into_py_any(py)?))
            }

            fn _set_segments(&mut self, is_at_sink: PyReadonlyArray1<'_, bool>) -> PyResult<()> {
                self.is_at_sink = is_at_sink.as_slice()?.to_vec();
                Ok(())
            }
        }
    };
}

ledger!(IntLedger, i64, Whole);
ledger!(FloatLedger, f64, Real);
