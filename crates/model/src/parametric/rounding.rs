//! Floats as whole numbers of a unit that is a power of two.

use crate::cells::MOST_UNITS;
use crate::scale::{Power, magnitude};
use crate::{Error, raise};

/// The bits that a typical number keeps if there is room, and at least.
const KEPT_BITS: [i32; 2] = [40, 24];

/// The exponent of a unit for these finite `numbers`, in which their `total` has at most so many `bits`. It is the
/// coarsest that rounds none of them, or else that leaves the `typical` one its [`KEPT_BITS`].
pub(super) fn unit(
    numbers: impl Iterator<Item = f64>,
    typical: f64,
    total: f64,
    bits: i32,
) -> Result<i32, Error> {
    let last_bit =
        |number: f64| magnitude(number) - 53 + (number.to_bits() | 1 << 52).trailing_zeros() as i32;
    let Some(exact) = numbers.filter(|&number| number != 0.0).map(last_bit).min() else { return Ok(0) };
    let [wanted, coarsest] = KEPT_BITS.map(|kept| exact.max(magnitude(typical) - kept));
    match magnitude(total) - bits {
        finest if finest <= coarsest && total.is_finite() => Ok(wanted.max(finest)),
        _ => Err(raise::parametric(format_args!(
            "numbers of about {typical:e} would be lost in a sum of {total:e}; give infinity for what must not be cut"
        ))),
    }
}

/// The median of those that are not 0, or infinity.
pub(super) fn median(numbers: impl Iterator<Item = f64>) -> f64 {
    let mut numbers: Vec<_> = numbers.filter(|&number| number != 0.0).collect();
    match numbers.len() {
        0 => f64::INFINITY,
        count => *numbers.select_nth_unstable_by((count - 1) / 2, f64::total_cmp).1,
    }
}

/// Only 0 becomes 0, so no arc is closed.
pub(super) fn units(number: f64, unit: Power) -> i128 {
    (unit.units(number).round() as i128).clamp((number > 0.0).into(), MOST_UNITS)
}
