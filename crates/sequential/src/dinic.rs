//! Dinic's algorithm: blocking flows along shortest paths. O(n² m).
//!
//! A global relabel supplies the levels. After a blocking flow every vertex that still has excess is
//! strictly farther from a deficit, so there are at most n phases.

use std::ops::ControlFlow;

use preflow_base::{Exclusive, Integer};
use preflow_core::layout::{Search, Step, Walk};
use preflow_core::{Heuristics, Monitor, Preflow};
use preflow_model::Vertex;

use crate::reports::Reports;

/// Augments along whole paths from excesses to deficits. The switches of `heuristics` have no effect.
pub fn dinic<L: Walk + Search>(
    preflow: &mut Preflow<'_, L>,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    let (mut reports, mut path) = (Reports::new(monitor), Vec::new());
    loop {
        let active = heuristics.global_relabel(preflow);
        if active.is_empty() {
            return ControlFlow::Continue(());
        }
        for (index, &v) in active.iter().enumerate() {
            path.clear();
            while preflow.vertices.excess(v).get() > L::Excess::ZERO {
                if reports.check(preflow, active.len() - index).is_break() {
                    // Arcs into dead ends were skipped, though other engines count them as admissible.
                    (0..preflow.vertices.count() as Vertex).for_each(|v| preflow.layout.rewind(v));
                    preflow.layout.reindex(&preflow.vertices.heights);
                    return ControlFlow::Break(());
                }
                let Some(end) = extend(preflow, v, &mut path) else { break };
                augment(preflow, v, end, &mut path);
            }
        }
    }
}

/// Extends an admissible `path` from `start` until it can deliver, and returns where it ends.
fn extend<L: Walk>(preflow: &mut Preflow<'_, L>, start: Vertex, path: &mut Vec<Step>) -> Option<Vertex> {
    let Preflow { layout, vertices, counters, .. } = preflow;
    loop {
        let tip = path.last().map_or(start, |step| step.head);
        if vertices.excess(tip).get() < L::Excess::ZERO {
            return Some(tip);
        }
        counters.work += 1;
        match layout.admissible(tip, vertices.heights.get(tip), &vertices.heights) {
            Some(step) => path.push(step),
            None => {
                layout.shun(tip, vertices.heights.get(tip));
                layout.skip(path.pop()?);
            }
        }
    }
}

/// Sends the bottleneck along `path`, and cuts the path back to its first closed arc.
fn augment<L: Walk>(preflow: &mut Preflow<'_, L>, start: Vertex, end: Vertex, path: &mut Vec<Step>) {
    let Preflow { layout, vertices, counters, .. } = preflow;
    let wanted = -vertices.excess(end).get();
    let amount = path
        .iter()
        .fold(vertices.excess(start).get().min(wanted), |most, &step| most.min(layout.residual(step)));
    let mut open = path.len();
    for (index, &step) in path.iter().enumerate().rev() {
        let (_, saturating) = layout.augment(step, amount);
        counters.push(saturating);
        open = if saturating { index } else { open };
    }
    counters.work += path.len() as u64;
    vertices.excess(start).add::<Exclusive>(-amount);
    vertices.excess(end).add::<Exclusive>(amount);
    path.truncate(open);
}
