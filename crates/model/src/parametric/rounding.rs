//! Floats as whole numbers of a unit that is a power of two.

use crate::cells::{MOST_UNITS, OwnedCells};
use crate::graph::ArcList;
use crate::scale::{Power, magnitude};
use crate::{Capacity, Error, Role, Terminals, raise};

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

/// The capacities of a `list` in units, and the exponent of the unit. The terminal arcs get at most so many `bits`.
pub(super) fn round<C: Capacity>(
    list: ArcList<'_, C>,
    terminals: &Terminals,
    bits: i32,
) -> Result<(OwnedCells, i32), Error> {
    let (mut ends, mut widest) = (Vec::new(), 0f64);
    list.visit(0..list.len(), |tail, head, capacity| match terminals.role(tail, head) {
        Role::Inner if capacity.to_float().is_finite() => widest = widest.max(capacity.to_float()),
        Role::Inner | Role::Idle => {}
        _ => ends.push(capacity.to_float()),
    });
    let (all, total) = (|| list.capacities.iter().map(|capacity| capacity.to_float()), ends.iter().sum());
    let typical = median(ends.into_iter()).min(if widest > 0.0 { widest } else { f64::MAX });
    let exponent = unit(all().filter(|size| size.is_finite()), typical, total, bits)?;
    let power = Power::new(exponent);
    // No cut holds an arc that is wider than all terminal arcs together, so it makes no difference how wide.
    let cells = if power.units(total) < i64::MAX as f64 {
        let units = |size: f64| ((power.units(size) + 0.5) as u64).max((size > 0.0).into());
        OwnedCells::U64(all().map(units).collect::<Vec<_>>().into())
    } else {
        OwnedCells::I128(all().map(|size| units(size, power)).collect::<Vec<_>>().into())
    };
    Ok((cells, exponent))
}
