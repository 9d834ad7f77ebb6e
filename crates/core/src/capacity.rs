//! The types that users give capacities in, and their form inside the solver.

use std::fmt::{Debug, Display};

use crate::Buffer;
use crate::amount::{Amount, Tally};

/// A type of arc capacity.
///
/// | Type | Answer | Infinity |
/// | --- | --- | --- |
/// | `u32`, `i32`, `u64`, `i64` | Exact | None, but a huge stand-in costs nothing and never overflows |
/// | `i128` | Exact, for a value below 2⁹⁵ | `i128::MAX` |
/// | `f32`, `f64` | Within 10⁻⁹ of the value | `INFINITY` |
///
/// The solver counts in the narrowest integers that the actual numbers allow. The last two rows are
/// copied into those first. This trait cannot be implemented outside preflow, and its items that this page
/// does not show are internals, which any release may change.
pub trait Capacity: Repr + Copy + PartialOrd + Default + Debug + Display + Send + Sync + 'static {
    /// The type of a flow's value. It is twice as wide as a capacity, up to `i128` and `f64`.
    type Sum: Copy + PartialOrd + Default + Debug + Display + Send + Sync + 'static;

    #[doc(hidden)]
    fn sum(amount: Amount) -> Self::Sum;
    #[doc(hidden)]
    fn amount(sum: Self::Sum) -> Amount;
}

/// The part of [`Capacity`] that users cannot name.
#[doc(hidden)]
pub trait Repr: bytemuck::Pod {
    type Wide: Tally;
    const SIGNED: bool;
    /// The relative rounding error of the type.
    const EPSILON: f64;

    fn wide(self) -> Self::Wide;
    fn narrow(wide: Self::Wide) -> Self;
    fn values(capacities: &[Self]) -> Values<'_>;
}

/// The capacities that a user gave.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the variants are named for what they hold")]
pub enum Values<'a> {
    /// Those that the engines take as they are. The others are [scaled](crate::scale) first.
    Cells(Cells<'a>),
    I128(&'a [i128]),
    F32(&'a [f32]),
    F64(&'a [f64]),
}

/// Capacities without their sign, so that the engines are compiled once for `i32` and `u32`.
#[derive(Clone, Copy)]
pub enum Cells<'a> {
    /// 32 bits each.
    U32(&'a [u32]),
    /// 64 bits each.
    U64(&'a [u64]),
    /// Up to 2⁹⁵ each, so that no sum overflows. The dense layout does not take these.
    I128(&'a [i128]),
}

impl<'a> Cells<'a> {
    /// The cells, for a caller who knows their type.
    pub(crate) fn typed<C: bytemuck::Pod>(self) -> &'a [C] {
        match self {
            Self::U32(cells) => bytemuck::cast_slice(cells),
            Self::U64(cells) => bytemuck::cast_slice(cells),
            Self::I128(cells) => bytemuck::cast_slice(cells),
        }
    }

    /// The cell at `index`.
    pub fn get(self, index: usize) -> i128 {
        match self {
            Self::U32(cells) => cells[index].into(),
            Self::U64(cells) => cells[index].into(),
            Self::I128(cells) => cells[index],
        }
    }

    /// The most that a cell can hold.
    pub(crate) fn limit(self) -> i128 {
        match self {
            Self::U32(_) => u32::MAX.into(),
            Self::U64(_) => u64::MAX.into(),
            Self::I128(_) => crate::scale::MOST_UNITS,
        }
    }
}

/// Cells that the solver has made.
#[allow(missing_docs, reason = "the variants are those of `Cells`")]
pub enum OwnedCells {
    U32(Buffer<u32>),
    U64(Buffer<u64>),
    I128(Buffer<i128>),
}

impl OwnedCells {
    /// Sets the cell at `index` to a value within its limit.
    pub(crate) fn set(&mut self, index: usize, value: i128) {
        match self {
            Self::U32(cells) => cells[index] = value as u32,
            Self::U64(cells) => cells[index] = value as u64,
            Self::I128(cells) => cells[index] = value,
        }
    }

    /// The cells.
    pub fn view(&self) -> Cells<'_> {
        match self {
            Self::U32(cells) => Cells::U32(cells),
            Self::U64(cells) => Cells::U64(cells),
            Self::I128(cells) => Cells::I128(cells),
        }
    }
}

/// Evaluates `$body` with `$slice` bound to the slice inside `$cells`, whatever its type.
macro_rules! with_cells {
    ($cells:expr, $slice:ident => $body:expr) => {
        match $cells {
            $crate::capacity::Cells::U32($slice) => $body,
            $crate::capacity::Cells::U64($slice) => $body,
            $crate::capacity::Cells::I128($slice) => $body,
        }
    };
}
pub(crate) use with_cells;

macro_rules! capacity {
    ($type:ty, $sum:ty, $wide:ty, $epsilon:expr, |$slice:ident| $values:expr) => {
        impl Capacity for $type {
            type Sum = $sum;

            fn sum(amount: Amount) -> $sum {
                <$wide>::of(amount) as $sum
            }
            #[allow(clippy::unnecessary_fallible_conversions, reason = "it is fallible for `u128`")]
            fn amount(sum: $sum) -> Amount {
                <$wide>::try_from(sum).unwrap_or(<$wide>::MAX).into()
            }
        }

        impl Repr for $type {
            type Wide = $wide;
            const SIGNED: bool = <$type>::MIN != 0 as $type;
            const EPSILON: f64 = $epsilon;

            #[inline(always)]
            fn wide(self) -> $wide {
                self as $wide
            }
            #[inline(always)]
            fn narrow(wide: $wide) -> Self {
                wide as Self
            }
            fn values($slice: &[Self]) -> Values<'_> {
                $values
            }
        }
    };
}

capacity!(u32, u64, i128, 0.0, |cells| Values::Cells(Cells::U32(cells)));
capacity!(i32, i64, i128, 0.0, |cells| Values::Cells(Cells::U32(bytemuck::cast_slice(cells))));
capacity!(u64, u128, i128, 0.0, |cells| Values::Cells(Cells::U64(cells)));
capacity!(i64, i128, i128, 0.0, |cells| Values::Cells(Cells::U64(bytemuck::cast_slice(cells))));
capacity!(i128, i128, i128, 0.0, |values| Values::I128(values));
capacity!(f32, f64, f64, f32::EPSILON as f64, |values| Values::F32(values));
capacity!(f64, f64, f64, f64::EPSILON, |values| Values::F64(values));
