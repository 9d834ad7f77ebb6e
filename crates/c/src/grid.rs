//! A grid.

use preflow::{Amount, Capacity, Grid, GridSolution, IncrementalGrid, Solver};
use preflow_model::Tally;
use preflow_model::grid::Shape;

use crate::life::{Answer, Life, STATED};
use crate::problem::{Problem, bytes, copied, number};
use crate::status::{Outcome, bad};

pub struct Cells<C> {
    grid: Grid<'static, C>,
    /// Those of the planes, in the order in which they were added.
    offsets: Vec<Vec<isize>>,
    life: Life<GridSolution<'static, C>, IncrementalGrid<'static, C>>,
}

impl<C: Capacity> Cells<C> {
    pub fn new(grid: Grid<'static, C>) -> Self {
        Self { grid, offsets: Vec::new(), life: Life::new() }
    }

    fn editable(&mut self) -> Outcome<&mut IncrementalGrid<'static, C>> {
        self.life.edit(|solver| IncrementalGrid::new(solver, &self.grid))
    }
}

impl<C: Capacity> Problem for Cells<C> {
    fn width(&self) -> usize {
        size_of::<C>()
    }

    fn vertices(&self) -> usize {
        self.grid.cell_count()
    }

    fn axes(&self) -> usize {
        self.grid.shape().len()
    }

    fn add_plane(&mut self, offset: &[isize], weights: &[u8], both_ways: bool) -> Outcome {
        if self.life.was_ever_solved() {
            return Err(bad(STATED));
        }
        let (grid, weights) = (self.grid.clone(), copied(weights)?);
        self.grid = if both_ways { grid.links(offset, weights)? } else { grid.arcs(offset, weights)? };
        self.offsets.push(offset.to_vec());
        Ok(())
    }

    fn solve(&mut self, solver: &Solver) -> Outcome {
        self.life.solve(solver, || solver.solve_grid(&self.grid), |edited| edited.solve(solver).map(drop))
    }

    fn value(&self) -> Outcome<Amount> {
        Ok(C::amount(match self.life.answer()? {
            Answer::Cold(solution) => solution.value(),
            Answer::Edited(edited) => edited.value(),
        }))
    }

    fn error_bound(&self) -> Outcome<Amount> {
        Ok(C::amount(match self.life.answer()? {
            Answer::Cold(solution) => solution.error_bound(),
            Answer::Edited(edited) => edited.error_bound(),
        }))
    }

    fn mask(&self) -> Outcome<Vec<bool>> {
        Ok(match self.life.answer()? {
            Answer::Cold(solution) => solution.mask().to_vec(),
            Answer::Edited(edited) => edited.mask().to_vec(),
        })
    }

    /// The solution of a grid has only a preflow, so the grid is solved once more as a list.
    fn flows(&mut self) -> Outcome<Vec<u8>> {
        let solver = self.life.solver()?;
        let grid = self.life.edited.as_ref().map_or(&self.grid, IncrementalGrid::grid);
        let cells = grid.cell_count();
        let solution = solver.solve(&grid.network()?, cells, cells + 1)?;
        let flow = |tail, head| C::Wide::of(C::amount(solution.flow(tail, head)));
        let shape = Shape::new(grid.shape())?;
        let mut planes = vec![C::default(); cells * self.offsets.len()];
        for (offset, plane) in self.offsets.iter().zip(planes.chunks_mut(cells.max(1))) {
            let offset = shape.offset(offset)?;
            let Some(delta) = shape.delta(offset) else { continue };
            for cell in shape.runs(offset, 0..cells).flatten() {
                let next = cell.wrapping_add_signed(delta);
                plane[cell] = C::narrow(flow(cell, next) - flow(next, cell));
            }
        }
        Ok(bytes(&planes))
    }

    fn edit_terminal_weights(&mut self, cell: usize, [source, sink]: [&[u8]; 2]) -> Outcome {
        Ok(self.editable()?.set_terminals(cell, number(source), number(sink))?)
    }

    fn edit_grid_arc(&mut self, cell: usize, offset: &[isize], weight: &[u8]) -> Outcome {
        Ok(self.editable()?.set_arc(cell, offset, number(weight))?)
    }
}
