//! The state of every pair of vertices, in three bits each.
//!
//! Nearly every push on a dense network saturates its arc, so the layout stores no flow. With `c` the
//! borrowed capacities, the residual capacity from `u` to `v` is
//!
//! | State | Residual |
//! | --- | --- |
//! | not `open` | 0 |
//! | `partial` | `c(u,v)` less the pair's entry in a hash table |
//! | `backed`: `v` saturated its arc to `u` | `c(u,v) + c(v,u)` |
//! | otherwise | `c(u,v)` |
//!
//! A discharge makes at most one pair partial, so the table stays small.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::bits::place;
use crate::prefetch::prefetch;
use crate::{Atomic, Buffer, Error, Exclusive, Pool, Vertex};

/// A square matrix of bits.
pub(super) struct BitMatrix {
    words: Buffer<Atomic<u64>>,
    /// Words in a row.
    stride: usize,
}

impl BitMatrix {
    fn new(vertices: usize, pool: &Pool) -> Result<Self, Error> {
        let stride = vertices.div_ceil(64);
        // Whole tiles of 64 rows, so that a transposed tile never needs clipping.
        Ok(Self { words: pool.zeroed(64 * stride * stride)?, stride })
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.words.clone_from_slice(&other.words);
    }

    #[inline(always)]
    pub fn row(&self, u: Vertex) -> &[Atomic<u64>] {
        &self.words[u as usize * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn word(&self, u: Vertex, index: usize) -> &Atomic<u64> {
        &self.words[u as usize * self.stride + index]
    }

    /// Word `index` of each row from `first` on.
    #[inline(always)]
    pub fn column(&self, first: Vertex, index: usize) -> impl Iterator<Item = &Atomic<u64>> {
        self.words[first as usize * self.stride + index..].iter().step_by(self.stride)
    }

    #[inline(always)]
    pub fn prefetch(&self, u: Vertex, index: usize) {
        prefetch(&self.words, u as usize * self.stride + index);
    }

    #[inline(always)]
    pub fn get(&self, u: Vertex, v: Vertex) -> bool {
        let (index, bit) = place(v);
        self.word(u, index).get() & bit != 0
    }

    /// The caller must own row `u`.
    #[inline(always)]
    pub fn set(&self, u: Vertex, v: Vertex, value: bool) {
        let (index, bit) = place(v);
        self.word(u, index).update::<Exclusive>(|word| if value { word | bit } else { word & !bit });
    }
}

/// Keys are pairs of vertex numbers, which one wide multiplication mixes well enough.
#[derive(Default)]
struct PairHasher(u64);

impl Hasher for PairHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(u64::from(byte)));
    }

    #[inline(always)]
    fn write_u64(&mut self, key: u64) {
        let product = u128::from(self.0 ^ key) * 0x9e37_79b9_7f4a_7c15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

pub(super) struct Pairs {
    pub open: BitMatrix,
    pub backed: BitMatrix,
    /// Symmetric.
    pub partial: BitMatrix,
    /// The net flow from the lower to the higher vertex of each partial pair.
    flows: HashMap<u64, i128, BuildHasherDefault<PairHasher>>,
}

impl Pairs {
    /// The bytes of the three matrices.
    pub fn bytes(vertices: usize) -> u64 {
        3 * (vertices as u64).pow(2) / 8
    }

    pub fn new(vertices: usize, pool: &Pool) -> Result<Self, Error> {
        let matrix = || BitMatrix::new(vertices, pool);
        Ok(Self { open: matrix()?, backed: matrix()?, partial: matrix()?, flows: HashMap::default() })
    }

    /// Whether the bits alone show that nothing flows from `u` to `v`.
    #[inline(always)]
    pub fn is_unused(&self, u: Vertex, v: Vertex) -> bool {
        self.open.get(u, v) && !self.partial.get(u, v)
    }

    /// The net flow from `u` to `v` of a partial pair.
    #[inline]
    pub fn partial_flow(&self, u: Vertex, v: Vertex) -> i128 {
        let flow = self.flows[&key(u, v)];
        if u < v { flow } else { -flow }
    }

    /// Starts loading the bits that the next two calls write.
    #[inline(always)]
    pub fn prefetch(&self, u: Vertex, v: Vertex) {
        self.open.prefetch(v, place(u).0);
        self.partial.prefetch(v, place(u).0);
        self.partial.prefetch(u, place(v).0);
    }

    /// Makes a pair partial, with a net `flow` from `u` to `v` that leaves both directions open.
    pub fn set_partial(&mut self, u: Vertex, v: Vertex, flow: i128) {
        self.flows.insert(key(u, v), if u < v { flow } else { -flow });
        self.open.set(v, u, true);
        self.partial.set(u, v, true);
        self.partial.set(v, u, true);
    }

    /// Forgets the flow of a partial pair that has been saturated.
    pub fn clear_partial(&mut self, u: Vertex, v: Vertex) {
        self.flows.remove(&key(u, v));
        self.partial.set(u, v, false);
        self.partial.set(v, u, false);
    }

    /// Opens the reverse of the saturated arc from `u` to `v`. The caller must own row `v`.
    #[inline(always)]
    pub fn open_reverse(&self, u: Vertex, v: Vertex) {
        self.open.set(v, u, true);
        self.backed.set(v, u, true);
    }
}

#[inline(always)]
fn key(u: Vertex, v: Vertex) -> u64 {
    u64::from(u.min(v)) << 32 | u64::from(u.max(v))
}
