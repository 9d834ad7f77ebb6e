//! The two forests of one region, and their growth.
//!
//! The code is written once for both. `SOURCE` picks the forest of the excesses, which grows forward
//! and has positive labels. That of the deficits grows backward and has negative ones.

use std::mem::take;

use preflow_core::layout::Direction;
use preflow_core::{Adjacency, Counters, Integer, Vertex, Vertices};

use super::adopt::Orphans;

/// The level of a vertex in its forest, signed. Roots are on level 1, and 0 is in neither forest.
pub(super) type Label = i32;

/// The parent of a root, and of a vertex that has lost its own.
pub(super) const NONE: Vertex = Vertex::MAX;

/// The place of a vertex in its tree. It has a meaning only while the label is not 0.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Node {
    pub parent: Vertex,
    /// The arc from the vertex to its parent.
    pub arc: u32,
    /// No earlier arc leads to a parent on the level above.
    pub current: u32,
}

preflow_core::plain!(Node { parent, arc, current });

#[inline(always)]
pub(super) const fn growth<const SOURCE: bool>() -> Direction {
    if SOURCE { Direction::Forward } else { Direction::Backward }
}

/// Turns a level into a label, and back.
#[inline(always)]
pub(super) const fn signed<const SOURCE: bool>(level: Label) -> Label {
    if SOURCE { level } else { -level }
}

#[derive(Default)]
pub(super) struct Forest {
    /// The deepest level. 0 until the roots are planted.
    pub depth: Label,
    /// The vertices on that level, and some that have left it.
    pub rim: Vec<Vertex>,
    /// The orphans so far. The forest that has cost less to repair grows next.
    pub repairs: u64,
}

/// What a region keeps from one slice of work to the next.
#[derive(Default)]
pub(super) struct Progress {
    /// Indexed by `SOURCE`.
    pub forests: [Forest; 2],
    /// The former rim of the forest that is growing, and how much of it has been scanned.
    pass: Vec<Vertex>,
    scanned: usize,
    source_grows: bool,
    /// The forest that cannot grow, once the region is solved.
    pub closed: Option<Direction>,
}

impl Progress {
    pub fn active(&self) -> usize {
        self.pass.len() - self.scanned + self.forests[0].rim.len() + self.forests[1].rim.len()
    }
}

pub(super) struct Region<'r, A: Adjacency> {
    pub lists: &'r A,
    pub vertices: &'r Vertices<A::Excess>,
    pub progress: &'r mut Progress,
    pub counters: Counters,
    pub orphans: Orphans,
    first: Vertex,
    labels: &'r mut [Label],
    nodes: &'r mut [Node],
}

impl<'r, A: Adjacency> Region<'r, A> {
    pub fn new(
        lists: &'r A,
        vertices: &'r Vertices<A::Excess>,
        first: Vertex,
        labels: &'r mut [Label],
        nodes: &'r mut [Node],
        progress: &'r mut Progress,
    ) -> Self {
        let (counters, orphans) = Default::default();
        Self { lists, vertices, progress, counters, orphans, first, labels, nodes }
    }

    /// The label of `v`, if it is in the region.
    #[inline(always)]
    pub fn label(&self, v: Vertex) -> Option<Label> {
        self.labels.get(v.wrapping_sub(self.first) as usize).copied()
    }

    #[inline(always)]
    pub fn set_label(&mut self, v: Vertex, label: Label) {
        self.labels[(v - self.first) as usize] = label;
    }

    #[inline(always)]
    pub fn node(&mut self, v: Vertex) -> &mut Node {
        &mut self.nodes[(v - self.first) as usize]
    }

    #[inline(always)]
    pub fn depth<const SOURCE: bool>(&self) -> Label {
        self.progress.forests[usize::from(SOURCE)].depth
    }

    /// Works until the region is solved or about `budget` is spent.
    pub fn advance(mut self, budget: u64) -> Counters {
        if self.progress.forests[0].depth == 0 {
            self.plant_roots();
        }
        while self.counters.work < budget
            && (self.progress.scanned < self.progress.pass.len() || self.next_pass())
        {
            let pass = take(&mut self.progress.pass);
            while self.progress.scanned < pass.len() && self.counters.work < budget {
                let rest = &pass[self.progress.scanned..];
                self.lists.prefetch_arcs(rest);
                if self.progress.source_grows {
                    self.grow::<true>(rest[0])
                } else {
                    self.grow::<false>(rest[0])
                }
                self.progress.scanned += 1;
            }
            self.progress.pass = pass;
        }
        self.counters
    }

    fn plant_roots(&mut self) {
        let forests = &mut self.progress.forests;
        forests.iter_mut().for_each(|forest| forest.depth = 1);
        for (v, (label, node)) in (self.first..).zip(self.labels.iter_mut().zip(self.nodes.iter_mut())) {
            let sign = self.vertices.excess(v).get().cmp(&A::Excess::ZERO) as Label;
            (*label, node.parent) = (if self.vertices.heights.is_live(v) { sign } else { 0 }, NONE);
            if *label != 0 {
                forests[usize::from(*label > 0)].rim.push(v);
            }
        }
    }

    /// Starts a new level of one forest, unless either is closed.
    fn next_pass(&mut self) -> bool {
        let progress = &mut *self.progress;
        let [sink, source] = &mut progress.forests;
        if source.rim.is_empty() || sink.rim.is_empty() {
            progress.closed =
                Some(if source.rim.is_empty() { Direction::Forward } else { Direction::Backward });
            return false;
        }
        progress.source_grows = (source.repairs, source.depth) <= (sink.repairs, sink.depth);
        let forest = if progress.source_grows { source } else { sink };
        forest.depth += 1;
        progress.pass.clear();
        std::mem::swap(&mut progress.pass, &mut forest.rim);
        progress.scanned = 0;
        true
    }

    /// Adds the free neighbours of `v` to its tree, and augments wherever it touches the other forest.
    #[inline(always)]
    fn grow<const SOURCE: bool>(&mut self, v: Vertex) {
        let (lists, depth) = (self.lists, self.depth::<SOURCE>());
        let mut from = 0;
        'scan: while self.label(v) == Some(signed::<SOURCE>(depth - 1)) {
            self.counters.work += VISIT;
            for arc in lists.neighbours(v, from) {
                let level = self.label(arc.head).map_or(1, signed::<SOURCE>);
                if !(arc.leads(growth::<SOURCE>()) & (level <= 0)) {
                    continue;
                }
                let back = lists.opposite(arc.arc);
                if level < 0 {
                    if SOURCE {
                        self.augment(v, arc.arc, arc.head)
                    } else {
                        self.augment(arc.head, back, v)
                    }
                    from = arc.arc;
                    continue 'scan;
                }
                self.set_label(arc.head, signed::<SOURCE>(depth));
                *self.node(arc.head) = Node { parent: v, arc: back, current: 0 };
                self.progress.forests[usize::from(SOURCE)].rim.push(arc.head);
            }
            return;
        }
    }
}

/// The work charged for coming to a vertex, in arcs.
pub(super) const VISIT: u64 = 8;
