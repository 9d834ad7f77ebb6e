//! The kernels for AVX2.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned as load};

use super::portable::SELECTED;
use super::words::{Cell, Encoding, Row, SHIFTER, Word};

#[target_feature(enable = "avx2,f16c,bmi1,bmi2,popcnt")]
pub fn run<R>(task: impl FnOnce() -> R) -> R {
    task()
}

#[target_feature(enable = "avx2,f16c")]
pub fn add_selected<T: Cell>(
    row: Row<'_, T>,
    words: &[Word],
    budget: u64,
    sums: &mut [[u64; 64]],
) -> (usize, u64) {
    let (factor, shifter, limit) =
        (_mm256_set1_pd(row.factor), _mm256_set1_pd(SHIFTER), row.lane_limit(T::IS_FLOAT));
    let whole = |bytes: &[u8], selected: __m256i| {
        let scaled = |floats| {
            let floats = _mm256_floor_pd(_mm256_mul_pd(_mm256_and_pd(floats, cast(selected)), factor));
            cast(_mm256_xor_pd(_mm256_add_pd(floats, shifter), shifter))
        };
        match T::ENCODING {
            Encoding::U8 => _mm256_and_si256(selected, _mm256_cvtepu8_epi64(_mm_cvtsi32_si128(load(bytes)))),
            Encoding::U16 => {
                _mm256_and_si256(selected, _mm256_cvtepu16_epi64(_mm_cvtsi64_si128(load(bytes))))
            }
            Encoding::U32 => _mm256_and_si256(selected, _mm256_cvtepu32_epi64(load(bytes))),
            Encoding::U64 => _mm256_and_si256(selected, load(bytes)),
            Encoding::F16 => scaled(_mm256_cvtps_pd(_mm_cvtph_ps(_mm_cvtsi64_si128(load(bytes))))),
            Encoding::F32 => scaled(_mm256_cvtps_pd(load(bytes))),
            Encoding::F64 => scaled(load(bytes)),
        }
    };
    row.add_words(words, budget, sums, |cells, mask, budget, sums| {
        let mut chosen = [_mm256_setzero_si256(); 16];
        let (mut sum, mut seen) = (chosen[0], chosen[0]);
        for (index, cells) in cells.chunks_exact(4).enumerate() {
            chosen[index] = whole(cast_slice(cells), cast(SELECTED[(mask >> (4 * index)) as usize % 16]));
            sum = _mm256_add_epi64(sum, chosen[index]);
            seen = _mm256_or_si256(seen, chosen[index]);
        }
        let sum = cast::<_, [u64; 4]>(sum).into_iter().fold(0, u64::wrapping_add);
        if sum > budget || cast::<_, [u64; 4]>(seen).into_iter().fold(0, |seen, lane| seen | lane) >= limit {
            return None;
        }
        for (lanes, chosen) in sums.as_chunks_mut::<4>().0.iter_mut().zip(chosen) {
            *lanes = cast(_mm256_add_epi64(cast(*lanes), chosen));
        }
        Some(sum)
    })
}
