//! Integers that threads share, and the two ways to update them.
//!
//! Every operation here is `Relaxed`. Within a phase a thread relies only on the atomicity of single
//! cells, never on the order between two cells, and the barrier that ends the phase publishes all.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};
use std::sync::atomic::Ordering::Relaxed;

#[cfg(preflow_loom)]
use loom::sync::atomic as native;
#[cfg(not(preflow_loom))]
use std::sync::atomic as native;

use crate::plain::Plain;

mod sealed {
    pub trait Sealed {}
}

/// An integer type that threads can share. The trait is sealed, because unsafe code relies on what it says
/// of `Cell`.
pub trait Integer:
    sealed::Sealed
    + bytemuck::Pod
    + Ord
    + Default
    + Debug
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + AddAssign
    + SubAssign
{
    /// The atomic form. It has the size of `Self`, and every bit pattern is valid.
    type Cell: Default + Send + Sync;
    /// Follows two `u32` in a struct, where the compiler would put padding before a `Self`.
    type Filler: Plain + Copy;
    /// Itself, or `u32` if that is wider. It holds an index beside a `Self` without padding.
    type Index: Integer;
    /// Zero.
    const ZERO: Self;
    /// The largest value.
    const MAX: Self;

    /// Widens without loss.
    fn wide(self) -> i128;
    /// Narrows a value that is known to fit.
    fn narrow(wide: i128) -> Self;
    /// Converts a value that is known to fit.
    #[inline(always)]
    fn cast<T: Integer>(self) -> T {
        T::narrow(self.wide())
    }

    #[doc(hidden)]
    fn load(cell: &Self::Cell) -> Self;
    #[doc(hidden)]
    fn store(cell: &Self::Cell, value: Self);
    #[doc(hidden)]
    fn fetch_add(cell: &Self::Cell, value: Self) -> Self;
    #[doc(hidden)]
    fn compare_exchange(cell: &Self::Cell, old: Self, new: Self) -> Result<Self, Self>;
}

/// An integer type with a sign.
pub trait Signed: Integer + Neg<Output = Self> {}

impl<T: Integer + Neg<Output = T>> Signed for T {}

macro_rules! integer {
    ($type:ty, $index:ty, $cell:ty) => {
        impl sealed::Sealed for $type {}

        impl Integer for $type {
            type Cell = $cell;
            type Filler = [u8; size_of::<$type>().saturating_sub(8)];
            type Index = $index;
            const ZERO: Self = 0;
            const MAX: Self = <$type>::MAX;

            #[inline(always)]
            fn wide(self) -> i128 {
                self as i128
            }
            #[inline(always)]
            fn narrow(wide: i128) -> Self {
                debug_assert!(Self::try_from(wide).is_ok(), "{wide} does not fit");
                wide as Self
            }
            #[inline(always)]
            fn load(cell: &$cell) -> Self {
                cell.load(Relaxed)
            }
            #[inline(always)]
            fn store(cell: &$cell, value: Self) {
                cell.store(value, Relaxed)
            }
            #[inline(always)]
            fn fetch_add(cell: &$cell, value: Self) -> Self {
                cell.fetch_add(value, Relaxed)
            }
            #[inline(always)]
            fn compare_exchange(cell: &$cell, old: Self, new: Self) -> Result<Self, Self> {
                cell.compare_exchange(old, new, Relaxed, Relaxed)
            }
        }
    };
}

integer!(u16, u32, native::AtomicU16);
integer!(u32, u32, native::AtomicU32);
integer!(i32, i32, native::AtomicI32);
integer!(u64, u64, native::AtomicU64);
integer!(i64, i64, native::AtomicI64);
// The standard library has none of this width. One behind locks makes two threads slower than one.
integer!(i128, i128, portable_atomic::AtomicI128);

/// Whether other threads may write the cells that this one writes.
pub trait Access {
    /// True if updates must be atomic read-modify-writes.
    const SHARED: bool;
}

/// No other thread writes these cells, so an update is a load and a store.
pub enum Exclusive {}

/// Other threads may write these cells.
pub enum Shared {}

impl Access for Exclusive {
    const SHARED: bool = false;
}

impl Access for Shared {
    const SHARED: bool = true;
}

/// An integer that threads share.
#[derive(Default)]
#[repr(transparent)]
pub struct Atomic<T: Integer>(T::Cell);

#[allow(unsafe_code)]
// SAFETY: `Integer` is sealed, and has only primitive integers.
unsafe impl<T: Integer> Plain for T {}
#[allow(unsafe_code)]
// SAFETY: transparent over `Integer::Cell`, which has the bits of its integer.
unsafe impl<T: Integer> Plain for Atomic<T> {}

impl<T: Integer> Clone for Atomic<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        let copy = Self(T::Cell::default());
        copy.set(self.get());
        copy
    }
}

impl<T: Integer> Atomic<T> {
    /// The values, for a caller who has them to itself. Vector instructions cannot load atomics.
    #[allow(unsafe_code)]
    pub fn plain(cells: &mut [Self]) -> &mut [T] {
        if cfg!(preflow_loom) {
            unreachable!("loom's atomics are not their values");
        }
        // SAFETY: a cell has the bits of its integer and at least its alignment, every bit pattern is
        // valid for both, and `&mut` excludes every other access.
        unsafe { std::slice::from_raw_parts_mut(cells.as_mut_ptr().cast(), cells.len()) }
    }

    /// Reads the value.
    #[inline(always)]
    pub fn get(&self) -> T {
        T::load(&self.0)
    }

    /// Overwrites the value.
    #[inline(always)]
    pub fn set(&self, value: T) {
        T::store(&self.0, value);
    }

    /// Adds `amount`, and returns the value before.
    #[inline(always)]
    pub fn add<A: Access>(&self, amount: T) -> T {
        if A::SHARED {
            return T::fetch_add(&self.0, amount);
        }
        let old = self.get();
        self.set(old + amount);
        old
    }

    /// Replaces the value by `change(value)`, and returns the value before.
    #[inline(always)]
    pub fn update<A: Access>(&self, change: impl Fn(T) -> T) -> T {
        let mut old = self.get();
        if A::SHARED {
            while let Err(current) = T::compare_exchange(&self.0, old, change(old)) {
                old = current;
            }
        } else {
            self.set(change(old));
        }
        old
    }
}
