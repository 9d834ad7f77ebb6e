//! The side of a cut as a forest that can be repaired, at a cost that follows the damage.
//!
//! Forward, the forest holds what the excesses reach: the smallest source side. Backward, it holds what
//! reaches a deficit, and all that follows is mirrored. Each tree hangs from an excess by open arcs, and
//! levels rise along them. When a tree grows into a deficit, flow is sent there from its root, and the
//! vertices below an arc that this closes look for other parents. Once no tree can grow, the flow is
//! maximum and the forest is the side.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::layout::{Direction, Step};
use crate::{Buffer, Error, Exclusive, Integer, Layout, Preflow, Vertex};

/// The parent of a root or an orphan.
const NONE: Vertex = Vertex::MAX;
const ROOT_LEVEL: u32 = 1;
/// How many children a vertex takes at its first visit.
const FIRST_CHILDREN: usize = 8;

#[derive(Clone, Copy, Default)]
struct Node {
    /// More than the parent's, or 0 outside the forest.
    level: u32,
    parent: Vertex,
    /// The open arc between the two.
    arc: u32,
}

crate::plain!(Node { level, parent, arc });

const OUTSIDE: Node = Node { level: 0, parent: NONE, arc: 0 };
const ROOT: Node = Node { level: ROOT_LEVEL, ..OUTSIDE };

/// One side of the cut, with what is left to do to it.
pub struct Forest {
    direction: Direction,
    nodes: Buffer<Node>,
    /// Members that may have a deficit, or an open arc to a vertex outside.
    rim: VecDeque<Vertex>,
    /// Members that have lost their way to a root, by level.
    orphans: BinaryHeap<Reverse<(u32, Vertex)>>,
    /// Vertices that have joined or left since [`take_moved`](Self::take_moved), some of them back again.
    moved: Vec<Vertex>,
    steps: Vec<Step>,
    /// The flow sent in this repair.
    sent: i128,
}

impl Forest {
    /// A forest of roots, which a [`repair`](Self::repair) grows.
    pub fn new<L: Layout>(preflow: &Preflow<'_, L>, direction: Direction) -> Self {
        Self::with_nodes(preflow, direction, vec![OUTSIDE; preflow.vertices.count()].into())
    }

    /// The same in memory from the preflow's pool, so that it can be paged out.
    pub fn pooled<L: Layout>(preflow: &Preflow<'_, L>, direction: Direction) -> Result<Self, Error> {
        let mut nodes = preflow.vertices.scratch()?;
        nodes.fill(OUTSIDE);
        Ok(Self::with_nodes(preflow, direction, nodes))
    }

    fn with_nodes<L: Layout>(preflow: &Preflow<'_, L>, direction: Direction, nodes: Buffer<Node>) -> Self {
        let (rim, orphans, moved, steps) = Default::default();
        let mut forest = Self { direction, nodes, rim, orphans, moved, steps, sent: 0 };
        for v in 0..forest.nodes.len() as Vertex {
            if forest.surplus(preflow, v) > L::Excess::ZERO {
                forest.nodes[v as usize] = ROOT;
                forest.rim.push_back(v);
            }
        }
        forest
    }

    /// See [`Buffer::page_out`].
    #[cfg(feature = "paging")]
    pub fn page_out(&mut self, folder: &std::path::Path) -> std::io::Result<()> {
        self.rim.shrink_to_fit();
        self.orphans.shrink_to_fit();
        self.nodes.page_out(folder)
    }

    /// The way that it grows.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// Whether `v` is a member.
    #[inline(always)]
    pub fn contains(&self, v: Vertex) -> bool {
        self.nodes[v as usize].level > 0
    }

    /// A list with every vertex that has joined or left since the last call.
    pub fn take_moved(&mut self) -> Vec<Vertex> {
        std::mem::take(&mut self.moved)
    }

    /// Takes note that the excess of `v`, or an arc at it, has changed.
    pub fn disturb<L: Layout>(&mut self, preflow: &Preflow<'_, L>, v: Vertex) {
        let node = self.nodes[v as usize];
        if self.surplus(preflow, v) > L::Excess::ZERO {
            return self.attach(v, ROOT);
        }
        if node.level > 0 && (node.parent == NONE || preflow.layout.residual(self.link(v)) == L::Excess::ZERO)
        {
            self.orphan(v);
        }
        self.rim.push_back(v);
    }

    /// Grows and augments until neither is possible, and returns the flow that it sent. After more
    /// than `budget` visits to a vertex it gives up, and the forest is of no more use.
    pub fn repair<L: Layout>(&mut self, preflow: &mut Preflow<'_, L>, budget: u64) -> Option<i128> {
        let limit = preflow.counters.work.saturating_add(budget);
        self.adopt_orphans(preflow);
        while let Some(v) = self.rim.pop_front() {
            if preflow.counters.work > limit {
                return None;
            }
            self.fill(preflow, v);
            self.grow(preflow, v);
        }
        Some(std::mem::take(&mut self.sent))
    }

    /// Positive for a root, and negative where flow is wanted.
    #[inline(always)]
    fn surplus<L: Layout>(&self, preflow: &Preflow<'_, L>, v: Vertex) -> L::Excess {
        let excess = preflow.vertices.excess(v).get();
        if self.direction == Direction::Forward { excess } else { -excess }
    }

    /// The ends of `step` as parent and child.
    #[inline(always)]
    fn ends(&self, step: Step) -> (Vertex, Vertex) {
        if self.direction == Direction::Forward { (step.tail, step.head) } else { (step.head, step.tail) }
    }

