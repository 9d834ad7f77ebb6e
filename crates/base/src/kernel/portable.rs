//! The kernels in portable vectors, which are NEON on ARM and SSE2 on x86-64.

use bytemuck::cast;
use wide::{f64x4, u64x4};

use super::words::{Cell, Row, SHIFTER, Word};

/// For each four bits, the lanes that they select.
pub(super) static SELECTED: [u64x4; 16] = {
    let (mut masks, mut index) = ([[0; 4]; 16], 0);
    while index < 64 {
        masks[index / 4][index % 4] = if (index / 4) >> (index % 4) & 1 == 1 { u64::MAX } else { 0 };
        index += 1;
    }
    bytemuck::must_cast(masks)
};

pub fn run<R>(task: impl FnOnce() -> R) -> R {
    task()
}

pub fn add_selected<T: Cell>(
    row: Row<'_, T>,
    words: &[Word],
    budget: u64,
    sums: &mut [[u64; 64]],
) -> (usize, u64) {
    let (factor, shifter, limit) =
        (f64x4::splat(row.factor), f64x4::splat(SHIFTER), row.lane_limit(T::IS_FLOAT));
    let whole = |cells: [T; 4], selected: u64x4| {
        let lanes = u64x4::from_array(cells.map(T::widen)) & selected;
        if !T::IS_FLOAT {
            return lanes;
        }
        // SSE2 cannot round down. The sum rounds to the nearest, and a comparison that holds is −1.
        let floats = cast::<_, f64x4>(lanes) * factor;
        let nearest = floats + shifter;
        cast::<_, u64x4>(nearest ^ shifter) + cast::<_, u64x4>((nearest - shifter).simd_gt(floats))
    };
    row.add_words(words, budget, sums, |cells, mask, budget, sums| {
        let mut chosen = [u64x4::splat(0); 16];
        let (mut sum, mut seen) = (chosen[0], chosen[0]);
        for (index, &cells) in cells.as_chunks().0.iter().enumerate() {
            chosen[index] = whole(cells, SELECTED[(mask >> (4 * index)) as usize % 16]);
            (sum, seen) = (sum + chosen[index], seen | chosen[index]);
        }
        let sum = sum.to_array().into_iter().fold(0, u64::wrapping_add);
        if sum > budget || seen.to_array().into_iter().fold(0, |seen, lane| seen | lane) >= limit {
            return None;
        }
        for (lanes, chosen) in sums.as_chunks_mut::<4>().0.iter_mut().zip(chosen) {
            *lanes = (u64x4::from_array(*lanes) + chosen).to_array();
        }
        Some(sum)
    })
}
