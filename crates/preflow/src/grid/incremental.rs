//! A solved grid that can be changed and solved again.

use std::fmt::{self, Debug};
use std::time::Instant;

use preflow_core::grid::{Edit, GridResidual, GridVerdict, own_terminals};

use super::{Answer, GridSolution, jobs};
use crate::repair::Upkeep;
use crate::{Capacity, Error, Grid, Solver, Stats};

/// What [`Incremental`](crate::Incremental) is to a network, for a [`Grid`], with the same promises.
/// It copies the terminal weights at once, and the weights of a direction when one of them is changed.
///
/// ```
/// use preflow::{Grid, IncrementalGrid, Solver};
///
/// let row = Grid::new(&[4], [9u32, 0, 0, 0], [0, 0, 0, 9])?.links(&[1], [5, 2, 3, 0])?;
/// let solver = Solver::new();
/// let mut cut = IncrementalGrid::new(&solver, &row)?;
/// assert_eq!(cut.mask(), [true, true, false, false]);
///
/// cut.set_terminals(2, 9, 0)?;
/// assert_eq!(cut.solve(&solver)?, [2]); // cell 2 has changed side
/// assert_eq!(cut.value(), 3);
/// # Ok::<(), preflow::Error>(())
/// ```
pub struct IncrementalGrid<'a, C> {
    grid: Grid<'a, C>,
    /// `None` once the numbers have outgrown their integers.
    state: Option<State>,
    answer: Answer,
    changed: Vec<usize>,
}

struct State {
    residual: GridResidual,
    upkeep: Upkeep,
    deficit: i128,
}

impl State {
    fn new(mut residual: GridResidual, solver: &Solver) -> Self {
        Self { upkeep: jobs::plant(&mut residual, solver.cut), deficit: residual.deficit(), residual }
    }
}

impl<'a, C: Capacity> IncrementalGrid<'a, C> {
    /// Solves `grid`.
    ///
    /// # Errors
    ///
    /// Those of [`Solver::solve_grid`].
    pub fn new(solver: &Solver, grid: &Grid<'a, C>) -> Result<Self, Error> {
        let GridSolution { mut grid, residual, answer } = solver.solve_grid(grid)?;
        own_terminals(&mut grid);
        Ok(Self { grid, state: Some(State::new(residual, solver)), answer, changed: Vec::new() })
    }

    /// Sets the weights of `cell` from the source and to the sink, in constant time.
    ///
    /// # Errors
    ///
    /// A cell that does not exist, or a weight that is negative or NaN.
    pub fn set_terminals(&mut self, cell: usize, source: C, sink: C) -> Result<(), Error> {
        self.edit(Edit::terminals(&self.grid, cell, [source, sink])?);
        Ok(())
    }

    /// Sets the weight from `cell` to its neighbour at `offset`. One that outgrows the integers in use
    /// makes the next solve a cold one.
    ///
    /// # Errors
    ///
    /// A neighbour that does not exist or in whose direction the grid has no weights either way, or a
    /// weight that is negative or NaN.
    pub fn set_arc(&mut self, cell: usize, offset: &[isize], weight: C) -> Result<(), Error> {
        self.edit(Edit::arcs(&self.grid, cell, offset, weight)?[0]);
        Ok(())
    }

    /// As [`set_arc`](Self::set_arc), both ways.
    ///
    /// # Errors
    ///
    /// Those of `set_arc`.
    pub fn set_link(&mut self, cell: usize, offset: &[isize], weight: C) -> Result<(), Error> {
        Edit::arcs(&self.grid, cell, offset, weight)?.into_iter().for_each(|edit| self.edit(edit));
        Ok(())
    }

    fn edit(&mut self, edit: Edit<C>) {
        self.state = self.state.take().and_then(|mut state| {
            state.upkeep.disturb(state.residual.edit(&self.grid, edit, &mut state.deficit)?);
            Some(state)
        });
        edit.apply(&mut self.grid);
    }

    /// Solves the grid as it is now, and returns the cells that have changed side, ascending. Local edits
    /// of integers are repaired with no pass over the grid.
    ///
    /// # Errors
    ///
    /// Those of [`Solver::solve_grid`].
    pub fn solve(&mut self, solver: &Solver) -> Result<&[usize], Error> {
        self.changed.clear();
        if !self.solve_in_place(solver)? {
            self.changed.drain(..).for_each(|cell| self.answer.mask[cell] ^= true);
            self.state = None;
            let GridSolution { residual, answer, .. } = solver.solve_grid(&self.grid)?;
            self.changed
                .extend((0..answer.mask.len()).filter(|&cell| answer.mask[cell] != self.answer.mask[cell]));
            (self.state, self.answer) = (Some(State::new(residual, solver)), answer);
        }
        self.changed.sort_unstable();
        Ok(&self.changed)
    }

    /// Says whether the integers in use gave an answer.
    fn solve_in_place(&mut self, solver: &Solver) -> Result<bool, Error> {
        let Self { grid, state: Some(State { residual, upkeep, deficit }), answer, changed } = self else {
            return Ok(false);
        };
        let (start, accounts, cells) = (Instant::now(), residual.accounts(grid), residual.cells());
        let mut stats = Stats { engine: solver.engine, threads: 1, warm: true, ..Stats::default() };
        let outcome = jobs::repair(solver, residual, upkeep, (start, accounts), &mut stats);
        *deficit = if let Ok(Some(sent)) = outcome { *deficit - sent } else { residual.deficit() };
        upkeep.sides(outcome?.is_none().then(|| cells.clone()), |v, inside| {
            let cell = v as usize - cells.start;
            if std::mem::replace(&mut answer.mask[cell], inside) != inside {
                changed.push(cell);
            }
        });
        let GridVerdict::Final(value) = residual.judge(grid, *deficit, &answer.mask) else {
            return Ok(false);
        };
        (answer.value, answer.stats) = (value, Stats { solve_time: start.elapsed(), ..stats });
        Ok(true)
    }

    /// As [`GridSolution::value`], at the last solve.
    pub fn value(&self) -> C::Sum {
        C::sum(self.answer.value[0])
    }

    /// As [`GridSolution::error_bound`], at the last solve.
    pub fn error_bound(&self) -> C::Sum {
        C::sum(self.answer.value[1])
    }

    /// As [`GridSolution::mask`], at the last solve.
    pub fn mask(&self) -> &[bool] {
        &self.answer.mask
    }

    /// What the last solve did. A repair has no `stages`.
    pub fn stats(&self) -> &Stats {
        &self.answer.stats
    }

    /// The grid as it is now.
    pub fn grid(&self) -> &Grid<'a, C> {
        &self.grid
    }
}

impl<C: Capacity> Debug for IncrementalGrid<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IncrementalGrid")
            .field("grid", &self.grid)
            .field("value", &self.value())
            .finish_non_exhaustive()
    }
}
