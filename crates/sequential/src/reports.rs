//! Spaces out an engine's reports to its monitor.

use std::ops::ControlFlow;

use preflow_core::layout::Layout;
use preflow_core::{Moment, Monitor, Preflow};

pub(crate) struct Reports<'m, L> {
    monitor: &'m mut dyn Monitor<L>,
    /// The work at which the monitor's next one is due.
    due: u64,
    /// The same, or 0 under a tracer. That sees every turn, but must not change what the monitor decides.
    quiet_until: u64,
}

impl<'m, L: Layout> Reports<'m, L> {
    pub fn new(monitor: &'m mut dyn Monitor<L>) -> Self {
        Self { monitor, due: 0, quiet_until: 0 }
    }

    #[inline(always)]
    pub fn check(&mut self, preflow: &Preflow<'_, L>, active: usize) -> ControlFlow<()> {
        if preflow.counters.work < self.quiet_until {
            ControlFlow::Continue(())
        } else {
            self.report(preflow, active)
        }
    }

    #[cold]
    fn report(&mut self, preflow: &Preflow<'_, L>, active: usize) -> ControlFlow<()> {
        preflow.trace(Moment::Turn);
        if preflow.counters.work < self.due {
            return ControlFlow::Continue(());
        }
        self.due = preflow.counters.work + self.monitor.interval();
        self.quiet_until = if preflow.tracer.is_some() { 0 } else { self.due };
        self.monitor.check(preflow, active)
    }
}
