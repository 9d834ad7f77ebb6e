//! Brings a predicted flow into the shape and the units of the engines' cells.

use preflow_base::{Buffer, Integer, Machine};

use super::list::Scaled;
use crate::cells::{Cells, OwnedCells, Values};
use crate::graph::{Given, has_top_bit};
use crate::{Capacity, Error};

impl Scaled {
    /// For each cell, its arc's flow in `hint`, clamped. `hint` has the type of the capacities.
    pub fn hint(
        &self,
        given: Given<'_>,
        hint: Values<'_>,
        machine: Machine<'_>,
    ) -> Result<OwnedCells, Error> {
        Ok(match self.graph(given).cells {
            Cells::U32(cells) => OwnedCells::U32(self.hint_cells(given, cells, hint, machine)?),
            Cells::U64(cells) => OwnedCells::U64(self.hint_cells(given, cells, hint, machine)?),
            Cells::I128(cells) => OwnedCells::I128(self.hint_cells(given, cells, hint, machine)?),
        })
    }

    fn hint_cells<C: Integer>(
        &self,
        given: Given<'_>,
        cells: &[C],
        hint: Values<'_>,
        machine: Machine<'_>,
    ) -> Result<Buffer<C>, Error> {
        let listed = given.is_list();
        match (given.cells, hint) {
            (Values::Cells(_), Values::Cells(hint)) => {
                let signed = given.signed;
                let flow =
                    |flow: C, _, cell| if signed && has_top_bit(flow) { C::ZERO } else { flow.min(cell) };
                spread(cells, cells, hint.typed(), listed, machine, flow)
            }
            (Values::I128(values), Values::I128(hint)) => {
                spread(values, cells, hint, listed, machine, |flow, _, cell| {
                    C::narrow(flow.clamp(0, cell.wide()))
                })
            }
            (Values::F32(values), Values::F32(hint)) => {
                spread(values, cells, hint, listed, machine, self.float_flow())
            }
            (Values::F64(values), Values::F64(hint)) => {
                spread(values, cells, hint, listed, machine, self.float_flow())
            }
            _ => unreachable!("a hint has the type of its network"),
        }
    }

    /// A full arc stays full, however it was rounded. NaN becomes 0.
    fn float_flow<F: Capacity<Wide = f64>, C: Integer>(&self) -> impl Fn(F, F, C) -> C + Sync {
        let unit = self.unit;
        move |flow, capacity, cell| match flow >= capacity {
            true => cell,
            false => C::narrow((unit.measure(flow.wide()).round() as i128).clamp(0, cell.wide())),
        }
    }
}

/// `hint` has a flow for each arc, which in a matrix is a nonzero one of the `values`. `units` makes
/// one of a flow, its capacity and its cell.
fn spread<T: Copy + Default + PartialEq + Sync, C: Integer>(
    values: &[T],
    cells: &[C],
    hint: &[T],
    listed: bool,
    machine: Machine<'_>,
    units: impl Fn(T, T, C) -> C + Sync,
) -> Result<Buffer<C>, Error> {
    let is_arc = |value: T| listed | (value != T::default());
    let counts = machine.team.map(machine.team.ranges(values.len()), |range| {
        if listed { range.len() } else { values[range].iter().filter(|&&value| is_arc(value)).count() }
    });
    let arcs = counts.iter().sum();
    if hint.len() != arcs {
        return Err(Error::HintLength { flows: hint.len(), arcs });
    }
    machine.pool.expect(size_of_val(cells) as u64)?;
    let mut flows = machine.pool.dirty(cells.len())?;
    let firsts = counts.into_iter().scan(0, |next, count| Some(std::mem::replace(next, *next + count)));
    machine.team.map(machine.team.parts(&mut flows).zip(firsts), |((range, flows), mut arc)| {
        // A cell that is no arc reads the next arc's hint, but its capacity of 0 clamps that to 0.
        for ((flow, &value), &cell) in flows.iter_mut().zip(&values[range.clone()]).zip(&cells[range]) {
            *flow = units(hint.get(arc).copied().unwrap_or_default(), value, cell);
            arc += usize::from(is_arc(value));
        }
    });
    Ok(flows)
}
