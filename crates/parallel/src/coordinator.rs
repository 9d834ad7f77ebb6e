//! The main loop. One thread runs it, and does alone all that happens between two sweeps.

use std::ops::ControlFlow;

use preflow_core::trace::Moment;
use preflow_core::{Heuristics, Layout, Monitor, Preflow, Team};

use crate::sweep::Sweeper;

/// A way to sweep, which keeps the active vertices in a form of its own.
pub(crate) trait Sweep<L: Layout> {
    /// The number of active vertices.
    fn active(&self) -> usize;

    /// Lets every active vertex push and rise. With `gaps`, an empty level kills those above it.
    fn advance(&mut self, preflow: &mut Preflow<'_, L>, gaps: bool);

    fn global_relabel(&mut self, preflow: &mut Preflow<'_, L>, heuristics: &mut Heuristics<'_>);
}

/// Sweeps with `team` until no vertex is active, or until `monitor` says to stop.
pub fn coordinator<L: Layout>(
    preflow: &mut Preflow<'_, L>,
    team: &dyn Team,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    let mut sweeps = (Sweeper::new(team), heuristics.start(preflow));
    coordinate(&mut sweeps, preflow, heuristics, monitor)
}

pub(crate) fn coordinate<L: Layout>(
    sweeps: &mut impl Sweep<L>,
    preflow: &mut Preflow<'_, L>,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    while sweeps.active() > 0 {
        preflow.trace(Moment::Turn);
        monitor.check(preflow, sweeps.active())?;

        sweeps.advance(preflow, heuristics.gaps);

        if sweeps.active() > 0 && heuristics.is_due(preflow) {
            sweeps.global_relabel(preflow, heuristics);
        }
    }
    ControlFlow::Continue(())
}
