//! The units of a grid.
//!
//! The links of a cell bound what it can gain or lose, so no total has to fit the integers, only one
//! cell's own sum. And a terminal weight above all that its links hold decides its side, so it can be
//! clamped there. That is why 32 bits serve a grid of any size.

use preflow_base::{Integer, Kernel, Team};

use super::power::magnitude;
use super::{Attempt, MARGIN, Sum, Unit, Verdict};
use crate::grid::Planes;
use crate::{Amount, Capacity, Error, Tally};

/// The widest clamp. The terminal weights of 2³¹ cells then still add up within an `i128`.
const MOST: i128 = 1 << 90;
/// The cells of one task. It is fixed, so that sums of floats do not depend on the team.
const PIECE: usize = 1 << 16;

/// How the weights of a grid become units.
#[derive(Clone, Copy, Debug)]
pub struct GridScale {
    /// The bits of a residual or an excess.
    pub bits: u32,
    /// That of the arcs between cells. Its clamp is a power of two.
    pub unit: Unit,
    /// More than a cell's arcs can hold together.
    overwhelming: i128,
    attempt: Attempt,
}

impl GridScale {
    /// The narrowest that suits `grid`.
    pub fn new<C: Capacity>(grid: &Planes<'_, C>, attempt: Attempt) -> Self {
        let degree = 2 * grid.pairs.len().max(1) as i128;
        let whole = |bits: u32| {
            let clamp = MOST.min(1 << ((i128::MAX >> (128 - bits)) / (2 * degree + 1)).ilog2());
            Self { bits, unit: Unit::ONE.clamped(clamp), overwhelming: (degree + 1) * clamp, attempt }
        };
        if C::EPSILON == 0.0 {
            return [32, 64]
                .map(whole)
                .into_iter()
                .find(|scale| scale.holds(grid.largest))
                .unwrap_or(whole(128));
        }
        // An arc above the bound is in no minimum cut, so it may be lowered to the clamp.
        let (whole, bound) = (whole(if attempt.wide { 128 } else { 64 }), attempt.bound.unwrap_or(f64::MAX));
        let largest = grid.largest.wide().approx().min(bound * MARGIN).min(f64::MAX);
        let unit = Unit::power(magnitude(largest) - whole.unit.clamp.ilog2() as i32);
        Self { unit: unit.clamped(whole.unit.clamp), ..whole }
    }

    /// Whether an arc between cells can have `weight` without a wider scale. The verdict judges floats.
    pub fn holds<C: Capacity>(&self, weight: C) -> bool {
        self.unit.is_float() || self.bits == 128 || i128::of(weight.wide().into()) <= self.unit.clamp
    }

    /// The units of an arc between cells.
    #[inline(always)]
    pub fn arc<C: Capacity, E: Integer>(&self, weight: C) -> E {
        // Integers are clamped only in the widest scale.
        if C::EPSILON == 0.0 && size_of::<E>() < 16 {
            return E::narrow(i128::of(weight.wide().into()));
        }
        self.unit.units(weight.wide())
    }

    /// The excess that a cell's terminal arcs leave it with.
    #[inline(always)]
    pub fn pull<C: Capacity, E: Integer>(&self, source: C, sink: C) -> E {
        if C::EPSILON == 0.0 && size_of::<C>() <= 4 && size_of::<E>() < 16 {
            let most = self.overwhelming as i64;
            return E::narrow((short(source) - short(sink)).min(most).max(-most).into());
        }
        self.unit.clamped(self.overwhelming).units(source.wide() - sink.wide())
    }

    /// The meaning of a value in units, if `direct` more flows straight through the cells.
    pub fn of_value<C: Capacity>(&self, grid: &Planes<'_, C>, direct: Amount) -> Unit {
        let is_clamped = grid.largest.wide().into() >= self.unit.amount(self.unit.clamp);
        let lost = if self.unit.is_float() { grid.shape.cells() * (1 + grid.pairs.len()) } else { 0 };
        let clamp = if is_clamped { self.unit.clamp } else { i128::MAX };
        Unit { lost: lost as i128, clamp, base: direct, ..self.unit }
    }

    /// Judges a maximum flow of `units` between the cells, beside `direct`. Its cut has the cells that are `inside`.
    /// An unbounded flow is an overflow here.
    pub fn judge<C: Capacity>(
        &self,
        grid: &Planes<'_, C>,
        (direct, units): (Amount, i128),
        inside: impl Fn(usize) -> bool,
    ) -> Result<Verdict, Error> {
        if !self.unit.is_float() {
            let value = i128::of(direct).plus(units);
            let is_exact = value.is_countable() && (self.bits < 128 || units < self.unit.clamp);
            return is_exact.then_some(Verdict::exact(value.into())).ok_or(Error::Overflow);
        }
        let (mut sum, weights) = (Sum::ZERO, grid.terminal_weights());
        (0..grid.shape.cells()).for_each(|cell| sum.add(weights[usize::from(inside(cell))][cell].wide()));
        for pair in &grid.pairs {
            let crossing =
                grid.lower_cells(pair).filter(|&lower| inside(lower) != inside(lower + pair.delta));
            crossing.for_each(|lower| sum.add(pair.weight(usize::from(!inside(lower)), lower).wide()));
        }
        let capacity = sum.total().approx();
        let loss = (capacity - direct.to_f64() - self.unit.amount(units).to_f64()).max(0.0);
        self.attempt.judge(capacity, loss, loss + capacity * 4.0 * f64::EPSILON)
    }
}

/// What flows from the source through one cell to the sink. It never becomes units.
pub fn direct_flow<C: Capacity>(grid: &Planes<'_, C>, team: &dyn Team) -> Amount {
    let [source, sink] = grid.terminal_weights();
    let parts = team.map(source.chunks(PIECE).zip(sink.chunks(PIECE)), |(source, sink)| {
        let pairs = source.iter().zip(sink);
        if C::EPSILON == 0.0 && size_of::<C>() <= 4 {
            let sum = Kernel::default().run(
                #[inline(always)]
                || pairs.map(|(&source, &sink)| short(source).min(short(sink))).sum::<i64>(),
            );
            return C::Wide::of(i128::from(sum).into());
        }
        Sum::of(pairs.map(|(source, sink)| source.wide().lesser(sink.wide())))
    });
    Sum::of(parts.into_iter()).into()
}

/// An integer of up to 32 bits, in a type in which sums of a piece vectorise.
#[inline(always)]
fn short<C: Capacity>(weight: C) -> i64 {
    i128::of(weight.wide().into()) as i64
}
