//! Arcs by their numbers, for those who edit them, or copy them to a peer or a file.

use std::ops::Range;

use preflow_base::{Integer, Signed};
use preflow_model::Vertex;

use super::Sparse;

/// A [`Sparse`] layout of any widths.
pub trait AnyArcs {
    /// The number of arcs, which is twice that of the pairs.
    fn arc_count(&self) -> usize;
    /// The arcs of `v`, by ascending head. Those of `v + 1` follow.
    fn arcs_from(&self, v: Vertex) -> Range<u32>;
    /// The arc from `tail` to `head`.
    fn arc_between(&self, tail: Vertex, head: Vertex) -> Option<u32>;
    /// The head of `arc`, its reverse, and its residual capacity.
    fn arc(&self, arc: u32) -> (Vertex, u32, i128);
    /// Sets the residual capacity of `arc`, and leaves the reverse arc's alone. The two must fit together.
    fn set_residual(&mut self, arc: u32, residual: i128);
    /// See [`Buffer::page_out`](preflow_base::Buffer::page_out).
    #[cfg(feature = "paging")]
    fn page_out(&mut self, folder: &std::path::Path) -> std::io::Result<()>;
}

impl<R: Integer, E: Signed> AnyArcs for Sparse<R, E> {
    fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    fn arcs_from(&self, v: Vertex) -> Range<u32> {
        self.range(v).start as u32..self.range(v).end as u32
    }

    fn arc_between(&self, tail: Vertex, head: Vertex) -> Option<u32> {
        let index = self.arcs_of(tail).binary_search_by_key(&head, |arc| arc.head.get()).ok()?;
        Some(self.arcs_from(tail).start + index as u32)
    }

    fn arc(&self, arc: u32) -> (Vertex, u32, i128) {
        let arc = &self.arcs[arc as usize];
        (arc.head.get(), arc.reverse.get(), arc.residual.get().wide())
    }

    fn set_residual(&mut self, arc: u32, residual: i128) {
        let arc = &self.arcs[arc as usize];
        let reverse = &self.arcs[arc.reverse.get() as usize];
        arc.residual.set(R::narrow(residual));
        for either in [arc, reverse] {
            either.total.set(R::narrow(residual + reverse.residual.get().wide()));
        }
    }

    #[cfg(feature = "paging")]
    fn page_out(&mut self, folder: &std::path::Path) -> std::io::Result<()> {
        self.spans.page_out(folder)?;
        self.arcs.page_out(folder)?;
        self.merged.page_out(folder)
    }
}

impl<R: Integer, E: Signed> Sparse<R, E> {
    /// Adds `change` to the capacity from `u` to `v`, and returns the flow that no longer fits. If the
    /// pair is not there or would overflow, it changes nothing.
    pub(crate) fn adjust(&mut self, u: Vertex, v: Vertex, change: i128) -> Option<i128> {
        let arc = &self.arcs[self.arc_between(u, v)? as usize];
        let total = Some(arc.total.get().wide() + change).filter(|&total| total <= R::MAX.wide())?;
        let (residual, reverse) =
            (arc.residual.get().wide() + change, &self.arcs[arc.reverse.get() as usize]);
        for (arc, residual) in [(arc, residual.max(0)), (reverse, total - residual.max(0))] {
            arc.residual.set(R::narrow(residual));
            arc.total.set(R::narrow(total));
        }
        Some((-residual).max(0))
    }
}
