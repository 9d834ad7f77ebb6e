//! The numbers of a network beside the capacities of its arcs. All are counted in one unit.

use preflow::Amount;
use preflow::dynamic::AnyNetwork;

use super::make::Ends;
use crate::number::{Column, Counted};
use crate::table::keyed::Amounts;
use crate::{Error, Units};

/// The lower bound of each arc and its line, or nothing.
#[derive(Default)]
pub(crate) struct LowerBounds {
    pub cells: Column,
    pub lines: Vec<u64>,
}

#[derive(Default)]
pub(crate) struct Others {
    pub lower: LowerBounds,
    /// The vertex capacities.
    pub limits: Amounts,
    pub supplies: Amounts,
}

/// The parts of a [`Problem`](crate::Problem) that hold numbers.
pub(crate) struct Built {
    pub network: AnyNetwork,
    pub units: Units,
    pub supplies: Vec<Amount>,
}

impl Others {
    pub fn is_empty(&self) -> bool {
        self.lower.lines.is_empty() && self.limits.entries.is_empty() && self.supplies.entries.is_empty()
    }

    /// Makes a network of these and the capacities in `cells`. Its type can hold the supplies too.
    pub fn build(
        self,
        mut ends: Ends,
        mut cells: Column,
        undirected: bool,
        float: bool,
    ) -> Result<Built, Error> {
        let Self { lower, limits, supplies } = self;
        (ends.undirected, ends.has_lower_bounds) = (undirected, !lower.lines.is_empty());
        ends.limited = limits.entries.iter().map(|entry| entry.0).collect();
        cells.append(lower.cells);
        cells.append(limits.cells);
        let (first_supply, supplied) =
            (cells.len(), if supplies.entries.is_empty() { 0 } else { ends.vertices });
        preflow_model::expect_memory(64 * supplied as u64)?;
        cells.append(supplies.cells);

        let (network, units, supplies) = match cells {
            Column::U32(cells) if !float && supplied == 0 => {
                (ends.unsigned(cells), Units::default(), Vec::new())
            }
            Column::U64(cells) if !float && supplied == 0 => {
                (ends.unsigned(cells), Units::default(), Vec::new())
            }
            cells => {
                let (cells, units) = cells.count(float)?;
                let sums = cells.sums(first_supply, &supplies.entries, supplied)?;
                let sums: Vec<_> = (0..).map_while(|vertex| sums.get(vertex)).collect();
                let network = match cells {
                    Counted::Float(cells) => ends.signed(cells),
                    Counted::Exact(mut cells) => {
                        cells.extend(
                            sums.iter().map(|sum| sum.to_i128().map_or(i128::MAX, i128::saturating_abs)),
                        );
                        ends.narrowest(cells)
                    }
                };
                (network, units, sums)
            }
        };
        let network = network.map_err(|error| match error {
            preflow::Error::LowerBound { arc, .. } => {
                Error::bad("the lower bound is infinite or above the capacity").at_line(lower.lines[arc])
            }
            error => error.into(),
        })?;
        Ok(Built { network, units, supplies })
    }
}
