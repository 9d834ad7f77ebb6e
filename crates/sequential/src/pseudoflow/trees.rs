//! The trees of the pseudoflow algorithm.

use preflow_base::{Buffer, prefetch};
use preflow_core::layout::Step;
use preflow_model::Vertex;

const NONE: Vertex = Vertex::MAX;

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Node {
    parent: Vertex,
    /// The arc to the parent.
    arc: u32,
    /// The first of a ring of children.
    child: Vertex,
    next: Vertex,
    previous: Vertex,
}

preflow_base::plain!(Node { parent, arc, child, next, previous });

/// A child is as high as its parent or one higher, and the children of the parent's height come
/// first. So finding one takes a single look, even at a hub.
pub(super) struct Trees(Buffer<Node>);

impl Trees {
    pub fn new(nodes: Buffer<Node>) -> Self {
        let mut trees = Self(nodes);
        trees.clear();
        trees
    }

    /// Makes every vertex a tree of its own.
    pub fn clear(&mut self) {
        self.0.fill(Node { parent: NONE, child: NONE, ..Node::default() });
    }

    #[inline(always)]
    fn node(&mut self, v: Vertex) -> &mut Node {
        &mut self.0[v as usize]
    }

    #[inline(always)]
    pub fn prefetch(&self, v: Vertex) {
        prefetch(&self.0, v as usize);
    }

    /// The arc from `v` to its parent, unless it is a root.
    #[inline(always)]
    pub fn up(&self, v: Vertex) -> Option<Step> {
        let Node { parent, arc, .. } = self.0[v as usize];
        (parent != NONE).then_some(Step { tail: v, head: parent, arc })
    }

    #[inline(always)]
    pub fn first_child(&self, v: Vertex) -> Option<Vertex> {
        Some(self.0[v as usize].child).filter(|&child| child != NONE)
    }

    /// Calls `visit` for every vertex in the tree of `root`.
    pub fn walk(&self, root: Vertex, mut visit: impl FnMut(Vertex)) {
        let mut v = root;
        loop {
            visit(v);
            v = match self.first_child(v) {
                Some(child) => child,
                None => loop {
                    let Some(up) = self.up(v) else { return };
                    let next = self.0[v as usize].next;
                    if Some(next) != self.first_child(up.head) {
                        break next;
                    }
                    v = up.head;
                },
            };
        }
    }

    /// Makes the first child `step.tail` the last, after it has risen.
    #[inline(always)]
    pub fn rotate(&mut self, step: Step) {
        self.node(step.head).child = self.node(step.tail).next;
    }

    /// Hangs the root `step.tail` under `step.head`, as its first or its last child.
    #[inline(always)]
    pub fn link(&mut self, Step { tail: v, head: parent, arc }: Step, first: bool) {
        let (next, previous) = match self.first_child(parent) {
            Some(next) => (next, std::mem::replace(&mut self.node(next).previous, v)),
            None => (v, v),
        };
        self.node(previous).next = v;
        let node = self.node(v);
        *node = Node { parent, arc, child: node.child, next, previous };
        if first || next == v {
            self.node(parent).child = v;
        }
    }

    /// Makes `v`, which has a parent, a root.
    #[inline(always)]
    pub fn cut(&mut self, v: Vertex) {
        let Node { parent, next, previous, .. } = *self.node(v);
        self.node(v).parent = NONE;
        self.node(previous).next = next;
        self.node(next).previous = previous;
        let first = &mut self.node(parent).child;
        if *first == v {
            *first = if next == v { NONE } else { next };
        }
    }
}
