//! Amounts of flow outside the engines, where they may be integers or floats.

use std::cmp::Ordering;
use std::fmt::{self, Display};

/// An amount of flow, in reports that serve every type of capacity.
#[derive(Clone, Copy, Debug)]
pub struct Amount(Number);

#[derive(Clone, Copy, Debug)]
enum Number {
    Whole(i128),
    Float(f64),
}

impl Amount {
    pub(crate) const ZERO: Self = Self(Number::Whole(0));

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
        Self::ZERO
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
        let whole = |amount: &Self| amount.to_i128().unwrap_or(amount.to_f64() as i128);
        Some(by_float.then(whole(self).cmp(&whole(other))))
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
