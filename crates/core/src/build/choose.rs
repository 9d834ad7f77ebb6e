//! Chooses the layout by density, and the widths by the sums.

use std::sync::Arc;

use preflow_base::{Buffer, Integer, Machine};
use preflow_model::cells::{Cells, OwnedCells};
use preflow_model::graph::{ArcList, Graph, Matrix, Shape, has_top_bit};
use preflow_model::{Error, MAX_ARCS, raise};

use super::hint::Balances;
use super::residual::{AnyDense, AnySparse, Form, Residual};
use crate::layout::dense::{Flows, MatrixSurvey, sum_by_pair};
use crate::layout::sparse::{self, Survey};
use crate::layout::{BuildOptions, LayoutKind};
use crate::state::Fold;

/// A list is summed into a matrix if at least one cell in this many is an arc.
const DENSE_LIST: usize = 16;
/// A matrix is already there, so it stays dense down to one arc in this many cells.
const DENSE_MATRIX: usize = 128;
/// Below this many vertices a row does not fill a word.
const DENSE_VERTICES: usize = 64;

/// Builds the residual network of a list or a matrix.
#[derive(Clone, Copy)]
pub(super) struct Builder<'a> {
    pub options: BuildOptions<'a>,
    /// A flow to start from, with a cell of the same type for each of the network's.
    pub hint: Option<Cells<'a>>,
    pub machine: Machine<'a>,
}

