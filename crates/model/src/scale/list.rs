//! The units of a list or a matrix. `i128` and float capacities are copied into the narrowest integers that do.

use preflow_base::{BitSet, Buffer, Integer, Machine, Team};

use super::power::magnitude;
use super::{Attempt, FINEST, MARGIN, Unit, Verdict, WHOLE};
use crate::cells::{Cells, MOST_UNITS, OwnedCells, Values};
use crate::graph::{Given, Graph};
use crate::{Amount, Capacity, Error, FlowList, Tally, Terminals};

/// The capacities of a network as the engines take them. It borrows nothing: each call is handed the
/// network that it was made from.
pub struct Scaled {
    /// `None` if the given ones serve.
    cells: Option<OwnedCells>,
    /// What they stand for.
    pub unit: Unit,
    attempt: Attempt,
}

impl Scaled {
    /// Refuses an unbounded network. Edits may multiply the value by `headroom` before it needs another scale.
    pub fn new(
        given: Given<'_>,
        terminals: &Terminals,
        attempt: Attempt,
        headroom: f64,
        machine: Machine<'_>,
    ) -> Result<Self, Error> {
        match given.cells {
            Values::Cells(_) => Ok(Self { cells: None, unit: Unit::ONE, attempt }),
            Values::I128(values) => {
                given.with(values).check_values()?;
                let bound =
                    given.with(values).bound(MOST_UNITS, terminals, attempt.goal, machine)? * headroom;
                let unit = Unit::ONE.clamped(((bound * MARGIN + 2.0) as i128).min(MOST_UNITS));
                Self::copy(values, values.iter().copied().fold(0, i128::max), unit, attempt, machine)
            }
            Values::F32(values) => Self::of_floats(given.with(values), terminals, attempt, headroom, machine),
            Values::F64(values) => Self::of_floats(given.with(values), terminals, attempt, headroom, machine),
        }
    }

    fn of_floats<F: Capacity<Wide = f64>>(
        graph: Graph<'_, &[F]>,
        terminals: &Terminals,
        attempt: Attempt,
        headroom: f64,
        machine: Machine<'_>,
    ) -> Result<Self, Error> {
        let parts =
            machine.team.map(machine.team.ranges(graph.cells.len()), |range| survey(&graph.cells[range]));
        if parts.iter().any(|part| !part.valid) {
            graph.check_values()?;
        }
        let bound = match attempt.bound {
            Some(bound) => bound,
            None => graph.bound(F::narrow(f64::INFINITY), terminals, attempt.goal, machine)?,
        };
        let attempt = Attempt { bound: Some(bound), ..attempt };
        let bound = (bound * headroom).min(f64::MAX);
        let exponent = if attempt.wide {
            magnitude(bound) + 1 - MOST_UNITS.ilog2() as i32
        } else {
            // All supply, and all demand, must fit an `i64`.
            let [supply, demand, _] =
                graph.terminal_sums(terminals, |capacity| (capacity / bound).min(MARGIN));
            magnitude(bound) + magnitude(supply.max(demand).max(MARGIN)) - 62
        };
        let coarsest_exact = if parts.iter().all(|part| part.whole) { 0 } else { FINEST };
        let unit = Unit::power(exponent.max(coarsest_exact));
        let lost = if exponent > coarsest_exact { graph.cells.len() as i128 } else { 0 };
        let unit = Unit { lost, clamp: (unit.measure(bound) * MARGIN + 2.0) as i128, ..unit };
        let largest = parts.iter().fold(0.0, |largest, part| part.largest.max(largest));
        Self::copy(graph.cells, largest, unit, attempt, machine)
    }

    /// Copies `values` into the narrowest cells that hold the `largest`.
    fn copy<T: Capacity>(
        values: &[T],
        largest: T::Wide,
        unit: Unit,
        attempt: Attempt,
        machine: Machine<'_>,
    ) -> Result<Self, Error> {
        fn cells<T: Capacity, C: Integer>(
            values: &[T],
            unit: Unit,
            machine: Machine<'_>,
        ) -> Result<Buffer<C>, Error> {
            machine.pool.expect((values.len() * size_of::<C>()) as u64)?;
            let mut cells = machine.pool.dirty(values.len())?;
            machine.team.map(machine.team.parts(&mut cells), |(range, cells)| {
                cells
                    .iter_mut()
                    .zip(&values[range])
                    .for_each(|(cell, value)| *cell = unit.units(value.wide()));
            });
            Ok(cells)
        }
        let cells = match unit.units::<_, i128>(largest) {
            largest if largest <= u32::MAX.into() => OwnedCells::U32(cells(values, unit, machine)?),
            largest if largest <= i64::MAX.into() => OwnedCells::U64(cells(values, unit, machine)?),
            _ => OwnedCells::I128(cells(values, unit, machine)?),
        };
        Ok(Self { cells: Some(cells), unit, attempt })
    }

    /// The network for the engines.
    pub fn graph<'a>(&'a self, given: Given<'a>) -> Graph<'a> {
        match (&self.cells, given.cells) {
            (Some(cells), _) => Graph { signed: false, ..given.with(cells.view()) },
            (None, Values::Cells(cells)) => given.with(cells),
            (None, _) => unreachable!("other values are always copied"),
        }
    }

    /// What a new `capacity` would be in units, if it can be had in this scale.
    pub fn units(&self, capacity: Amount) -> Option<i128> {
        let Some(cells) = &self.cells else { return capacity.to_i128() };
        let units = match self.unit.is_float() {
            // A scale that has been exact so far must stay so.
            true if self.unit.lost == 0 && self.unit.loss(capacity.to_f64()) > 0.0 => return None,
            true => self.unit.units(capacity.to_f64()),
            false => self.unit.units(i128::of(capacity)),
        };
        (units <= cells.view().limit()).then_some(units)
    }

