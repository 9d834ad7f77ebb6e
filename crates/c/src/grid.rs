//! A grid.

use preflow::{Amount, Capacity, Grid, GridSolution, IncrementalGrid, Solver};
use preflow_model::Tally;
use preflow_model::grid::Shape;

use crate::problem::{Problem, STATED, UNEDITABLE, UNSOLVED, bytes, copied, number};
use crate::status::{Outcome, bad};

pub struct Cells<C> {
    grid: Grid<'static, C>,
    /// Those of the planes, in the order in which they were added.
    offsets: Vec<Vec<isize>>,
    /// That of the last solve.
    solver: Option<Solver>,
    solution: Option<GridSolution<'static, C>>,
    edited: Option<IncrementalGrid<'static, C>>,
    is_solved: bool,
}

impl<C: Capacity> Cells<C> {
    pub fn new(grid: Grid<'static, C>) -> Self {
        Self { grid, offsets: Vec::new(), solver: None, solution: None, edited: None, is_solved: false }
    }

    /// The first edit makes a copy that can be edited, and solves that.
    fn editable(&mut self) -> Outcome<&mut IncrementalGrid<'static, C>> {
        let solver = self.solver.as_ref().ok_or(bad(UNEDITABLE))?;
        let edited = self.edited.take().map_or_else(|| IncrementalGrid::new(solver, &self.grid), Ok)?;
        (self.solution, self.is_solved) = (None, false);
        Ok(self.edited.insert(edited))
    }

    fn answer(&self) -> Outcome<(C::Sum, &[bool])> {
        let edited = self.edited.as_ref().map(|edited| (edited.value(), edited.mask()));
        let answer = edited.or(self.solution.as_ref().map(|solution| (solution.value(), solution.mask())));
        answer.filter(|_| self.is_solved).ok_or_else(|| bad(UNSOLVED))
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
        if self.solver.is_some() {
            return Err(bad(STATED));
        }
        let (grid, weights) = (self.grid.clone(), copied(weights)?);
        self.grid = if both_ways { grid.links(offset, weights)? } else { grid.arcs(offset, weights)? };
        self.offsets.push(offset.to_vec());
        Ok(())
    }

    fn solve(&mut self, solver: &Solver) -> Outcome {
        (self.solution, self.is_solved) = (None, false);
        match &mut self.edited {
            Some(edited) => _ = edited.solve(solver)?,
            None => self.solution = Some(solver.solve_grid(&self.grid)?),
        }
        (self.solver, self.is_solved) = (Some(solver.clone().without_limits()), true);
        Ok(())
    }

    fn value(&self) -> Outcome<Amount> {
        Ok(C::amount(self.answer()?.0))
    }

    fn mask(&self) -> Outcome<Vec<bool>> {
        Ok(self.answer()?.1.to_vec())
    }

    fn flows(&mut self) -> Outcome<Vec<u8>> {
        let solver = self.solver.as_ref().filter(|_| self.is_solved).ok_or(bad(UNSOLVED))?;
        let (grid, cells) = (self.edited.as_ref().map_or(&self.grid, IncrementalGrid::grid), self.vertices());
        let (solution, shape) =
            (solver.solve(&grid.network()?, cells, cells + 1)?, Shape::new(grid.shape())?);
        let (mut planes, flow) = (vec![C::default(); cells * self.offsets.len()], |u, v| {
            C::Wide::of(C::amount(solution.flow(u, v)))
        });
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

    fn edit_weights(&mut self, cell: usize, [source, sink]: [&[u8]; 2]) -> Outcome {
        Ok(self.editable()?.set_terminals(cell, number(source), number(sink))?)
    }

    fn edit_grid_arc(&mut self, cell: usize, offset: &[isize], weight: &[u8]) -> Outcome {
        Ok(self.editable()?.set_arc(cell, offset, number(weight))?)
    }
}
