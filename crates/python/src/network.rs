//! A network of any type of capacity.

use pyo3::prelude::*;

use crate::array::{Ids, Indices, indices};
use crate::error::{raise, raise_listed};
use crate::number::{Family, Number, Typed, typed};
use crate::options::Options;

/// Tails, heads and capacities.
pub type Arcs = (Indices, Indices, Py<PyAny>);

pub fn write_arcs<C: Number>(py: Python<'_>, arcs: Vec<(usize, usize, C)>) -> PyResult<Arcs> {
    let (tails, heads, capacities): (Vec<_>, Vec<_>, Vec<_>) = arcs.into_iter().collect();
    Ok((indices(py, tails), indices(py, heads), C::write(py, capacities)?))
}

pub struct Networks;

impl Family for Networks {
    type Of<C: Number> = preflow::Network<'static, C>;
}

#[pyclass(frozen, module = "preflow._native")]
pub struct Network {
    pub typed: Typed<Networks>,
    /// Its vertices and cells.
    pub size: usize,
}

#[pymethods]
impl Network {
    #[staticmethod]
    fn from_matrix(cells: &Bound<'_, PyAny>, vertices: usize) -> PyResult<Self> {
        let typed = typed!(Typed::of(cells)?, |cells: C| {
            C::wrap(preflow::Network::from_matrix(cells, vertices).map_err(raise)?)
        });
        Ok(Self { typed, size: vertices * (vertices + 1) })
    }

    /// It has `vertices` vertices, or if it may `grow`, as many more as the arcs need.
    #[staticmethod]
    fn from_arcs(
        tails: &Bound<'_, PyAny>,
        heads: &Bound<'_, PyAny>,
        capacities: &Bound<'_, PyAny>,
        vertices: usize,
        grow: bool,
    ) -> PyResult<Self> {
        let (py, arcs) = (tails.py(), tails.len()?);
        let (tails, heads, capacities) = (Ids::lend(tails)?, Ids::lend(heads)?, Typed::of(capacities)?);
        Options::one_thread().run(py, arcs, move |_| {
            let (tails, heads) = (tails.check("tails")?, heads.check("heads")?);
            let vertices = if grow { vertices.max(tails.count).max(heads.count) } else { vertices };
            let typed = typed!(capacities, |capacities: C| {
                C::wrap(
                    preflow::Network::from_arcs(vertices, tails, heads, capacities).map_err(raise_listed)?,
                )
            });
            Ok(Self { typed, size: vertices + arcs })
        })
    }

    #[getter]
    pub fn vertex_count(&self) -> usize {
        typed!(&self.typed, |network| network.vertex_count())
    }

    fn undirected(&self) -> PyResult<Self> {
        let typed = typed!(&self.typed, |network: C| C::wrap(C::undirected(network.clone())?));
        Ok(Self { typed, ..*self })
    }

    fn with_lower_bounds(&self, bounds: &Bound<'_, PyAny>) -> PyResult<Self> {
        let typed = typed!(&self.typed, |network: C| {
            C::wrap(network.clone().with_lower_bounds(C::read(bounds)?).map_err(raise)?)
        });
        Ok(Self { typed, ..*self })
    }

    fn with_vertex_capacities(&self, vertices: Vec<usize>, capacities: &Bound<'_, PyAny>) -> PyResult<Self> {
        let typed = typed!(&self.typed, |network: C| {
            let capacities = C::read(capacities)?;
            let limits = vertices.into_iter().zip(capacities.as_ref().iter().copied());
            C::wrap(network.clone().with_vertex_capacities(limits).map_err(raise)?)
        });
        Ok(Self { typed, ..*self })
    }

    /// The arcs at these positions, which ascend.
    fn arcs(&self, py: Python<'_>, positions: Vec<usize>) -> PyResult<Arcs> {
        let mut wanted = positions.into_iter().peekable();
        typed!(&self.typed, |network| {
            let arcs = network.arcs().enumerate().filter(|(index, _)| wanted.next_if_eq(index).is_some());
            write_arcs(py, arcs.map(|(_, arc)| arc).collect())
        })
    }
}
