//! How the integers of a network relate to the numbers in its file.

use std::collections::HashMap;
use std::fmt::{self, Display};

use preflow::{Amount, Ratio};
use preflow_model::cells::MOST_UNITS;

use super::Decimal;

/// Stands for a finite capacity that is beyond the solver's range. It is clamped like any other.
pub(crate) const GIANT: i128 = i128::MAX - 1;

/// The unit of a network's integers. Floats are taken as they are.
#[derive(Clone, Debug, Default)]
pub struct Units {
    /// One unit is ten to this power.
    pub exponent: i32,
    /// The real capacities behind [`GIANT`], by arc.
    giants: HashMap<usize, Decimal>,
}

impl Units {
    pub(crate) fn of(exponent: i32) -> Self {
        Self { exponent, giants: HashMap::new() }
    }

    /// The coarsest unit in which all `cells` are whole, and the cells in it.
    pub(crate) fn count(cells: Vec<Decimal>) -> (Self, Vec<i128>) {
        let mut units = Self::of(cells.iter().filter_map(Decimal::exponent).min().unwrap_or(0));
        let cells = units.cells(cells, 0);
        (units, cells)
    }

    /// The capacities of the arcs from `first` on, in this unit.
    pub(crate) fn cells(&mut self, cells: Vec<Decimal>, first: usize) -> Vec<i128> {
        let count = |(arc, cell): (usize, Decimal)| match cell.in_units(self.exponent) {
            Some(units) if units <= MOST_UNITS => units,
            _ if cell == Decimal::Infinite => i128::MAX,
            _ => {
                self.giants.insert(arc, cell);
                GIANT
            }
        };
        (first..).zip(cells).map(count).collect()
    }

    /// `amount` as the file would write it.
    pub fn show(&self, amount: Amount) -> impl Display + use<> {
        let exponent = self.exponent;
        fmt::from_fn(move |f| match amount.to_i128() {
            Some(units) if exponent != 0 => {
                write!(
                    f,
                    "{}{}",
                    if units < 0 { "-" } else { "" },
                    Decimal::new(units.saturating_abs(), exponent)
                )
            }
            _ => amount.fmt(f),
        })
    }

    /// A `ratio` of units in the numbers of the file. It stays exact if that fits.
    pub fn exactly(&self, ratio: Ratio) -> Ratio {
        let scaled = ratio.to_fraction().and_then(|_| ratio.meant()?.times_power(10, self.exponent));
        scaled.map_or_else(|| (ratio.to_f64() * 10f64.powi(self.exponent)).into(), Ratio::from)
    }

    /// That as a decimal: with all its digits if they end, and otherwise as a float.
    pub fn show_ratio(&self, ratio: Ratio) -> String {
        let decimal = ratio.to_fraction().and_then(|(numerator, denominator)| {
            let places = (0..=38).find(|&places| 10i128.pow(places) % denominator == 0)?;
            let digits = numerator.checked_mul(10i128.pow(places) / denominator)?;
            Some(Self::of(self.exponent - places as i32).show(digits.into()).to_string())
        });
        decimal.unwrap_or_else(|| Amount::from(self.exactly(ratio).to_f64()).to_string())
    }

    /// The `capacity` of `arc`, likewise.
    pub fn show_capacity(&self, arc: usize, capacity: Amount) -> impl Display {
        fmt::from_fn(move |f| match self.giants.get(&arc) {
            Some(giant) => giant.fmt(f),
            None => self.show(capacity).fmt(f),
        })
    }

    /// The same for a message, whose sums may have a `GIANT` in them.
    pub fn tell(&self, amount: Amount) -> String {
        if amount == GIANT.into() { "too large to count".into() } else { self.show(amount).to_string() }
    }
}
