//! The pushes of a scan, and their arrival in the commit.
//!
//! An amount goes by mail to the owner of its head, who adds it to the excess after the barrier. So each vertex pushes
//! exactly what it had when the sweep began, whichever neighbours have run before it.

use preflow_base::{Exclusive, Mail, Signed};
use preflow_core::layout::Push;
use preflow_core::state::{Counters, Vertices};
use preflow_model::Vertex;

/// How far ahead the arrivals are prefetched.
const AHEAD: usize = 24;

/// An amount on its way to a vertex.
pub(crate) type Arrival<E> = (Vertex, E);

/// Pushes the excess of `v` along its admissible arcs, and returns what is left.
#[inline(always)]
pub(crate) fn push<L: Push>(
    layout: &L,
    vertices: &Vertices<L::Excess>,
    v: Vertex,
    outbox: &mut L::Outbox,
    counters: &mut Counters,
    arrivals: &mut Mail<Arrival<L::Excess>>,
) -> L::Excess {
    let excess = vertices.excess(v);
    let deliver = |head, amount| arrivals.send(head, (head, amount));
    let left = layout.push(v, excess.get(), vertices, outbox, counters, deliver);
    excess.set(left);
    left
}

/// Adds the `arrivals` to the excess of their vertices, which the caller owns. Lists those that become `active`.
#[inline(always)]
pub(crate) fn absorb<E: Signed>(vertices: &Vertices<E>, arrivals: &[Arrival<E>], active: &mut Vec<Vertex>) {
    let mut count = active.len();
    active.resize(count + arrivals.len(), 0);
    // Which of them become active is hard to predict, so there is no branch on it.
    for (index, &(v, amount)) in arrivals.iter().enumerate() {
        arrivals.get(index + AHEAD).inspect(|ahead| vertices.prefetch_excess(ahead.0));
        active[count] = v;
        count += usize::from(vertices.receive::<Exclusive>(v, amount));
    }
    active.truncate(count);
}
