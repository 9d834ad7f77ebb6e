//! The vertices of one height, as a set that a row of bits can be held against.

use crate::bits::place;
use crate::{Atomic, Vertex};

/// As many words as fill a cache line.
const RUN: usize = 8;

#[derive(Clone)]
pub(super) struct Level {
    pub words: Vec<u64>,
    /// The words that are not empty, ascending.
    blocks: Vec<u32>,
}

impl Level {
    pub fn new(words: Vec<u64>) -> Self {
        let blocks = (0..).zip(&words).filter(|(_, word)| **word != 0).map(|(block, _)| block).collect();
        Self { words, blocks }
    }

    pub fn clear(&mut self) {
        self.blocks.drain(..).for_each(|block| self.words[block as usize] = 0);
    }

    /// Adds `v` if it is missing, and otherwise removes it.
    #[inline]
    pub fn flip(&mut self, v: Vertex) {
        let (block, bit) = place(v);
        self.words[block] ^= bit;
        if self.words[block] & !bit == 0 {
            match self.blocks.binary_search(&(block as u32)) {
                Ok(index) => _ = self.blocks.remove(index),
                Err(index) => self.blocks.insert(index, block as u32),
            }
        }
    }

    /// Whether `row` has a member.
    #[inline(always)]
    pub fn meets(&self, row: &[Atomic<u64>]) -> bool {
        self.blocks.iter().any(|&block| row[block as usize].get() & self.words[block as usize] != 0)
    }

    /// The blocks with members come in short runs, and this is the one that `v` visits at `index`. If every
    /// row began with the first block, all would overfill the same few heads.
    #[inline(always)]
    pub fn run(&self, v: Vertex, index: usize) -> &[u32] {
        let start = (u64::from(v.wrapping_mul(0x9e37_79b9)) * self.blocks.len() as u64) >> 32;
        let (before, after) = self.blocks.split_at(start as usize);
        let (blocks, index) =
            index.checked_sub(after.len().div_ceil(RUN)).map_or((after, index), |index| (before, index));
        &blocks[blocks.len().min(RUN * index)..blocks.len().min(RUN * (index + 1))]
    }
}
