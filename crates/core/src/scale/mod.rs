//! Turns `i128` and float capacities into the narrowest integers that do, and the answer back.

mod bound;
mod float;
mod hint;
mod unit;

pub(crate) use float::magnitude;
pub use float::{FINEST, MARGIN, TOLERANCE};
pub use unit::{Power, Unit};

use crate::amount::Amount;
use crate::bits::BitSet;
use crate::capacity::{Capacity, Cells, OwnedCells, Values};
use crate::graph::{Given, Graph, Shape};
use crate::residual::{FlowList, Plan};
use crate::{Buffer, Error, Integer, Team};

/// The largest cell. 2³¹ of them still fit an `i128`.
pub const MOST_UNITS: i128 = 1 << 95;

/// How to scale.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    goal: f64,
    /// The capacity of a cut, once one is known.
    bound: Option<f64>,
    /// Whether floats get more than 64 bits.
    wide: bool,
}

impl Attempt {
    /// For a solve that may stop at `goal`.
    pub fn first(goal: Option<Amount>) -> Self {
        let goal = goal.map(Amount::to_f64).filter(|goal| !goal.is_nan());
        Self { goal: goal.unwrap_or(f64::INFINITY), bound: None, wide: false }
    }
}

/// What a maximum flow of the scaled network means.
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

/// The capacities of a network as the engines take them. It borrows nothing: each call is handed the
/// network that it was made from.
pub struct Scaled {
    /// `None` if the given ones serve.
    cells: Option<OwnedCells>,
    unit: Unit,
    attempt: Attempt,
}

impl Scaled {
    /// Refuses an unbounded network.
    pub fn new(given: Given<'_>, attempt: Attempt, plan: Plan<'_>) -> Result<Self, Error> {
        match given.cells {
            Values::Cells(_) => Ok(Self { cells: None, unit: Unit::ONE, attempt }),
            Values::I128(values) => Self::clamped(given.with(values), attempt, plan),
            Values::F32(values) => float::scale(given.with(values), attempt, plan),
            Values::F64(values) => float::scale(given.with(values), attempt, plan),
        }
    }

    fn clamped(graph: Graph<'_, &[i128]>, attempt: Attempt, plan: Plan<'_>) -> Result<Self, Error> {
        graph.check_values()?;
        let bound = graph.bound(MOST_UNITS, attempt.goal, plan)? * headroom(plan);
        let clamp = ((bound * float::MARGIN + 2.0) as i128).min(MOST_UNITS);
        let largest = graph.cells.iter().fold(0, |largest, &cell| cell.max(largest)).min(clamp);
        let cells =
            convert(graph.cells, largest, plan, |cell| cell.min(clamp) as u64, |cell| cell.min(clamp))?;
        Ok(Self { cells: Some(cells), unit: Unit { clamp, ..Unit::ONE }, attempt })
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
        let units = match self.unit.size.map(|size| (size, size.units(capacity.to_f64()))) {
            Some((size, units)) if self.unit.lost == 0 && size.times(units.floor()) != capacity.to_f64() => {
                return None;
            }
            Some((_, units)) => units as i128,
            None => capacity.to_i128().unwrap_or(i128::MAX),
        };
        Some(units.min(self.unit.clamp)).filter(|&units| units <= cells.view().limit())
    }

    /// Stores such `units`.
    pub fn set(&mut self, index: usize, units: i128) {
        self.cells.iter_mut().for_each(|cells| cells.set(index, units));
    }

    /// What its integers stand for.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// Judges a maximum flow of `units`, whose cut has the source `side`.
    pub fn judge(
        &self,
        given: Given<'_>,
        units: i128,
        side: &BitSet,
        team: &dyn Team,
    ) -> Result<Verdict, Error> {
        match (given.cells, self.unit.size) {
            _ if units >= self.unit.clamp => Err(Error::Overflow),
            (Values::F32(values), Some(size)) => {
                float::judge(given.with(values), self, size, (units, side), team)
            }
            (Values::F64(values), Some(size)) => {
                float::judge(given.with(values), self, size, (units, side), team)
            }
            _ => Ok(Verdict::Final { value: units.into(), error: Amount::default() }),
        }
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
        let (mut flows, listed) = (flows.into_iter(), matches!(given.shape, Shape::List { .. }));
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

/// Edits may raise the value this much before the network has to be scaled again.
fn headroom(plan: Plan<'_>) -> f64 {
    if plan.editable { 2.0 } else { 1.0 }
}

/// `flows` has one for each cell, and `out` gets one for each arc.
fn write_flows<T: Capacity>(
    graph: Graph<'_, &[T]>,
    flows: impl Iterator<Item = Amount>,
    cut: Option<&BitSet>,
    out: &mut dyn FlowList,
) {
    let is_arc = |&capacity: &T| capacity != T::default() || matches!(graph.shape, Shape::List { .. });
    let out: &mut [T] =
        bytemuck::cast_slice_mut(out.zeroed(graph.cells.iter().filter(|cell| is_arc(cell)).count()));
    let arcs = graph.cells.iter().zip(flows).enumerate().filter(|(_, (capacity, _))| is_arc(capacity));
    for ((index, (&capacity, flow)), out) in arcs.zip(out) {
        let (flow, (u, v)) = (T::narrow(crate::amount::Tally::of(flow)), graph.ends(index));
        let full = flow > capacity || cut.is_some_and(|side| side.contains(u) && !side.contains(v));
        *out = if full { capacity } else { flow };
    }
}

/// Copies `values` into the narrowest cells that hold `largest`.
fn convert<T: Copy + Sync>(
    values: &[T],
    largest: i128,
    plan: Plan<'_>,
    narrow: impl Fn(T) -> u64 + Sync,
    wide: impl Fn(T) -> i128 + Sync,
) -> Result<OwnedCells, Error> {
    fn map<T: Copy + Sync, C: Integer>(
        values: &[T],
        plan: Plan<'_>,
        cell: impl Fn(T) -> C + Sync,
    ) -> Result<Buffer<C>, Error> {
        plan.pool.expect((values.len() * size_of::<C>()) as u64)?;
        let mut cells = plan.pool.dirty(values.len())?;
        plan.team.map(plan.team.parts(&mut cells), |(range, cells)| {
            cells.iter_mut().zip(&values[range]).for_each(|(out, &value)| *out = cell(value));
        });
        Ok(cells)
    }
    Ok(if largest <= u32::MAX.into() {
        OwnedCells::U32(map(values, plan, |value| narrow(value) as u32)?)
    } else if largest <= i64::MAX.into() {
        OwnedCells::U64(map(values, plan, narrow)?)
    } else {
        OwnedCells::I128(map(values, plan, wide)?)
    })
}
