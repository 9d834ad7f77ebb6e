//! A list or a matrix.

use preflow::{Amount, Capacity, Incremental, Network, Solution, Solver};

use crate::life::{Answer, Life, STATED};
use crate::problem::{Problem, bytes, copied, number};
use crate::status::{Outcome, bad};

pub struct Graph<C> {
    /// As it was stated, without terminal weights.
    plain: Network<'static, C>,
    /// As it is solved: with the terminal weights, if it has been given any.
    network: Network<'static, C>,
    is_matrix: bool,
    terminals: Option<[usize; 2]>,
    life: Life<Solution<'static, C>, Incremental<C>>,
}

impl<C: Capacity> Graph<C> {
    pub fn new(network: Network<'static, C>, is_matrix: bool) -> Self {
        Self { plain: network.clone(), network, is_matrix, terminals: None, life: Life::new() }
    }

    /// Starts again with other terminals, unless there are edits, which that would lose.
    fn restate(&mut self, network: Network<'static, C>, terminals: [usize; 2]) -> Outcome {
        if self.life.edited.is_some() {
            return Err(bad(STATED));
        }
        self.network = network;
        self.terminals = Some(terminals);
        self.life = Life::new();
        Ok(())
    }

    fn editable(&mut self) -> Outcome<&mut Incremental<C>> {
        self.life.edit(|solver| {
            let [source, sink] = self.terminals.expect("it has been solved");
            Incremental::new(solver, &self.network, &[source], &[sink])
        })
    }

    fn edit_cell(&mut self, [tail, head]: [usize; 2], capacity: C) -> Outcome {
        let edited = self.editable()?;
        match edited.find_arc(tail, head) {
            Some(arc) => Ok(edited.set_capacity(arc, capacity)?),
            None => Ok(edited.add_arc(tail, head, capacity).map(drop)?),
        }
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
        self.restate(self.plain.clone(), ends)
    }

    fn set_terminal_weights(&mut self, [source, sink]: [&[u8]; 2]) -> Outcome {
        let network = self.plain.clone().with_terminal_weights(copied(source)?, copied(sink)?)?;
        self.restate(network, [self.vertices(), self.vertices() + 1])
    }

    fn solve(&mut self, solver: &Solver) -> Outcome {
        let [source, sink] = self.terminals.ok_or(bad("the problem has neither terminals nor weights"))?;
        self.life.solve(
            solver,
            || solver.solve(&self.network, source, sink),
            |edited| edited.solve(solver).map(drop),
        )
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
        let vertices = 0..self.vertices();
        Ok(match self.life.answer()? {
            Answer::Cold(solution) => vertices.map(|v| solution.min_cut().is_on_source_side(v)).collect(),
            Answer::Edited(edited) => vertices.map(|v| edited.is_on_source_side(v)).collect(),
        })
    }

    fn flows(&mut self) -> Outcome<Vec<u8>> {
        let solver = self.life.solver()?;
        if let (Some(edited), None) = (&mut self.life.edited, &self.life.solution) {
            self.life.solution = Some(edited.solution(&solver)?);
        }
        let flows = self.life.solution.as_ref().expect("it is solved").flows();
        if !self.is_matrix {
            return Ok(bytes(&flows[..self.plain.arc_count()]));
        }
        let network = self.life.edited.as_ref().map_or_else(|| self.network.clone(), Incremental::network);
        let side = self.vertices();
        // The cells, and their copy as bytes.
        preflow_model::expect_memory((2 * side * side * size_of::<C>()) as u64)?;
        let mut cells = vec![C::default(); side * side];
        for ((tail, head, _), &flow) in network.arcs().zip(flows) {
            // The arcs of terminal weights have no cells.
            if tail.max(head) < side {
                cells[tail * side + head] = flow;
            }
        }
        Ok(bytes(&cells))
    }

    fn edit_arc(&mut self, arc: usize, capacity: &[u8]) -> Outcome {
        let side = self.vertices();
        let arcs = if self.is_matrix { side * side } else { self.plain.arc_count() };
        if arc >= arcs {
            Err(bad(format_args!("there is no arc {arc}: the problem has {arcs}")))
        } else if self.is_matrix {
            self.edit_cell([arc / side, arc % side], number(capacity))
        } else {
            Ok(self.editable()?.set_capacity(arc, number(capacity))?)
        }
    }

    fn edit_terminal_weights(&mut self, vertex: usize, weights: [&[u8]; 2]) -> Outcome {
        let count = self.vertices();
        if vertex >= count || self.network.vertex_count() == count {
            return Err(bad(format_args!("vertex {vertex} has no terminal weights")));
        }
        // Both are checked first, so that a refusal of the second does not leave the first changed.
        let [source, sink] = weights.map(number::<C>);
        if !(source >= C::default() && sink >= C::default()) {
            return Err(bad(format_args!("a weight of vertex {vertex} is negative or NaN")));
        }
        if self.is_matrix {
            self.edit_cell([count, vertex], source)?;
            return self.edit_cell([vertex, count + 1], sink);
        }
        // The stated arcs are followed by all those from the source, and then by all those to the sink.
        let from_source = self.plain.arc_count() + vertex;
        self.editable()?.set_capacity(from_source, source)?;
        Ok(self.editable()?.set_capacity(from_source + count, sink)?)
    }
}
