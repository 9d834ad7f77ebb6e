//! The main loop. One thread runs it, and does alone all that happens between two sweeps.

use std::ops::ControlFlow;

use preflow_core::layout::Layout;
use preflow_core::{Heuristics, Moment, Monitor, Preflow};

/// A way to sweep, which keeps the active vertices in a form of its own.
pub trait Sweep<L: Layout> {
    /// The number of active vertices.
    fn active(&self) -> usize;

    /// Lets every active vertex push and rise. With `gaps`, an empty level kills those above it.
    fn sweep(&mut self, preflow: &mut Preflow<'_, L>, gaps: bool);

    /// Makes every height exact, and finds the active vertices anew.
    fn global_relabel(&mut self, preflow: &mut Preflow<'_, L>, heuristics: &mut Heuristics<'_>);
}

/// Sweeps until no vertex is active, or until `monitor` says to stop.
pub fn coordinator<L: Layout>(
    sweeps: &mut impl Sweep<L>,
    preflow: &mut Preflow<'_, L>,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    while sweeps.active() > 0 {
        preflow.trace(Moment::Turn);
        monitor.check(preflow, sweeps.active())?;

        sweeps.sweep(preflow, heuristics.gaps);

        if sweeps.active() > 0 && heuristics.is_due(preflow) {
            sweeps.global_relabel(preflow, heuristics);
        }
    }
    ControlFlow::Continue(())
}
