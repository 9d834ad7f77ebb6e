//! The height of every vertex.

use preflow_base::bits::load;
use preflow_base::{Atomic, Buffer, Pool, prefetch};
use preflow_model::{Error, Vertex};

/// A lower bound on the distance to a deficit. It needs the range of a [`Vertex`].
pub type Height = u32;

/// Threads may read and write them at once.
pub struct Heights {
    pub(super) cells: Buffer<Atomic<Height>>,
    ceiling: Height,
}

impl Heights {
    /// So many vertices at height 0.
    pub(super) fn flat(count: usize, pool: &Pool) -> Result<Self, Error> {
        Ok(Self { cells: pool.zeroed(count)?, ceiling: count as Height })
    }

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

    /// Those of the vertices of word `index`. Any beyond the last are dead.
    #[inline(always)]
    pub(crate) fn word(&self, index: usize) -> [Height; 64] {
        load(&self.cells, index, self.ceiling)
    }

    /// Starts loading the height of `v`.
    #[inline(always)]
    pub fn prefetch(&self, v: Vertex) {
        prefetch(&self.cells, v as usize);
    }
}
