//! The sparse layout: paired arcs in adjacency arrays.
//!
//! All input arcs between two vertices, in either direction, are merged into one pair of opposite
//! arcs. Each vertex lists its arcs by ascending head, so the layout does not depend on who built it.

mod adjacency;
mod build;
mod edit;
mod flows;
mod raw;
mod survey;

pub(crate) use build::{build, least_bytes};
pub(crate) use survey::Survey;

use std::ops::Range;

use crate::atomic::Signed;
use crate::bits::BitSet;
use crate::flows::TerminalSlack;
use crate::graph::Graph;
use crate::layout::{Direction, Step};
use crate::prefetch::prefetch;
use crate::residual::{FlowList, Plan};
use crate::{
    Access, Adjacency, Atomic, Buffer, Counters, Error, Exclusive, Height, Heights, Integer, Layout, Pool,
    Vertex, Vertices,
};

/// The work charged for coming to a vertex at all, in arcs.
pub const VERTEX_COST: u64 = 8;
/// How many [`Parcel`]s are held back.
const PARCELS: usize = 64;

/// One direction of a pair. 16 bytes when residuals have 32 bits.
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

/// An amount that has left its arc and not yet arrived. An atomic update waits for its cache miss, so
/// parcels are held back until what they touch has been prefetched.
pub struct Parcel<R> {
    head: Vertex,
    reverse: u32,
    amount: R,
}

/// Where the arcs of a vertex are.
#[derive(Default)]
#[repr(C)]
struct Span {
    first: Atomic<u32>,
    current: Atomic<u32>,
}

crate::plain!(Arc<R> { head, reverse, filler, residual, total });
crate::plain!(Span { first, current });

