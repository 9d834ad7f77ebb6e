//! Solves, alone and in batches, and their answers.

use std::sync::Arc;

use preflow::Solver;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::prelude::*;

use crate::array::{Indices, Mask, indices, mask};
use crate::error::raise;
use crate::network::{Arcs, Network, Networks, write_arcs};
use crate::number::{Family, Number, Typed, typed};
use crate::options::Options;
use crate::stats;

struct Solutions;

impl Family for Solutions {
    type Of<C: Number> = Arc<preflow::Solution<'static, C>>;
}

#[pyclass(frozen, module = "preflow._native")]
pub struct Solution {
    typed: Typed<Solutions>,
    network: Py<Network>,
    options: Options,
}

#[pyfunction]
pub fn solve(
    network: &Bound<'_, Network>,
    sources: Vec<usize>,
    sinks: Vec<usize>,
    hint: Option<&Bound<'_, PyAny>>,
    options: &Options,
) -> PyResult<Solution> {
    let typed = typed!(&network.get().typed, |typed: C| {
        let (typed, hint) = (typed.clone(), hint.map(C::read).transpose()?);
        let solution = options.run(network.py(), network.get().size, move |solver| {
            let solution = match hint {
                Some(hint) => solver.solve_warm(&typed, &sources, &sinks, hint.as_ref()),
                None => solver.solve_between(&typed, &sources, &sinks),
            };
            solution.map_err(raise)
        })?;
        C::wrap(Arc::new(solution))
    });
    Ok(Solution { typed, network: network.clone().unbind(), options: options.without_limits() })
}

/// A solve that fails gives its exception. [`Solver::solve_each`] would need one type of capacity.
#[pyfunction]
pub fn solve_each(
    py: Python<'_>,
    problems: Vec<(Py<Network>, Vec<usize>, Vec<usize>)>,
    options: &Options,
) -> PyResult<Vec<Py<PyAny>>> {
    let share = |network: &Py<Network>| -> Typed<Networks> {
        typed!(&network.get().typed, |network: C| C::wrap(network.clone()))
    };
    let (networks, jobs): (Vec<_>, Vec<_>) = problems
        .into_iter()
        .map(|(network, sources, sinks)| (network.clone_ref(py), (share(&network), sources, sinks)))
        .collect();
    // No size is small here: outside a pool of ours, rayon would start its global one, which no `fork` survives.
    let outcomes = options.run(py, usize::MAX, move |solver| {
        let alone: Solver = solver.clone().threads(1);
        let solve = |(network, sources, sinks): (Typed<Networks>, Vec<_>, Vec<_>)| -> PyResult<_> {
            typed!(network, |network: C| {
                Ok(C::wrap(Arc::new(alone.solve_between(&network, &sources, &sinks).map_err(raise)?)))
            })
        };
        Ok(jobs.into_par_iter().map(solve).collect::<Vec<_>>())
    })?;
    let answer = |(outcome, network)| match outcome {
        Ok(typed) => {
            Ok(Py::new(py, Solution { typed, network, options: options.without_limits() })?.into_any())
        }
        Err(error) => Ok(PyErr::into_value(error, py).into_any()),
    };
    outcomes.into_iter().zip(networks).map(answer).collect()
}

/// The value and the source side for each pair.
#[pyfunction]
pub fn solve_pairs(
    py: Python<'_>,
    network: &Network,
    pairs: Vec<(usize, usize)>,
    options: &Options,
) -> PyResult<Vec<(Py<PyAny>, Mask)>> {
    let (size, vertices) = (network.size.saturating_mul(pairs.len()), network.vertex_count());
    typed!(&network.typed, |network: C| {
        let network = network.clone();
        let cuts =
            options.run(py, size, move |solver| solver.solve_pairs(&network, &pairs).map_err(raise))?;
        let side = |cut: &preflow::PairCut<'_, C>| mask(py, vertices, cut.min_cut().source_side());
        cuts.iter().map(|cut| Ok((C::object(py, cut.value())?, side(cut)))).collect()
    })
}

impl Solution {
    fn read<C: Number, T: Send + 'static>(
        &self,
        py: Python<'_>,
        solution: &Arc<preflow::Solution<'static, C>>,
        read: impl FnOnce(&preflow::Solution<'static, C>) -> T + Send + 'static,
    ) -> PyResult<T> {
        let solution = solution.clone();
        self.options.run(py, self.network.get().size, move |_| Ok(read(&solution)))
    }
}

#[pymethods]
impl Solution {
    #[getter]
    fn value(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        typed!(&self.typed, |solution: C| C::object(py, solution.value()))
    }

    #[getter]
    fn error_bound(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        typed!(&self.typed, |solution: C| C::object(py, solution.error_bound()))
    }

    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        typed!(&self.typed, |solution| stats::fields(py, solution.stats()))
    }

    fn source_side(&self, py: Python<'_>) -> Mask {
        let vertices = self.network.get().vertex_count();
        typed!(&self.typed, |solution| mask(py, vertices, solution.min_cut().source_side()))
    }

    fn cut_vertices(&self, py: Python<'_>) -> Indices {
        typed!(&self.typed, |solution| indices(py, solution.min_cut().vertices()))
    }

    fn cut_arcs(&self, py: Python<'_>) -> PyResult<Arcs> {
        typed!(&self.typed, |solution| {
            let arcs = self.read(py, solution, |solution| {
                solution.min_cut().arcs().map(|arc| (arc.tail, arc.head, arc.capacity)).collect()
            })?;
            write_arcs(py, arcs)
        })
    }

    /// With their lower bounds.
    fn back_arcs(&self, py: Python<'_>) -> PyResult<Arcs> {
        typed!(&self.typed, |solution| {
            let arcs = self.read(py, solution, |solution| {
                solution.min_cut().back_arcs().map(|arc| (arc.tail, arc.head, arc.lower_bound)).collect()
            })?;
            write_arcs(py, arcs)
        })
    }

    fn flows(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        typed!(&self.typed, |solution: C| {
            C::write(py, self.read(py, solution, |solution| solution.flows().to_vec())?)
        })
    }

    /// The vertices of each path, and an array of their amounts.
    fn paths(&self, py: Python<'_>) -> PyResult<(Vec<Vec<usize>>, Py<PyAny>)> {
        typed!(&self.typed, |solution: C| {
            let (vertices, amounts) = self.read(py, solution, |solution| {
                solution.paths().map(|path| (path.vertices, path.amount)).collect()
            })?;
            Ok((vertices, C::write(py, amounts)?))
        })
    }

    fn verify(&self, py: Python<'_>) -> PyResult<()> {
        let verdict = typed!(&self.typed, |solution: C| {
            let network = C::member(&self.network.get().typed).expect("it was solved").clone();
            self.read(py, solution, move |solution| solution.verify(&network))?
        });
        verdict.map_err(|violation| PyRuntimeError::new_err(violation.to_string()))
    }
}
