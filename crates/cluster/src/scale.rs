//! The integers that all regions count in.
//!
//! A spool holds each capacity *raw*: in the file's units, or as the bits of a float. What they become is known
//! only once every arc has been seen. Checkpoints hold units, so their format fixes how the unit is chosen here.

use preflow::Amount;
use preflow_model::Role;
use preflow_model::cells::MOST_UNITS;
use preflow_model::scale::{FINEST, MARGIN, Unit};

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
            return Scale { unit: Unit::ONE.clamped(bound + 1), is_exhaustive };
        }
        let bound = self.floats.into_iter().fold(f64::MAX, f64::min);
        let finest = if self.has_fractions { FINEST } else { 0 };
        Scale::of_floats(bound, FIRST_BITS, finest)
    }
}

#[derive(Clone, Copy)]
pub struct Scale {
    /// Its clamp is more than the value, if that is finite and in range. So no larger capacity is in a minimum cut.
    pub unit: Unit,
    /// Whether only infinite arcs can make the value reach the clamp.
    pub is_exhaustive: bool,
}

impl Scale {
    fn of_floats(bound: f64, bits: i32, finest: i32) -> Self {
        let unit = Unit::power((bound.log2().ceil().max(FINEST.into()) as i32 - bits).max(finest));
        Self {
            unit: unit.clamped((unit.measure(bound) * MARGIN) as i128 + 2),
            is_exhaustive: bound < f64::MAX,
        }
    }

    /// For another try, after one whose cut has this real capacity.
    pub fn finer(capacity: f64) -> Self {
        Self::of_floats(capacity, FINER_BITS, FINEST)
    }

    #[inline(always)]
    pub fn units(self, raw: u128) -> i128 {
        if self.unit.is_float() {
            self.unit.units(f64::from_bits(raw as u64))
        } else {
            self.unit.units(raw as i128)
        }
    }

    pub fn capacity(self, raw: u128) -> Amount {
        if self.unit.is_float() { f64::from_bits(raw as u64).into() } else { (raw as i128).into() }
    }
}
