//! Every change in the state of an engine on a small network, in the engine's own terms.

use preflow::Amount;
use preflow::trace::{Moment, View};
use preflow_core::state::Height;
use preflow_model::scale::Unit;

/// Past this many changes, all that is left goes into the last shot.
const MOST_CHANGES: usize = 30_000;

/// What has changed since the shot before.
pub struct Shot {
    pub moment: Moment,
    /// The number of the sweep that made the changes, if one did.
    pub sweep: Option<u64>,
    /// By cell, in units.
    pub flows: Vec<(usize, i128)>,
    pub heights: Vec<(usize, Option<Height>)>,
}

pub struct Film {
    /// The tail, the head and the capacity of each cell.
    pub cells: Vec<(usize, usize, Amount)>,
    pub unit: Unit,
    pub shots: Vec<Shot>,
    changes: usize,
    flows: Vec<i128>,
    heights: Vec<Option<Height>>,
    sweeps: u64,
}

/// Brings `known` up to date, and returns the differences.
fn update<T: Copy + PartialEq>(known: &mut [T], now: impl IntoIterator<Item = T>) -> Vec<(usize, T)> {
    let pairs = known.iter_mut().zip(now).enumerate();
    pairs
        .filter_map(|(index, (known, now))| (std::mem::replace(known, now) != now).then_some((index, now)))
        .collect()
}

impl Film {
    pub fn new(view: &dyn View) -> Self {
        let cells = view.arcs();
        Self {
            flows: vec![0; cells.len()],
            cells,
            unit: view.unit(),
            shots: Vec::new(),
            changes: 0,
            heights: (0..view.vertices()).map(|vertex| view.height(vertex)).collect(),
            sweeps: 0,
        }
    }

    /// Whether the shot at the end stands for many steps.
    pub fn is_cut_short(&self) -> bool {
        self.changes >= MOST_CHANGES
    }

    pub fn shoot(&mut self, moment: Moment, view: &dyn View) {
        if self.is_cut_short() && moment != Moment::End {
            return;
        }
        let (sweeps, vertices) = (view.counters().sweeps, self.heights.len());
        let sweep = (std::mem::replace(&mut self.sweeps, sweeps) < sweeps).then_some(sweeps);
        let flows = update(&mut self.flows, view.flows());
        let heights = update(&mut self.heights, (0..vertices).map(|vertex| view.height(vertex)));
        if flows.len() + heights.len() > 0 || moment == Moment::GlobalRelabel {
            self.changes += if moment == Moment::End { 0 } else { 1 + flows.len() + heights.len() };
            self.shots.push(Shot { moment, sweep, flows, heights });
        }
    }
}
