//! Amounts of flow outside the engines, where they may be integers or floats.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::ops::{Add, Neg, Sub};

use crate::capacity::Capacity;

/// An amount of flow, in reports that serve every type of capacity.
#[derive(Clone, Copy, Debug)]
pub struct Amount(Number);

#[derive(Clone, Copy, Debug)]
enum Number {
    Whole(i128),
    Float(f64),
}

impl Amount {
    /// The amount, if it is finite and belongs to a network of integers.
    pub fn to_i128(self) -> Option<i128> {
        match self.0 {
            Number::Whole(whole) => Some(whole),
            Number::Float(_) => None,
        }
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self.0 {
            Number::Whole(whole) => whole as f64,
            Number::Float(float) => float,
        }
    }
}

impl Default for Amount {
    fn default() -> Self {
        Self(Number::Whole(0))
    }
}

/// `i128::MAX` is infinity.
impl From<i128> for Amount {
    fn from(amount: i128) -> Self {
        Self(if amount == i128::MAX { Number::Float(f64::INFINITY) } else { Number::Whole(amount) })
    }
}

impl From<f64> for Amount {
    fn from(amount: f64) -> Self {
        Self(Number::Float(amount))
    }
}

impl PartialEq for Amount {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Amount {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        // Rounding keeps the order, and where it makes a tie both numbers are whole.
        let by_float = self.to_f64().partial_cmp(&other.to_f64())?;
        Some(by_float.then(i128::of(*self).cmp(&i128::of(*other))))
    }
}

impl Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Number::Whole(whole) => Display::fmt(&whole, f),
            Number::Float(float) if float == 0.0 || (1e-6..1e16).contains(&float.abs()) => {
                Display::fmt(&float, f)
            }
            Number::Float(float) => fmt::LowerExp::fmt(&float, f),
        }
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
        size.to_i128().map_or(size.to_f64().is_finite(), |units| units < crate::scale::MOST_UNITS)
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
