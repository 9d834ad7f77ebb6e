//! Grids, their cuts, and edits of them.

use numpy::PyArray1;
use parking_lot::Mutex;
use preflow::Capacity;
use preflow::dynamic::{Family, Member, Typed, typed};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::array::{Array, Indices, indices};
use crate::error::raise;
use crate::incremental::lock;
use crate::loan::Loans;
use crate::number::{Number, read_any};
use crate::options::Options;
use crate::stats;

pub struct Grids;
struct Solutions;
struct Incrementals;

impl Family for Grids {
    type Of<C: Capacity> = preflow::Grid<'static, C>;
}

impl Family for Solutions {
    type Of<C: Capacity> = preflow::GridSolution<'static, C>;
}

impl Family for Incrementals {
    type Of<C: Capacity> = Mutex<preflow::IncrementalGrid<'static, C>>;
}

#[pyclass(frozen, module = "preflow._native")]
pub struct Grid {
    pub typed: Typed<Grids>,
    pub loans: Loans,
}

impl Grid {
    /// About its vertices and arcs.
    fn size(&self) -> usize {
        typed!(&self.typed, |grid| 4 * grid.cell_count())
    }
}

#[pymethods]
impl Grid {
    /// Each of `planes` is an offset, its weights, and whether they serve both ways. A grid that is to be
    /// edited must `copy` them.
    #[new]
    fn new(
        shape: Vec<usize>,
        source: &Bound<'_, PyAny>,
        sink: &Bound<'_, PyAny>,
        planes: Vec<(Vec<isize>, Bound<'_, PyAny>, bool)>,
        copy: bool,
    ) -> PyResult<Self> {
        let (py, mut loans) = (source.py(), Loans::default());
        typed!(read_any(source, &mut loans)?, |lent: C| {
            let source = if copy { C::copy(source)?.into() } else { lent };
            let mut read = |weights: &Bound<'_, PyAny>| match copy {
                true => C::copy(weights).map(Array::from),
                false => C::read(weights, &mut loans),
            };
            let sink = read(sink)?;
            let read = |(offset, weights, both_ways)| Ok((offset, read(&weights)?, both_ways));
            let planes: Vec<(Vec<_>, _, bool)> = planes.into_iter().map(read).collect::<PyResult<_>>()?;
            Options::one_thread().run(py, &loans, source.len(), |_| {
                let mut grid = preflow::Grid::new(&shape, source, sink).map_err(raise)?;
                for (offset, weights, both_ways) in planes {
                    let joined =
                        if both_ways { grid.links(&offset, weights) } else { grid.arcs(&offset, weights) };
                    grid = joined.map_err(raise)?;
                }
                Ok(Self { typed: C::wrap(grid), loans: loans.clone() })
            })
        })
    }

    /// An `earlier` solution in another type of capacity is no use, and the solve is cold.
    fn solve(
        &self,
        py: Python<'_>,
        earlier: Option<&GridSolution>,
        options: &Options,
    ) -> PyResult<GridSolution> {
        typed!(&self.typed, |grid: C| {
            let mut loans = self.loans.clone();
            loans.seal(py);
            let earlier = earlier
                .and_then(|earlier| C::member(&earlier.typed).inspect(|_| loans.extend(&earlier.loans)));
            let solution = options.run(py, &loans, self.size(), |solver| {
                let solution = match earlier {
                    Some(earlier) => solver.solve_grid_warm(grid, earlier),
                    None => solver.solve_grid(grid),
                };
                solution.map_err(raise)
            })?;
            Ok(GridSolution { typed: C::wrap(solution), loans: self.loans.clone() })
        })
    }
}

#[pyclass(frozen, module = "preflow._native")]
pub struct GridSolution {
    typed: Typed<Solutions>,
    /// A warm start reads the weights again.
    loans: Loans,
}

#[pymethods]
impl GridSolution {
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

    fn mask<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<bool>> {
        typed!(&self.typed, |solution| PyArray1::from_slice(py, solution.mask()))
    }
}

#[pyclass(frozen, module = "preflow._native")]
pub struct IncrementalGrid {
    typed: Typed<Incrementals>,
    size: usize,
}

#[pymethods]
impl IncrementalGrid {
    #[new]
    fn new(py: Python<'_>, grid: &Grid, options: &Options) -> PyResult<Self> {
        let size = grid.size();
        typed!(&grid.typed, |typed: C| {
            let solved = options.run(py, &grid.loans, size, |solver| {
                preflow::IncrementalGrid::new(solver, typed).map_err(raise)
            })?;
            Ok(Self { typed: C::wrap(Mutex::new(solved)), size })
        })
    }

    fn set_terminals(
        &self,
        cells: Vec<usize>,
        source: &Bound<'_, PyAny>,
        sink: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        typed!(&self.typed, |shared: C| {
            let (sources, sinks, mut grid) = (C::copy(source)?, C::copy(sink)?, lock(sink.py(), shared)?);
            let mut edits = cells.into_iter().zip(sources.into_iter().zip(sinks));
            edits.try_for_each(|(cell, (source, sink))| grid.set_terminals(cell, source, sink)).map_err(raise)
        })
    }

    fn set_arcs(
        &self,
        cells: Vec<usize>,
        offset: Vec<isize>,
        weights: &Bound<'_, PyAny>,
        both_ways: bool,
    ) -> PyResult<()> {
        typed!(&self.typed, |shared: C| {
            let (values, mut grid) = (C::copy(weights)?, lock(weights.py(), shared)?);
            let set = |(cell, weight)| match both_ways {
                true => grid.set_link(cell, &offset, weight),
                false => grid.set_arc(cell, &offset, weight),
            };
            cells.into_iter().zip(values).try_for_each(set).map_err(raise)
        })
    }

    fn solve(&self, py: Python<'_>, options: &Options) -> PyResult<Indices> {
        let changed = typed!(&self.typed, |shared| {
            options.run(py, &Loans::default(), self.size, |call| {
                call.lock(shared)?.solve(call).map(<[_]>::to_vec).map_err(raise)
            })?
        });
        Ok(indices(py, changed))
    }

    #[getter]
    fn value(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        typed!(&self.typed, |shared: C| C::object(py, lock(py, shared)?.value()))
    }

    #[getter]
    fn error_bound(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        typed!(&self.typed, |shared: C| C::object(py, lock(py, shared)?.error_bound()))
    }

    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        typed!(&self.typed, |shared| stats::fields(py, lock(py, shared)?.stats()))
    }

    fn mask<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<bool>>> {
        typed!(&self.typed, |shared| Ok(PyArray1::from_slice(py, lock(py, shared)?.mask())))
    }
}
