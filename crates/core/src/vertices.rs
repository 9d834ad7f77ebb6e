//! The height and the excess of every vertex.

use crate::atomic::Signed;
use crate::levels::Levels;
use crate::plain::Plain;
use crate::prefetch::prefetch;
use crate::search::Search;
use crate::{Access, Atomic, Buffer, Error, Height, Pool, Vertex};

/// The height of every vertex.
pub struct Heights {
    cells: Buffer<Atomic<Height>>,
    ceiling: Height,
}

impl Heights {
    /// The height of `v`.
    #[inline(always)]
    pub fn get(&self, v: Vertex) -> Height {
        self.cells[v as usize].get()
    }

    /// Moves `v`. [`Preflow::record_relabel`](crate::Preflow::record_relabel) must follow.
    #[inline(always)]
    pub fn set(&self, v: Vertex, height: Height) {
        self.cells[v as usize].set(height);
    }

    /// The greatest height. No path is that long, so a vertex there is *dead*: it cannot reach a
    /// deficit, and it keeps its excess. All others are *live*.
    #[inline(always)]
    pub fn ceiling(&self) -> Height {
        self.ceiling
    }

    /// Whether `v` is below the ceiling.
    #[inline(always)]
    pub fn is_live(&self, v: Vertex) -> bool {
        self.get(v) < self.ceiling
    }

    /// Starts loading the height of `v`.
    #[inline(always)]
    pub fn prefetch(&self, v: Vertex) {
        prefetch(&self.cells, v as usize);
    }
}

/// The two sums of every vertex: its excess, and what is incoming.
pub(crate) struct Ledger<E: Signed> {
    sums: Buffer<Atomic<E>>,
    /// The excess of `v` is at `v << shift`, and what is incoming is `gap` further on.
    shift: u32,
    gap: usize,
}

impl<E: Signed> Ledger<E> {
    /// Zeros, with the two sums of a vertex in one cache line, as a sweep wants them.
    pub fn paired(count: usize, pool: &Pool) -> Result<Self, Error> {
        Ok(Self { sums: pool.zeroed(2 * count)?, shift: 1, gap: 1 })
    }

    /// Zeros, with all excess in one [plane](Self::plane), as vector instructions want it.
    pub fn planar(count: usize, pool: &Pool) -> Result<Self, Error> {
        Ok(Self { sums: pool.zeroed(2 * count)?, shift: 0, gap: count })
    }

    #[inline(always)]
    pub fn excess(&self, v: Vertex) -> &Atomic<E> {
        &self.sums[(v as usize) << self.shift]
    }

    pub fn plane(&mut self) -> &mut [E] {
        assert_eq!(self.shift, 0, "the ledger is planar");
        Atomic::plain(&mut self.sums[..self.gap])
    }

    fn len(&self) -> usize {
        self.sums.len() / 2
    }
}

/// All that is known per vertex, with excess of type `E`.
pub struct Vertices<E: Signed> {
    /// Always valid between two operations.
    pub heights: Heights,
    ledger: Ledger<E>,
    pub(crate) levels: Levels,
    pub(crate) search: Search,
    pool: Pool,
}

impl<E: Signed> Vertices<E> {
    /// About the bytes that `count` vertices need, with the queues or the trees of an engine.
    pub(crate) fn bytes(count: usize) -> u64 {
        count as u64 * (2 * size_of::<E>() + size_of::<Height>() + 32) as u64
    }

    /// Vertices with the given excess, all at height 0 except the `dead`.
    pub(crate) fn new(
        ledger: Ledger<E>,
        dead: impl Iterator<Item = Vertex>,
        pool: &Pool,
    ) -> Result<Self, Error> {
        let count = ledger.len();
        let heights = Heights { cells: pool.zeroed(count)?, ceiling: count as Height };
        let mut levels = Levels::flat(count, pool)?;
        for v in dead {
            heights.set(v, heights.ceiling);
            levels.record(v, 0, None);
        }
        let search = Search::new(count, pool)?;
        Ok(Self { heights, ledger, levels, search, pool: pool.clone() })
    }

