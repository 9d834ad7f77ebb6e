//! A network of any type of capacity.

use numpy::{PyArray1, PyUntypedArray, PyUntypedArrayMethods};
use preflow::MatrixView;
use preflow::dynamic::{AnyNetwork, Member, Typed, typed};
use pyo3::prelude::*;

use crate::array::{Ids, Indices, Mask, Pairs, indices};
use crate::error::{raise, raise_linked, raise_listed};
use crate::loan::Loans;
use crate::matrix::{self, Cells};
use crate::number::{Number, read_any};
use crate::options::Options;

/// Tails, heads and capacities.
pub type Arcs = (Indices, Indices, Py<PyAny>);

pub fn write_arcs<C: Number>(py: Python<'_>, arcs: Vec<(usize, usize, C)>) -> PyResult<Arcs> {
    let (tails, heads, capacities): (Vec<_>, Vec<_>, Vec<_>) = arcs.into_iter().collect();
    Ok((indices(py, tails), indices(py, heads), C::write(py, capacities)?))
}

#[pyclass(frozen, module = "preflow._native")]
pub struct Network {
    pub typed: AnyNetwork,
    /// Its vertices and cells.
    pub size: usize,
    pub loans: Loans,
    pub has_lower_bounds: bool,
}

impl Network {
    fn read<T: Send>(&self, py: Python<'_>, read: impl FnOnce() -> T + Send) -> PyResult<T> {
        Options::one_thread().run(py, &self.loans, self.size, |_| Ok(read()))
    }
}

#[pymethods]
impl Network {
    /// `cells` are square or condensed. Its capacities get the type of the array `like`, which must hold them.
    #[staticmethod]
    fn from_matrix(
        cells: &Bound<'_, PyUntypedArray>,
        like: &Bound<'_, PyAny>,
        undirected: bool,
    ) -> PyResult<Self> {
        fn network<C: Member>(view: MatrixView<'static, C>, undirected: bool) -> PyResult<AnyNetwork> {
            Ok(C::wrap(if undirected { matrix::undirected(view).map_err(raise)? } else { view.into() }))
        }
        let (py, mut loans, size) = (cells.py(), Loans::default(), cells.len());
        let like = read_any(like, &mut Loans::default())?;
        let typed = if cells.is_empty() || matches!(like, Typed::I128(_)) {
            typed!(like, |_like: C| {
                let (side, items) = (cells.shape().first().copied().unwrap_or(0), C::copy(cells)?);
                let view = if cells.ndim() == 1 {
                    MatrixView::condensed(items)
                } else {
                    MatrixView::new(items, side, [side, 1])
                };
                network(view.map_err(raise)?, undirected)?
            })
        } else {
            let cells = Cells::lend(cells, &mut loans)?;
            let build = |_: &_| typed!(like, |_like: C| network(cells.view::<C>()?, undirected));
            Options::one_thread().run(py, &loans, if undirected { size } else { 0 }, build)?
        };
        Ok(Self {
            size: size + typed!(&typed, |network| network.vertex_count()),
            typed,
            loans,
            has_lower_bounds: false,
        })
    }

    /// It has `vertices` vertices, or if it may `grow`, as many more as the arcs need. If they are `links`, each has two
    /// capacities in a row.
    #[staticmethod]
    fn from_arcs(
        tails: &Bound<'_, PyAny>,
        heads: &Bound<'_, PyAny>,
        capacities: &Bound<'_, PyAny>,
        vertices: usize,
        grow: bool,
        links: bool,
    ) -> PyResult<Self> {
        let (py, arcs, mut loans) = (tails.py(), tails.len()?, Loans::default());
        let (tails, heads) = (Ids::lend(tails, &mut loans)?, Ids::lend(heads, &mut loans)?);
        let capacities = read_any(capacities, &mut loans)?;
        Options::one_thread().run(py, &loans, arcs, |_| {
            let (tails, heads) = (tails.check("tails")?, heads.check("heads")?);
            let vertices = if grow { vertices.max(tails.count).max(heads.count) } else { vertices };
            let typed = typed!(capacities, |capacities: C| {
                C::wrap(match links {
                    true => preflow::Network::from_links(vertices, tails, heads, Pairs(capacities))
                        .map_err(raise_linked)?,
                    false => preflow::Network::from_arcs(vertices, tails, heads, capacities)
                        .map_err(raise_listed)?,
                })
            });
            Ok(Self {
                typed,
                size: vertices + (arcs << usize::from(links)),
                loans: loans.clone(),
                has_lower_bounds: false,
            })
        })
    }

