//! Sets of numbers, 64 to a word.

use std::ops::Range;

use crate::{Access, Atomic, Buffer, OutOfMemory, Pool};

/// The numbers `64 * index + i` for each set bit `i` of `word`, ascending.
#[inline(always)]
pub fn members(index: usize, mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        (word != 0).then(|| {
            let bit = word.trailing_zeros();
            word &= word - 1;
            index as u32 * 64 + bit
        })
    })
}

/// The numbers of word `index` that are below `bound`.
#[inline(always)]
pub fn block(index: usize, bound: u32) -> Range<u32> {
    index as u32 * 64..bound.min(index as u32 * 64 + 64)
}

/// The index of the word that holds `v`, and its bit there.
#[inline(always)]
pub fn place(v: u32) -> (usize, u64) {
    (v as usize / 64, 1 << (v % 64))
}

/// A set of numbers below a fixed bound, which threads may share.
pub struct BitSet(Buffer<Atomic<u64>>);

impl BitSet {
    /// An empty set with room for the numbers below `bound`.
    pub fn new(bound: usize, pool: &Pool) -> Result<Self, OutOfMemory> {
        pool.zeroed(bound.div_ceil(64)).map(Self)
    }

    /// The words, lowest numbers first.
    #[inline(always)]
    pub fn words(&self) -> &[Atomic<u64>] {
        &self.0
    }

    /// From the first word that has a member to the last.
    pub fn extent(&self) -> Range<usize> {
        let is_used = |word: &Atomic<u64>| word.get() != 0;
        self.0.iter().position(is_used).unwrap_or(0)
            ..self.0.iter().rposition(is_used).map_or(0, |last| last + 1)
    }

    /// Whether `v` is a member.
    #[inline(always)]
    pub fn contains(&self, v: u32) -> bool {
        let (index, bit) = place(v);
        self.0[index].get() & bit != 0
    }

    /// Adds `v`.
    #[inline(always)]
    pub fn insert<A: Access>(&self, v: u32) {
        let (index, bit) = place(v);
        self.0[index].update::<A>(|word| word | bit);
    }

    /// Removes `v`. Of several threads that try, exactly one is told `true`.
    #[inline(always)]
    pub fn remove<A: Access>(&self, v: u32) -> bool {
        let (index, bit) = place(v);
        let word = &self.0[index];
        word.get() & bit != 0 && word.update::<A>(|word| word & !bit) & bit != 0
    }

    /// Adds `v` if it is missing, and otherwise removes it. Nobody else may write the set.
    pub fn flip(&self, v: u32) {
        let (index, bit) = place(v);
        self.0[index].update::<crate::Exclusive>(|word| word ^ bit);
    }

    /// See [`Buffer::page_out`].
    #[cfg(feature = "paging")]
    pub fn page_out(&mut self, folder: &std::path::Path) -> std::io::Result<()> {
        self.0.page_out(folder)
    }

    /// Removes every member.
    pub fn clear(&self) {
        self.0.iter().for_each(|word| word.set(0));
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.iter().enumerate().flat_map(|(index, word)| members(index, word.get()))
    }
}
