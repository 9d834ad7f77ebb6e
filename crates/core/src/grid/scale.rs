//! The integers that stand for the weights of a grid, and what their answer means.
//!
//! The links of a cell bound what it can gain or lose, so no total has to fit the integers, only one
//! cell's own sum. And a terminal weight above all that its links hold decides its side, so it can be
//! clamped there. That is why 32 bits serve a grid of any size.

use super::Grid;
use super::verify::{Sum, cut_capacity};
use crate::Integer;
use crate::amount::{Amount, Tally};
use crate::capacity::Capacity;
use crate::scale::{FINEST, MARGIN, Power, TOLERANCE, Unit, magnitude};

/// The widest limit. The terminal weights of 2³¹ cells then still add up within an `i128`.
const MOST: i128 = 1 << 90;

/// How weights become units.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The bits of a residual or an excess.
    pub(super) bits: u32,
    /// The most units on one arc between cells: a power of two.
    limit: i128,
    /// More than a cell's arcs can hold together.
    overwhelming: i128,
    /// The size of a unit, if the weights are floats.
    size: Option<Power>,
    /// The capacity of a cut, if an earlier try has found one.
    bound: f64,
}

/// What a maximum flow in units means.
pub enum GridVerdict {
    /// The value, and how far it can be from the true maximum.
    Final([Amount; 2]),
    /// Rounding took too much.
    Again(Scale),
    /// The flow is unbounded, or too large to be counted.
    Beyond,
}

impl Scale {
    /// The first to try.
    pub fn first<C: Capacity>(grid: &Grid<'_, C>) -> Self {
        if C::EPSILON > 0.0 {
            return Self::of_floats(grid, 64, f64::MAX);
        }
        let mut narrow = [32, 64].into_iter().map(|bits| Self::of_integers(grid, bits));
        narrow.find(|scale| scale.holds(grid.largest)).unwrap_or_else(|| Self::of_integers(grid, 128))
    }

    fn of_integers<C>(grid: &Grid<'_, C>, bits: u32) -> Self {
        let degree = 2 * grid.pairs.len().max(1) as i128;
        let limit = MOST.min(1 << ((i128::MAX >> (128 - bits)) / (2 * degree + 1)).ilog2());
        Self { bits, limit, overwhelming: (degree + 1) * limit, size: None, bound: f64::MAX }
    }

    /// An arc above `bound` is in no minimum cut, so it may be lowered to the limit.
    fn of_floats<C: Capacity>(grid: &Grid<'_, C>, bits: u32, bound: f64) -> Self {
        let whole = Self::of_integers(grid, bits);
        let ceiling = grid.largest.wide().approx().min(bound * MARGIN).min(f64::MAX);
        let exponent = magnitude(ceiling) - whole.limit.ilog2() as i32;
        Self { size: Some(Power::new(exponent.max(FINEST))), bound, ..whole }
    }

    /// Whether an arc between cells can have `weight` without a wider scale. The verdict judges floats.
    pub(super) fn holds<C: Capacity>(&self, weight: C) -> bool {
        self.size.is_some() || self.bits == 128 || i128::of(weight.wide().into()) <= self.limit
    }

    /// The units of an arc between cells.
    #[inline(always)]
    pub(super) fn arc<C: Capacity, E: Integer>(&self, weight: C) -> E {
        self.units::<C, E>(weight.wide(), self.limit)
    }

    /// The excess that a cell's terminal arcs leave it with.
    #[inline(always)]
    pub(super) fn pull<C: Capacity, E: Integer>(&self, source: C, sink: C) -> E {
        self.units::<C, E>(source.wide() - sink.wide(), self.overwhelming)
    }

    /// Rounds towards zero, and to at most `most` either way.
    #[inline(always)]
    fn units<C: Capacity, E: Integer>(&self, amount: C::Wide, most: i128) -> E {
        match self.size.filter(|_| C::EPSILON > 0.0) {
            Some(size) if size_of::<E>() <= 8 => {
                let most = most as i64;
                E::narrow((size.units(amount.approx()) as i64).min(most).max(-most).into())
            }
            Some(size) => E::narrow((size.units(amount.approx()) as i128).min(most).max(-most)),
            None => E::narrow(i128::of(amount.into()).min(most).max(-most)),
        }
    }

    /// A `flow` in the units of `other`, in these. Only floats differ in them.
    #[inline(always)]
    pub(super) fn convert<C: Capacity>(&self, flow: i128, other: &Self) -> i128 {
        match self.size.zip(other.size).filter(|(own, other)| C::EPSILON > 0.0 && own != other) {
            Some((own, other)) => own.units(other.times(flow as f64)) as i128,
            None => flow,
        }
    }

    /// What `units` stand for.
    pub(super) fn amount(&self, units: i128) -> Amount {
        Unit { size: self.size, ..Unit::ONE }.amount(units)
    }

    /// The meaning of bounds in units, if `direct` more flows straight through the cells.
    pub(super) fn unit<C: Capacity>(&self, grid: &Grid<'_, C>, direct: Amount) -> Unit {
        let is_clamped = grid.largest.wide().into() >= self.amount(self.limit);
        let lost = if self.size.is_some() { grid.cell_count() * (1 + grid.pairs.len()) } else { 0 };
        let clamp = if is_clamped { self.limit } else { i128::MAX };
        Unit { size: self.size, lost: lost as i128, clamp, base: direct.to_f64() }
    }

    /// Judges a maximum flow of `units` between the cells, beside `direct`. Its cut is `mask`.
    pub(super) fn judge<C: Capacity>(
        &self,
        grid: &Grid<'_, C>,
        direct: Amount,
        units: i128,
        mask: &[bool],
    ) -> GridVerdict {
        if self.size.is_none() {
            let value = i128::of(direct).plus(units);
            return match value.is_countable() && (self.bits < 128 || units < self.limit) {
                true => GridVerdict::Final([value.into(), Amount::default()]),
                false => GridVerdict::Beyond,
            };
        }
        let value = cut_capacity(grid, mask).approx();
        let loss = (value - direct.to_f64() - self.amount(units).to_f64()).max(0.0);
        if !value.is_finite() {
            GridVerdict::Beyond
        } else if loss <= value * (TOLERANCE / 2.0) {
            GridVerdict::Final([value.into(), (loss + value * Sum::<f64>::ERROR).into()])
        } else {
            // The bound halves, or else 128 bits are sure to suffice. So this ends.
            let bits = if value > self.bound / 2.0 { 128 } else { self.bits };
            GridVerdict::Again(Self::of_floats(grid, bits, value))
        }
    }
}
