//! Proves the mask of a grid right, from the weights as they were given.
//!
//! Take any flows within the capacities, conserved or not. A cell outside a cut's source side adds its
//! source weight to the cut, and one inside adds its sink weight and, with the others, at least its net
//! outflow. So no cut is below the sum of the smaller of the two over all cells, and one that meets that
//! sum is minimum.

use super::{Grid, GridResidual};
use crate::amount::{Amount, Tally};
use crate::capacity::Capacity;
use crate::verify::Violation;

/// A sum of many terms, which keeps what rounding drops (Knuth's two-sum).
#[derive(Clone, Copy)]
pub(super) struct Sum<T>([T; 2]);

impl<T: Tally> Sum<T> {
    pub const ZERO: Self = Self([T::ZERO; 2]);
    /// The most that a few such sums are off, as a share of their size.
    pub const ERROR: f64 = 4.0 * T::EPSILON;

    #[inline(always)]
    pub fn add(&mut self, term: T) {
        let [sum, dropped] = &mut self.0;
        let before = std::mem::replace(sum, sum.plus(term));
        if T::EPSILON > 0.0 {
            let taken = *sum - before;
            *dropped = *dropped + ((before - (*sum - taken)) + (term - taken));
        }
    }

    pub fn total(self) -> T {
        if self.0[0] == T::INFINITY { T::INFINITY } else { self.0[0] + self.0[1] }
    }
}

/// The weight of the arcs that leave the source and the cells of `mask`.
pub(super) fn cut_capacity<C: Capacity>(grid: &Grid<'_, C>, mask: &[bool]) -> C::Wide {
    let (mut sum, weights) = (Sum::ZERO, grid.terminal_weights());
    mask.iter().enumerate().for_each(|(cell, &inside)| sum.add(weights[usize::from(inside)][cell].wide()));
    for pair in &grid.pairs {
        let crossing = grid.lower_cells(pair).filter(|&lower| mask[lower] != mask[lower + pair.delta]);
        crossing.for_each(|lower| sum.add(pair.weight(usize::from(!mask[lower]), lower).wide()));
    }
    sum.total()
}

/// Checks that `mask` is a minimum cut of `grid` with this value, within the error. The `residual` only
/// suggests the flows.
pub fn verify<C: Capacity>(
    grid: &Grid<'_, C>,
    residual: &GridResidual,
    mask: &[bool],
    [value, error]: [Amount; 2],
) -> Result<(), Violation> {
    if !residual.fits(grid) {
        return Err(Violation::OtherNetwork);
    }
    let (mut outflows, mut traffic) = (vec![C::Wide::ZERO; mask.len()], 0.0);
    for (index, pair) in grid.pairs.iter().enumerate() {
        for lower in grid.lower_cells(pair) {
            let [up, down] = [0, 1].map(|way| pair.weight(way, lower).wide());
            let flow = C::Wide::of(residual.flow(grid, index, lower)).lesser(up).greater(-down);
            outflows[lower] = outflows[lower].plus(flow);
            outflows[lower + pair.delta] = outflows[lower + pair.delta].plus(-flow);
            traffic += flow.approx().abs();
        }
    }
    let (mut least, [source, sink]) = (Sum::ZERO, grid.terminal_weights());
    for (cell, outflow) in outflows.into_iter().enumerate() {
        least.add(source[cell].wide().lesser(sink[cell].wide().plus(outflow)));
    }

    let rounding = (traffic + value.to_f64()) * Sum::<C::Wide>::ERROR * (1 + grid.pairs.len()) as f64;
    let slack = C::Wide::of((error.to_f64() + rounding).into());
    let misses = |sum: C::Wide| !(-slack..=slack).contains(&sum.plus(-C::Wide::of(value)));
    match (cut_capacity(grid, mask), least.total()) {
        (capacity, _) if misses(capacity) => Err(Violation::CutCapacity { value, capacity: capacity.into() }),
        (_, least) if misses(least) => Err(Violation::Value { claimed: value, delivered: least.into() }),
        _ => Ok(()),
    }
}
