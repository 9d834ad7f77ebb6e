//! Eight integers at a time. Every instruction set computes the same ones.

#[cfg(target_arch = "x86_64")]
mod avx2;

use std::ops::{Add, Sub};

use crate::Kernel;
use crate::atomic::Signed;

/// The items of a vector.
pub const LANES: usize = 8;

/// A vector. A *mask* is one whose lanes are all ones or all zeros.
#[allow(missing_docs, reason = "the plain operations go by their usual names")]
pub trait Lanes: Copy + Add<Output = Self> + Sub<Output = Self> {
    type Item: Signed;

    fn new(items: [Self::Item; LANES]) -> Self;
    fn items(self) -> [Self::Item; LANES];
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// The mask of the lanes that are greater.
    fn above(self, other: Self) -> Self;
    /// Zero outside `mask`.
    fn only(self, mask: Self) -> Self;
    /// Zero inside `mask`.
    fn unless(self, mask: Self) -> Self;
    /// A bit for each negative lane.
    fn signs(self) -> u8;
    /// Each item one lane up, with `first` in front.
    fn after(self, first: Self::Item) -> Self;
    /// Each item one lane down, with `last` behind.
    fn before(self, last: Self::Item) -> Self;
    /// Widens 32-bit words.
    fn of_words(words: [u32; LANES]) -> Self;
    fn words(self) -> [u32; LANES];

    #[inline(always)]
    fn splat(item: Self::Item) -> Self {
        Self::new([item; LANES])
    }

    #[inline(always)]
    fn load(plane: &[Self::Item], at: usize) -> Self {
        Self::new(*lanes(plane, at))
    }

    #[inline(always)]
    fn store(self, plane: &mut [Self::Item], at: usize) {
        plane[at..at + LANES].copy_from_slice(&self.items());
    }
}

/// The eight items of `plane` that start `at` an index.
#[inline(always)]
pub fn lanes<T>(plane: &[T], at: usize) -> &[T; LANES] {
    plane[at..at + LANES].try_into().expect("the range has that length")
}

/// Code that is generic over the vectors. All that it calls must be inlined, to be compiled for them.
pub trait Vectorised<E> {
    /// What it returns.
    type Output;

    /// Runs with vectors `V`.
    fn run<V: Lanes<Item = E>>(self) -> Self::Output;
}

/// Runs `task` with the best vectors that `kernel` allows.
pub fn vectorise<E: Signed, T: Vectorised<E>>(kernel: Kernel, task: T) -> T::Output {
    match kernel {
        #[cfg(target_arch = "x86_64")]
        _ if size_of::<E>() <= 8 && kernel.has_avx2() => avx2::run(task),
        _ => task.run::<Portable<E>>(),
    }
}

#[derive(Clone, Copy)]
struct Portable<E>([E; LANES]);

impl<E: Signed> Portable<E> {
    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(E, E) -> E) -> Self {
        Self(std::array::from_fn(|lane| combine(self.0[lane], other.0[lane])))
    }
}

impl<E: Signed> Add for Portable<E> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, E::add)
    }
}

impl<E: Signed> Sub for Portable<E> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, E::sub)
    }
}

impl<E: Signed> Lanes for Portable<E> {
    type Item = E;

    #[inline(always)]
    fn new(items: [E; LANES]) -> Self {
        Self(items)
    }
    #[inline(always)]
    fn items(self) -> [E; LANES] {
        self.0
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.zip(other, E::min)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, E::max)
    }
    #[inline(always)]
    fn above(self, other: Self) -> Self {
        self.zip(other, |one, other| E::narrow(-i128::from(one > other)))
    }
    #[inline(always)]
    fn only(self, mask: Self) -> Self {
        self.zip(mask, |item, mask| E::narrow(item.wide() & mask.wide()))
    }
    #[inline(always)]
    fn unless(self, mask: Self) -> Self {
        self.zip(mask, |item, mask| E::narrow(item.wide() & !mask.wide()))
    }
    #[inline(always)]
    fn signs(self) -> u8 {
        self.0.iter().rev().fold(0, |signs, &item| signs << 1 | u8::from(item < E::ZERO))
    }
    #[inline(always)]
    fn after(self, first: E) -> Self {
        Self(std::array::from_fn(|lane| lane.checked_sub(1).map_or(first, |lane| self.0[lane])))
    }
    #[inline(always)]
    fn before(self, last: E) -> Self {
        Self(std::array::from_fn(|lane| self.0.get(lane + 1).copied().unwrap_or(last)))
    }
    #[inline(always)]
    fn of_words(words: [u32; LANES]) -> Self {
        Self(words.map(|word| E::narrow(word.into())))
    }
    #[inline(always)]
    fn words(self) -> [u32; LANES] {
        self.0.map(E::cast)
    }
}
