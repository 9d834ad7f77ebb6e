//! Whom an engine reports to.

use std::ops::ControlFlow;

use crate::Preflow;
use crate::layout::Layout;

/// Watches an engine and may stop it.
pub trait Monitor<L: Layout> {
    /// Called between operations, when the state is valid and another engine could take over.
    /// `active` is the length of the engine's queue.
    fn check(&mut self, preflow: &Preflow<'_, L>, active: usize) -> ControlFlow<()>;

    /// Whether the next check should see the present flow, after so much `work`. An engine that works on a copy
    /// asks, because writing back takes a pass over the arcs.
    fn wants_flow(&mut self, _work: u64) -> bool {
        false
    }

    /// The [work](crate::state::Counters::work) that a sequential engine does between two checks.
    fn interval(&self) -> u64 {
        1 << 16
    }
}

/// Lets an engine run to the end.
pub struct Unwatched;

impl<L: Layout> Monitor<L> for Unwatched {
    fn check(&mut self, _: &Preflow<'_, L>, _: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
