//! Sets flows in the dense layout from outside an engine: for a hint, or for a new capacity.

use preflow_base::bits::{block, members, place};
use preflow_base::{Exclusive, Integer, PerWorker, Team};
use preflow_model::graph::Matrix;
use preflow_model::{Role, Terminals, Vertex};

use super::{DenseState, Outbox};

/// Partly used arcs are kept in a table. It takes this many from a hint, for each vertex.
const PARTIAL_ARCS: usize = 16;

/// A hint: for each cell, a flow from 0 to its capacity.
#[derive(Clone, Copy)]
pub(crate) struct Flows<'a, C> {
    pub cells: &'a [C],
    /// Whether each flow is moved to the nearer of those two.
    pub snap: bool,
}

impl<'a, C: Integer> Flows<'a, C> {
    pub fn for_dense(cells: &'a [C], matrix: Matrix<'_, C>, team: &dyn Team) -> Self {
        let partial = team.map(team.ranges(cells.len()), |range| {
            let cells = cells[range.clone()].iter().zip(&matrix.cells[range]);
            cells.map(|(&flow, &capacity)| usize::from((flow != C::ZERO) & (flow != capacity))).sum::<usize>()
        });
        Self { cells, snap: partial.into_iter().sum::<usize>() > PARTIAL_ARCS * matrix.vertices }
    }

    /// What is taken of one of its flows.
    #[inline(always)]
    pub fn snapped(self, flow: C, capacity: C) -> C {
        match (self.snap, flow > capacity - flow) {
            (false, _) => flow,
            (true, true) => capacity,
            (true, false) => C::ZERO,
        }
    }
}

impl DenseState {
    /// The net flow from `u` to `v`, where `capacities` lead that way and back.
    pub(crate) fn flow(&self, u: Vertex, v: Vertex, capacities: [i128; 2]) -> i128 {
        let pairs = &self.pairs;
        match (pairs.partial().get(u, v), pairs.open().get(u, v), pairs.used().get(u, v)) {
            (true, ..) => pairs.partial_flow(u, v),
            (_, false, _) => capacities[0],
            (_, _, true) => -capacities[1],
            _ => 0,
        }
    }

    /// Sets that flow.
    pub(crate) fn set_flow(&mut self, u: Vertex, v: Vertex, capacities: [i128; 2], flow: i128) {
        let pairs = &mut self.pairs;
        let (full, drained) = (flow == capacities[0], flow == -capacities[1]);
        for (tail, head, closed, backed) in [(u, v, full, drained), (v, u, drained, full)] {
            pairs.open().set(tail, head, !closed);
            pairs.used().set(tail, head, backed && flow != 0);
        }
        pairs.set_partial(u, v, (flow != 0 && !full && !drained).then_some(flow));
    }

    /// Gives a layout without flow the `flows` of a hint.
    pub(crate) fn load<C: Integer>(
        &mut self,
        matrix: Matrix<'_, C>,
        flows: Flows<'_, C>,
        terminals: &Terminals,
        team: &dyn Team,
    ) {
        let (hinted, mut outboxes) =
            (Matrix { cells: flows.cells, ..matrix }, PerWorker::<Outbox<i64>>::new(team));
        let flow = |u: Vertex, v: Vertex| {
            flows.snapped(hinted.row(u as usize)[v as usize], matrix.row(u as usize)[v as usize])
        };
        // Arcs that the hint fills are recorded in bulk, like saturating pushes. Partly used ones are set singly.
        team.share(self.stride, &|worker, blocks| {
            let (outbox, mut used) = (&mut *outboxes.of(worker), vec![0; self.stride]);
            outbox.fit(self.stride);
            for u in blocks.flat_map(|index| block(index, self.vertices as Vertex)) {
                self.kernel.nonzero(hinted.row(u as usize), &mut used);
                for (block, &used) in used.iter().enumerate() {
                    let mut full = 0;
                    for v in members(block, used).filter(|&v| terminals.role(u, v) == Role::Inner) {
                        match (flow(u, v), flow(v, u)) {
                            (along, against) if along <= against => {}
                            (along, against) if along - against == matrix.row(u as usize)[v as usize] => {
                                full |= place(v).1
                            }
                            (along, against) => {
                                self.pairs.mark_partial(u, v, true);
                                outbox.note_partial(u, v, Some((along - against).wide()));
                            }
                        }
                    }
                    if full != 0 {
                        self.pairs.open().word(u, block).update::<Exclusive>(|open| open & !full);
                        outbox.note_saturated(u, (block, full));
                    }
                }
            }
        });
        self.settle(&mut outboxes, team);
    }
}
