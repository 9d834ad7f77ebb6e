//! Solves a network by way of its [`Contraction`].

use std::ops::ControlFlow;

use preflow_core::bits::BitSet;
use preflow_core::contraction::Contraction;
use preflow_core::cut::Cut;
use preflow_core::residual::{Job, Plan};
use preflow_core::{Counters, Layout, Monitor, Preflow};

use crate::Engine;
use crate::auto::Occasion;
use crate::engine::{ReturnExcess, Runner};

/// Says whether that has left no vertex active. Otherwise the flow is as it was.
pub(crate) fn by_quotient<L: Layout>(
    runner: &mut Runner<'_>,
    preflow: &mut Preflow<'_, L>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<(), bool> {
    let Some(contraction) = runner.afford(Contraction::new(preflow)).flatten() else {
        return ControlFlow::Continue(false);
    };
    let ((graph, terminals), pool) = (contraction.quotient(), preflow.vertices.pool().clone());
    let plan = Plan::new(&terminals, runner.team, &pool);
    let Some(mut residual) = runner.afford(plan.build(graph)) else { return ControlFlow::Continue(false) };

    let mut inner = Runner::new(runner.team, runner.heuristics.afresh(), Occasion::Cold);
    let before = preflow.counters;
    let mut report = |counters, active| {
        preflow.counters = before;
        preflow.counters += counters;
        monitor.check(preflow, active)
    };
    let side = residual.run(graph, Solve { runner: &mut inner, plan, report: &mut report });
    runner.heuristics.searching = inner.heuristics.searching;
    runner.stages.append(&mut inner.stages);
    runner.short_of_memory |= inner.short_of_memory;
    let Some(side) = side? else { return ControlFlow::Continue(false) };

    let mut flows = Vec::new();
    residual.into_flows(graph, &side, plan, ReturnExcess(plan.team, &mut runner.short_of_memory), &mut flows);
    let is_solved = runner.afford(contraction.expand(preflow, flows, &side)) == Some(true);
    runner.contractions += usize::from(is_solved);
    ControlFlow::Continue(is_solved)
}

/// Finds the source side of the quotient. It knows nothing of the outer layout, or the two would nest for ever.
struct Solve<'s, 't> {
    runner: &'s mut Runner<'t>,
    plan: Plan<'s>,
    report: &'s mut dyn FnMut(Counters, usize) -> ControlFlow<()>,
}

impl Job for Solve<'_, '_> {
    type Output = ControlFlow<(), Option<BitSet>>;

    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) -> Self::Output {
        let (Plan { terminals, team, pool, .. }, mut relay) = (self.plan, Relay(self.report));
        self.runner.run(Engine::Auto, preflow, &mut relay)?;
        relay.check(preflow, 0)?;
        ControlFlow::Continue(self.runner.afford(preflow.source_side(Cut::Smallest, terminals, team, pool)))
    }
}

struct Relay<'r>(&'r mut dyn FnMut(Counters, usize) -> ControlFlow<()>);

impl<L: Layout> Monitor<L> for Relay<'_> {
    fn check(&mut self, quotient: &Preflow<'_, L>, active: usize) -> ControlFlow<()> {
        self.0(quotient.counters, active)
    }
}
