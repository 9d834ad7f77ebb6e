//! Single arcs of the sparse layout.

use super::Sparse;
use crate::adjacency::Neighbour;
use crate::atomic::Signed;
use crate::layout::Direction;
use crate::prefetch::prefetch;
use crate::{Access, Adjacency, Integer, Vertex};

impl<R: Integer, E: Signed> Adjacency for Sparse<R, E> {
    type Excess = E;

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
    fn opposite(&self, arc: u32) -> u32 {
        self.arcs[arc as usize].reverse.get()
    }

    #[inline(always)]
    fn room(&self, arc: u32, direction: Direction) -> E {
        let arc = &self.arcs[arc as usize];
        let room = match direction {
            Direction::Forward => arc.residual.get(),
            Direction::Backward => arc.total.get() - arc.residual.get(),
        };
        E::narrow(room.wide().min(E::MAX.wide()))
    }

    #[inline(always)]
    fn residuals(&self, arc: u32) -> [i128; 2] {
        let arc = &self.arcs[arc as usize];
        [arc.residual.get(), arc.total.get() - arc.residual.get()].map(R::wide)
    }

    #[inline(always)]
    fn overwrite(&self, arc: u32, residual: i128) {
        self.arcs[arc as usize].residual.set(R::narrow(residual));
    }

    #[inline(always)]
    fn claim<A: Access>(&self, arc: u32, most: E) -> (E, bool) {
        let arc = &self.arcs[arc as usize];
        let (amount, saturating) = arc.take::<A, E>(most);
        self.arcs[arc.reverse.get() as usize].residual.add::<A>(amount);
        (amount.cast(), saturating)
    }

    #[inline(always)]
    fn prefetch_arcs(&self, queue: &[Vertex]) {
        if let Some(&v) = queue.get(16) {
            prefetch(&self.spans, v as usize);
        }
        if let Some(&v) = queue.get(8) {
            let arcs = self.range(v);
            let last = arcs.end.saturating_sub(1);
            [0, 4, 8, 12].into_iter().for_each(|offset| prefetch(&self.arcs, last.min(arcs.start + offset)));
        }
    }
}
