//! Builds the dense layout in one pass over the matrix, and converts between matrices and lists.

use super::level::LevelSets;
use super::pairs::Pairs;
use super::{DenseState, Kernel};
use crate::atomic::Signed;
use crate::bits::members;
use crate::fold::{Fold, Totals};
use crate::graph::ArcList;
use crate::residual::Plan;
use crate::terminals::Role;
use crate::vertices::Ledger;
use crate::{Buffer, Error, Exclusive, Integer, Pool, Team, Terminals, Vertex, Vertices};

/// A row-major matrix with a known cell type.
#[derive(Clone, Copy)]
pub(crate) struct Matrix<'a, C> {
    pub vertices: usize,
    pub cells: &'a [C],
}

impl<'a, C: Copy> Matrix<'a, C> {
    pub fn row(&self, u: usize) -> &'a [C] {
        &self.cells[u * self.vertices..][..self.vertices]
    }

    /// The cells in the rows of the sources and the columns of the sinks, each once.
    pub fn terminal_cells(self, terminals: &'a Terminals) -> impl Iterator<Item = (Vertex, Vertex, C)> {
        (0..self.vertices as Vertex).flat_map(move |u| {
            let (all, sinks) =
                if terminals.is_source(u) { (self.vertices, &[][..]) } else { (0, terminals.sinks()) };
            let heads = (0..all as Vertex).chain(sinks.iter().copied());
            heads.map(move |v| (u, v, self.row(u as usize)[v as usize]))
        })
    }
}

impl<C: Integer> Matrix<'_, C> {
    /// Adds up a list's capacities by pair. Returns `None` if a sum does not fit a cell.
    pub fn from_list(list: ArcList<'_, C>, team: &dyn Team, pool: &Pool) -> Result<Option<Buffer<C>>, Error> {
        let n = list.vertices;
        pool.expect((n * n * size_of::<C>()) as u64 + Pairs::bytes(n))?;
        let mut cells: Buffer<C> = pool.zeroed(n * n)?;
        // Each worker reads the whole list, so more than a few would only wait for memory.
        let rows = n.div_ceil(team.size().min(4));
        let fit = team.map(cells.chunks_mut(rows * n).enumerate(), |(part, cells)| {
            list.iter().all(|(u, v, capacity)| {
                let index = (u as usize * n + v as usize).wrapping_sub(part * rows * n);
                cells.get_mut(index).is_none_or(|cell| {
                    let fits = capacity <= C::MAX - *cell;
                    *cell += if fits { capacity } else { C::ZERO };
                    fits
                })
            })
        });
        Ok(fit.into_iter().all(|fits| fits).then_some(cells))
    }
}

/// The tails, heads and capacities of a matrix's nonzero cells, row by row.
pub(crate) fn list_arcs<C: Integer>(
    matrix: Matrix<'_, C>,
    kernel: Kernel,
) -> (Vec<Vertex>, Vec<Vertex>, Vec<C>) {
    let (mut arcs, mut bits) = (<(Vec<_>, Vec<_>, Vec<_>)>::default(), vec![0; matrix.vertices.div_ceil(64)]);
    for u in 0..matrix.vertices {
        kernel.nonzero(matrix.row(u), &mut bits);
        let heads = bits.iter().enumerate().flat_map(|(index, &word)| members(index, word));
        arcs.extend(heads.map(|v| (u as Vertex, v, matrix.row(u)[v as usize])));
    }
    arcs
}

/// What one pass over a matrix tells. It is the dense layout, but for the excess.
pub(crate) struct MatrixSurvey {
    pub state: DenseState,
    pub fold: Fold,
    /// The OR of all cells.
    pub seen: u64,
}

impl MatrixSurvey {
    pub fn new<C: Integer>(matrix: Matrix<'_, C>, plan: Plan<'_>) -> Result<Self, Error> {
        let Plan { terminals, kernel, team, pool, .. } = plan;
        let (n, stride) = (matrix.vertices, matrix.vertices.div_ceil(64));
        pool.expect(Pairs::bytes(n))?;
        let (pairs, mut degrees) = (Pairs::new(n, pool)?, vec![0; n]);
        let mut inner: Vec<_> =
            (0..stride).map(|index| u64::MAX >> (64 * index + 64).saturating_sub(n)).collect();
        terminals.all().for_each(|v| inner[v as usize / 64] &= !(1 << (v % 64)));
        let seen = team.map(degrees.chunks_mut(64).enumerate(), |(block, degrees)| {
            let (mut seen, mut bits) = (0, vec![0; stride]);
            for (u, degree) in (block as Vertex * 64..).zip(degrees) {
                seen |= kernel.nonzero(matrix.row(u as usize), &mut bits);
                *degree = bits.iter().map(|word| word.count_ones()).sum();
                if !terminals.is_source(u) && !terminals.is_sink(u) {
                    pairs
                        .open()
                        .row(u)
                        .iter()
                        .zip(&bits)
                        .zip(&inner)
                        .for_each(|((open, bits), inner)| open.set(bits & inner));
                    pairs.open().set(u, u, false);
                }
            }
            seen
        });
        let terminal_arcs =
            || matrix.terminal_cells(terminals).map(|(u, v, cell)| (terminals.role(u, v), cell.wide()));
        let mut totals = Totals::default();
        terminal_arcs().for_each(|(role, capacity)| totals.count(role, capacity));

        let state = DenseState {
            vertices: n,
            stride,
            pairs,
            levels: LevelSets::flat(inner),
            current: pool.zeroed(n)?,
            degrees,
            kernel,
        };
        Ok(Self {
            state,
            fold: Fold::new(totals, plan, terminal_arcs()),
            seen: seen.into_iter().fold(0, |a, b| a | b),
        })
    }

    /// Folds the terminal arcs into an excess. Inner cells need no clamp: nothing stores their sums.
    pub fn vertices<C: Integer, E: Signed>(
        &self,
        matrix: Matrix<'_, C>,
        terminals: &Terminals,
        pool: &Pool,
    ) -> Result<Vertices<E>, Error> {
        let vertices = Vertices::new(Ledger::paired(matrix.vertices, pool)?, terminals.all(), pool)?;
        for (u, v, capacity) in matrix.terminal_cells(terminals) {
            let amount = || capacity.min(self.fold.clamp.ceiling()).cast::<E>();
            match terminals.role(u, v) {
                Role::Supply => _ = vertices.excess(v).add::<Exclusive>(amount()),
                Role::Demand => _ = vertices.excess(u).add::<Exclusive>(-amount()),
                _ => {}
            }
        }
        Ok(vertices)
    }
}

impl DenseState {
    /// A copy of a state that has no flow yet.
    pub(crate) fn copy(&self, pool: &Pool) -> Result<Self, Error> {
        pool.expect(Pairs::bytes(self.vertices))?;
        let mut pairs = Pairs::new(self.vertices, pool)?;
        pairs.copy_from(&self.pairs);
        let (levels, degrees) = (self.levels.clone(), self.degrees.clone());
        Ok(Self { pairs, levels, current: pool.zeroed(self.vertices)?, degrees, ..*self })
    }

    pub(crate) fn vertices(&self) -> usize {
        self.vertices
    }

    /// The number of nonzero cells.
    pub(crate) fn arc_count(&self) -> usize {
        self.degrees.iter().map(|&degree| degree as usize).sum()
    }
}
