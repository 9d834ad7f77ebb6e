//! Grids, their cuts, and edits of them.

use std::sync::Arc;

use numpy::PyArray1;
use parking_lot::Mutex;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::array::{Indices, indices};
use crate::error::raise;
use crate::incremental::lock;
use crate::number::{Family, Number, Typed, typed};
use crate::options::Options;
use crate::stats;

pub struct Grids;
struct Solutions;
struct Incrementals;

impl Family for Grids {
    type Of<C: Number> = preflow::Grid<'static, C>;
}

impl Family for Solutions {
    type Of<C: Number> = Arc<preflow::GridSolution<'static, C>>;
}

impl Family for Incrementals {
    type Of<C: Number> = Arc<Mutex<preflow::IncrementalGrid<'static, C>>>;
}

#[pyclass(frozen, module = "preflow._native")]
pub struct Grid(pub Typed<Grids>);

impl Grid {
    /// About its vertices and arcs.
    fn size(&self) -> usize {
        typed!(&self.0, |grid| 4 * grid.cell_count())
    }
}

#[pymethods]
impl Grid {
    /// Each of `planes` is an offset, its weights, and whether they serve both ways.
    #[new]
    fn new(
        shape: Vec<usize>,
        source: &Bound<'_, PyAny>,
        sink: &Bound<'_, PyAny>,
        planes: Vec<(Vec<isize>, Bound<'_, PyAny>, bool)>,
    ) -> PyResult<Self> {
        typed!(Typed::of(source)?, |source: C| {
            let read = |(offset, weights, both_ways)| Ok((offset, C::read(&weights)?, both_ways));
            let planes: Vec<(Vec<_>, _, bool)> = planes.into_iter().map(read).collect::<PyResult<_>>()?;
            let (py, sink) = (sink.py(), C::read(sink)?);
            Options::one_thread().run(py, source.as_ref().len(), move |_| {
                let mut grid = preflow::Grid::new(&shape, source, sink).map_err(raise)?;
                for (offset, weights, both_ways) in planes {
                    let joined =
                        if both_ways { grid.links(&offset, weights) } else { grid.arcs(&offset, weights) };
                    grid = joined.map_err(raise)?;
                }
                Ok(Self(C::wrap(grid)))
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
        typed!(&self.0, |grid: C| {
            let (grid, earlier) = (grid.clone(), earlier.and_then(|earlier| C::member(&earlier.0).cloned()));
            let solution = options.run(py, self.size(), move |solver| {
                let solution = match earlier {
                    Some(earlier) => solver.solve_grid_warm(&grid, &earlier),
                    None => solver.solve_grid(&grid),
                };
                solution.map_err(raise)
            })?;
            Ok(GridSolution(C::wrap(Arc::new(solution))))
        })
    }
}

#[pyclass(frozen, module = "preflow._native")]
pub struct GridSolution(Typed<Solutions>);

#[pymethods]
impl GridSolution {
    #[getter]
    fn value(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        typed!(&self.0, |solution: C| C::object(py, solution.value()))
    }

    #[getter]
    fn error_bound(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        typed!(&self.0, |solution: C| C::object(py, solution.error_bound()))
    }

    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        typed!(&self.0, |solution| stats::fields(py, solution.stats()))
    }

    fn mask<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<bool>> {
        typed!(&self.0, |solution| PyArray1::from_slice(py, solution.mask()))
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
        typed!(&grid.0, |grid: C| {
            let grid = grid.clone();
            let solved = options
                .run(py, size, move |solver| preflow::IncrementalGrid::new(solver, &grid).map_err(raise))?;
            Ok(Self { typed: C::wrap(Arc::new(Mutex::new(solved))), size })
        })
    }

    fn set_terminals(
        &self,
        cells: Vec<usize>,
        source: &Bound<'_, PyAny>,
        sink: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        typed!(&self.typed, |shared: C| {
            let (sources, sinks, mut grid) = (C::read(source)?, C::read(sink)?, lock(sink.py(), shared)?);
            let mut edits = cells.into_iter().zip(sources.as_ref().iter().zip(sinks.as_ref()));
            edits
                .try_for_each(|(cell, (&source, &sink))| grid.set_terminals(cell, source, sink))
                .map_err(raise)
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
            let (values, mut grid) = (C::read(weights)?, lock(weights.py(), shared)?);
            let set = |(cell, &weight)| match both_ways {
                true => grid.set_link(cell, &offset, weight),
                false => grid.set_arc(cell, &offset, weight),
            };
            cells.into_iter().zip(values.as_ref()).try_for_each(set).map_err(raise)
        })
    }

    fn solve(&self, py: Python<'_>, options: &Options) -> PyResult<Indices> {
        let changed = typed!(&self.typed, |shared| {
            let shared = shared.clone();
            options.run(py, self.size, move |solver| {
                shared.lock().solve(solver).map(<[_]>::to_vec).map_err(raise)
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