    /// Stores such `units`.
    pub fn set(&mut self, index: usize, units: i128) {
        self.cells.iter_mut().for_each(|cells| cells.set(index, units));
    }

    /// Judges a maximum flow of `units`, whose cut has the source `side`.
    pub fn judge(
        &self,
        given: Given<'_>,
        units: i128,
        side: &BitSet,
        team: &dyn Team,
    ) -> Result<Verdict, Error> {
        let unit = self.unit;
        let loss = match given.cells {
            _ if units >= unit.clamp => return Err(Error::Overflow),
            Values::Cells(_) | Values::I128(_) => return Ok(Verdict::exact(units.into())),
            _ if unit.lost == 0 => 0.0,
            Values::F32(values) => {
                given.with(values).cut_sum(side, team, |capacity| unit.loss(capacity.into()))
            }
            Values::F64(values) => given.with(values).cut_sum(side, team, |capacity| unit.loss(capacity)),
        };
        // Converting `units` to `f64` can drop low digits. They are added back with the rounding loss.
        let dropped = units - units as f64 as i128;
        let capacity = unit.amount(units).to_f64() + (unit.amount(dropped).to_f64() + loss);
        let rounding = if loss == 0.0 && dropped == 0 { 0.0 } else { capacity * f64::EPSILON };
        self.attempt.judge(capacity, loss, loss * MARGIN + rounding)
    }

    /// Writes to `out` the flows that `recover` finds on the scaled network. The arcs that leave the
    /// source side of `cut` come out exactly full.
    pub fn flows(
        &self,
        given: Given<'_>,
        cut: Option<&BitSet>,
        recover: impl FnOnce(&mut dyn FlowList),
        out: &mut dyn FlowList,
    ) {
        match self.cells.as_ref().map(OwnedCells::view) {
            None => recover(out),
            Some(Cells::U32(cells)) => self.flows_of(given, cells, cut, recover, out),
            Some(Cells::U64(cells)) => self.flows_of(given, cells, cut, recover, out),
            Some(Cells::I128(cells)) => self.flows_of(given, cells, cut, recover, out),
        }
    }

    fn flows_of<C: Integer + Capacity>(
        &self,
        given: Given<'_>,
        cells: &[C],
        cut: Option<&BitSet>,
        recover: impl FnOnce(&mut dyn FlowList),
        out: &mut dyn FlowList,
    ) {
        let mut flows = Vec::<C>::new();
        recover(&mut flows);
        // In a matrix, a cell that was rounded to zero is no arc and has no flow.
        let (mut flows, listed) = (flows.into_iter(), given.is_list());
        let flows = cells
            .iter()
            .map(|&cell| if listed || cell != C::ZERO { flows.next().map_or(0, Integer::wide) } else { 0 });
        let flows = flows.map(|units| if units == 0 { Amount::default() } else { self.unit.amount(units) });
        match given.cells {
            Values::Cells(_) => unreachable!("these are never copied"),
            Values::I128(values) => write_flows(given.with(values), flows, cut, out),
            Values::F32(values) => write_flows(given.with(values), flows, cut, out),
            Values::F64(values) => write_flows(given.with(values), flows, cut, out),
        }
    }
}

/// `flows` has one for each cell, and `out` gets one for each arc.
fn write_flows<T: Capacity>(
    graph: Graph<'_, &[T]>,
    flows: impl Iterator<Item = Amount>,
    cut: Option<&BitSet>,
    out: &mut dyn FlowList,
) {
    let is_arc = |&capacity: &T| capacity != T::default() || graph.is_list();
    let out: &mut [T] =
        bytemuck::cast_slice_mut(out.zeroed(graph.cells.iter().filter(|cell| is_arc(cell)).count()));
    let arcs = graph.cells.iter().zip(flows).enumerate().filter(|(_, (capacity, _))| is_arc(capacity));
    for ((index, (&capacity, flow)), out) in arcs.zip(out) {
        let (flow, (u, v)) = (T::narrow(Tally::of(flow)), graph.ends(index));
        let full = flow > capacity || cut.is_some_and(|side| side.contains(u) && !side.contains(v));
        *out = if full { capacity } else { flow };
    }
}

struct Survey {
    largest: f64,
    valid: bool,
    whole: bool,
}

/// In lanes and without branches, so that it vectorises.
fn survey<F: Capacity<Wide = f64>>(cells: &[F]) -> Survey {
    let (mut largest, mut invalid, mut fraction) = ([0.0; 4], [0; 4], [0; 4]);
    let mut visit = |cells: &[F]| {
        for (lane, cell) in cells.iter().map(|cell| cell.wide()).enumerate() {
            let (valid, whole) = (cell >= 0.0, (cell >= WHOLE) | (cell + WHOLE - WHOLE == cell));
            largest[lane] = if cell > largest[lane] { cell } else { largest[lane] };
            invalid[lane] |= u64::from(!valid);
            fraction[lane] |= u64::from(!whole);
        }
    };
    let (lanes, rest) = cells.as_chunks::<4>();
    lanes.iter().for_each(|cells| visit(cells));
    visit(rest);
    Survey {
        largest: largest.into_iter().fold(0.0, f64::max),
        valid: invalid == [0; 4],
        whole: fraction == [0; 4],
    }
}
