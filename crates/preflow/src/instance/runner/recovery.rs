//! Turns a maximum preflow into a flow.

use std::ops::ControlFlow;

use preflow_base::{BitSet, Machine};
use preflow_core::Heuristics;
use preflow_core::build::{Listed, Residual};
use preflow_core::layout::Direction;

use super::Runner;
use crate::instance::report::Report;
use crate::instance::side::plant;
use crate::strategy::Start;

/// `side` is the source side of a minimum cut or, after a solve that stopped
/// early, everything. Says whether memory was short.
pub(crate) fn return_excess(
    residual: &mut Residual,
    listed: Listed<'_>,
    side: &BitSet,
    machine: Machine<'_>,
) -> bool {
    if residual.warm {
        // A hint can leave deficits on the sink side. They are filled along whole paths, because an engine would also
        // move excess that no deficit needs, and strand it.
        residual
            .return_deficits(listed, side, |residual| _ = plant(residual, Some(listed), Direction::Backward));
    }
    let mut runner = Runner::auto(machine, Heuristics::new(machine.team), Some(listed));
    residual.return_excess(listed, side, |residual| {
        let outcome = runner.drain(residual, Start::Cold, &mut |_: Report<'_>| ControlFlow::Continue(()));
        assert_eq!(outcome, Ok(ControlFlow::Continue(())), "only a device or a watcher can stop the engines");
    });
    runner.stats.short_of_memory
}
