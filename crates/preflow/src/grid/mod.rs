//! Minimum cuts of grids.

mod incremental;
mod jobs;

pub use incremental::IncrementalGrid;

use std::fmt::{self, Debug};
use std::time::Instant;

use preflow_core::Team;
use preflow_core::grid::{GridResidual, GridVerdict, Scale};

use crate::solve::{on_team, threads_for};
use crate::{Amount, Capacity, Error, Grid, Solver, Stats, Violation};

/// A minimum cut of a [`Grid`]. It shares the grid's arrays, and keeps the flow for a later solve.
pub struct GridSolution<'a, C> {
    grid: Grid<'a, C>,
    residual: GridResidual,
    answer: Answer,
}

struct Answer {
    /// The value, and the bound on its error.
    value: [Amount; 2],
    mask: Vec<bool>,
    stats: Stats,
}

impl Solver {
    /// Finds a minimum cut of `grid`. With 32-bit weights and 4 neighbours it needs about 32 bytes a cell.
    ///
    /// # Errors
    ///
    /// Those of [`solve`](Self::solve). Vertices in them are numbered as in [`Grid::network`].
    ///
    /// # Example
    ///
    /// ```
    /// use preflow::{Grid, Solver};
    ///
    /// // Two rows of three cells. The left is pulled to the source and the right to the sink.
    /// let grid = Grid::new(&[2, 3], [9u32, 0, 0, 9, 0, 0], [0, 0, 9, 0, 0, 9])?
    ///     .links(&[0, 1], [5, 1, 0, 2, 4, 0])?
    ///     .links(&[1, 0], [1, 1, 1, 0, 0, 0])?;
    /// let solution = Solver::new().solve_grid(&grid)?;
    /// assert_eq!(solution.value(), 4);
    /// assert_eq!(solution.mask(), [true, true, false, true, false, false]);
    /// # Ok::<(), preflow::Error>(())
    /// ```
    pub fn solve_grid<'a, C: Capacity>(&self, grid: &Grid<'a, C>) -> Result<GridSolution<'a, C>, Error> {
        self.cut_grid(grid, None)
    }

    /// As [`solve_grid`](Self::solve_grid), starting from the flow of a similar grid, such as the frame
    /// before. The value and the mask never depend on it.
    ///
    /// # Errors
    ///
    /// Those of `solve_grid`, and an `earlier` grid of another shape.
    pub fn solve_grid_warm<'a, C: Capacity>(
        &self,
        grid: &Grid<'a, C>,
        earlier: &GridSolution<'_, C>,
    ) -> Result<GridSolution<'a, C>, Error> {
        self.cut_grid(grid, Some(earlier))
    }

    fn cut_grid<'a, C: Capacity>(
        &self,
        grid: &Grid<'a, C>,
        earlier: Option<&GridSolution<'_, C>>,
    ) -> Result<GridSolution<'a, C>, Error> {
        let (start, hint) = (Instant::now(), earlier.map(|earlier| (&earlier.grid, &earlier.residual)));
        self.pool.begin();
        let run = |team: &dyn Team| {
            let mut scale = Scale::first(grid);
            loop {
                let mut residual = GridResidual::new(grid, scale, hint, team, &self.pool)?;
                let (fold, unit) = residual.accounts(grid);
                let (engine, threads, warm, build_time) =
                    (self.engine, team.size(), hint.is_some(), start.elapsed());
                let stats = Stats { engine, threads, warm, build_time, ..Stats::default() };
                let (units, mask, mut stats) =
                    jobs::find_cut(self, &mut residual, team, (start, (fold, unit)), stats)?;
                let verdict = residual.judge(grid, fold.delivered(0) - units, &mask);
                stats.solve_time = start.elapsed() - build_time;
                match verdict {
                    GridVerdict::Final(value) => return Ok(Some((residual, Answer { value, mask, stats }))),
                    GridVerdict::Again(finer) => scale = finer,
                    GridVerdict::Beyond => return Ok(None),
                }
            }
        };
        match on_team(threads_for(self, jobs::size(grid.cell_count())).as_ref(), run)? {
            Some((residual, answer)) => Ok(GridSolution { grid: grid.clone(), residual, answer }),
            // The list of arcs tells an infinite path from a value that is merely too large.
            None => Err(self
                .solve(&grid.network()?, grid.cell_count(), grid.cell_count() + 1)
                .err()
                .unwrap_or(Error::Overflow)),
        }
    }
}

impl<C: Capacity> GridSolution<'_, C> {
    /// The capacity of the cut, which is also the value of a maximum flow.
    pub fn value(&self) -> C::Sum {
        C::sum(self.answer.value[0])
    }

    /// As [`Solution::error_bound`](crate::Solution::error_bound).
    pub fn error_bound(&self) -> C::Sum {
        C::sum(self.answer.value[1])
    }

    /// For each cell, whether it is on the source side of the cut that [`Solver::cut`] asked for.
    pub fn mask(&self) -> &[bool] {
        &self.answer.mask
    }

    /// What the solve did.
    pub fn stats(&self) -> &Stats {
        &self.answer.stats
    }

    /// Proves the answer right for `grid`: the mask has the value as its capacity, and the flow shows that
    /// no cut has less. Takes linear time, and shares no code with the engines.
    ///
    /// # Errors
    ///
    /// The first thing that does not hold.
    pub fn verify(&self, grid: &Grid<'_, C>) -> Result<(), Violation> {
        preflow_core::grid::verify(grid, &self.residual, self.mask(), self.answer.value)
    }
}

impl<C: Capacity> Debug for GridSolution<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GridSolution")
            .field("value", &self.value())
            .field("stats", self.stats())
            .finish_non_exhaustive()
    }
}
