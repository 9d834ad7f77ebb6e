//! Push-relabel that always takes a highest active vertex, so that excess gathers as it descends.
//! O(n² √m).

use std::ops::ControlFlow;

use preflow_core::layout::{Push, Search, Walk};
use preflow_core::state::Height;
use preflow_core::{Heuristics, Monitor, Preflow};
use preflow_model::Vertex;

use crate::buckets::Buckets;
use crate::partial_augment::partial_augment;
use crate::push::Pusher;
use crate::reports::Reports;

/// How excess leaves the highest vertex.
pub trait Move<L: Push> {
    /// Calls `activate` for each vertex that this makes active, and for `v` if it stays so.
    fn apply(
        pusher: &mut Pusher<L>,
        preflow: &mut Preflow<'_, L>,
        v: Vertex,
        activate: impl FnMut(Vertex, Height),
    );
}

/// Along all its admissible arcs at once. That suits a layout whose pushes cost little for each arc.
pub struct Discharge;

/// Along one short path, which wastes fewer pushes.
pub struct PartialAugment;

impl<L: Push> Move<L> for Discharge {
    #[inline(always)]
    fn apply(
        pusher: &mut Pusher<L>,
        preflow: &mut Preflow<'_, L>,
        v: Vertex,
        activate: impl FnMut(Vertex, Height),
    ) {
        pusher.discharge(preflow, v, activate);
    }
}

impl<L: Push + Walk> Move<L> for PartialAugment {
    #[inline(always)]
    fn apply(
        pusher: &mut Pusher<L>,
        preflow: &mut Preflow<'_, L>,
        v: Vertex,
        activate: impl FnMut(Vertex, Height),
    ) {
        partial_augment(preflow, v, pusher.gaps, activate);
    }
}

/// Moves the excess of the active vertices, highest first.
pub fn highest_label<L: Push + Search, M: Move<L>>(
    _: M,
    preflow: &mut Preflow<'_, L>,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    let (mut pusher, mut reports) = (Pusher::new(heuristics.gaps), Reports::new(monitor));
    let active = heuristics.start(preflow);
    let mut buckets = wave(preflow, &mut pusher, &active);
    while let Some(v) = buckets.pop() {
        // A gap may have killed it since it was queued.
        if !preflow.vertices.heights.is_live(v) {
            continue;
        }
        reports.check(preflow, buckets.len() + 1)?;
        M::apply(&mut pusher, preflow, v, |active, height| buckets.insert(active, height));
        if heuristics.is_due(preflow) {
            let active = heuristics.global_relabel(preflow);
            buckets = wave(preflow, &mut pusher, &active);
        }
    }
    ControlFlow::Continue(())
}

/// Pushes all excess as far down as it goes without a relabel, while the heights are still exact.
/// Returns the vertices that are active then.
fn wave<L: Push>(preflow: &mut Preflow<'_, L>, pusher: &mut Pusher<L>, active: &[Vertex]) -> Buckets {
    let (mut moving, mut stuck) = (Buckets::new(active, &preflow.vertices.heights), Vec::new());
    while let Some(v) = moving.pop() {
        if pusher.push(preflow, v, |active, height| moving.insert(active, height)) {
            stuck.push(v);
        }
    }
    stuck.sort_unstable();
    Buckets::new(&stuck, &preflow.vertices.heights)
}
