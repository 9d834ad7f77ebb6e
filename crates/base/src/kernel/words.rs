//! What the kernels work on: a row of cells, 64 to a word.

use crate::{Half, prefetch};

/// How many words ahead cells are prefetched.
const AHEAD: usize = 12;

/// A block of 64 cells, and a bit for each that is selected.
pub type Word = (usize, u64);

/// How the bits of a [`Cell`] are read.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants are named for their types")]
pub enum Encoding {
    U8,
    U16,
    U32,
    U64,
    F16,
    F32,
    F64,
}

/// A number that the kernels turn into a whole one. It must not be negative or NaN if it is selected.
pub trait Cell: bytemuck::Pod {
    /// How it is read.
    const ENCODING: Encoding;
    /// Whether it is scaled and rounded.
    const IS_FLOAT: bool = matches!(Self::ENCODING, Encoding::F16 | Encoding::F32 | Encoding::F64);

    /// An integer as it is, or the bits of a float as an `f64`.
    fn widen(self) -> u64;
}

macro_rules! cell {
    ($($type:ty, $encoding:ident, $widen:expr;)*) => {$(
        impl Cell for $type {
            const ENCODING: Encoding = Encoding::$encoding;

            #[inline(always)]
            fn widen(self) -> u64 {
                $widen(self)
            }
        }
    )*};
}

cell! {
    u8, U8, u64::from;
    u16, U16, u64::from;
    u32, U32, u64::from;
    u64, U64, u64::from;
    Half, F16, |cell| f64::from(f32::from(cell)).to_bits();
    f32, F32, |cell| f64::from(cell).to_bits();
    f64, F64, f64::to_bits;
}

/// Adding this to a whole `f64` below it leaves that number in the low bits.
pub(super) const SHIFTER: f64 = (1u64 << 52) as f64;

/// The last cells of a row, and how they become whole numbers.
#[derive(Clone, Copy)]
pub struct Row<'a, T> {
    /// The column of the first cell.
    pub start: usize,
    /// The cells from there on.
    pub cells: &'a [T],
    /// A float is multiplied by this, and rounded down.
    pub factor: f64,
    /// Only numbers below this may be added.
    pub limit: u64,
}

impl<T: Cell> Row<'_, T> {
    /// The loop of [`add_selected`](super::Kernel::add_selected), around each instruction set's way to `add` a word.
    #[inline(always)]
    pub(super) fn add_words(
        self,
        words: &[Word],
        budget: u64,
        sums: &mut [[u64; 64]],
        add: impl Fn(&[T; 64], u64, u64, &mut [u64; 64]) -> Option<u64>,
    ) -> (usize, u64) {
        let (mut total, mut fetched) = (0, 1);
        for (done, &(block, mask)) in words.iter().enumerate() {
            // The distance grows, because a small budget is soon spent.
            while fetched < words.len().min(done + AHEAD.min(3 + done)) {
                let first = (64 * words[fetched].0).wrapping_sub(self.start);
                (0..=size_of::<T>()).for_each(|line| {
                    prefetch(self.cells, first.wrapping_add(63.min(64 / size_of::<T>() * line)))
                });
                fetched += 1;
            }
            let Some(cells) = self.cells.get((64 * block).wrapping_sub(self.start)..) else {
                return (done, total);
            };
            let mut last;
            let cells = match cells.first_chunk() {
                Some(cells) => cells,
                None => {
                    last = [T::zeroed(); 64];
                    last[..cells.len()].copy_from_slice(cells);
                    &last
                }
            };
            let Some(sum) = add(cells, mask, budget - total, &mut sums[block]) else { return (done, total) };
            total += sum;
        }
        (words.len(), total)
    }

    /// The limit, lowered to what 64 lanes add up without overflow, or to what [`SHIFTER`] converts.
    #[inline(always)]
    pub(super) fn lane_limit(self, is_shifted: bool) -> u64 {
        self.limit.min(if is_shifted { 1 << 52 } else { 1 << 57 })
    }
}
