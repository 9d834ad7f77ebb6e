//! The one way from any number type to the integers that the engines count in, and back.
//!
//! A capacity becomes *units* by rounding down to a power of two, and by a *clamp* that lowers whatever is too large
//! to be in a minimum cut. A flow of the rounded network is a flow of the real one, so the true maximum lies between
//! its value and the real capacity of its cut. The difference is measured, and if it is too much, that cut bounds the
//! value for another [`Attempt`] with a finer unit.
//!
//! Inputs differ only in which sums their integers must hold: all supply in a list or a matrix ([`Scaled`]), and
//! one cell's arcs in a grid ([`GridScale`]).

mod bound;
mod grid;
mod hint;
mod list;
mod matrix;
mod power;
mod scaled;
mod sum;

pub use grid::{GridScale, direct_flow};
pub use matrix::{Hinted, Units};
pub(crate) use power::{Power, magnitude};
pub use scaled::Scaled;
pub(crate) use sum::Sum;

use preflow_base::Integer;

use crate::{Amount, Bounds, Capacity, Error, Tally};

/// The largest error, as a share of the value.
pub const TOLERANCE: f64 = 1e-9;
/// Every `f64` is a multiple of 2 to this power.
pub const FINEST: i32 = -1074;
/// Lifts a clamp above a bound whose sum was rounded.
pub const MARGIN: f64 = 1.001;
/// From here on every `f64` is whole.
const WHOLE: f64 = (1u64 << 52) as f64;

/// What the engines' integers stand for.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// The size of a unit, if the capacities are floats.
    size: Option<Power>,
    /// The most units that rounding has taken from any cut.
    lost: i128,
    /// Larger capacities were lowered to this, so a value that reaches it says nothing.
    pub clamp: i128,
    /// Clamps are multiples of this many units, so that capacities that are whole numbers get flows that are.
    pub grain: i128,
    /// What flows besides, and never became units.
    base: Amount,
}

impl Unit {
    /// Integers as they are.
    pub const ONE: Self = Self { size: None, lost: 0, clamp: i128::MAX, grain: 1, base: Amount::ZERO };

    /// For floats: two to the power of `exponent`.
    pub fn power(exponent: i32) -> Self {
        Self { size: Some(Power::new(exponent.max(FINEST))), ..Self::ONE }
    }

    /// The same for a value of at most `bound`, where rounding may take from so many `cells` of a cut.
    fn bounded(exponent: i32, bound: f64, cells: usize) -> Self {
        let unit = Self::power(exponent);
        Self { lost: cells as i128, clamp: (unit.measure(bound) * MARGIN + 2.0) as i128, ..unit }
    }

    /// The same for capacities that may all be whole, although the unit is finer.
    fn keeping_whole(self) -> Self {
        let grain = Some(self.measure(1.0))
            .filter(|&grain| grain <= self.clamp as f64)
            .map_or(1, |grain| grain.max(1.0) as i128);
        Self { grain, clamp: (self.clamp + grain - 1) / grain * grain, ..self }
    }

    /// The same with a `clamp`.
    pub fn clamped(self, clamp: i128) -> Self {
        Self { clamp, ..self }
    }

    /// Whether it is one for floats.
    pub fn is_float(self) -> bool {
        self.size.is_some()
    }

    /// The units in `amount`, neither rounded nor clamped.
    #[inline(always)]
    pub fn measure(self, amount: f64) -> f64 {
        self.size.map_or(amount, |size| size.units(amount))
    }

    /// The whole units in `amount`, rounded towards zero and clamped either way. `E` must hold the clamp.
    #[inline(always)]
    pub fn units<W: Tally, E: Integer>(self, amount: W) -> E {
        match self.size.filter(|_| W::EPSILON > 0.0) {
            // A conversion to 128 bits is a call, and one to 64 an instruction.
            Some(size) if size_of::<E>() <= 8 => {
                let clamp = self.clamp.min(i64::MAX.into()) as i64;
                E::narrow((size.units(amount.approx()) as i64).min(clamp).max(-clamp).into())
            }
            Some(size) => E::narrow((size.units(amount.approx()) as i128).min(self.clamp).max(-self.clamp)),
            None => E::narrow(i128::of(amount.into()).min(self.clamp).max(-self.clamp)),
        }
    }

