//! Arcs by their numbers, for those who copy the state elsewhere: to a peer, a file or a device.

use std::ops::Range;

use super::Sparse;
use crate::atomic::Signed;
use crate::{Integer, Vertex};

impl<R: Integer, E: Signed> Sparse<R, E> {
    /// The number of arcs, which is twice that of the pairs.
    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// The arcs of `v`, by ascending head. Those of `v + 1` follow.
    #[inline(always)]
    pub fn arcs_from(&self, v: Vertex) -> Range<u32> {
        self.range(v).start as u32..self.range(v).end as u32
    }

    /// The arc from `tail` to `head`.
    pub fn arc_between(&self, tail: Vertex, head: Vertex) -> Option<u32> {
        let index = self.arcs_of(tail).binary_search_by_key(&head, |arc| arc.head.get()).ok()?;
        Some(self.arcs_from(tail).start + index as u32)
    }

    /// Where `arc` ends.
    #[inline(always)]
    pub fn head(&self, arc: u32) -> Vertex {
        self.arcs[arc as usize].head.get()
    }

    /// Sets the residual capacity of `arc`, and leaves the reverse arc's alone. The two must fit `R` together.
    #[inline(always)]
    pub fn set_residual(&mut self, arc: u32, residual: i128) {
        let arc = &self.arcs[arc as usize];
        let reverse = &self.arcs[arc.reverse.get() as usize];
        arc.residual.set(R::narrow(residual));
        for either in [arc, reverse] {
            either.total.set(R::narrow(residual + reverse.residual.get().wide()));
        }
    }

    /// See [`Buffer::page_out`](crate::Buffer::page_out).
    #[cfg(feature = "paging")]
    pub fn page_out(&mut self, folder: &std::path::Path) -> std::io::Result<()> {
        self.spans.page_out(folder)?;
        self.arcs.page_out(folder)?;
        self.merged.page_out(folder)
    }
}