impl Builder<'_> {
    pub fn build(&self, graph: Graph<'_>) -> Result<Residual, Error> {
        let vertices = graph.vertices;
        let Shape::List { tails, heads } = graph.shape else {
            return match graph.cells {
                Cells::U32(cells) => self.of_matrix(graph, Matrix { vertices, cells }),
                Cells::U64(cells) => self.of_matrix(graph, Matrix { vertices, cells }),
                Cells::I128(cells) => {
                    self.listed(Matrix { vertices, cells }, cells.iter().filter(|&&cell| cell != 0).count())
                }
            };
        };
        match graph.cells {
            Cells::U32(capacities) => {
                self.of_list(ArcList { vertices, tails, heads, capacities }, OwnedCells::U32)
            }
            Cells::U64(capacities) => {
                self.of_list(ArcList { vertices, tails, heads, capacities }, OwnedCells::U64)
            }
            Cells::I128(capacities) => {
                self.sparse(ArcList { vertices, tails, heads, capacities }, self.hint.map(Cells::typed))
            }
        }
    }

    fn is_dense(&self, vertices: usize, arcs: usize, cells_per_arc: usize) -> bool {
        let dense = vertices >= DENSE_VERTICES && arcs >= vertices.saturating_mul(vertices) / cells_per_arc;
        self.options.layout.map_or(dense, |layout| layout == LayoutKind::Dense)
    }

    fn of_matrix<C: Integer>(&self, graph: Graph<'_>, matrix: Matrix<'_, C>) -> Result<Residual, Error> {
        let survey = MatrixSurvey::new(matrix, self.options, self.machine)?;
        if has_top_bit(survey.seen.cast::<C>()) {
            graph.check_signs()?;
        }
        let arcs = survey.state.arc_count();
        if self.is_dense(matrix.vertices, arcs, DENSE_MATRIX)
            && let Some(residual) = self.dense(matrix, self.hint.map(Cells::typed), survey)?
        {
            return Ok(residual);
        }
        self.listed(matrix, arcs)
    }

    fn listed<C: Integer>(&self, matrix: Matrix<'_, C>, arcs: usize) -> Result<Residual, Error> {
        if arcs > MAX_ARCS {
            return Err(raise::too_many_arcs(arcs));
        }
        self.machine.pool.expect((arcs * (8 + size_of::<C>())) as u64)?;
        let (tails, heads, capacities) = &matrix.list(self.machine.kernel);
        let hint = self.hint.map(Cells::typed).map(|hint: &[C]| -> Vec<_> {
            tails.iter().zip(heads).map(|(&u, &v)| hint[u as usize * matrix.vertices + v as usize]).collect()
        });
        self.sparse(ArcList { vertices: matrix.vertices, tails, heads, capacities }, hint.as_deref())
    }

    fn of_list<C: Integer>(
        &self,
        list: ArcList<'_, C>,
        keep: fn(Buffer<C>) -> OwnedCells,
    ) -> Result<Residual, Error> {
        if self.is_dense(list.vertices, list.len(), DENSE_LIST)
            && let Some(cells) = sum_by_pair(list, self.machine)?
        {
            let matrix = Matrix { vertices: list.vertices, cells: &cells[..] };
            let survey = MatrixSurvey::new(matrix, self.options, self.machine)?;
            // The sums of the capacities fit, so those of the flows do.
            let sum =
                |hint: Cells<'_>| sum_by_pair(ArcList { capacities: hint.typed(), ..list }, self.machine);
            let hint = self.hint.map(sum).transpose()?.flatten();
            if let Some(mut residual) = self.dense(matrix, hint.as_deref(), survey)? {
                if let Form::Dense(_, summed) = &mut residual.form {
                    *summed = Some(Arc::new(keep(cells)));
                }
                return Ok(residual);
            }
        }
        self.sparse(list, self.hint.map(Cells::typed))
    }

    fn dense<C: Integer>(
        &self,
        matrix: Matrix<'_, C>,
        hint: Option<&[C]>,
        mut survey: MatrixSurvey,
    ) -> Result<Option<Residual>, Error> {
        let fold = survey.fold;
        let mut balances = None;
        if let Some(flows) = hint.map(|hint| Flows::for_dense(hint, matrix, self.machine.team)) {
            let graph =
                Graph { vertices: matrix.vertices, shape: Shape::Matrix, cells: matrix.cells, signed: false };
            balances = Balances::new(graph, flows, fold.clamp, C::MAX, self.options.terminals, self.machine)?;
            if balances.is_some() {
                survey.state.load(matrix, flows, self.options.terminals, self.machine.team);
            }
        }
        let dense = if fold.totals.fit::<i64>() {
            let vertices = survey.vertices(matrix, self.options.terminals, self.machine.pool)?;
            AnyDense::Bits64(survey.state, vertices)
        } else if size_of::<C>() == size_of::<u64>() {
            let vertices = survey.vertices(matrix, self.options.terminals, self.machine.pool)?;
            AnyDense::Bits128(survey.state, vertices)
        } else {
            return Ok(None);
        };
        Ok(Some(self.finish(Form::Dense(dense, None), fold, balances)))
    }

    fn finish(&self, form: Form, fold: Fold, balances: Option<Balances>) -> Residual {
        let residual =
            Residual { warm: balances.is_some(), ..Residual::new(form, fold, self.options.terminals) };
        balances.into_iter().for_each(|balances| balances.apply(residual.vertices()));
        residual
    }

    /// Whether parallel and opposite arcs overflow a residual shows only once they are merged. That
    /// is rare, and then the build starts over with the next width.
    fn sparse<C: Integer>(&self, list: ArcList<'_, C>, hint: Option<&[C]>) -> Result<Residual, Error> {
        self.machine.pool.expect(sparse::least_bytes::<u32, i32>(list.vertices, 0))?;
        let mut least_residual = 0;
        loop {
            let survey = Survey::new(list, self.options, self.machine)?;
            let (fold, residual) = (survey.fold, survey.largest.max(least_residual));
            let shape = Shape::List { tails: list.tails, heads: list.heads };
            let graph = Graph { vertices: list.vertices, shape, cells: list.capacities, signed: false };
            let weigh = |cells| {
                Balances::new(
                    graph,
                    Flows { cells, snap: false },
                    fold.clamp,
                    fold.clamp.ceiling(),
                    self.options.terminals,
                    self.machine,
                )
            };
            let balances = hint.map(weigh).transpose()?.flatten();
            let hint = hint.filter(|_| balances.is_some());
            macro_rules! attempt {
                ($form:ident) => {
                    sparse::build(list, hint, survey, self.options, self.machine)?
                        .map(|built| Form::Sparse(AnySparse::$form(built.0, built.1)))
                };
            }
            let (form, tried) = if residual <= u32::MAX.wide() && fold.totals.fit::<i32>() {
                (attempt!(Bits32x32), u32::MAX.wide())
            } else if residual <= u32::MAX.wide() && fold.totals.fit::<i64>() {
                (attempt!(Bits32x64), u32::MAX.wide())
            } else if residual <= u64::MAX.wide() && fold.totals.fit::<i64>() {
                (attempt!(Bits64x64), u64::MAX.wide())
            } else {
                (attempt!(Bits128), i128::MAX)
            };
            match form {
                Some(form) => return Ok(self.finish(form, fold, balances)),
                None => least_residual = tried + 1,
            }
        }
    }
}
