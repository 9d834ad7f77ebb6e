//! Brings a predicted flow on a list into the units of the engines' cells.

use preflow_base::{Buffer, Integer, Machine};

use super::Unit;
use crate::cells::{Cells, OwnedCells, Values};
use crate::graph::{List, has_top_bit};
use crate::{Capacity, Error};

/// For each of the `cells` of `list`, its flow in `hint`, clamped.
pub(super) fn units(
    list: List<'_>,
    cells: Cells<'_>,
    unit: Unit,
    hint: Values<'_>,
    machine: Machine<'_>,
) -> Result<OwnedCells, Error> {
    Ok(match cells {
        Cells::U32(cells) => OwnedCells::U32(typed_units(list, cells, unit, hint, machine)?),
        Cells::U64(cells) => OwnedCells::U64(typed_units(list, cells, unit, hint, machine)?),
        Cells::I128(cells) => OwnedCells::I128(typed_units(list, cells, unit, hint, machine)?),
    })
}

fn typed_units<C: Integer>(
    list: List<'_>,
    cells: &[C],
    unit: Unit,
    hint: Values<'_>,
    machine: Machine<'_>,
) -> Result<Buffer<C>, Error> {
    let signed = list.signed;
    match list.cells {
        Values::Cells(_) => convert(cells, cells, hint.typed(), machine, |flow: C, _, cell| {
            if signed && has_top_bit(flow) { C::ZERO } else { flow.min(cell) }
        }),
        Values::I128(values) => convert(values, cells, hint.typed(), machine, |flow, _, cell| {
            C::narrow(flow.clamp(0, cell.wide()))
        }),
        Values::F32(values) => convert(values, cells, hint.typed(), machine, float_flow(unit)),
        Values::F64(values) => convert(values, cells, hint.typed(), machine, float_flow(unit)),
    }
}

/// A full arc stays full, however it was rounded. NaN becomes 0.
fn float_flow<F: Capacity<Wide = f64>, C: Integer>(unit: Unit) -> impl Fn(F, F, C) -> C + Sync {
    move |flow, capacity, cell| match flow >= capacity {
        true => cell,
        false => C::narrow((unit.measure(flow.wide()).round() as i128).clamp(0, cell.wide())),
    }
}

/// `units` makes one of a flow, its capacity and its cell.
fn convert<T: Copy + Sync, C: Integer>(
    values: &[T],
    cells: &[C],
    hint: &[T],
    machine: Machine<'_>,
    units: impl Fn(T, T, C) -> C + Sync,
) -> Result<Buffer<C>, Error> {
    if hint.len() != values.len() {
        return Err(Error::HintLength { flows: hint.len(), arcs: values.len() });
    }
    machine.pool.expect(size_of_val(cells) as u64)?;
    let mut flows = machine.pool.dirty(cells.len())?;
    machine.team.map(machine.team.parts(&mut flows), |(range, flows)| {
        let arcs = hint[range.clone()].iter().zip(&values[range.clone()]).zip(&cells[range]);
        flows
            .iter_mut()
            .zip(arcs)
            .for_each(|(flow, ((&hinted, &value), &cell))| *flow = units(hinted, value, cell));
    });
    Ok(flows)
}
