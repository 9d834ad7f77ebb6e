//! Searching the sparse layout.

use std::ops::Range;

use preflow_base::{BitSet, Integer, Signed, prefetch};
use preflow_model::Vertex;

use super::Sparse;
use crate::layout::{Adjacency, Direction, Search};

/// The most heads that are handed over together.
const HEADS: usize = 256;

impl<R: Integer, E: Signed> Search for Sparse<R, E> {
    #[inline(always)]
    fn expand(
        &self,
        frontier: &[Vertex],
        batch: Range<usize>,
        direction: Direction,
        unseen: &BitSet,
        mut found: impl FnMut(&[Vertex]),
    ) {
        let (mut heads, mut count) = ([0; HEADS], 0);
        self.prime(&frontier[batch.start..]);
        for index in batch {
            self.prefetch_arcs(&frontier[index..]);
            for arc in self.arcs_of(frontier[index]) {
                // Whether an arc leads anywhere new is hard to predict, so there is no branch on it.
                let head = arc.head.get();
                heads[count % HEADS] = head;
                count += usize::from(arc.leads(direction) & unseen.contains(head));
                if count == HEADS {
                    found(&heads);
                    count = 0;
                }
            }
        }
        found(&heads[..count]);
    }

    #[inline(always)]
    fn adjoins(&self, v: Vertex, direction: Direction, frontier: &BitSet, _: Range<usize>) -> bool {
        self.arcs_of(v).iter().any(|arc| arc.leads(direction.opposite()) & frontier.contains(arc.head.get()))
    }

    #[inline(always)]
    fn prefetch_adjoining(&self, v: Vertex) {
        let first = self.range(v).start;
        [first, first + 4].into_iter().for_each(|arc| prefetch(&self.arcs, arc));
    }

    fn prefers_bottom_up(&self, _: Direction, frontier: usize, unseen: usize) -> bool {
        // Bottom-up also reads the whole bit set, which has a word for each 64 vertices.
        frontier * 3 > unseen + self.spans.len() / 64
    }
}
