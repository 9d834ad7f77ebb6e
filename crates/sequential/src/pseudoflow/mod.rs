//! Hochbaum's pseudoflow algorithm (2008), highest label first. O(n² m) as written here.
//!
//! It is push-relabel with a memory. The arcs that flow has taken form trees, and only a root holds
//! an excess or a deficit. Excess leaves its tree by any admissible arc that starts at the root's
//! height, and runs on to the other tree's root in one go. Heights mean what they mean everywhere.

mod roots;
mod trees;

use std::ops::ControlFlow;

use preflow_base::{Exclusive, Integer};
use preflow_core::layout::{Search, Step, Walk};
use preflow_core::state::Height;
use preflow_core::{Heuristics, Monitor, Preflow, Sample};
use preflow_model::{Error, Vertex};

use crate::reports::Reports;
use roots::Roots;
use trees::Trees;

/// From this share of unbalanced vertices on, flat heights beat exact ones. Then only the region in
/// hand stands high, so a gap cuts it off as soon as it is stuck.
const FLAT_START: f32 = 0.125;
/// How many searches' worth of work a flat start or a wave gets before a global relabel.
const PATIENCE: u64 = 32;
/// From this share on, excess on one-way arcs has a short way to go, and is best followed at once.
const DEPTH_FIRST: f32 = 0.75;

/// See [`Pseudoflow::close_gap`].
const SMALL_TREE: usize = 256;

/// Merges and splits trees until no root has excess that can move. Without memory for the trees, it changes
/// nothing.
pub fn pseudoflow<L: Walk + Search>(
    preflow: &mut Preflow<'_, L>,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> Result<ControlFlow<()>, Error> {
    let nodes = preflow.vertices.scratch()?;
    let sample = Sample::of(preflow);
    if sample.unbalanced >= FLAT_START {
        heuristics.postpone(preflow, PATIENCE);
        preflow.flatten();
    }
    let roots = Roots::new(sample.unbalanced >= DEPTH_FIRST && !sample.is_two_way());
    let mut engine = Pseudoflow { trees: Trees::new(nodes), roots };
    engine.roots.reset(&heuristics.start(preflow), &preflow.vertices.heights);
    // Here excess moves as one wave. A global relabel would lift all that lies behind it, and so fill the gaps that
    // cut that off.
    if sample.is_local() && !sample.is_two_way() {
        heuristics.postpone(preflow, PATIENCE);
    }
    let mut reports = Reports::new(monitor);
    while let Some(root) = engine.roots.pop() {
        // A gap may have killed it since it was queued.
        if !preflow.vertices.heights.is_live(root) {
            continue;
        }
        if reports.check(preflow, engine.roots.len() + 1).is_break() {
            return Ok(ControlFlow::Break(()));
        }
        preflow.vertices.prefetch_excess(root);
        engine.prefetch_roots(preflow);
        if let Some(merger) = engine.find_merger(preflow, root, heuristics.gaps) {
            engine.prefetch_merger(preflow, merger);
            engine.merge(preflow.layout, merger);
            engine.push(preflow, root);
        }
        if heuristics.is_due(preflow) {
            engine.trees.clear();
            engine.roots.reset(&heuristics.global_relabel(preflow), &preflow.vertices.heights);
        }
    }
    Ok(ControlFlow::Continue(()))
}

struct Pseudoflow {
    trees: Trees,
    roots: Roots,
}

impl Pseudoflow {
    /// Searches the part of the tree that is as high as its `root` for an admissible arc. Vertices
    /// that have none rise by one, children first, and the root is queued again if it does.
    #[inline(always)]
    fn find_merger<L: Walk>(
        &mut self,
        preflow: &mut Preflow<'_, L>,
        root: Vertex,
        gaps: bool,
    ) -> Option<Step> {
        let (mut v, height) = (root, preflow.vertices.heights.get(root));
        let cost = preflow.layout.visit_cost();
        loop {
            self.trees.prefetch(v);
            if let Some(merger) = preflow.layout.admissible(v, height, &preflow.vertices.heights) {
                return Some(merger);
            }
            v = loop {
                let heights = &preflow.vertices.heights;
                if let Some(child) = self.trees.first_child(v).filter(|&child| heights.get(child) == height) {
                    break child;
                }
                heights.set(v, height + 1);
                preflow.layout.rewind(v);
                preflow.record_relabel(v, height, height + 1);
                preflow.counters.work += cost;
                let Some(up) = self.trees.up(v) else {
                    if gaps && preflow.is_gap(height) {
                        self.close_gap(preflow, root, height);
                    } else {
                        self.roots.insert(root, height + 1);
                    }
                    return None;
                };
                self.trees.rotate(up);
                v = up.head;
            };
        }
    }

    /// Most gaps cut off one small tree and nothing else, which is quicker to walk than to look for.
    fn close_gap<L: Walk>(&mut self, preflow: &mut Preflow<'_, L>, root: Vertex, gap: Height) {
        if preflow.population_above(gap) <= SMALL_TREE {
            self.trees.walk(root, |v| preflow.bury(v));
        }
        preflow.close_gap(gap);
    }

    /// Hangs a tree under the head of `merger`, which turns the path from its root upside down.
    #[inline(always)]
    fn merge<L: Walk>(&mut self, layout: &L, merger: Step) {
        let (mut step, mut level) = (merger, false);
        while let Some(old) = self.trees.up(step.tail) {
            self.trees.cut(step.tail);
            self.trees.link(step, level);
            (step, level) = (layout.reverse(old), true);
        }
        self.trees.link(step, level);
    }

    /// Sends the excess of `v` toward its root. What an arc cannot take splits the tree there.
    #[inline(always)]
    fn push<L: Walk>(&mut self, preflow: &mut Preflow<'_, L>, mut v: Vertex) {
        let Preflow { layout, vertices, counters, .. } = preflow;
        let mut amount = vertices.excess(v).update::<Exclusive>(|_| L::Excess::ZERO);
        while let Some(step) = self.trees.up(v) {
            let sent = amount.min(layout.residual(step));
            if sent < amount {
                vertices.excess(v).set(amount - sent);
                self.trees.cut(v);
                self.roots.insert(v, vertices.heights.get(v));
                if sent == L::Excess::ZERO {
                    return;
                }
            }
            counters.push(layout.augment(step, sent).1);
            counters.work += 1;
            (v, amount) = (step.head, sent);
        }
        if vertices.receive::<Exclusive>(v, amount) {
            self.roots.insert(v, vertices.heights.get(v));
        }
    }

    /// Starts loading the roots that are likely to come next.
    #[inline(always)]
    fn prefetch_roots<L: Walk>(&self, preflow: &Preflow<'_, L>) {
        self.roots.peek(0).inspect(|&v| preflow.layout.prefetch_current(v));
        if let Some(v) = self.roots.peek(1) {
            self.prefetch_vertex(preflow, v);
            preflow.vertices.heights.prefetch(v);
        }
    }

    #[inline(always)]
    fn prefetch_merger<L: Walk>(&self, preflow: &Preflow<'_, L>, merger: Step) {
        self.prefetch_vertex(preflow, merger.head);
        preflow.layout.prefetch_reverse(merger);
    }

    #[inline(always)]
    fn prefetch_vertex<L: Walk>(&self, preflow: &Preflow<'_, L>, v: Vertex) {
        self.trees.prefetch(v);
        preflow.layout.prefetch_vertex(v);
        preflow.vertices.prefetch_excess(v);
    }
}
