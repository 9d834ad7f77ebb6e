//! Why a problem has no answer.

use std::fmt::{self, Display};

use preflow::Capacity;
use preflow_model::Tally;

/// Why a problem has no answer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong. The text gives the place, counted from 0, and the cause.
    Input(String),
    /// A time limit or a deadline passed.
    TimeLimit,
    /// The solver's handle was cancelled.
    Cancelled,
    /// A solve failed for another reason.
    Solver(preflow::Error),
}

impl From<preflow::Error> for Error {
    fn from(error: preflow::Error) -> Self {
        // The bounds of a solve on the way say nothing about the problem's own value.
        match error {
            preflow::Error::TimeLimit(_) => Self::TimeLimit,
            preflow::Error::Cancelled(_) => Self::Cancelled,
            error => Self::Solver(error),
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(cause) => f.write_str(cause),
            Self::TimeLimit => f.write_str("the time limit passed"),
            Self::Cancelled => f.write_str("the solve was cancelled"),
            Self::Solver(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// Refuses the first of `pairs` that has an end at or beyond its bound. `what` is one of them.
pub(crate) fn check_ends(what: &str, pairs: &[[u32; 2]], bounds: [usize; 2]) -> Result<(), Error> {
    let is_beyond = |pair: &[u32; 2]| pair[0] as usize >= bounds[0] || pair[1] as usize >= bounds[1];
    pairs.iter().position(is_beyond).map_or(Ok(()), |index| {
        Err(Error::Input(format!(
            "{what} {index} is {:?}, but its ends must be below {bounds:?}",
            pairs[index]
        )))
    })
}

/// Refuses the first of `numbers` that is negative or not finite.
pub(crate) fn check_sizes<C: Capacity>(numbers: &[C], what: &str) -> Result<(), Error> {
    let is_size = |number: &C| (C::Wide::ZERO..C::Wide::INFINITY).contains(&number.wide());
    numbers.iter().position(|number| !is_size(number)).map_or(Ok(()), |index| {
        Err(Error::Input(format!(
            "{what} {index} is {}, but must be finite and not negative",
            Into::<preflow::Amount>::into(numbers[index].wide())
        )))
    })
}
