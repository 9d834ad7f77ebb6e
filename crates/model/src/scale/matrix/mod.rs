//! The units of a matrix, which are never stored: each cell becomes a number of units as it is read.

mod flows;
mod hint;
mod measure;
mod units;

pub use hint::Hinted;
pub(super) use measure::float_unit;
pub use units::Units;
