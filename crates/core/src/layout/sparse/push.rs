//! Pushes and relabels on the sparse layout.

use preflow_base::{Exclusive, Integer, Signed, prefetch};
use preflow_model::Vertex;

use super::{AHEAD, Sparse, VERTEX_COST};
use crate::layout::{Adjacency, Layout, Push};
use crate::state::{Counters, Height, Heights, Vertices};

/// How many [`Parcel`]s are held back.
const PARCELS: usize = 64;

/// An amount that has left its arc and not yet arrived. Parcels are held back until their reverse arcs have
/// been prefetched.
pub struct Parcel<R> {
    head: Vertex,
    reverse: u32,
    amount: R,
    /// The new residual of the reverse arc.
    back: R,
}

impl<R: Integer, E: Signed> Push for Sparse<R, E> {
    type Outbox = Vec<Parcel<R>>;

    #[inline(always)]
    fn push(
        &self,
        v: Vertex,
        mut excess: E,
        vertices: &Vertices<E>,
        outbox: &mut Vec<Parcel<R>>,
        counters: &mut Counters,
        deliver: impl FnMut(Vertex, E),
    ) -> E {
        if outbox.len() >= PARCELS {
            self.flush(outbox, deliver);
        }
        let (heights, height) = (&vertices.heights, vertices.heights.get(v));
        counters.work += VERTEX_COST;
        for (index, arc) in self.remaining(v) {
            let head = arc.head.get();
            if (heights.get(head) + 1 == height) & (arc.residual.get() > R::ZERO) {
                let (taken, saturating) = arc.take::<Exclusive, E>(excess);
                let (amount, reverse) = (taken.cast(), arc.reverse.get());
                prefetch(&self.arcs, reverse as usize);
                outbox.push(Parcel { head, reverse, amount: taken, back: arc.back() });
                counters.push(saturating);
                excess -= amount;
                if excess == E::ZERO {
                    self.spans[v as usize].current.set(index);
                    break;
                }
            }
        }
        excess
    }

    #[inline(always)]
    fn flush(&self, outbox: &mut Vec<Parcel<R>>, mut deliver: impl FnMut(Vertex, E)) {
        for Parcel { head, reverse, amount, back } in outbox.drain(..) {
            self.arcs[reverse as usize].residual.set(back);
            deliver(head, amount.cast());
        }
    }

    #[inline(always)]
    fn relabel_height(&self, v: Vertex, heights: &Heights, counters: &mut Counters) -> Height {
        self.rewind(v);
        let arcs = self.arcs_of(v);
        counters.work += VERTEX_COST + arcs.len() as u64;
        arcs.iter().map(|arc| arc.reach(heights)).fold(heights.ceiling() - 1, Height::min) + 1
    }

    #[inline(always)]
    fn relabel_alone(&self, v: Vertex, heights: &Heights, counters: &mut Counters) -> Height {
        let (first, arcs) = (self.range(v).start as u64, self.arcs_of(v));
        counters.work += VERTEX_COST + arcs.len() as u64;
        // Height and index in one word, so that the minimum needs no branch.
        let keys = (first..).zip(arcs).map(|(index, arc)| u64::from(arc.reach(heights)) << 32 | index);
        let lowest = keys.fold(u64::from(heights.ceiling() - 1) << 32 | first, u64::min);
        self.spans[v as usize].current.set(lowest as u32);
        (lowest >> 32) as Height + 1
    }

    #[inline(always)]
    fn prefetch_front(&self, queue: &[Vertex]) {
        self.prime(queue);
    }

    #[inline(always)]
    fn prefetch(&self, queue: &[Vertex], vertices: &Vertices<E>) {
        self.prefetch_arcs(queue);
        if let Some(&v) = queue.get(AHEAD) {
            vertices.prefetch_excess(v);
            vertices.heights.prefetch(v);
        }
        if let Some(&v) = queue.get(AHEAD / 3) {
            self.arcs_of(v).iter().take(16).for_each(|arc| vertices.heights.prefetch(arc.head.get()));
        }
    }
}
