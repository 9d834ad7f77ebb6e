//! The kernels for AVX-512F.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned as load};

use super::{TOO_LARGE, portable};
use crate::Integer;

#[target_feature(enable = "avx512f")]
pub fn nonzero<C: Integer>(words: &[[C; 64]], bits: &mut [u64]) -> u64 {
    let narrow = size_of::<C>() == 4;
    let mut seen = _mm512_setzero_si512();
    for (cells, bits) in words.iter().zip(bits) {
        let mut word = 0;
        for (index, bytes) in cast_slice::<C, u8>(cells).chunks_exact(64).enumerate() {
            let cells = load(bytes);
            seen = _mm512_or_si512(seen, cells);
            word |= match narrow {
                true => u64::from(_mm512_test_epi32_mask(cells, cells)) << (16 * index),
                false => u64::from(_mm512_test_epi64_mask(cells, cells)) << (8 * index),
            };
        }
        *bits = word;
    }
    if narrow { u64::from(_mm512_reduce_or_epi32(seen) as u32) } else { _mm512_reduce_or_epi64(seen) as u64 }
}

#[target_feature(enable = "avx512f")]
pub fn add_selected<C: Integer>(
    cells: &[C; 64],
    mask: u64,
    budget: u64,
    sums: &mut [u64; 64],
) -> Option<u64> {
    let narrow = size_of::<C>() == 4;
    let mut chosen = [_mm512_setzero_si512(); 8];
    let (mut sum, mut seen) = (chosen[0], chosen[0]);
    for (index, cells) in cells.chunks_exact(8).enumerate() {
        let (bytes, mask) = (cast_slice(cells), (mask >> (8 * index)) as u8);
        chosen[index] = match narrow {
            true => _mm512_maskz_cvtepu32_epi64(mask, load(bytes)),
            false => _mm512_maskz_mov_epi64(mask, load(bytes)),
        };
        sum = _mm512_add_epi64(sum, chosen[index]);
        seen = _mm512_or_si512(seen, chosen[index]);
    }
    let sum = _mm512_reduce_add_epi64(sum) as u64;
    if sum > budget || (!narrow && _mm512_reduce_or_epi64(seen) as u64 >= TOO_LARGE) {
        return None;
    }
    for (lanes, chosen) in sums.as_chunks_mut::<8>().0.iter_mut().zip(chosen) {
        *lanes = cast(_mm512_add_epi64(cast(*lanes), chosen));
    }
    Some(sum)
}

#[target_feature(enable = "avx512f")]
pub fn transpose(tile: &mut [u64; 64]) {
    portable::transpose(tile);
}
