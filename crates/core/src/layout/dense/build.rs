//! Builds the dense layout in one pass over the matrix.

use preflow_base::{Buffer, Exclusive, Integer, Machine, Pool, Signed};
use preflow_model::graph::{ArcList, Matrix};
use preflow_model::{Error, Role, Terminals, Vertex};

use super::DenseState;
use super::level::LevelSets;
use super::pairs::Pairs;
use crate::layout::BuildOptions;
use crate::state::{Fold, Ledger, Totals, Vertices};

/// Adds up a list's capacities by pair. Returns `None` if a sum does not fit a cell.
pub(crate) fn sum_by_pair<C: Integer>(
    list: ArcList<'_, C>,
    Machine { team, pool, .. }: Machine<'_>,
) -> Result<Option<Buffer<C>>, Error> {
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

/// What one pass over a matrix tells. It is the dense layout, but for the excess.
pub(crate) struct MatrixSurvey {
    pub state: DenseState,
    pub fold: Fold,
    /// The OR of all cells.
    pub seen: u64,
}

impl MatrixSurvey {
    pub fn new<C: Integer>(
        matrix: Matrix<'_, C>,
        options: BuildOptions<'_>,
        machine: Machine<'_>,
    ) -> Result<Self, Error> {
        let (terminals, Machine { team, pool, kernel }) = (options.terminals, machine);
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
                if !terminals.contains(u) {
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
            fold: Fold::new(totals, (options.editable, options.reserve), terminal_arcs()),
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

    /// The number of nonzero cells.
    pub(crate) fn arc_count(&self) -> usize {
        self.degrees.iter().map(|&degree| degree as usize).sum()
    }
}