    /// As many, all live and without excess.
    pub(crate) fn blank(&self, pool: &Pool) -> Result<Self, Error> {
        Self::new(Ledger::paired(self.count(), pool)?, std::iter::empty(), pool)
    }

    /// The number of vertices, the isolated terminals included.
    pub fn count(&self) -> usize {
        self.ledger.len()
    }

    /// See [`Buffer::page_out`].
    #[cfg(feature = "paging")]
    pub fn page_out(&mut self, folder: &std::path::Path) -> std::io::Result<()> {
        self.heights.cells.page_out(folder)?;
        self.ledger.sums.page_out(folder)?;
        self.search.page_out(folder)
    }

    /// An array with an item for each vertex, which the caller must write before reading.
    pub fn scratch<T: Plain>(&self) -> Result<Buffer<T>, Error> {
        self.pool.dirty(self.count())
    }

    /// Where their memory came from.
    pub fn pool(&self) -> &Pool {
        &self.pool
    }

    /// The number of live vertices.
    pub fn live(&self) -> usize {
        self.levels.live()
    }

    /// The excess of `v`, negative for a deficit.
    #[inline(always)]
    pub fn excess(&self, v: Vertex) -> &Atomic<E> {
        self.ledger.excess(v)
    }

    /// What has reached `v` in this sweep and is not yet part of its excess. Zero between sweeps.
    #[inline(always)]
    pub fn incoming(&self, v: Vertex) -> &Atomic<E> {
        &self.ledger.sums[((v as usize) << self.ledger.shift) + self.ledger.gap]
    }

    /// Adds `amount` to the excess of `v`, and says whether that made it active.
    #[inline(always)]
    pub fn receive<A: Access>(&self, v: Vertex, amount: E) -> bool {
        let before = self.excess(v).add::<A>(amount);
        before <= E::ZERO && before + amount > E::ZERO
    }

    /// Adds `amount`, which must fit, to the excess of `v`. Returns the excess before.
    pub fn shift(&self, v: Vertex, amount: i128) -> i128 {
        let before = self.excess(v).get().wide();
        self.excess(v).set(E::narrow(before + amount));
        before
    }

    /// Starts loading the excess of `v`.
    #[inline(always)]
    pub fn prefetch_excess(&self, v: Vertex) {
        prefetch(&self.ledger.sums, (v as usize) << self.ledger.shift);
    }

    /// Whether `v` has excess that an engine must move.
    #[inline]
    pub fn is_active(&self, v: Vertex) -> bool {
        self.excess(v).get() > E::ZERO && self.heights.is_live(v)
    }

    /// The active vertices, ascending.
    pub fn active(&self) -> Vec<Vertex> {
        (0..self.count() as Vertex).filter(|&v| self.is_active(v)).collect()
    }

    /// The total deficit, and the total excess of the live vertices.
    pub fn imbalance(&self) -> (i128, i128) {
        let (mut deficit, mut live_excess) = (0, 0);
        for (v, height) in (0..).zip(self.heights.cells.iter()) {
            let excess = self.excess(v).get();
            deficit -= excess.min(E::ZERO).wide();
            live_excess +=
                if height.get() < self.heights.ceiling { excess.max(E::ZERO) } else { E::ZERO }.wide();
        }
        (deficit, live_excess)
    }

    /// The search, beside what it reads.
    pub(crate) fn searching(&mut self) -> (&mut Search, &Heights, &Ledger<E>, &Levels) {
        (&mut self.search, &self.heights, &self.ledger, &self.levels)
    }

    /// The excess and the heights of a planar ledger's vertices, as plain arrays.
    pub(crate) fn planes(&mut self) -> (&mut [E], &mut [Height]) {
        (self.ledger.plane(), Atomic::plain(&mut self.heights.cells))
    }
}
