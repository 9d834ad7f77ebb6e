//! What one unit of the engines' integers stands for.

use crate::amount::{Amount, Tally};
use crate::error::Bounds;

/// A power of two. It is kept as two factors, because it or its inverse may be beyond an `f64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Power([f64; 2], [f64; 2]);

impl Power {
    /// Two to the power of `exponent`.
    pub fn new(exponent: i32) -> Self {
        let halves = |exponent: i32| {
            [exponent / 2, exponent - exponent / 2].map(|half| f64::from_bits(((1023 + half) as u64) << 52))
        };
        Self(halves(exponent), halves(-exponent))
    }

    /// What so many units amount to.
    #[inline(always)]
    pub fn times(self, units: f64) -> f64 {
        units * self.0[0] * self.0[1]
    }

    /// The units in `amount`.
    #[inline(always)]
    pub fn units(self, amount: f64) -> f64 {
        amount * self.1[0] * self.1[1]
    }
}

/// The meaning of the engines' integers.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// The size of a unit, if the capacities are floats.
    pub(crate) size: Option<Power>,
    /// The most units that rounding has taken from any cut.
    pub(crate) lost: i128,
    /// Larger capacities were lowered to this, so a value that reaches it says nothing.
    pub(crate) clamp: i128,
    /// What flows besides, in floats that never became units.
    pub(crate) base: f64,
}

impl Unit {
    /// Integers as they are.
    pub const ONE: Self = Self { size: None, lost: 0, clamp: i128::MAX, base: 0.0 };

    /// What `units` stand for.
    pub fn amount(self, units: i128) -> Amount {
        self.size.map_or(units.into(), |size| (self.base + size.times(units as f64)).into())
    }

    /// The fewest units that make at least `amount`.
    pub fn at_least(self, amount: Amount) -> i128 {
        match self.size {
            None => i128::of(amount),
            Some(_) if amount.to_f64().is_nan() => i128::MAX,
            Some(size) => (size.units(amount.to_f64()).ceil() as i128).max((amount.to_f64() > 0.0).into()),
        }
    }

    /// Bounds on the real value, from those on the value in units.
    pub fn bounds(self, (lower, upper): (i128, i128)) -> Bounds {
        let upper = if upper < self.clamp { self.amount(upper + self.lost) } else { f64::INFINITY.into() };
        Bounds { lower: self.amount(lower), upper }
    }
}
