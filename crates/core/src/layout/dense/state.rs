//! What the dense layout keeps between calls.

use preflow_base::{Atomic, Buffer, Kernel, Pool};
use preflow_model::matrix::Pulls;
use preflow_model::{Error, Vertex};

use super::level::LevelSets;
use super::pairs::Pairs;

/// All of the dense layout but its cells. It borrows nothing.
pub struct DenseState {
    pub(super) vertices: usize,
    /// Words in a row or a level.
    pub(super) stride: usize,
    pub(super) pairs: Pairs,
    pub(super) levels: LevelSets,
    /// The head of each vertex's current arc. Only paths use it.
    pub(super) current: Buffer<Atomic<Vertex>>,
    /// The terminal arcs at each vertex count as one, which is clamped as a whole. These are not clamped yet.
    pub(crate) pulls: Pulls<i128>,
    pub(super) kernel: Kernel,
    pub(super) pool: Pool,
}

impl DenseState {
    /// A copy of a state that has no flow yet.
    pub(crate) fn copy(&self, pool: &Pool) -> Result<Self, Error> {
        pool.expect(Pairs::bytes(self.vertices))?;
        let mut pairs = Pairs::new(self.vertices, pool)?;
        pairs.copy_from(&self.pairs);
        let (levels, pulls) = (self.levels.clone(), self.pulls.clone());
        Ok(Self { pairs, levels, current: pool.zeroed(self.vertices)?, pulls, pool: pool.clone(), ..*self })
    }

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
}
