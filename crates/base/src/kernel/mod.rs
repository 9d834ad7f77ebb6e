//! Vector operations on 64 cells of a matrix at a time.
//!
//! [`Kernel`] picks an instruction set at run time. Every set computes the same integers.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;

use crate::Integer;

/// Cells of at least this size are left to scalar code, so that 64 lanes add up without overflow.
const TOO_LARGE: u64 = 1 << 57;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// An instruction set that this processor has. Cells `C` are `u32` or `u64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Isa);

macro_rules! dispatch {
    ($kernel:expr, $function:ident($($argument:expr),*)) => {
        match $kernel.0 {
            Isa::Portable => portable::$function($($argument),*),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: only `Kernel::available` makes this variant, after detecting the features.
            Isa::Avx2 => unsafe { avx2::$function($($argument),*) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Isa::Avx512 => unsafe { avx512::$function($($argument),*) },
        }
    };
}

impl Kernel {
    /// The sets that this processor has, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let sets = [
            (Isa::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Isa::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (Isa::Avx512, is_x86_feature_detected!("avx512f")),
        ];
        sets.into_iter().filter(|(_, present)| *present).map(|(isa, _)| Self(isa))
    }

    /// Whether AVX2 may be used.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn has_avx2(self) -> bool {
        self.0 != Isa::Portable && is_x86_feature_detected!("avx2")
    }

    /// Sets bit `i` of `bits` where `cells[i]` is nonzero, and returns the OR of all cells. Wider
    /// cells are allowed here, and give 0.
    pub fn nonzero<C: Integer>(self, cells: &[C], bits: &mut [u64]) -> u64 {
        if size_of::<C>() > size_of::<u64>() {
            let word = |cells: &[C]| {
                cells.iter().rev().fold(0, |word, &cell| word << 1 | u64::from(cell != C::ZERO))
            };
            bits.iter_mut().zip(cells.chunks(64)).for_each(|(bits, cells)| *bits = word(cells));
            return 0;
        }
        let (words, rest) = cells.as_chunks();
        let mut seen = dispatch!(self, nonzero(words, bits));
        if !rest.is_empty() {
            let mut last = [C::ZERO; 64];
            last[..rest.len()].copy_from_slice(rest);
            seen |= dispatch!(self, nonzero(&[last], &mut bits[words.len()..]));
        }
        seen
    }

    /// Adds each cell that `mask` selects to its place in `sums`, and returns their total. It does nothing if
    /// that is over `budget`, or if a cell is too large for a lane.
    #[inline]
    pub fn add_selected<C: Integer>(
        self,
        cells: &[C; 64],
        mask: u64,
        budget: u64,
        sums: &mut [u64; 64],
    ) -> Option<u64> {
        dispatch!(self, add_selected(cells, mask, budget, sums))
    }

    /// Transposes a matrix of 64 by 64 bits.
    #[inline]
    pub fn transpose(self, tile: &mut [u64; 64]) {
        dispatch!(self, transpose(tile))
    }
}

impl Default for Kernel {
    /// The fastest set.
    fn default() -> Self {
        Self::available().last().unwrap_or(Self(Isa::Portable))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check_cells<C: Integer>(bits: u32) {
        let mut rng = fastrand::Rng::with_seed(u64::from(bits));
        for _ in 0..300 {
            let mut cell = || C::narrow(if rng.bool() { 0 } else { i128::from(rng.u64(..) >> (64 - bits)) });
            let cells: Vec<C> = (0..200).map(|_| cell()).collect();
            let (len, mask) = (rng.usize(..=200), rng.u64(..) >> rng.u32(..64));
            let word: &[C; 64] = cells.first_chunk().unwrap();
            let chosen: [u64; 64] = std::array::from_fn(|i| word[i].cast::<u64>() * (mask >> i & 1));
            let sum = chosen.iter().all(|&cell| cell < TOO_LARGE).then(|| chosen.iter().sum::<u64>());
            for kernel in Kernel::available() {
                let mut found = [0; 4];
                let seen = kernel.nonzero(&cells[..len], &mut found);
                assert_eq!(seen, cells[..len].iter().fold(0, |seen, cell| seen | cell.cast::<u64>()));
                for i in 0..256 {
                    assert_eq!(found[i / 64] >> (i % 64) & 1 == 1, i < len && cells[i] != C::ZERO);
                }

                let mut sums = [5; 64];
                if let Some(short) = sum.and_then(|sum| sum.checked_sub(1)) {
                    assert_eq!(kernel.add_selected(word, mask, short, &mut sums), None);
                }
                assert_eq!(kernel.add_selected(word, mask, sum.unwrap_or(u64::MAX), &mut sums), sum);
                assert_eq!(sums, chosen.map(|cell| if sum.is_some() { 5 + cell } else { 5 }));
            }
        }
    }

    #[test]
    fn every_instruction_set_matches_the_definition() {
        [3, 32].into_iter().for_each(check_cells::<u32>);
        [3, 33, 57, 58, 64].into_iter().for_each(check_cells::<u64>);
    }

    #[test]
    fn every_instruction_set_transposes() {
        let mut rng = fastrand::Rng::with_seed(1);
        let tile: [u64; 64] = std::array::from_fn(|_| rng.u64(..));
        for kernel in Kernel::available() {
            let mut turned = tile;
            kernel.transpose(&mut turned);
            assert!((0..64).all(|i| (0..64).all(|j| turned[j] >> i & 1 == tile[i] >> j & 1)));
        }
    }
}
