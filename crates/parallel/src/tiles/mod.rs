//! The coordinator's loop over the [`Tiles`] of a grid.

mod bands;

pub use bands::Tiles;

use std::mem::take;
use std::ops::ControlFlow;

use preflow_base::{Machine, Signed, Team};
use preflow_core::build::{Embedding, write_back};
use preflow_core::layout::lattice::Lattice;
use preflow_core::layout::{Adjacency, Layout};
use preflow_core::{Heuristics, Monitor, Preflow};

use crate::coordinator::coordinator;

/// Sweeps a grid tile by tile.
pub fn tiles<E: Signed>(
    preflow: &mut Preflow<'_, Lattice<E>>,
    machine: Machine<'_>,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<Lattice<E>>,
) -> ControlFlow<()> {
    let outcome = coordinator(&mut Tiles::new(preflow, heuristics, machine), preflow, heuristics, monitor);
    // This brings the levels up to date, for any engine to go on. After the end, only a restart can follow.
    if outcome.is_break() {
        preflow.reset_heights(|vertices, v| vertices.heights.get(v));
    }
    outcome
}

/// The same on the copy of a list whose arcs are a grid's.
pub fn embedded_tiles<L: Adjacency>(
    mut embedding: Embedding,
    preflow: &mut Preflow<'_, L>,
    machine: Machine<'_>,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    let (mut grid, mut own) = (embedding.preflow(), heuristics.afresh());
    (grid.counters, grid.profile) = (preflow.counters, take(&mut preflow.profile));
    let outcome =
        tiles(&mut grid, machine, &mut own, &mut Relay { listed: preflow, team: machine.team, monitor });
    write_back(&grid, preflow, machine.team);
    (preflow.counters, preflow.profile) = (grid.counters, take(&mut grid.profile));
    heuristics.searching = own.searching;
    outcome
}

/// Shows the monitor of the lists what has happened on the grid.
struct Relay<'r, 'p, L: Layout> {
    listed: &'r mut Preflow<'p, L>,
    team: &'r dyn Team,
    monitor: &'r mut dyn Monitor<L>,
}

impl<L: Adjacency> Monitor<Lattice<i32>> for Relay<'_, '_, L> {
    fn check(&mut self, grid: &Preflow<'_, Lattice<i32>>, active: usize) -> ControlFlow<()> {
        if self.monitor.wants_flow(grid.counters.work) {
            write_back(grid, self.listed, self.team);
        }
        self.listed.counters = grid.counters;
        self.monitor.check(self.listed, active)
    }
}
