//! Values of λ and of cuts, as users give and get them.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::ops::Neg;

use super::fraction::Fraction;
use crate::Amount;

/// A value of the parameter λ, or of a cut there. Networks of integers give exact fractions, and others floats.
///
/// A float that is given for λ stands for the fraction that it is meant as: 0.1 for 1/10, and `1.0 / 3.0` for 1/3.
#[derive(Clone, Copy, Debug)]
pub struct Ratio(Number);

#[derive(Clone, Copy, Debug)]
enum Number {
    Exact(Fraction),
    Float(f64),
}

impl Ratio {
    /// The exact fraction, unless the `denominator` is not positive.
    pub fn new(numerator: i128, denominator: i128) -> Option<Self> {
        (denominator > 0 && numerator > i128::MIN).then(|| Fraction::new(numerator, denominator).into())
    }

    /// The numerator and the positive denominator in lowest terms, unless it is a float.
    pub fn to_fraction(self) -> Option<(i128, i128)> {
        match self.0 {
            Number::Exact(Fraction { numerator, denominator }) => Some((numerator, denominator)),
            Number::Float(_) => None,
        }
    }

    /// As a float.
    pub fn to_f64(self) -> f64 {
        match self.0 {
            Number::Exact(fraction) => fraction.to_f64(),
            Number::Float(float) => float,
        }
    }

    /// The fraction that it stands for, if that fits.
    #[doc(hidden)]
    pub fn meant(self) -> Option<Fraction> {
        match self.0 {
            Number::Exact(fraction) => Some(fraction),
            Number::Float(float) => Fraction::meant_by(float),
        }
    }
}

#[doc(hidden)]
impl From<Fraction> for Ratio {
    fn from(fraction: Fraction) -> Self {
        Self(Number::Exact(fraction))
    }
}

impl From<i32> for Ratio {
    fn from(whole: i32) -> Self {
        i64::from(whole).into()
    }
}

impl From<i64> for Ratio {
    fn from(whole: i64) -> Self {
        Fraction { numerator: whole.into(), denominator: 1 }.into()
    }
}

impl From<f64> for Ratio {
    fn from(float: f64) -> Self {
        Self(Number::Float(float))
    }
}

impl Neg for Ratio {
    type Output = Self;

    fn neg(self) -> Self {
        match self.0 {
            Number::Exact(fraction) => Fraction { numerator: -fraction.numerator, ..fraction }.into(),
            Number::Float(float) => (0.0 - float).into(),
        }
    }
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let exactly = match (self.0, other.0) {
            (Number::Float(_), Number::Float(_)) => None,
            _ => self.meant().zip(other.meant()).map(|(own, other)| own.cmp(&other)),
        };
        exactly.or_else(|| self.to_f64().partial_cmp(&other.to_f64()))
    }
}

impl Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Number::Exact(Fraction { numerator, denominator: 1 }) => numerator.fmt(f),
            Number::Exact(Fraction { numerator, denominator }) => {
                f.pad(&format!("{numerator}/{denominator}"))
            }
            Number::Float(float) => Amount::from(float).fmt(f),
        }
    }
}
