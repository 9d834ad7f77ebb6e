//! [`Lanes`] of 32 and 64 bits in AVX2. `cargo bench` compares them with the portable ones.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::marker::PhantomData;
use std::ops::{Add, Sub};

use bytemuck::cast;

use super::{LANES, Lanes, Vectorised};
use crate::atomic::Signed;

/// Runs `task`, whose items have 32 or 64 bits, on a processor with AVX2.
pub(super) fn run<E: Signed, T: Vectorised<E>>(task: T) -> T::Output {
    #[target_feature(enable = "avx2")]
    fn compiled<E: Signed, T: Vectorised<E>>(task: T) -> T::Output {
        if size_of::<E>() == 4 { task.run::<Narrow<E>>() } else { task.run::<Wide<E>>() }
    }
    assert!(is_x86_feature_detected!("avx2"));
    // SAFETY: the feature has just been detected.
    unsafe { compiled(task) }
}

/// Defines methods whose bodies call intrinsics.
macro_rules! intrinsic {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result {
            // SAFETY: the types are private, and only `run` hands them out, after detecting AVX2.
            unsafe { $body }
        }
    )*};
}

#[derive(Clone, Copy)]
struct Narrow<E>(__m256i, PhantomData<E>);

impl<E> Narrow<E> {
    #[inline(always)]
    fn of(vector: __m256i) -> Self {
        Self(vector, PhantomData)
    }
}

impl<E> Add for Narrow<E> {
    type Output = Self;

    intrinsic!(
        fn add(self, other: Self) -> Self {
            Self::of(_mm256_add_epi32(self.0, other.0))
        }
    );
}

impl<E> Sub for Narrow<E> {
    type Output = Self;

    intrinsic!(
        fn sub(self, other: Self) -> Self {
            Self::of(_mm256_sub_epi32(self.0, other.0))
        }
    );
}

impl<E: Signed> Lanes for Narrow<E> {
    type Item = E;

    #[inline(always)]
    fn new(items: [E; LANES]) -> Self {
        Self::of(cast(items))
    }
    #[inline(always)]
    fn items(self) -> [E; LANES] {
        cast(self.0)
    }
    #[inline(always)]
    fn of_words(words: [u32; LANES]) -> Self {
        Self::of(cast(words))
    }
    #[inline(always)]
    fn words(self) -> [u32; LANES] {
        cast(self.0)
    }
    intrinsic! {
        fn min(self, other: Self) -> Self { Self::of(_mm256_min_epi32(self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self::of(_mm256_max_epi32(self.0, other.0)) }
        fn above(self, other: Self) -> Self { Self::of(_mm256_cmpgt_epi32(self.0, other.0)) }
        fn only(self, mask: Self) -> Self { Self::of(_mm256_and_si256(mask.0, self.0)) }
        fn unless(self, mask: Self) -> Self { Self::of(_mm256_andnot_si256(mask.0, self.0)) }
        fn signs(self) -> u8 { _mm256_movemask_ps(cast(self.0)) as u8 }
        fn after(self, first: E) -> Self {
            let moved = _mm256_permutevar8x32_epi32(self.0, cast([0, 0, 1, 2, 3, 4, 5, 6]));
            Self::of(_mm256_blend_epi32::<0x01>(moved, Self::splat(first).0))
        }
        fn before(self, last: E) -> Self {
            let moved = _mm256_permutevar8x32_epi32(self.0, cast([1, 2, 3, 4, 5, 6, 7, 7]));
            Self::of(_mm256_blend_epi32::<0x80>(moved, Self::splat(last).0))
        }
    }
}

/// The first four lanes, and the last four.
#[derive(Clone, Copy)]
struct Wide<E>(__m256i, __m256i, PhantomData<E>);

/// Applies an intrinsic to each half.
macro_rules! halves {
    ($function:ident($($vector:expr),*)) => {
        Wide($function($($vector.0),*), $function($($vector.1),*), PhantomData)
    };
}

impl<E> Add for Wide<E> {
    type Output = Self;

    intrinsic!(
        fn add(self, other: Self) -> Self {
            halves!(_mm256_add_epi64(self, other))
        }
    );
}

impl<E> Sub for Wide<E> {
    type Output = Self;

    intrinsic!(
        fn sub(self, other: Self) -> Self {
            halves!(_mm256_sub_epi64(self, other))
        }
    );
}

impl<E: Signed> Lanes for Wide<E> {
    type Item = E;

    #[inline(always)]
    fn new(items: [E; LANES]) -> Self {
        let [low, high] = cast::<_, [__m256i; 2]>(items);
        Self(low, high, PhantomData)
    }
    #[inline(always)]
    fn items(self) -> [E; LANES] {
        cast([self.0, self.1])
    }
    intrinsic! {
        fn min(self, other: Self) -> Self {
            let greater = self.above(other);
            halves!(_mm256_blendv_epi8(self, other, greater))
        }
        fn max(self, other: Self) -> Self {
            let greater = self.above(other);
            halves!(_mm256_blendv_epi8(other, self, greater))
        }
        fn above(self, other: Self) -> Self { halves!(_mm256_cmpgt_epi64(self, other)) }
        fn only(self, mask: Self) -> Self { halves!(_mm256_and_si256(mask, self)) }
        fn unless(self, mask: Self) -> Self { halves!(_mm256_andnot_si256(mask, self)) }
        fn signs(self) -> u8 { (_mm256_movemask_pd(cast(self.0)) | _mm256_movemask_pd(cast(self.1)) << 4) as u8 }
        fn after(self, first: E) -> Self {
            let (low, high) = (_mm256_permute4x64_epi64::<0x93>(self.0), _mm256_permute4x64_epi64::<0x93>(self.1));
            let first = Self::splat(first).0;
            Self(_mm256_blend_epi32::<0x03>(low, first), _mm256_blend_epi32::<0x03>(high, low), PhantomData)
        }
        fn before(self, last: E) -> Self {
            let (low, high) = (_mm256_permute4x64_epi64::<0x39>(self.0), _mm256_permute4x64_epi64::<0x39>(self.1));
            let last = Self::splat(last).0;
            Self(_mm256_blend_epi32::<0xc0>(low, high), _mm256_blend_epi32::<0xc0>(high, last), PhantomData)
        }
        fn of_words(words: [u32; LANES]) -> Self {
            let [low, high] = cast::<_, [__m128i; 2]>(words);
            Self(_mm256_cvtepu32_epi64(low), _mm256_cvtepu32_epi64(high), PhantomData)
        }
        fn words(self) -> [u32; LANES] {
            let evens = _mm256_shuffle_ps::<0x88>(cast(self.0), cast(self.1));
            cast(_mm256_permute4x64_epi64::<0xd8>(cast(evens)))
        }
    }
}