impl<R: Integer> Arc<R> {
    /// Takes up to `most` of the residual. Returns the amount, and whether that closed the arc.
    #[inline(always)]
    fn take<A: Access, E: Signed>(&self, most: E) -> (R, bool) {
        let most = R::narrow(most.wide().min(R::MAX.wide()));
        let before = self.residual.update::<A>(|residual| residual - residual.min(most));
        (before.min(most), before <= most)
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

    /// Whether a search that stands at the head can step to the tail.
    #[inline(always)]
    fn follows(&self, direction: Direction) -> bool {
        self.residual.get() != if direction == Direction::Forward { self.total.get() } else { R::ZERO }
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

    /// The arcs of `v` from its current one on, with their indices.
    #[inline(always)]
    fn remaining(&self, v: Vertex) -> impl Iterator<Item = (u32, &Arc<R>)> {
        let current = self.spans[v as usize].current.get();
        (current..).zip(&self.arcs[current as usize..self.range(v).end])
    }
}

impl<R: Integer, E: Signed> Layout for Sparse<R, E> {
    type Excess = E;
    type Outbox = Vec<Parcel<R>>;
    type Lists = Self;

    const VECTORISED: bool = false;
    const VERTEX_WEIGHT: usize = 1;

    fn lists(&self) -> Option<&Self> {
        Some(self)
    }

    fn visit_cost(&self) -> u64 {
        VERTEX_COST + (self.arcs.len() / self.spans.len()) as u64
    }

    #[inline(always)]
    fn push<A: Access>(
        &self,
        v: Vertex,
        mut excess: E,
        vertices: &Vertices<E>,
        outbox: &mut Vec<Parcel<R>>,
        counters: &mut Counters,
        deliver: impl FnMut(Vertex, E),
    ) -> E {
        if outbox.len() >= PARCELS {
            self.flush::<A>(outbox, deliver);
        }
        let (heights, height) = (&vertices.heights, vertices.heights.get(v));
        counters.work += VERTEX_COST;
        for (index, arc) in self.remaining(v) {
            let head = arc.head.get();
            if (heights.get(head) + 1 == height) & (arc.residual.get() > R::ZERO) {
                let (taken, saturating) = arc.take::<A, E>(excess);
                let (amount, reverse) = (taken.cast(), arc.reverse.get());
                prefetch(&self.arcs, reverse as usize);
                vertices.prefetch_excess(head);
                outbox.push(Parcel { head, reverse, amount: taken });
                counters.push(saturating);
                excess -= amount;
                if excess == E::ZERO {
                    self.spans[v as usize].current.set(index);
                    break;
                }
            }
        }
        excess
    }

    #[inline(always)]
    fn flush<A: Access>(&self, outbox: &mut Vec<Parcel<R>>, mut deliver: impl FnMut(Vertex, E)) {
        for Parcel { head, reverse, amount } in outbox.drain(..) {
            self.arcs[reverse as usize].residual.add::<A>(amount);
            deliver(head, amount.cast());
        }
    }

    #[inline(always)]
    fn relabel_height(&self, v: Vertex, heights: &Heights, counters: &mut Counters) -> Height {
        self.rewind(v);
        let arcs = self.arcs_of(v);
        counters.work += VERTEX_COST + arcs.len() as u64;
        arcs.iter().map(|arc| arc.reach(heights)).fold(heights.ceiling() - 1, Height::min) + 1
    }

    #[inline(always)]
    fn relabel_alone(&self, v: Vertex, heights: &Heights, counters: &mut Counters) -> Height {
        let (first, arcs) = (self.range(v).start as u64, self.arcs_of(v));
        counters.work += VERTEX_COST + arcs.len() as u64;
        // Height and index in one word, so that the minimum needs no branch.
        let keys = (first..).zip(arcs).map(|(index, arc)| u64::from(arc.reach(heights)) << 32 | index);
        let lowest = keys.fold(u64::from(heights.ceiling() - 1) << 32 | first, u64::min);
        self.spans[v as usize].current.set(lowest as u32);
        (lowest >> 32) as Height + 1
    }

    #[inline(always)]
    fn prefetch(&self, queue: &[Vertex], vertices: &Vertices<E>) {
        self.prefetch_arcs(queue);
        if let Some(&v) = queue.get(8) {
            vertices.prefetch_excess(v);
            vertices.heights.prefetch(v);
        }
        if let Some(&v) = queue.get(3) {
            self.arcs_of(v).iter().take(16).for_each(|arc| vertices.heights.prefetch(arc.head.get()));
        }
    }

    #[inline(always)]
    fn prefetch_vertex(&self, v: Vertex) {
        prefetch(&self.spans, v as usize);
    }

    #[inline(always)]
    fn prefetch_current(&self, v: Vertex) {
        let current = self.spans[v as usize].current.get() as usize;
        [0, 4].into_iter().for_each(|offset| prefetch(&self.arcs, current + offset));
    }

    #[inline(always)]
    fn prefetch_reverse(&self, step: Step) {
        prefetch(&self.arcs, self.opposite(step.arc) as usize);
    }

    #[inline(always)]
    fn admissible(&self, v: Vertex, height: Height, heights: &Heights) -> Option<Step> {
        let is_admissible =
            |arc: &Arc<R>| (heights.get(arc.head.get()) + 1 == height) & (arc.residual.get() > R::ZERO);
        let found = self.remaining(v).find(|(_, arc)| is_admissible(arc));
        self.spans[v as usize].current.set(found.map_or(self.range(v).end as u32, |(index, _)| index));
        found.map(|(index, arc)| Step { tail: v, head: arc.head.get(), arc: index })
    }

    #[inline(always)]
    fn skip(&self, step: Step) {
        self.spans[step.tail as usize].current.set(step.arc + 1);
    }

    #[inline(always)]
    fn rewind(&self, v: Vertex) {
        let span = &self.spans[v as usize];
        span.current.set(span.first.get());
    }

    #[inline(always)]
    fn reverse(&self, step: Step) -> Step {
        Step { tail: step.head, head: step.tail, arc: self.opposite(step.arc) }
    }

    #[inline(always)]
    fn residual(&self, step: Step) -> E {
        self.room(step.arc, Direction::Forward)
    }

    #[inline(always)]
    fn augment(&mut self, step: Step, most: E) -> (E, bool) {
        self.claim::<Exclusive>(step.arc, most)
    }

    #[inline(always)]
    fn expand(
        &self,
        frontier: &[Vertex],
        direction: Direction,
        unseen: &BitSet,
        mut found: impl FnMut(Vertex),
    ) {
        for (index, &v) in frontier.iter().enumerate() {
            self.prefetch_arcs(&frontier[index..]);
            for arc in self.arcs_of(v) {
                if arc.leads(direction) & unseen.contains(arc.head.get()) {
                    found(arc.head.get());
                }
            }
        }
    }

    #[inline(always)]
    fn adjoins(&self, v: Vertex, direction: Direction, frontier: &BitSet, _: Range<usize>) -> bool {
        self.arcs_of(v).iter().any(|arc| arc.follows(direction) & frontier.contains(arc.head.get()))
    }

    fn prefers_bottom_up(&self, _: Direction, frontier: usize, unseen: usize) -> bool {
        // The second term pays for the pass over all words.
        frontier * 3 > unseen + self.spans.len() / 64
    }

    #[inline(always)]
    fn steps(&self, v: Vertex, direction: Direction) -> impl Iterator<Item = Step> {
        self.neighbours(v, 0).filter(move |arc| arc.leads(direction)).map(move |arc| {
            let step = Step { tail: v, head: arc.head, arc: arc.arc };
            if direction == Direction::Forward { step } else { self.reverse(step) }
        })
    }

    fn write_flows(
        &self,
        graph: Graph<'_>,
        slack: &TerminalSlack<'_, E>,
        plan: Plan<'_>,
        out: &mut dyn FlowList,
    ) {
        crate::capacity::with_cells!(graph.cells, cells => self.all_flows(graph.with(cells), slack, plan, out));
    }

    fn open_arcs(&self, v: Vertex) -> impl Iterator<Item = (Step, i128)> {
        self.steps(v, Direction::Forward)
            .map(|step| (step, self.arcs[step.arc as usize].residual.get().wide()))
    }
}