    /// What rounding takes from a `capacity` below the clamp.
    #[inline(always)]
    pub fn loss(self, capacity: f64) -> f64 {
        match self.size.map(|size| (size, size.units(capacity))) {
            // Less than one unit rounds to 0, so all is lost. `units` may have underflowed, but `capacity` is exact.
            Some((_, ..1.0)) => capacity,
            Some((size, units @ ..WHOLE)) => size.times(units - units as i64 as f64),
            _ => 0.0,
        }
    }

    /// A function that gives a float as its units have it. It has no branches, so it vectorises.
    #[inline(always)]
    fn rounding(self) -> impl Fn(f64) -> f64 + Copy {
        let (size, clamp) = (self.size.unwrap_or(Power::new(0)), self.clamp as f64);
        #[inline(always)]
        move |capacity| {
            let units = size.units(capacity);
            let nearest = if units < WHOLE { units + WHOLE - WHOLE } else { units };
            let whole = nearest - if nearest > units { 1.0 } else { 0.0 };
            size.times(if whole < clamp { whole } else { clamp })
        }
    }

    /// What `units` stand for.
    pub fn amount(self, units: i128) -> Amount {
        match self.size {
            None => i128::of(self.base).plus(units).into(),
            Some(size) => (self.base.to_f64() + size.times(units as f64)).into(),
        }
    }

    /// A `flow` in the units of `other`, in these.
    #[inline(always)]
    pub fn convert<C: Capacity>(self, flow: i128, other: Self) -> i128 {
        match self.size.zip(other.size).filter(|(own, other)| C::EPSILON > 0.0 && own != other) {
            Some((own, other)) => own.units(other.times(flow as f64)) as i128,
            None => flow,
        }
    }

    /// The fewest units that make at least `amount`.
    pub fn at_least(self, amount: Amount) -> i128 {
        match self.size {
            None => i128::of(amount),
            Some(_) if amount.to_f64().is_nan() => i128::MAX,
            Some(size) => (size.units(amount.to_f64()).ceil() as i128).max((amount.to_f64() > 0.0).into()),
        }
    }

    /// Bounds on the real value, from those on the value in units.
    pub fn bounds(self, (lower, upper): (i128, i128)) -> Bounds {
        let upper = if upper < self.clamp { self.amount(upper + self.lost) } else { f64::INFINITY.into() };
        Bounds { lower: self.amount(lower), upper }
    }
}

/// What is known when a unit is chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Attempt {
    /// The solve may stop at this value.
    goal: f64,
    /// The capacity of a cut, once one is known.
    pub bound: Option<f64>,
    /// Whether the sums of floats get more than 64 bits.
    wide: bool,
    /// Whether even such an attempt has failed to halve the bound. That of a list cannot.
    is_spent: bool,
}

/// What a maximum flow in units means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// The answer.
    Final {
        /// The real capacity of its cut.
        value: Amount,
        /// The true maximum is within this of the value.
        error: Amount,
    },
    /// Rounding took too much.
    Again(Attempt),
}

impl Verdict {
    /// An answer without error.
    pub fn exact(value: Amount) -> Self {
        Self::Final { value, error: Amount::default() }
    }
}

impl Attempt {
    /// For a solve that may stop at `goal`.
    pub fn first(goal: Option<Amount>) -> Self {
        let goal = goal.map(Amount::to_f64).filter(|goal| !goal.is_nan());
        Self { goal: goal.unwrap_or(f64::INFINITY), bound: None, wide: false, is_spent: false }
    }

    /// Judges a cut of floats by its real `capacity`, the `loss` that the units miss of that, and the `error` of
    /// the answer, which has the rounding of those two sums on top.
    pub fn judge(self, capacity: f64, loss: f64, error: f64) -> Result<Verdict, Error> {
        if !capacity.is_finite() {
            return Err(Error::Overflow);
        }
        if loss <= capacity * (TOLERANCE / 2.0) {
            return Ok(Verdict::Final { value: capacity.into(), error: error.into() });
        }
        // The bound halves, or else the numbers get wider, which they do once. So the attempts end.
        let is_stuck = self.bound.is_some_and(|bound| capacity > bound / 2.0);
        Ok(Verdict::Again(Self {
            bound: Some(capacity),
            wide: self.wide || is_stuck,
            is_spent: self.wide && is_stuck,
            ..self
        }))
    }
}
