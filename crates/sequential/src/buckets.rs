//! The active vertices, by height.

use preflow_core::state::{Height, Heights};
use preflow_model::Vertex;

const END: u32 = u32::MAX;

/// A stack of vertices for each height. The stacks are linked lists in one arena, whose size follows
/// the number of active vertices and not the network's.
pub(crate) struct Buckets {
    /// The first node of each height, up to the highest that may have one.
    tops: Vec<u32>,
    /// A vertex and the next node.
    nodes: Vec<(Vertex, u32)>,
    free: u32,
    len: usize,
}

impl Buckets {
    pub fn new(active: &[Vertex], heights: &Heights) -> Self {
        let mut buckets =
            Self { tops: Vec::new(), nodes: Vec::with_capacity(active.len()), free: END, len: 0 };
        active.iter().rev().for_each(|&v| buckets.insert(v, heights.get(v)));
        buckets
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn insert(&mut self, v: Vertex, height: Height) {
        if self.tops.len() <= height as usize {
            self.tops.resize(height as usize + 1, END);
        }
        let top = &mut self.tops[height as usize];
        let node = (v, *top);
        if let Some(free) = self.nodes.get_mut(self.free as usize) {
            *top = self.free;
            self.free = std::mem::replace(free, node).1;
        } else {
            *top = self.nodes.len() as u32;
            self.nodes.push(node);
        }
        self.len += 1;
    }

    /// Takes a vertex of the greatest height.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Vertex> {
        while *self.tops.last()? == END {
            self.tops.pop();
        }
        let top = self.tops.last_mut()?;
        let (v, next) = &mut self.nodes[*top as usize];
        // The node leaves its stack for the front of the free list.
        (*top, *next, self.free) = (*next, self.free, *top);
        self.len -= 1;
        Some(*v)
    }
}
