//! The kernels for AVX2.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned as load};

use super::{TOO_LARGE, portable};
use crate::Integer;

#[target_feature(enable = "avx2")]
pub fn nonzero<C: Integer>(words: &[[C; 64]], bits: &mut [u64]) -> u64 {
    let (narrow, zero) = (size_of::<C>() == 4, _mm256_setzero_si256());
    let mut seen = zero;
    for (cells, bits) in words.iter().zip(bits) {
        let mut zeros = 0;
        for (index, bytes) in cast_slice::<C, u8>(cells).chunks_exact(32).enumerate() {
            let cells = load(bytes);
            seen = _mm256_or_si256(seen, cells);
            zeros |= match narrow {
                true => (_mm256_movemask_ps(cast(_mm256_cmpeq_epi32(cells, zero))) as u64) << (8 * index),
                false => (_mm256_movemask_pd(cast(_mm256_cmpeq_epi64(cells, zero))) as u64) << (4 * index),
            };
        }
        *bits = !zeros;
    }
    let seen = or_lanes(seen);
    if narrow { (seen | seen >> 32) & u64::from(u32::MAX) } else { seen }
}

#[target_feature(enable = "avx2")]
pub fn add_selected<C: Integer>(
    cells: &[C; 64],
    mask: u64,
    budget: u64,
    sums: &mut [u64; 64],
) -> Option<u64> {
    let (narrow, mask) = (size_of::<C>() == 4, _mm256_set1_epi64x(mask as i64));
    let mut chosen = [_mm256_setzero_si256(); 16];
    let (mut sum, mut seen, mut lane_bits) = (chosen[0], chosen[0], _mm256_setr_epi64x(1, 2, 4, 8));
    for (index, cells) in cells.chunks_exact(4).enumerate() {
        let bytes = cast_slice(cells);
        let cells = if narrow { _mm256_cvtepu32_epi64(load(bytes)) } else { load(bytes) };
        let selected = _mm256_cmpeq_epi64(_mm256_and_si256(mask, lane_bits), lane_bits);
        lane_bits = _mm256_slli_epi64::<4>(lane_bits);
        chosen[index] = _mm256_and_si256(cells, selected);
        sum = _mm256_add_epi64(sum, chosen[index]);
        seen = _mm256_or_si256(seen, chosen[index]);
    }
    let sum = cast::<_, [u64; 4]>(sum).into_iter().fold(0, u64::wrapping_add);
    if sum > budget || (!narrow && or_lanes(seen) >= TOO_LARGE) {
        return None;
    }
    for (lanes, chosen) in sums.as_chunks_mut::<4>().0.iter_mut().zip(chosen) {
        *lanes = cast(_mm256_add_epi64(cast(*lanes), chosen));
    }
    Some(sum)
}

#[target_feature(enable = "avx2")]
pub fn transpose(tile: &mut [u64; 64]) {
    portable::transpose(tile);
}

#[inline(always)]
fn or_lanes(lanes: __m256i) -> u64 {
    cast::<_, [u64; 4]>(lanes).into_iter().fold(0, |seen, lane| seen | lane)
}
