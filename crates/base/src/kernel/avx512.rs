//! The kernels for AVX-512.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned as load};

use super::words::{Cell, Encoding, Row, Word};

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
pub fn run<R>(task: impl FnOnce() -> R) -> R {
    task()
}

#[target_feature(enable = "avx512f,avx512dq")]
pub fn add_selected<T: Cell>(
    row: Row<'_, T>,
    words: &[Word],
    budget: u64,
    sums: &mut [[u64; 64]],
) -> (usize, u64) {
    let (factor, limit) = (_mm512_set1_pd(row.factor), _mm512_set1_epi64(row.lane_limit(false) as i64));
    let whole = |bytes: &[u8], mask: u8| {
        let scaled = |floats| _mm512_cvttpd_epi64(_mm512_maskz_mul_pd(mask, floats, factor));
        match T::ENCODING {
            Encoding::U8 => _mm512_maskz_cvtepu8_epi64(mask, _mm_cvtsi64_si128(load(bytes))),
            Encoding::U16 => _mm512_maskz_cvtepu16_epi64(mask, load(bytes)),
            Encoding::U32 => _mm512_maskz_cvtepu32_epi64(mask, load(bytes)),
            Encoding::U64 => _mm512_maskz_mov_epi64(mask, load(bytes)),
            Encoding::F16 => scaled(_mm512_cvtps_pd(_mm256_cvtph_ps(load(bytes)))),
            Encoding::F32 => scaled(_mm512_cvtps_pd(load(bytes))),
            Encoding::F64 => scaled(load(bytes)),
        }
    };
    row.add_words(words, budget, sums, |cells, mask, budget, sums| {
        let mut chosen = [_mm512_setzero_si512(); 8];
        let (mut sum, mut seen) = (chosen[0], chosen[0]);
        for (index, cells) in cells.chunks_exact(8).enumerate() {
            chosen[index] = whole(cast_slice(cells), (mask >> (8 * index)) as u8);
            sum = _mm512_add_epi64(sum, chosen[index]);
            seen = _mm512_or_si512(seen, chosen[index]);
        }
        let sum = _mm512_reduce_add_epi64(sum) as u64;
        if sum > budget || _mm512_cmpge_epu64_mask(seen, limit) != 0 {
            return None;
        }
        for (lanes, chosen) in sums.as_chunks_mut::<8>().0.iter_mut().zip(chosen) {
            *lanes = cast(_mm512_add_epi64(cast(*lanes), chosen));
        }
        Some(sum)
    })
}
