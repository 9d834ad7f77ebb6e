//! The integers that all regions count in.
//!
//! A spool holds each capacity *raw*: in the file's units, or as the bits of a float. What they become is known
//! only once every arc has been seen.

use preflow::Amount;
use preflow_core::scale::{FINEST, MARGIN, MOST_UNITS, Power};
use preflow_core::terminals::Role;

/// A float's unit leaves this many bits to a bound on the value: at first so few that 64 hold the sums.
const FIRST_BITS: i32 = 58;
const FINER_BITS: i32 = 80;

/// Sums of the capacities. Each is that of a cut, if any cut is finite.
#[derive(Default)]
pub struct Totals {
    /// The arcs from the sources, those to the sinks, and all that are finite.
    whole: [u128; 3],
    floats: [f64; 3],
    has_fractions: bool,
    has_giants: bool,
}

fn sums(role: Role, is_finite: bool) -> [bool; 3] {
    let is = |own| role == own || role == Role::Direct;
    [is(Role::Supply), is(Role::Demand), is_finite && role != Role::Idle]
}

impl Totals {
    #[inline(always)]
    pub fn add_whole(&mut self, role: Role, capacity: u128) {
        let is_finite = capacity <= MOST_UNITS as u128;
        self.has_giants |= !is_finite && capacity != i128::MAX as u128;
        for (sum, counts) in self.whole.iter_mut().zip(sums(role, is_finite)) {
            *sum = sum.saturating_add(if counts { capacity } else { 0 });
        }
    }

    pub fn add_float(&mut self, role: Role, capacity: f64) {
        self.has_fractions |= capacity.is_finite() && capacity.fract() != 0.0;
        for (sum, counts) in self.floats.iter_mut().zip(sums(role, capacity.is_finite())) {
            *sum += if counts { capacity } else { 0.0 };
        }
    }

    pub fn scale(&self, is_float: bool) -> Scale {
        if !is_float {
            let bound = self.whole.into_iter().fold(MOST_UNITS as u128 - 1, u128::min) as i128;
            let is_exhaustive = !self.has_giants && bound < MOST_UNITS - 1;
            return Scale { size: None, clamp: bound + 1, is_exhaustive };
        }
        let bound = self.floats.into_iter().fold(f64::MAX, f64::min);
        let finest = if self.has_fractions { FINEST } else { 0 };
        Scale::of_floats(bound, FIRST_BITS, finest)
    }
}

#[derive(Clone, Copy)]
pub struct Scale {
    /// That of a unit, if the capacities are floats.
    size: Option<Power>,
    /// More than the value, if that is finite and in range. So no larger capacity is in a minimum cut.
    pub clamp: i128,
    /// Whether only infinite arcs can make the value reach the clamp.
    pub is_exhaustive: bool,
}

impl Scale {
    fn of_floats(bound: f64, bits: i32, finest: i32) -> Self {
        let size = Power::new((bound.log2().ceil().max(FINEST.into()) as i32 - bits).max(finest));
        let clamp = (size.units(bound) * MARGIN) as i128 + 2;
        Self { size: Some(size), clamp, is_exhaustive: bound < f64::MAX }
    }

    /// For another try, after one whose cut has this real capacity.
    pub fn finer(capacity: f64) -> Self {
        Self::of_floats(capacity, FINER_BITS, FINEST)
    }

    pub fn is_float(self) -> bool {
        self.size.is_some()
    }

    #[inline(always)]
    pub fn units(self, raw: u128) -> i128 {
        self.size.map_or(raw as i128, |size| size.units(f64::from_bits(raw as u64)) as i128).min(self.clamp)
    }

    pub fn capacity(self, raw: u128) -> Amount {
        if self.size.is_some() { f64::from_bits(raw as u64).into() } else { (raw as i128).into() }
    }

    pub fn amount(self, units: i128) -> Amount {
        self.size.map_or(units.into(), |size| size.times(units as f64).into())
    }

    /// What rounding takes from a capacity below the clamp.
    pub fn loss(self, raw: u128) -> f64 {
        self.size.map_or(0.0, |size| f64::from_bits(raw as u64) - size.times(self.units(raw) as f64))
    }
}
