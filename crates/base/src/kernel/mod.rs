//! Vector operations on 64 cells of a matrix at a time.
//!
//! [`Kernel`] picks an instruction set at run time. Every set computes the same integers.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
mod transpose;
mod words;

pub use transpose::{LINE, Strip, transpose};
pub use words::{Cell, Encoding, Row, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// An instruction set that this processor has.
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
        #[cfg(target_arch = "x86_64")]
        macro_rules! has {
            ($($feature:tt),*) => { true $(&& is_x86_feature_detected!($feature))* };
        }
        let sets = [
            (Isa::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Isa::Avx2, has!("avx2", "f16c", "bmi1", "bmi2", "popcnt")),
            #[cfg(target_arch = "x86_64")]
            (Isa::Avx512, has!("avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi1", "bmi2", "popcnt")),
        ];
        sets.into_iter().filter(|(_, present)| *present).map(|(isa, _)| Self(isa))
    }

    /// Whether AVX2 may be used.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn has_avx2(self) -> bool {
        self.0 != Isa::Portable && is_x86_feature_detected!("avx2")
    }

    /// Runs `task`, compiled for this set. That reaches only what is inlined, so mark it `#[inline(always)]`.
    #[inline]
    pub fn run<R>(self, task: impl FnOnce() -> R) -> R {
        dispatch!(self, run(task))
    }

    /// About how many cells, taken one by one, cost as much as a word in [`add_selected`](Self::add_selected).
    #[inline(always)]
    pub fn word_cost(self) -> u32 {
        match self.0 {
            Isa::Portable => 8,
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => 4,
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512 => 3,
        }
    }

    /// Adds the cells that each of the `words` selects to their places in `sums`. Returns how many words it has added,
    /// and their total. It stops before a word that would take that over `budget`, and may stop before one that has a
    /// large cell, or begins before the row does.
    #[inline]
    pub fn add_selected<T: Cell>(
        self,
        row: Row<'_, T>,
        words: &[Word],
        budget: u64,
        sums: &mut [[u64; 64]],
    ) -> (usize, u64) {
        dispatch!(self, add_selected(row, words, budget, sums))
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
    use crate::Half;

    /// `cell` makes one of random bits. All come out below 2⁵², but for `huge`.
    fn check<T: Cell>(cell: impl Fn(u64) -> T, factor: f64, huge: T) {
        let mut rng = fastrand::Rng::with_seed(1);
        let whole =
            |cell: T| if T::IS_FLOAT { (f64::from_bits(cell.widen()) * factor) as u64 } else { cell.widen() };
        for _ in 0..100 {
            let mut cells: Vec<T> = (0..150).map(|_| cell(rng.u64(..) >> rng.u32(..64))).collect();
            let words = [(2, rng.u64(..1 << 22)), (0, rng.u64(..) & !1), (1, rng.u64(..) | 1)];
            cells[0] = huge;
            let mut expected = [[5; 64]; 3];
            let totals = words.map(|(block, mask)| {
                let selected = crate::bits::members(block, mask).map(|index| index as usize);
                selected
                    .inspect(|&index| expected[block][index % 64] += whole(cells[index]))
                    .map(|index| whole(cells[index]))
                    .sum::<u64>()
            });
            let (row, total) =
                (Row { start: 0, cells: &cells, factor, limit: u64::MAX }, totals.iter().sum());
            for kernel in Kernel::available() {
                let add =
                    |row, words: &[Word], budget| kernel.add_selected(row, words, budget, &mut [[0; 64]; 3]);
                let mut sums = [[5; 64]; 3];
                assert_eq!(
                    (kernel.add_selected(row, &words, total, &mut sums), sums),
                    ((3, total), expected)
                );
                assert_eq!(add(row, &words, total - 1), (2, totals[0] + totals[1]));
                assert_eq!(add(Row { start: 1, cells: &cells[1..], ..row }, &words, total), (1, totals[0]));
                assert_eq!(add(Row { limit: whole(huge), ..row }, &[(0, 1)], u64::MAX), (0, 0));
            }
        }
    }

    #[test]
    fn every_instruction_set_matches_the_definition() {
        check(|bits| bits as u8, 1.0, u8::MAX);
        check(|bits| bits as u16, 1.0, u16::MAX);
        check(|bits| bits as u32, 1.0, u32::MAX);
        check(|bits| bits >> 12, 1.0, u64::MAX);
        for factor in [1.0, (1u64 << 35) as f64] {
            check(|bits| Half(bits as u16 % 0x7c00), factor, Half(0x7c00));
            check(|bits| (bits >> 32) as f32 / 65536.0, factor, f32::INFINITY);
            check(|bits| bits as f64 / (1u64 << 48) as f64, factor, 1e300);
        }
    }
}
