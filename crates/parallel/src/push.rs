//! The pushes of a scan, and their arrival in the commit.
//!
//! An amount goes to the head's `incoming`, not to its excess. So each vertex pushes exactly what it
//! had when the sweep began, whichever neighbours have run before it.

use preflow_base::{Access, Exclusive, Integer, Signed};
use preflow_core::layout::Push;
use preflow_core::state::{Counters, Vertices};
use preflow_model::Vertex;

/// Pushes the excess of `v` along its admissible arcs, and says whether some is left.
#[inline(always)]
pub(crate) fn push<L: Push, A: Access>(
    layout: &L,
    vertices: &Vertices<L::Excess>,
    v: Vertex,
    outbox: &mut L::Outbox,
    counters: &mut Counters,
    touched: &mut Vec<Vertex>,
) -> bool {
    let excess = vertices.excess(v);
    let deliver = |head, amount| deliver::<_, A>(vertices, head, amount, touched);
    let left = layout.push::<A>(v, excess.get(), vertices, outbox, counters, deliver);
    excess.set(left);
    left > L::Excess::ZERO
}

/// Amounts are positive, so exactly one sender finds `incoming` at zero. That one queues the head.
#[inline(always)]
pub(crate) fn deliver<E: Signed, A: Access>(
    vertices: &Vertices<E>,
    head: Vertex,
    amount: E,
    touched: &mut Vec<Vertex>,
) {
    if vertices.incoming(head).add::<A>(amount) == E::ZERO {
        touched.push(head);
    }
}

/// Moves what `v` received into its excess, and says whether there was any. The caller owns `v`.
#[inline(always)]
pub(crate) fn absorb<E: Signed>(vertices: &Vertices<E>, v: Vertex) -> bool {
    let received = vertices.incoming(v).update::<Exclusive>(|_| E::ZERO);
    vertices.excess(v).add::<Exclusive>(received);
    received > E::ZERO
}
