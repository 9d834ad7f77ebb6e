//! A list or a matrix.

use preflow::{Amount, Capacity, Incremental, Network, Solution, Solver};

use crate::problem::{Problem, STATED, UNEDITABLE, UNSOLVED, bytes, copied, number};
use crate::status::{Outcome, bad};

pub struct Graph<C> {
    /// As it was stated, without terminal weights.
    plain: Network<'static, C>,
    /// With any.
    network: Network<'static, C>,
    is_matrix: bool,
    terminals: Option<[usize; 2]>,
    /// That of the last solve.
    solver: Option<Solver>,
    /// After edits, it is made only for the flows.
    solution: Option<Solution<'static, C>>,
    edited: Option<Incremental<C>>,
    is_solved: bool,
}

impl<C: Capacity> Graph<C> {
    pub fn new(network: Network<'static, C>, is_matrix: bool) -> Self {
        let (terminals, solver, solution, edited, is_solved) = Default::default();
        Self { plain: network.clone(), network, is_matrix, terminals, solver, solution, edited, is_solved }
    }

    fn state(&mut self, network: Network<'static, C>, terminals: [usize; 2]) -> Outcome {
        if self.edited.is_some() {
            return Err(bad(STATED));
        }
        *self = Self { network, terminals: Some(terminals), ..Self::new(self.plain.clone(), self.is_matrix) };
        Ok(())
    }

    /// The first edit makes a copy that can be edited, and solves that.
    fn editable(&mut self) -> Outcome<&mut Incremental<C>> {
        let (solver, [source, sink]) = self.solver.as_ref().zip(self.terminals).ok_or(bad(UNEDITABLE))?;
        let edited = self
            .edited
            .take()
            .map_or_else(|| Incremental::new(solver, &self.network, &[source], &[sink]), Ok)?;
        (self.solution, self.is_solved) = (None, false);
        Ok(self.edited.insert(edited))
    }

    fn edit_cell(&mut self, [tail, head]: [usize; 2], capacity: C) -> Outcome {
        let edited = self.editable()?;
        match edited.find_arc(tail, head) {
            Some(arc) => Ok(edited.set_capacity(arc, capacity)?),
            None => Ok(edited.add_arc(tail, head, capacity).map(drop)?),
        }
    }

    fn answer<T>(
        &self,
        cold: impl Fn(&Solution<'static, C>) -> T,
        edited: impl Fn(&Incremental<C>) -> T,
    ) -> Outcome<T> {
        let answer = self.edited.as_ref().map(edited).or_else(|| self.solution.as_ref().map(cold));
        answer.filter(|_| self.is_solved).ok_or_else(|| bad(UNSOLVED))
    }
}

impl<C: Capacity> Problem for Graph<C> {
    fn width(&self) -> usize {
        size_of::<C>()
    }

    fn vertices(&self) -> usize {
        self.plain.vertex_count()
    }

    fn set_terminals(&mut self, ends: [usize; 2]) -> Outcome {
        preflow_model::Terminals::new(&ends[..1], &ends[1..], self.vertices())?;
        self.state(self.plain.clone(), ends)
    }

    fn set_weights(&mut self, [source, sink]: [&[u8]; 2]) -> Outcome {
        let network = self.plain.clone().with_terminal_weights(copied(source)?, copied(sink)?)?;
        self.state(network, [self.vertices(), self.vertices() + 1])
    }

    fn solve(&mut self, solver: &Solver) -> Outcome {
        let [source, sink] = self.terminals.ok_or(bad("the problem has neither terminals nor weights"))?;
        (self.solution, self.is_solved) = (None, false);
        match &mut self.edited {
            Some(edited) => _ = edited.solve(solver)?,
            None => self.solution = Some(solver.solve(&self.network, source, sink)?),
        }
        (self.solver, self.is_solved) = (Some(solver.clone().without_limits()), true);
        Ok(())
    }

    fn value(&self) -> Outcome<Amount> {
        self.answer(Solution::value, Incremental::value).map(C::amount)
    }

    fn mask(&self) -> Outcome<Vec<bool>> {
        self.answer(
            |solution| (0..self.vertices()).map(|v| solution.min_cut().is_on_source_side(v)).collect(),
            |edited| (0..self.vertices()).map(|v| edited.is_on_source_side(v)).collect(),
        )
    }

    fn flows(&mut self) -> Outcome<Vec<u8>> {
        let (side, mut network) = (self.vertices(), self.network.clone());
        let solver = self.solver.as_ref().filter(|_| self.is_solved).ok_or(bad(UNSOLVED))?;
        if let Some(edited) = &mut self.edited {
            network = edited.network();
            self.solution = Some(self.solution.take().map_or_else(|| edited.solution(solver), Ok)?);
        }
        let flows = self.solution.as_ref().expect("it is solved").flows();
        if !self.is_matrix {
            return Ok(bytes(&flows[..self.plain.arc_count()]));
        }
        preflow_model::expect_memory((2 * side * side * size_of::<C>()) as u64)?;
        let mut cells = vec![C::default(); side * side];
        network
            .arcs()
            .zip(flows)
            .filter(|((u, v, _), _)| *u.max(v) < side)
            .for_each(|((u, v, _), &flow)| cells[u * side + v] = flow);
        Ok(bytes(&cells))
    }

    fn edit_arc(&mut self, arc: usize, capacity: &[u8]) -> Outcome {
        let side = self.vertices();
        match if self.is_matrix { side * side } else { self.plain.arc_count() } {
            arcs if arc >= arcs => Err(bad(format_args!("there is no arc {arc}: the problem has {arcs}"))),
            _ if self.is_matrix => self.edit_cell([arc / side, arc % side], number(capacity)),
            _ => Ok(self.editable()?.set_capacity(arc, number(capacity))?),
        }
    }

    fn edit_weights(&mut self, vertex: usize, weights: [&[u8]; 2]) -> Outcome {
        let (count, [source, sink]) = (self.vertices(), weights.map(number::<C>));
        if vertex >= count || self.network.vertex_count() == count {
            return Err(bad(format_args!("vertex {vertex} has no terminal weights")));
        } else if !(source >= C::default() && sink >= C::default()) {
            return Err(bad(format_args!("a weight of vertex {vertex} is negative or NaN")));
        } else if self.is_matrix {
            self.edit_cell([count, vertex], source)?;
            return self.edit_cell([vertex, count + 1], sink);
        }
        let first = self.plain.arc_count() + vertex;
        self.editable()?.set_capacity(first, source)?;
        Ok(self.editable()?.set_capacity(first + count, sink)?)
    }
}