    /// The arc between `v` and its parent.
    #[inline(always)]
    fn link(&self, v: Vertex) -> Step {
        let Node { parent, arc, .. } = self.nodes[v as usize];
        let (tail, head) = self.ends(Step { tail: parent, head: v, arc });
        Step { tail, head, arc }
    }

    /// The place that `step` offers to its child.
    #[inline(always)]
    fn offer(&self, step: Step) -> Node {
        let (parent, _) = self.ends(step);
        Node { level: self.nodes[parent as usize].level + 1, parent, arc: step.arc }
    }

    #[inline(always)]
    fn attach(&mut self, v: Vertex, node: Node) {
        if !self.contains(v) {
            self.moved.push(v);
        }
        self.nodes[v as usize] = node;
        self.rim.push_back(v);
    }

    fn orphan(&mut self, v: Vertex) {
        let node = &mut self.nodes[v as usize];
        node.parent = NONE;
        self.orphans.push(Reverse((node.level, v)));
    }

    /// Takes in the neighbours of `v`. Serving those that want flow may spend the root, and then all
    /// others would have to leave again. So those come first, and a hub takes the others by doublings.
    fn grow<L: Layout>(&mut self, preflow: &mut Preflow<'_, L>, v: Vertex) {
        if !self.contains(v) {
            return;
        }
        preflow.counters.work += 1;
        let (mut steps, mut room) = (std::mem::take(&mut self.steps), FIRST_CHILDREN);
        steps.clear();
        preflow.layout.steps(v, self.direction).for_each(|step| {
            match self.nodes[self.ends(step).1 as usize] {
                Node { level: 0, .. } => steps.push(step),
                Node { parent, .. } => room += usize::from(parent == v),
            }
        });
        for wanting in [true, false] {
            for &step in &steps {
                let (_, child) = self.ends(step);
                // If `v` leaves and comes back, or the child does, they are on the rim again.
                let is_due = self.contains(v)
                    && !self.contains(child)
                    && (!wanting || self.surplus(preflow, child) < L::Excess::ZERO);
                if is_due && preflow.layout.residual(step) > L::Excess::ZERO {
                    if !wanting && room == 0 {
                        self.rim.push_back(v);
                        break;
                    }
                    room -= usize::from(!wanting);
                    self.attach(child, self.offer(step));
                    self.fill(preflow, child);
                }
            }
        }
        self.steps = steps;
    }

    /// Sends flow to `v` for as long as it wants some and is a member.
    #[inline(always)]
    fn fill<L: Layout>(&mut self, preflow: &mut Preflow<'_, L>, v: Vertex) {
        while self.contains(v) && self.surplus(preflow, v) < L::Excess::ZERO {
            self.augment(preflow, v);
            self.adopt_orphans(preflow);
        }
    }

    fn augment<L: Layout>(&mut self, preflow: &mut Preflow<'_, L>, end: Vertex) {
        let (mut root, mut amount) = (end, -self.surplus(preflow, end));
        while self.nodes[root as usize].parent != NONE {
            amount = amount.min(preflow.layout.residual(self.link(root)));
            root = self.nodes[root as usize].parent;
        }
        amount = amount.min(self.surplus(preflow, root));
        let mut v = end;
        while v != root {
            let ((_, closed), parent) =
                (preflow.layout.augment(self.link(v), amount), self.nodes[v as usize].parent);
            preflow.counters.push(closed);
            preflow.counters.work += 1;
            if closed {
                self.orphan(v);
            }
            v = parent;
        }
        let (from, to) = self.ends(Step { tail: root, head: end, arc: 0 });
        preflow.vertices.excess(from).add::<Exclusive>(-amount);
        preflow.vertices.excess(to).add::<Exclusive>(amount);
        self.sent += amount.wide();
        if self.surplus(preflow, root) == L::Excess::ZERO {
            self.orphan(root);
        }
    }

    /// Orphans are taken by level, so every member on a lower level is sure to have a root. One that
    /// finds no parent there leaves, with its children orphaned, and comes back by any arc it can.
    fn adopt_orphans<L: Layout>(&mut self, preflow: &mut Preflow<'_, L>) {
        let (layout, left) = (&*preflow.layout, self.moved.len());
        while let Some(Reverse((level, v))) = self.orphans.pop() {
            let node = self.nodes[v as usize];
            if node.level != level || node.parent != NONE {
                continue;
            }
            preflow.counters.work += 1;
            let is_lower = |offer: &Node| (ROOT_LEVEL + 1..=level).contains(&offer.level);
            let mut offers = layout.steps(v, self.direction.opposite()).map(|step| self.offer(step));
            if let Some(offer) = (level > ROOT_LEVEL).then(|| offers.find(is_lower)).flatten() {
                self.nodes[v as usize] = Node { level, ..offer };
                continue;
            }
            drop(offers);
            preflow.counters.relabels += 1;
            self.nodes[v as usize] = OUTSIDE;
            self.moved.push(v);
            layout.steps(v, self.direction).for_each(|step| {
                let (_, child) = self.ends(step);
                if self.nodes[child as usize].parent == v {
                    self.orphan(child);
                }
            });
        }
        for index in left..self.moved.len() {
            let v = self.moved[index];
            preflow.counters.work += 1;
            let offers = layout.steps(v, self.direction.opposite()).map(|step| self.offer(step));
            if let Some(offer) =
                offers.filter(|offer| offer.level > ROOT_LEVEL).min_by_key(|offer| offer.level)
            {
                self.nodes[v as usize] = offer;
                self.rim.push_back(v);
            }
        }
    }
}
