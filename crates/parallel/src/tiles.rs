//! The coordinator's loop over the [`Tiles`] of a grid.

use std::mem::take;
use std::ops::ControlFlow;

use preflow_core::dense::Kernel;
use preflow_core::grid::{Embedding, Lattice, Tiles};
use preflow_core::{Heuristics, Layout, Monitor, Preflow, Team};

use crate::coordinator::{Sweep, coordinate, coordinator};

/// Sweeps a grid tile by tile, with `team`. It leaves other networks to the [`coordinator()`].
pub fn tiles<L: Layout>(
    preflow: &mut Preflow<'_, L>,
    team: &dyn Team,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    let Some(tiles) = Tiles::new(preflow, Kernel::default()) else {
        return coordinator(preflow, team, heuristics, monitor);
    };
    let mut sweeps = TileSweeps { tiles, team, active: 0 };
    if heuristics.is_due(preflow) {
        sweeps.global_relabel(preflow, heuristics);
    } else {
        sweeps.tiles.scan(preflow);
        sweeps.active = sweeps.tiles.active();
    }
    let outcome = coordinate(&mut sweeps, preflow, heuristics, monitor);
    sweeps.tiles.finish(preflow);
    outcome
}

/// The same for the grid that has been found in `preflow`'s lists.
pub fn embedded_tiles<L: Layout>(
    mut embedding: Embedding,
    preflow: &mut Preflow<'_, L>,
    team: &dyn Team,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    let (mut grid, mut own) = (embedding.preflow(), heuristics.afresh());
    (grid.counters, grid.profile) = (preflow.counters, take(&mut preflow.profile));
    let outcome = tiles(&mut grid, team, &mut own, &mut Relay { listed: preflow, team, monitor });
    grid.write_back(preflow, team);
    (preflow.counters, preflow.profile, heuristics.searching) = (grid.counters, grid.profile, own.searching);
    outcome
}

/// Shows the monitor of the lists what has happened on the grid.
struct Relay<'r, 'p, L: Layout> {
    listed: &'r mut Preflow<'p, L>,
    team: &'r dyn Team,
    monitor: &'r mut dyn Monitor<L>,
}

impl<L: Layout> Monitor<Lattice<i32>> for Relay<'_, '_, L> {
    fn check(&mut self, grid: &Preflow<'_, Lattice<i32>>, active: usize) -> ControlFlow<()> {
        if self.monitor.wants_flow(grid.counters.work) {
            grid.write_back(self.listed, self.team);
        }
        self.listed.counters = grid.counters;
        self.monitor.check(self.listed, active)
    }
}

struct TileSweeps<'t> {
    tiles: Tiles,
    team: &'t dyn Team,
    active: usize,
}

impl<L: Layout> Sweep<L> for TileSweeps<'_> {
    fn active(&self) -> usize {
        self.active
    }

    /// Tiles keep no count of the levels, so they see no gaps.
    fn advance(&mut self, preflow: &mut Preflow<'_, L>, _: bool) {
        preflow.profile.sweep(self.active);
        self.tiles.sweep(preflow, self.team);
        self.active = self.tiles.active();
    }

    fn global_relabel(&mut self, preflow: &mut Preflow<'_, L>, heuristics: &mut Heuristics<'_>) {
        heuristics.global_relabel_by(preflow, |preflow| self.tiles.global_relabel(preflow, self.team));
        self.active = self.tiles.active();
    }
}
