//! The relabel, in two halves: a proposal in the scan, and its commit after the barrier.

use preflow_core::layout::Push;
use preflow_core::state::{Counters, Height, Heights};
use preflow_model::Vertex;

/// A vertex that has excess and no admissible arc, and where it would rise to.
#[derive(Clone, Copy)]
pub(crate) struct Relabel {
    pub vertex: Vertex,
    pub old: Height,
    pub new: Height,
}

impl Relabel {
    /// Proposes one more than the lowest residual neighbour of `vertex`.
    #[inline(always)]
    pub fn propose<L: Push>(layout: &L, heights: &Heights, vertex: Vertex, counters: &mut Counters) -> Self {
        Self { vertex, old: heights.get(vertex), new: layout.relabel_height(vertex, heights, counters) }
    }

    /// Whatever the vertex has `received` came from one level up and opened an arc back there, which the scan may
    /// or may not have seen. The cap is what that arc imposes, so the result is the same either way.
    #[inline(always)]
    pub fn capped(self, received: bool) -> Self {
        Self { new: if received { self.new.min(self.old + 2) } else { self.new }, ..self }
    }

    /// Lifts the vertex as far as that allows, and returns what was done.
    #[inline(always)]
    pub fn commit(self, heights: &Heights, received: bool) -> Self {
        let capped = self.capped(received);
        heights.set(self.vertex, capped.new);
        capped
    }
}
