//! Searching the sparse layout.

use std::mem::take;
use std::ops::Range;

use preflow_base::{BitSet, Integer, Signed, prefetch};
use preflow_model::Vertex;

use super::Sparse;
use crate::layout::{Direction, Search, Walk};

/// How many arcs are queued, and prefetched, before any is read.
const QUEUE: usize = 256;
/// The arcs of a vertex enter the queue so many at a time, however few they are. The end of a loop over each list would
/// be a branch that is hard to predict.
const WINDOW: usize = 8;
/// How far down the frontier the places of the lists are prefetched.
const AHEAD: usize = 32;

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
        let (mut queue, mut queued, mut heads) = ([0; QUEUE + WINDOW], 0, [0; QUEUE + WINDOW]);
        let frontier = &frontier[batch.start..];
        frontier.iter().take(AHEAD).for_each(|&v| self.prefetch_vertex(v));
        for (index, &v) in frontier[..batch.len()].iter().enumerate() {
            frontier.get(index + AHEAD).inspect(|&&ahead| self.prefetch_vertex(ahead));
            let Range { start: mut first, end } = self.range(v);
            loop {
                let len = WINDOW.min(end - first);
                let window: [u32; WINDOW] = std::array::from_fn(|offset| (first + offset) as u32);
                queue[queued..][..WINDOW].copy_from_slice(&window);
                [0, len / 2, len.saturating_sub(1)]
                    .into_iter()
                    .for_each(|arc| prefetch(&self.arcs, first + arc));
                (first, queued) = (first + len, queued + len);
                if queued >= QUEUE {
                    found(self.follow(&queue[..take(&mut queued)], direction, unseen, &mut heads));
                }
                if first == end {
                    break;
                }
            }
        }
        found(self.follow(&queue[..queued], direction, unseen, &mut heads));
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

impl<R: Integer, E: Signed> Sparse<R, E> {
    /// The members of `unseen` that a `queue` of arcs leads to, at the front of `heads`.
    #[inline(always)]
    fn follow<'h>(
        &self,
        queue: &[u32],
        direction: Direction,
        unseen: &BitSet,
        heads: &'h mut [Vertex],
    ) -> &'h [Vertex] {
        let (arcs, mut count) = (&self.arcs[..], 0);
        for arc in queue.iter().map(|&arc| &arcs[arc as usize]) {
            // Whether an arc leads anywhere new is hard to predict, so there is no branch on it.
            let (head, leads) = (arc.head.get(), arc.leads(direction));
            heads[count] = head;
            count += usize::from(leads & unseen.contains(head));
        }
        &heads[..count]
    }
}
