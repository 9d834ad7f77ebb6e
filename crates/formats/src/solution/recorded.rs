//! What a solution file claims, before it is compared with the network.

use preflow::Amount;
use preflow_model::cells::MOST_UNITS;

use crate::escape::quote;
use crate::{Decimal, Error};

/// What a solution file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Proof,
    /// It may belong to an earlier network, so what does not fit this one is left out.
    Hint,
}

pub(super) struct Recorded {
    pub value: Written,
    pub source_side: Option<Vec<usize>>,
    pub cut_vertices: Vec<usize>,
    pub flows: Option<Vec<Written>>,
    /// The tail and the head of each flow. Without them there is one flow for each arc.
    pub ends: Option<Vec<(u32, u32)>>,
    /// Whether the file numbers vertices from 0 where the network does from 1.
    pub from_zero: bool,
}

/// A finite number with its sign.
pub(super) struct Written {
    negative: bool,
    size: Decimal,
}

impl Written {
    /// `what` names it in a message.
    pub fn new(word: &[u8], what: &str) -> Result<Self, Error> {
        Decimal::finite(word, what).map(|(negative, size)| Self { negative, size })
    }

    pub fn exponent(&self) -> Option<i32> {
        self.size.exponent()
    }

    /// As [`amount`](Self::amount), but rounded, and cut down to what can be counted.
    pub fn roughly(&self, unit: Option<i32>) -> Amount {
        let sign = if self.negative { -1 } else { 1 };
        match unit {
            Some(unit) => (self.size.units_up(unit).min(MOST_UNITS) * i128::from(sign)).into(),
            None => (self.size.to_f64() * f64::from(sign)).into(),
        }
    }

    /// In units of ten to the `unit`, or without one as a float.
    pub fn amount(&self, unit: Option<i32>) -> Result<Amount, Error> {
        let sign = if self.negative { -1 } else { 1 };
        let amount = match unit {
            Some(unit) => self
                .size
                .in_units(unit)
                .filter(|&units| units <= MOST_UNITS)
                .map(|units| (units * i128::from(sign)).into()),
            None => Some(self.size.to_f64())
                .filter(|size| size.is_finite())
                .map(|size| (size * f64::from(sign)).into()),
        };
        amount.ok_or_else(|| {
            Error::limit(format_args!(
                "the amount {} has too many digits to be checked",
                quote(self.size.to_string())
            ))
        })
    }
}
