//! Search trees that are repaired after an augmentation, and not grown anew.
//!
//! A *forward* tree hangs from an excess by open arcs, and a *backward* tree leads to a deficit likewise. Levels start
//! at 1, and each child is on a deeper level than its parent. Sending flow along a tree may close an arc, which
//! makes the child below it an *orphan*, or spend the root, which makes that one. [`Forest::adopt_orphans`] finds each a
//! new parent, or sets it free.

mod adopt;

pub use adopt::{Growth, VISIT};

use std::cmp::Reverse;

use preflow_base::{Exclusive, Signed};
use preflow_core::layout::{Direction, Step};
use preflow_core::state::{Counters, Vertices};
use preflow_model::Vertex;

use adopt::Orphans;

/// The level of a vertex: positive in a forward tree, negative in a backward one, and 0 if it is free.
pub type Label = i32;

/// The parent of an orphan, and that of a root.
const NONE: Vertex = Vertex::MAX;
const TERMINAL: Vertex = NONE - 1;

/// The place of a vertex in its tree. It has a meaning only while the label is not 0.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Node {
    parent: Vertex,
    /// The arc from the vertex to its parent.
    arc: u32,
    /// No earlier arc leads to a parent on the level above.
    current: u32,
}

preflow_base::plain!(Node { parent, arc, current });

impl Node {
    /// That of a root.
    pub const ROOT: Self = Self { parent: TERMINAL, arc: 0, current: 0 };

    /// Under the head of `up`.
    #[inline(always)]
    pub fn under(up: Step) -> Self {
        Self { parent: up.head, arc: up.arc, current: 0 }
    }
}

/// Turns a level in a tree of this `direction` into a label, and back.
#[inline(always)]
fn signed(direction: Direction, level: Label) -> Label {
    if direction == Direction::Forward { level } else { -level }
}

/// The trees of both directions on a range of vertices. Those outside it are never looked at.
pub struct Forest<'f> {
    first: Vertex,
    labels: &'f mut [Label],
    nodes: &'f mut [Node],
    orphans: Orphans,
}

impl<'f> Forest<'f> {
    /// The forest of the vertices from `first` on, which have these `labels` and `nodes`.
    pub fn new(first: Vertex, labels: &'f mut [Label], nodes: &'f mut [Node]) -> Self {
        Self { first, labels, nodes, orphans: Orphans::default() }
    }

    /// Its vertices.
    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        self.first..self.first + self.labels.len() as Vertex
    }

    /// The level of `v` as trees of this `direction` see it, so negative in the others. `None` outside the range.
    #[inline(always)]
    pub fn level(&self, v: Vertex, direction: Direction) -> Option<Label> {
        self.labels.get(v.wrapping_sub(self.first) as usize).map(|&label| signed(direction, label))
    }

    #[inline(always)]
    fn node(&mut self, v: Vertex) -> &mut Node {
        &mut self.nodes[(v - self.first) as usize]
    }

    #[inline(always)]
    fn set_level(&mut self, v: Vertex, direction: Direction, level: Label) {
        self.labels[(v - self.first) as usize] = signed(direction, level);
    }

    /// Puts `v` on `level`, at the place `node`.
    #[inline(always)]
    pub fn attach(&mut self, v: Vertex, direction: Direction, level: Label, node: Node) {
        self.set_level(v, direction, level);
        *self.node(v) = node;
    }

    /// The arc from `v` to its parent, unless it is a root or an orphan.
    #[inline(always)]
    pub fn up(&self, v: Vertex) -> Option<Step> {
        let Node { parent, arc, .. } = self.nodes[(v - self.first) as usize];
        (parent < TERMINAL).then_some(Step { tail: v, head: parent, arc })
    }

    /// Makes `v` an orphan.
    #[inline(always)]
    pub fn sever(&mut self, v: Vertex) {
        self.node(v).parent = NONE;
        self.orphans.waiting.push(Reverse((self.labels[(v - self.first) as usize].abs(), v)));
    }

    /// The most that can flow between `v` and its root. `room` gives what the link of a child's arc up can carry.
    #[inline(always)]
    pub fn bottleneck<E: Signed>(
        &self,
        mut v: Vertex,
        vertices: &Vertices<E>,
        room: impl Fn(Step) -> E,
    ) -> E {
        let mut least = E::MAX;
        while let Some(up) = self.up(v) {
            (v, least) = (up.head, least.min(room(up)));
        }
        let excess = vertices.excess(v).get();
        least.min(excess.max(-excess))
    }

    /// Moves `amount` between `v` and its root, but leaves the excess of `v` to the caller. `push` moves it over the
    /// link of a child's arc up, and says whether that closed the link. [`adopt_orphans`](Self::adopt_orphans) must follow.
    #[inline(always)]
    pub fn send<E: Signed>(
        &mut self,
        (mut v, direction): (Vertex, Direction),
        amount: E,
        vertices: &Vertices<E>,
        counters: &mut Counters,
        mut push: impl FnMut(Step) -> bool,
    ) {
        while let Some(up) = self.up(v) {
            let closed = push(up);
            counters.push(closed);
            counters.work += 1;
            if closed {
                self.sever(v);
            }
            v = up.head;
        }
        let change = if direction == Direction::Forward { -amount } else { amount };
        if vertices.excess(v).add::<Exclusive>(change) == -change {
            self.sever(v);
        }
    }
}