    #[getter]
    pub fn vertex_count(&self) -> usize {
        typed!(&self.typed, |network| network.vertex_count())
    }

    /// Takes the fingerprints now, for a network whose lender runs again before the solve.
    fn seal(&self, py: Python<'_>) -> PyResult<()> {
        self.loans.seal(py);
        self.read(py, || ())
    }

    fn undirected(&self) -> Self {
        let typed = typed!(&self.typed, |network: C| C::wrap(network.clone().undirected()));
        Self { typed, loans: self.loans.clone(), ..*self }
    }

    fn with_terminal_weights(&self, source: &Bound<'_, PyAny>, sink: &Bound<'_, PyAny>) -> PyResult<Self> {
        let typed = typed!(&self.typed, |network: C| {
            let (py, source, sink) = (source.py(), C::copy(source)?, C::copy(sink)?);
            C::wrap(self.read(py, || network.clone().with_terminal_weights(source, sink))?.map_err(raise)?)
        });
        Ok(Self { typed, loans: self.loans.clone(), size: self.size + 2 * source.len()?, ..*self })
    }

    fn with_lower_bounds(&self, bounds: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (py, mut loans) = (bounds.py(), self.loans.clone());
        let typed = typed!(&self.typed, |network: C| {
            let bounds = C::read(bounds, &mut loans)?;
            let _held = loans.hold(py)?;
            C::wrap(network.clone().with_lower_bounds(bounds).map_err(raise)?)
        });
        Ok(Self { typed, loans, has_lower_bounds: true, ..*self })
    }

    fn with_vertex_capacities(&self, vertices: Vec<usize>, capacities: &Bound<'_, PyAny>) -> PyResult<Self> {
        let typed = typed!(&self.typed, |network: C| {
            let limits = vertices.into_iter().zip(C::copy(capacities)?);
            C::wrap(network.clone().with_vertex_capacities(limits).map_err(raise)?)
        });
        Ok(Self { typed, loans: self.loans.clone(), ..*self })
    }

    /// The arcs at these positions, which ascend.
    fn arcs(&self, py: Python<'_>, positions: Vec<usize>) -> PyResult<Arcs> {
        let mut wanted = positions.into_iter().peekable();
        typed!(&self.typed, |network| {
            let arcs = self.read(py, || {
                let arcs = network.arcs().enumerate().filter(|(index, _)| wanted.next_if_eq(index).is_some());
                arcs.map(|(_, arc)| arc).collect()
            })?;
            write_arcs(py, arcs)
        })
    }

    /// The tail and the head of each arc.
    fn ends(&self, py: Python<'_>) -> PyResult<[Py<PyArray1<i32>>; 2]> {
        let (tails, heads) = typed!(&self.typed, |network| {
            self.read(py, || network.arcs().map(|(tail, head, _)| (tail as i32, head as i32)).collect())?
        });
        Ok([tails, heads].map(|ends| PyArray1::from_vec(py, ends).unbind()))
    }

    /// For each cell of a matrix, row by row, whether it is an arc.
    fn pattern(&self, py: Python<'_>) -> PyResult<Mask> {
        let vertices = self.vertex_count();
        let mut is_arc = vec![false; vertices * vertices];
        typed!(&self.typed, |network| {
            self.read(py, || {
                network.arcs().for_each(|(tail, head, _)| is_arc[tail * vertices + head] = true)
            })?
        });
        Ok(PyArray1::from_vec(py, is_arc).unbind())
    }
}
