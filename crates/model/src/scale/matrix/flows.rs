//! From flows in units to those of a matrix's own cells.

use preflow_base::Kernel;
use preflow_base::bits::{Words, has};

use super::units::Units;
use crate::matrix::Edges;
use crate::{Capacity, Tally, Vertex, edge_flow};

impl Units<'_> {
    /// Sets each of `flows` to nothing, or to all the units of its cell among the `capacities`. For each 64 of them,
    /// `words` has those that are full along the cell, those that are full against it, and those of either kind that
    /// cross the cut, and so are exact. `flows` has whole words.
    pub fn write_full<C: Capacity>(
        &self,
        capacities: &[C],
        words: &[[u64; 3]],
        flows: &mut [C],
        kernel: Kernel,
    ) {
        let (rounded, capacities) = (self.unit.rounding(), Words::new(capacities));
        kernel.run(
            #[inline(always)]
            move || {
                for (index, (flows, &[along, against, exact])) in
                    flows.as_chunks_mut::<64>().0.iter_mut().zip(words).enumerate()
                {
                    let capacities = capacities.get(index);
                    if along | against == 0 {
                        *flows = [C::default(); 64];
                        continue;
                    }
                    for lane in 0..64 {
                        let capacity = capacities[lane];
                        let rounded = if C::KIND.is_float() {
                            C::of_float(rounded(capacity.to_float()))
                        } else {
                            capacity
                        };
                        let full = if has(exact, lane) { capacity } else { rounded };
                        let back = if has(against, lane) {
                            edge_flow(C::Wide::ZERO - full.wide())
                        } else {
                            C::default()
                        };
                        flows[lane] = if has(along, lane) { full } else { back };
                    }
                }
            },
        );
    }

    /// The share of the cell from `u` to `v` in a `net` flow of so many units between them, with its sign.
    pub fn cell_flow<C: Capacity>(&self, u: Vertex, v: Vertex, net: i128) -> C::Wide {
        // Of two parallel edges, the first fills first.
        let before = if self.matrix.edges == Edges::Parallel && v < u { self.cell(v, u) } else { 0 };
        let units = match self.matrix.edges {
            Edges::Directed => net,
            _ => net.abs() - i128::from(before),
        };
        let units = units.min(self.cell(u, v).into());
        if units <= 0 {
            return C::Wide::ZERO;
        }
        let amount =
            C::narrow(Tally::of(self.unit.amount(units))).wide().lesser(self.matrix.get::<C>(u, v).wide());
        if net < 0 { -amount } else { amount }
    }
}
