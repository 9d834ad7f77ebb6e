//! The excess of every vertex.

use preflow_base::{Atomic, Buffer, Pool, Signed, prefetch};
use preflow_model::{Error, Vertex};

use super::Heights;

/// Two sums for each vertex: its excess, and what is incoming.
pub struct Ledger<E: Signed> {
    sums: Buffer<Atomic<E>>,
    /// The excess of `v` is at `v << shift`, and what is incoming is `gap` further on.
    shift: u32,
    gap: usize,
}

impl<E: Signed> Ledger<E> {
    /// Zeros, with the two sums of a vertex in one cache line, as a sweep wants them.
    pub(crate) fn paired(count: usize, pool: &Pool) -> Result<Self, Error> {
        Ok(Self { sums: pool.zeroed(2 * count)?, shift: 1, gap: 1 })
    }

    /// Zeros, with all excess in one [plane](Self::plane), as vector instructions want it.
    pub(crate) fn planar(count: usize, pool: &Pool) -> Result<Self, Error> {
        Ok(Self { sums: pool.zeroed(2 * count)?, shift: 0, gap: count })
    }

    pub(super) fn count(&self) -> usize {
        self.sums.len() / 2
    }

    #[inline(always)]
    pub(crate) fn excess(&self, v: Vertex) -> &Atomic<E> {
        &self.sums[(v as usize) << self.shift]
    }

    #[inline(always)]
    pub(super) fn incoming(&self, v: Vertex) -> &Atomic<E> {
        &self.sums[((v as usize) << self.shift) + self.gap]
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, v: Vertex) {
        prefetch(&self.sums, (v as usize) << self.shift);
    }

    pub(crate) fn plane(&mut self) -> &mut [E] {
        assert_eq!(self.shift, 0, "the ledger is planar");
        Atomic::plain(&mut self.sums[..self.gap])
    }
}

/// A [`Ledger`] of any width, for the code outside the engines' loops.
pub trait AnyLedger: Sync {
    /// The excess of `v`.
    fn get(&self, v: Vertex) -> i128;
    /// Sets that to an amount that fits.
    fn set(&self, v: Vertex, excess: i128);
    /// The most that fits.
    fn most(&self) -> i128;
    /// The total deficit, and the total excess of the live vertices.
    fn imbalance(&self, heights: &Heights) -> (i128, i128);
    /// See [`Buffer::page_out`].
    #[cfg(feature = "paging")]
    fn page_out(&mut self, folder: &std::path::Path) -> std::io::Result<()>;
}

impl<E: Signed> AnyLedger for Ledger<E> {
    fn get(&self, v: Vertex) -> i128 {
        self.excess(v).get().wide()
    }

    fn set(&self, v: Vertex, excess: i128) {
        self.excess(v).set(E::narrow(excess));
    }

    fn most(&self) -> i128 {
        E::MAX.wide()
    }

    fn imbalance(&self, heights: &Heights) -> (i128, i128) {
        let (mut deficit, mut live_excess) = (0, 0);
        for (v, height) in (0..).zip(heights.cells.iter()) {
            let excess = self.excess(v).get();
            deficit -= excess.min(E::ZERO).wide();
            live_excess +=
                if height.get() < heights.ceiling() { excess.max(E::ZERO) } else { E::ZERO }.wide();
        }
        (deficit, live_excess)
    }

    #[cfg(feature = "paging")]
    fn page_out(&mut self, folder: &std::path::Path) -> std::io::Result<()> {
        self.sums.page_out(folder)
    }
}
