//! The sparse layout: paired arcs in adjacency arrays.
//!
//! All input arcs between two vertices, in either direction, are merged into one pair of opposite
//! arcs. Each vertex lists its arcs by ascending head, so the layout does not depend on who built it.

mod build;
mod flows;
mod links;
mod parts;
mod push;
mod raw;
mod search;
mod walk;

pub(crate) use build::{build, least_bytes, survey};
pub(crate) use parts::{Part, Parts, Rescale};
pub use raw::AnyArcs;

use std::ops::Range;

use preflow_base::{Access, Atomic, BitSet, Buffer, Integer, Pool, Signed, prefetch};
use preflow_model::{Error, Vertex};

use crate::layout::{Direction, Layout};
use crate::state::{Height, Heights};

/// The work charged for coming to a vertex at all, in arcs.
pub const VERTEX_COST: u64 = 8;

/// How far down a queue of vertices their arcs are prefetched. Where those are is prefetched twice as far down.
const AHEAD: usize = 12;
/// Beyond this many cache lines of one list, the processor has noticed the stream.
const PREFETCHED_LINES: usize = 16;

/// One direction of a pair. 12 bytes when residuals have 16 bits, and 16 when they have 32.
#[derive(Clone, Default)]
#[repr(C)]
struct Arc<R: Integer> {
    head: Atomic<Vertex>,
    /// The index of the opposite arc.
    reverse: Atomic<u32>,
    filler: R::Filler,
    residual: Atomic<R>,
    /// The residuals of both directions together. It never changes, and it lets a backward search
    /// tell whether the opposite arc is open without visiting it.
    total: Atomic<R>,
}

/// Where the arcs of a vertex are.
#[derive(Default)]
#[repr(C)]
struct Span {
    first: Atomic<u32>,
    current: Atomic<u32>,
}

preflow_base::plain!(Arc<R: Integer> { head, reverse, filler, residual, total });
preflow_base::plain!(Span { first, current });

impl<R: Integer> Arc<R> {
    /// Takes up to `most` of the residual. Returns the amount, and whether that closed the arc.
    #[inline(always)]
    fn take<A: Access, E: Signed>(&self, most: E) -> (R, bool) {
        let most = R::narrow(most.wide().min(R::MAX.wide()));
        let before = self.residual.update::<A>(|residual| residual - residual.min(most));
        (before.min(most), before <= most)
    }

    /// The residual of the opposite arc. That is seldom in the cache, so a push stores this there: an addition would wait
    /// for the old value.
    #[inline(always)]
    fn back(&self) -> R {
        self.total.get() - self.residual.get()
    }

    /// The height of the head, or the largest number if the arc is closed.
    #[inline(always)]
    fn reach(&self, heights: &Heights) -> Height {
        heights.get(self.head.get()) | Height::from(self.residual.get() == R::ZERO).wrapping_neg()
    }

    /// Whether a search that stands at the tail can step to the head.
    #[inline(always)]
    fn leads(&self, direction: Direction) -> bool {
        self.residual.get() != if direction == Direction::Forward { R::ZERO } else { self.total.get() }
    }
}

/// A residual network with residuals of type `R` and excess of type `E`.
pub struct Sparse<R: Integer, E> {
    /// One for each vertex, and a last one that ends the list.
    spans: Buffer<Span>,
    arcs: Buffer<Arc<R>>,
    /// The arcs that stand for several input arcs of the same direction.
    merged: BitSet,
    excess: std::marker::PhantomData<E>,
}

impl<R: Integer, E: Signed> Sparse<R, E> {
    /// A copy for a solve that recovers no flows.
    pub(crate) fn copy(&self, pool: &Pool) -> Result<Self, Error> {
        pool.expect((size_of_val(&self.arcs[..]) + size_of_val(&self.spans[..])) as u64)?;
        let (mut spans, mut arcs) = (pool.dirty(self.spans.len())?, pool.dirty(self.arcs.len())?);
        for (copy, Span { first, .. }) in spans.iter_mut().zip(&self.spans[..]) {
            *copy = Span { first: first.clone(), current: first.clone() };
        }
        arcs.clone_from_slice(&self.arcs);
        Ok(Self { spans, arcs, merged: BitSet::new(0, pool)?, excess: self.excess })
    }

    #[inline(always)]
    fn range(&self, v: Vertex) -> Range<usize> {
        self.spans[v as usize].first.get() as usize..self.spans[v as usize + 1].first.get() as usize
    }

    #[inline(always)]
    fn arcs_of(&self, v: Vertex) -> &[Arc<R>] {
        &self.arcs[self.range(v)]
    }

    /// Starts loading these `arcs`, or their first [`PREFETCHED_LINES`].
    #[inline(always)]
    fn prefetch_range(&self, arcs: Range<usize>) {
        let step = (64 / size_of::<Arc<R>>()).max(1);
        // Most lists lie in two lines, and a loop over those would be a branch that is hard to predict.
        prefetch(&self.arcs, arcs.start);
        prefetch(&self.arcs, arcs.end.saturating_sub(1));
        prefetch(&self.arcs, arcs.start + step.min(arcs.len() / 2));
        if arcs.len() > 2 * step {
            arcs.step_by(step).take(PREFETCHED_LINES).skip(2).for_each(|arc| prefetch(&self.arcs, arc));
        }
    }

    /// Starts loading what [`prefetch_arcs`](super::Adjacency::prefetch_arcs) passes over at the front of `queue`.
    #[inline(always)]
    fn prime(&self, queue: &[Vertex]) {
        queue.iter().take(2 * AHEAD).for_each(|&v| prefetch(&self.spans, v as usize));
        queue.iter().take(AHEAD).for_each(|&v| self.prefetch_range(self.range(v)));
    }

    /// The arcs of `v` from its current one on, with their indices.
    #[inline(always)]
    fn remaining(&self, v: Vertex) -> impl Iterator<Item = (u32, &Arc<R>)> {
        let current = self.spans[v as usize].current.get();
        (current..).zip(&self.arcs[current as usize..self.range(v).end])
    }
}

impl<R: Integer, E: Signed> Layout for Sparse<R, E> {
    type Excess = E;

    fn visit_cost(&self) -> u64 {
        VERTEX_COST + (self.arcs.len() / self.spans.len()) as u64
    }

    #[inline(always)]
    fn rewind(&self, v: Vertex) {
        let span = &self.spans[v as usize];
        span.current.set(span.first.get());
    }
}
