//! What a solution file claims, before it is compared with the network.

use std::io::Read;

use preflow::Amount;
use preflow_model::cells::MOST_UNITS;

use super::{dimacs, json};
use crate::escape::quote;
use crate::stream::peek;
use crate::{Decimal, Error, Problem};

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

impl Recorded {
    pub fn read(text: impl Read, problem: &Problem, purpose: Purpose) -> Result<Self, Error> {
        let (start, mut text) = peek(text, 1024)?;
        if [&b"\"tail\",\"head\""[..], b"digraph"].iter().any(|picture| start.starts_with(picture)) {
            return Err(Error::bad("CSV and DOT solutions are not read back: write a .json or DIMACS one"));
        }
        if !start.trim_ascii_start().starts_with(b"{") {
            return dimacs::read(text, problem, purpose);
        }
        // JSON is parsed whole, so it may be no longer than a solution of this network can be.
        let longest = problem.names.labels().map(str::len).max().unwrap_or(0) as u64;
        let most = (2 * problem.network.arc_count() + problem.network.vertex_count()) as u64
            * (256 + 12 * longest)
            + (1 << 20);
        let most = if purpose == Purpose::Hint { most.max(1 << 30) } else { most };
        let mut whole = Vec::new();
        if text.by_ref().take(most).read_to_end(&mut whole)? as u64 == most {
            return Err(Error::limit(format_args!(
                "the file has over {most} bytes, far more than a solution of this network"
            )));
        }
        json::read(&whole, problem, purpose)
    }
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
