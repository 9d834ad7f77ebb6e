//! Single arcs of the sparse layout.

use preflow_base::{Access, Exclusive, Integer, Signed, prefetch};
use preflow_model::Vertex;

use super::{AHEAD, Arc, Sparse};
use crate::layout::{Adjacency, Direction, Neighbour, Step, Walk};
use crate::state::{Height, Heights};

impl<R: Integer, E: Signed> Walk for Sparse<R, E> {
    #[inline(always)]
    fn neighbours(&self, v: Vertex, from: u32) -> impl ExactSizeIterator<Item = Neighbour> {
        let range = self.range(v);
        let start = range.start.max(from as usize);
        self.arcs[start..range.end].iter().enumerate().map(move |(index, arc)| Neighbour {
            arc: (start + index) as u32,
            head: arc.head.get(),
            outward: arc.leads(Direction::Forward),
            inward: arc.leads(Direction::Backward),
        })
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
    fn reverse(&self, step: Step) -> Step {
        Step { tail: step.head, head: step.tail, arc: self.opposite(step.arc) }
    }

    #[inline(always)]
    fn exact_residual(&self, step: Step) -> i128 {
        self.arcs[step.arc as usize].residual.get().wide()
    }

    #[inline(always)]
    fn augment(&mut self, step: Step, most: E) -> (E, bool) {
        self.claim::<Exclusive>(step.arc, most)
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
}

impl<R: Integer, E: Signed> Adjacency for Sparse<R, E> {
    #[inline(always)]
    fn opposite(&self, arc: u32) -> u32 {
        self.arcs[arc as usize].reverse.get()
    }

    #[inline(always)]
    fn room(&self, arc: u32, direction: Direction) -> E {
        let arc = &self.arcs[arc as usize];
        let room = match direction {
            Direction::Forward => arc.residual.get(),
            Direction::Backward => arc.back(),
        };
        E::narrow(room.wide().min(E::MAX.wide()))
    }

    #[inline(always)]
    fn residuals(&self, arc: u32) -> [i128; 2] {
        let arc = &self.arcs[arc as usize];
        [arc.residual.get(), arc.back()].map(R::wide)
    }

    #[inline(always)]
    fn overwrite(&self, arc: u32, residual: i128) {
        self.arcs[arc as usize].residual.set(R::narrow(residual));
    }

    #[inline(always)]
    fn claim<A: Access>(&self, arc: u32, most: E) -> (E, bool) {
        let arc = &self.arcs[arc as usize];
        let (amount, saturating) = arc.take::<A, E>(most);
        let reverse = &self.arcs[arc.reverse.get() as usize].residual;
        if A::SHARED {
            reverse.add::<A>(amount);
        } else {
            debug_assert_eq!(reverse.get() + amount, arc.back());
            reverse.set(arc.back());
        }
        (amount.cast(), saturating)
    }

    #[inline(always)]
    fn prefetch_arcs(&self, queue: &[Vertex]) {
        if let Some(&v) = queue.get(2 * AHEAD) {
            prefetch(&self.spans, v as usize);
        }
        if let Some(&v) = queue.get(AHEAD) {
            self.prefetch_range(self.range(v));
        }
    }
}
