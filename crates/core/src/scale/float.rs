//! Floats become integers by rounding down to a power of two.
//!
//! A flow of the rounded network is a flow of the real one, so the true maximum lies between its
//! value and the real capacity of its cut. The difference is what rounding took from the cut arcs. It
//! is measured, and if it is too much, that cut is the bound for another try with a finer unit.

use super::unit::Power;
use super::{Attempt, MOST_UNITS, Scaled, Unit, Verdict, convert, headroom};
use crate::bits::BitSet;
use crate::capacity::Capacity;
use crate::graph::Graph;
use crate::residual::Plan;
use crate::{Error, Team};

/// The largest error, as a share of the value.
pub const TOLERANCE: f64 = 1e-9;
/// From here on every `f64` is whole.
const WHOLE: f64 = (1u64 << 52) as f64;
/// Every `f64` is a multiple of 2 to this power.
pub const FINEST: i32 = -1074;
/// Lifts a clamp above a bound whose sum was rounded.
pub const MARGIN: f64 = 1.001;

/// An exponent with `amount` < 2 to that power.
pub(crate) fn magnitude(amount: f64) -> i32 {
    (amount.to_bits() >> 52 & 0x7ff) as i32 - 1022
}

pub(super) fn scale<F: Capacity<Wide = f64>>(
    graph: Graph<'_, &[F]>,
    attempt: Attempt,
    plan: Plan<'_>,
) -> Result<Scaled, Error> {
    let parts = plan.team.map(plan.team.ranges(graph.cells.len()), |range| survey(&graph.cells[range]));
    if parts.iter().any(|part| !part.valid) {
        graph.check_values()?;
    }
    let bound = match attempt.bound {
        Some(bound) => bound,
        None => graph.bound(F::narrow(f64::INFINITY), attempt.goal, plan)?,
    };
    let attempt = Attempt { bound: Some(bound), ..attempt };
    let bound = (bound * headroom(plan)).min(f64::MAX);
    let exponent = if attempt.wide {
        magnitude(bound) + 1 - MOST_UNITS.ilog2() as i32
    } else {
        // All supply, and all demand, must fit an `i64`.
        let [supply, demand, _] =
            graph.terminal_sums(plan.terminals, |capacity| (capacity / bound).min(MARGIN));
        magnitude(bound) + magnitude(supply.max(demand).max(MARGIN)) - 62
    };
    let coarsest_exact = if parts.iter().all(|part| part.whole) { 0 } else { FINEST };
    let size = Power::new(exponent.max(coarsest_exact));
    let clamp = (size.units(bound) * MARGIN + 2.0).floor();
    let largest = size.units(parts.iter().fold(0.0, |largest, part| part.largest.max(largest))).min(clamp);
    let units = |capacity: F| size.units(capacity.wide()).min(clamp);
    let cells = convert(
        graph.cells,
        largest as i128,
        plan,
        |cell| units(cell) as i64 as u64,
        |cell| units(cell) as i128,
    )?;
    let lost = if exponent > coarsest_exact { graph.cells.len() as i128 } else { 0 };
    let unit = Unit { size: Some(size), lost, clamp: clamp as i128, ..Unit::ONE };
    Ok(Scaled { cells: Some(cells), unit, attempt })
}

struct Survey {
    largest: f64,
    valid: bool,
    whole: bool,
}

/// In lanes and without branches, so that it vectorises.
fn survey<F: Capacity<Wide = f64>>(cells: &[F]) -> Survey {
    let (mut largest, mut invalid, mut fraction) = ([0.0; 4], [0; 4], [0; 4]);
    let mut visit = |cells: &[F]| {
        for (lane, cell) in cells.iter().map(|cell| cell.wide()).enumerate() {
            let (valid, whole) = (cell >= 0.0, (cell >= WHOLE) | (cell + WHOLE - WHOLE == cell));
            largest[lane] = if cell > largest[lane] { cell } else { largest[lane] };
            invalid[lane] |= u64::from(!valid);
            fraction[lane] |= u64::from(!whole);
        }
    };
    let (lanes, rest) = cells.as_chunks::<4>();
    lanes.iter().for_each(|cells| visit(cells));
    visit(rest);
    Survey {
        largest: largest.into_iter().fold(0.0, f64::max),
        valid: invalid == [0; 4],
        whole: fraction == [0; 4],
    }
}

/// Judges a maximum flow of `units`, whose cut has this `side`.
pub(super) fn judge<F: Capacity<Wide = f64>>(
    graph: Graph<'_, &[F]>,
    Scaled { unit, attempt, .. }: &Scaled,
    size: Power,
    (units, side): (i128, &BitSet),
    team: &dyn Team,
) -> Result<Verdict, Error> {
    let remainder = |capacity: F| match size.units(capacity.wide()) {
        ..1.0 => capacity.wide(),
        units if units < WHOLE => size.times(units - units as i64 as f64),
        _ => 0.0,
    };
    let loss = if unit.lost == 0 { 0.0 } else { graph.cut_sum(side, team, remainder) };
    let (high, low) = (units as f64, (units - units as f64 as i128) as f64);
    let value = size.times(high) + (size.times(low) + loss);
    if value.is_infinite() {
        return Err(Error::Overflow);
    }
    if loss <= value * (TOLERANCE / 2.0) {
        let rounding = if loss == 0.0 && low == 0.0 { 0.0 } else { value * f64::EPSILON };
        return Ok(Verdict::Final { value: value.into(), error: (loss * MARGIN + rounding).into() });
    }
    // The bound halves, or else 128 bits are sure to suffice. So this ends.
    let wide = attempt.wide || attempt.bound.is_some_and(|bound| value > bound / 2.0);
    Ok(Verdict::Again(Attempt { bound: Some(value), wide, ..*attempt }))
}
