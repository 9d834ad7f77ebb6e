//! The textbook step: push along every admissible arc, and relabel if excess is left.

use preflow_base::{Exclusive, Integer, PerWorker, Solo};
use preflow_core::Preflow;
use preflow_core::layout::Push;
use preflow_core::state::Height;
use preflow_model::Vertex;

pub struct Pusher<L: Push> {
    outbox: PerWorker<L::Outbox>,
    pub gaps: bool,
}

impl<L: Push> Pusher<L> {
    pub fn new(gaps: bool) -> Self {
        Self { outbox: PerWorker::new(&Solo), gaps }
    }

    /// Calls `activate` for each vertex that this makes active, and says whether `v` stays so.
    #[inline(always)]
    pub fn push(
        &mut self,
        preflow: &mut Preflow<'_, L>,
        v: Vertex,
        mut activate: impl FnMut(Vertex, Height),
    ) -> bool {
        let Preflow { layout, vertices, counters, .. } = preflow;
        let (heights, outbox) = (&vertices.heights, self.outbox.first());
        let mut deliver = |head, amount| {
            if vertices.receive::<Exclusive>(head, amount) {
                activate(head, heights.get(head));
            }
        };
        let left = layout.push(v, vertices.excess(v).get(), vertices, outbox, counters, &mut deliver);
        layout.flush(outbox, deliver);
        layout.settle(&mut self.outbox, &Solo);
        vertices.excess(v).set(left);
        left > L::Excess::ZERO
    }

    /// Calls `activate` for each vertex that this makes active, and for `v` if it stays so.
    #[inline(always)]
    pub fn discharge(
        &mut self,
        preflow: &mut Preflow<'_, L>,
        v: Vertex,
        mut activate: impl FnMut(Vertex, Height),
    ) {
        if self.push(preflow, v, &mut activate) {
            let height = preflow.relabel(v, self.gaps);
            if height < preflow.vertices.heights.ceiling() {
                activate(v, height);
            }
        }
    }
}
