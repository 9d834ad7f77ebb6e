//! Push-relabel that takes the active vertices in turn. O(n³).

use std::ops::ControlFlow;

use preflow_core::layout::{Push, Search};
use preflow_core::{Heuristics, Monitor, Preflow};

use crate::push::Pusher;
use crate::reports::Reports;

/// Discharges the active vertices first in, first out.
pub fn fifo<L: Push + Search>(
    preflow: &mut Preflow<'_, L>,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    let (mut pusher, mut reports) = (Pusher::new(heuristics.gaps), Reports::new(monitor));
    let (mut pass, mut next) = (heuristics.start(preflow), Vec::new());
    while !pass.is_empty() {
        for (index, &v) in pass.iter().enumerate() {
            reports.check(preflow, pass.len() - index + next.len())?;
            preflow.layout.prefetch(&pass[index..], preflow.vertices);
            // A gap may have killed it since it was queued.
            if preflow.vertices.heights.is_live(v) {
                pusher.discharge(preflow, v, |active, _| next.push(active));
            }
        }
        std::mem::swap(&mut pass, &mut next);
        next.clear();
        if !pass.is_empty() && heuristics.is_due(preflow) {
            pass = heuristics.global_relabel(preflow);
        }
    }
    ControlFlow::Continue(())
}
