//! The relabel, in two halves: a proposal in the scan, and its commit after the barrier.

use preflow_base::Signed;
use preflow_core::layout::Push;
use preflow_core::state::{Counters, Height, Heights, Vertices};
use preflow_model::Vertex;

/// A vertex that has excess and no admissible arc, and where it would rise to.
#[derive(Clone, Copy)]
pub(crate) struct Relabel<E> {
    pub vertex: Vertex,
    pub old: Height,
    pub new: Height,
    /// The excess that its pushes left.
    left: E,
}

impl<E: Signed> Relabel<E> {
    /// Proposes one more than the lowest residual neighbour of `vertex`.
    #[inline(always)]
    pub fn propose<L: Push>(
        layout: &L,
        heights: &Heights,
        (vertex, left): (Vertex, E),
        counters: &mut Counters,
    ) -> Self {
        Self { vertex, old: heights.get(vertex), new: layout.relabel_height(vertex, heights, counters), left }
    }

    /// Whatever the vertex has received came from one level up and opened an arc back there, which the scan may or may
    /// not have seen. The cap is what that arc imposes, so the result is the same either way.
    #[inline(always)]
    pub fn capped(self, received: bool) -> Self {
        Self { new: if received { self.new.min(self.old + 2) } else { self.new }, ..self }
    }

    /// Lifts the vertex as far as that allows, once all its arrivals are in. Returns what was done.
    #[inline(always)]
    pub fn commit(self, vertices: &Vertices<E>) -> Self {
        let capped = self.capped(vertices.excess(self.vertex).get() > self.left);
        vertices.heights.set(self.vertex, capped.new);
        capped
    }
}
