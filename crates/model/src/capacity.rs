//! The types that users give capacities in, and those that they are added up in.

use std::fmt::{Debug, Display};
use std::ops::{Add, Neg, Sub};

use crate::cells::{Cells, MOST_UNITS, Values};
use crate::{Amount, Kind};

/// A type of arc capacity.
///
/// | Type | Answer | Infinity |
/// | --- | --- | --- |
/// | `u32`, `i32`, `u64`, `i64` | Exact | None, but a huge stand-in costs nothing and never overflows |
/// | `i128` | Exact, for a value below 2⁹⁵ | `i128::MAX` |
/// | `f32`, `f64` | Within 10⁻⁹ of the value | `INFINITY` |
///
/// The solver counts in the narrowest integers that the actual numbers allow. A list of the last two rows is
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
    const KIND: Kind;
    type Wide: Tally;
    const SIGNED: bool;
    /// The relative rounding error of the type.
    const EPSILON: f64;

    fn wide(self) -> Self::Wide;
    fn narrow(wide: Self::Wide) -> Self;
    fn to_float(self) -> f64;
    fn of_whole(whole: i128) -> Self;
    fn of_float(float: f64) -> Self;
    fn values(capacities: &[Self]) -> Values<'_>;
}

macro_rules! capacity {
    ($type:ty, $kind:ident, $sum:ty, $wide:ty, $epsilon:expr, |$slice:ident| $values:expr) => {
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
            const KIND: Kind = Kind::$kind;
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
            #[inline(always)]
            fn to_float(self) -> f64 {
                self as f64
            }
            #[inline(always)]
            fn of_whole(whole: i128) -> Self {
                whole as Self
            }
            #[inline(always)]
            fn of_float(float: f64) -> Self {
                float as Self
            }
            fn values($slice: &[Self]) -> Values<'_> {
                $values
            }
        }
    };
}

capacity!(u32, U32, u64, i128, 0.0, |cells| Values::Cells(Cells::U32(cells)));
capacity!(i32, I32, i64, i128, 0.0, |cells| Values::Cells(Cells::U32(bytemuck::cast_slice(cells))));
capacity!(u64, U64, u128, i128, 0.0, |cells| Values::Cells(Cells::U64(cells)));
capacity!(i64, I64, i128, i128, 0.0, |cells| Values::Cells(Cells::U64(bytemuck::cast_slice(cells))));
capacity!(i128, I128, i128, i128, 0.0, |values| Values::I128(values));
capacity!(f32, F32, f64, f64, f32::EPSILON as f64, |values| Values::F32(values));
capacity!(f64, F64, f64, f64, f64::EPSILON, |values| Values::F64(values));

/// Evaluates `$body` with `$C` as the [`Capacity`] of a [`Kind`].
#[macro_export]
macro_rules! with_capacity {
    ($kind:expr, $C:ident => $body:expr) => {
        $crate::with_type!($kind, $C => $body, [u32: U32, i32: I32, u64: U64, i64: I64, i128: I128, f32: F32, f64: F64])
    };
}

/// The flow on an edge as users get it: negative against the edge, or in a type without a sign just its amount.
#[inline(always)]
pub fn edge_flow<C: Capacity>(flow: C::Wide) -> C {
    C::narrow(if C::SIGNED { flow } else { flow.greater(-flow) })
}

/// Where flows go, without the user's capacity type.
pub trait FlowList {
    /// Makes room for `len` flows of zero, and returns their bytes.
    fn zeroed(&mut self, len: usize) -> &mut [u8];
}

impl<C: Capacity> FlowList for Vec<C> {
    fn zeroed(&mut self, len: usize) -> &mut [u8] {
        *self = vec![C::default(); len];
        bytemuck::cast_slice_mut(self)
    }
}

/// `i128` or `f64`: what the capacities of a type are added up in.
#[doc(hidden)]
pub trait Tally:
    Capacity<Wide = Self, Sum = Self>
    + Into<Amount>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;
    const INFINITY: Self;

    /// The nearest value.
    fn of(amount: Amount) -> Self;
    /// A sum that stops at infinity.
    fn plus(self, other: Self) -> Self;
    /// The opposite, or the nearest to that.
    fn negated(self) -> Self;
    /// A difference that leaves infinity as it is.
    fn less(self, other: Self) -> Self {
        if self == Self::INFINITY { self } else { self.plus(other.negated()) }
    }
    /// Whether a solve can have a value of this size.
    fn is_countable(self) -> bool {
        let size: Amount = self.greater(self.negated()).into();
        size.to_i128().map_or(size.to_f64().is_finite(), |units| units < MOST_UNITS)
    }
    /// The smaller of the two.
    fn lesser(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
    /// The larger of the two.
    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
    /// The sum of `terms`, up to infinity.
    fn total(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().fold(Self::ZERO, Self::plus)
    }
    /// The nearest `f64`.
    fn approx(self) -> f64 {
        self.into().to_f64()
    }
}

impl Tally for i128 {
    const ZERO: Self = 0;
    const ONE: Self = 1;
    const INFINITY: Self = Self::MAX;

    fn of(amount: Amount) -> Self {
        amount.to_i128().unwrap_or_else(|| amount.to_f64() as Self)
    }

    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }

    fn negated(self) -> Self {
        self.saturating_neg()
    }
}

impl Tally for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const INFINITY: Self = Self::INFINITY;

    fn of(amount: Amount) -> Self {
        amount.to_f64()
    }

    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn negated(self) -> Self {
        -self
    }
}
