//! Goldberg's partial augment-relabel (2008): look a few arcs ahead before pushing.
//!
//! A plain push often sends flow to a vertex that only sends it back. Here such a vertex is relabelled
//! first, and the flow takes another way.

use preflow_base::{Exclusive, Integer};
use preflow_core::Preflow;
use preflow_core::layout::{Push, Step, Walk};
use preflow_core::state::Height;
use preflow_model::Vertex;

/// The most arcs in a path.
const LENGTH: usize = 8;

/// Pushes from `v` along one short admissible path, or relabels `v` if there is none. Calls
/// `activate` for each vertex that this makes active, and for `v` if it stays so.
#[inline(always)]
pub(crate) fn partial_augment<L: Push + Walk>(
    preflow: &mut Preflow<'_, L>,
    v: Vertex,
    gaps: bool,
    mut activate: impl FnMut(Vertex, Height),
) {
    let mut path = [Step::default(); LENGTH];
    let (mut len, mut tip, mut height) = (0, v, preflow.vertices.heights.get(v));
    loop {
        if let Some(step) = preflow.layout.admissible(tip, height, &preflow.vertices.heights) {
            path[len] = step;
            (len, tip, height) = (len + 1, step.head, height - 1);
            // Stopping at any excess keeps queued vertices off the path, so none is relabelled there.
            if len == LENGTH || preflow.vertices.excess(tip).get() != L::Excess::ZERO {
                return augment(preflow, &path[..len], height, activate);
            }
            continue;
        }
        preflow.relabel(tip, gaps);
        if !preflow.vertices.heights.is_live(v) {
            return;
        }
        if len == 0 {
            return activate(v, preflow.vertices.heights.get(v));
        }
        (len, tip, height) = (len - 1, path[len - 1].tail, height + 1);
    }
}

/// Each arc takes all that it can, and the rest stays behind. The path ends at height `bottom`.
#[inline(always)]
fn augment<L: Walk>(
    preflow: &mut Preflow<'_, L>,
    path: &[Step],
    bottom: Height,
    mut activate: impl FnMut(Vertex, Height),
) {
    let Preflow { layout, vertices, counters, .. } = preflow;
    let (mut amount, mut height) = (vertices.excess(path[0].tail).get(), bottom + path.len() as Height);
    for &step in path {
        let (sent, saturating) = layout.augment(step, amount);
        counters.push(saturating);
        vertices.excess(step.tail).set(amount - sent);
        if sent < amount {
            activate(step.tail, height);
        }
        (amount, height) = (sent, height - 1);
    }
    counters.work += path.len() as u64;
    let end = path[path.len() - 1].head;
    if vertices.receive::<Exclusive>(end, amount) {
        activate(end, bottom);
    }
}
