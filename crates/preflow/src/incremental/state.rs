//! The solved state that edits are applied to. Nothing here is generic over the user's capacity type.

use std::time::Instant;

use preflow_core::bits::BitSet;
use preflow_core::fold::Clamp;
use preflow_core::graph::{Given, Graph};
use preflow_core::residual::{FlowList, Job, LayoutKind, Plan};
use preflow_core::scale::{Scaled, Verdict};
use preflow_core::{Layout, Pool, Preflow, Residual, Solo, Terminals};

use crate::repair::{Plant, Repair, Upkeep};
use crate::watch::Watch;
use crate::{Amount, Cut, Error, Solver, Stats};

pub(super) struct State {
    scaled: Scaled,
    residual: Residual,
    pub terminals: Terminals,
    upkeep: Upkeep,
    deficit: i128,
}

/// What a solve in place has found.
pub(super) struct Resolved {
    pub value: Amount,
    pub error: Amount,
    pub stats: Stats,
}

impl State {
    /// From the end of a solve for this `cut`.
    pub fn new(
        (scaled, mut residual): (Scaled, Residual),
        terminals: Terminals,
        given: Given<'_>,
        cut: Cut,
    ) -> Self {
        let upkeep = residual.run(scaled.graph(given), Plant(cut));
        Self { deficit: residual.deficit(), scaled, residual, terminals, upkeep }
    }

    /// Gives `cell` a new capacity, which `given` does not have yet. Returns false, and changes
    /// nothing, if it does not fit.
    pub fn edit(&mut self, given: Given<'_>, cell: usize, capacity: Amount) -> bool {
        let (ends, old) = (given.ends(cell), self.scaled.graph(given).cells.get(cell));
        let Some(new) = self.scaled.units(capacity) else { return false };
        if new != old {
            if !self.residual.edit(&self.terminals, ends, [old, new], &mut self.deficit) {
                return false;
            }
            self.scaled.set(cell, new);
            self.upkeep.disturb([ends.0, ends.1]);
        }
        true
    }

    /// Writes the present flows, as a hint.
    pub fn write_hint(&mut self, given: Given<'_>, out: &mut dyn FlowList) {
        let (graph, clamp, pool) = (self.scaled.graph(given), self.residual.fold().clamp, Pool::default());
        let plan = Plan::new(&self.terminals, &Solo, &pool);
        self.scaled.flows(
            given,
            None,
            |out| self.residual.run(graph, WriteHint { graph, clamp, plan, out }),
            out,
        );
    }

    /// Solves, updates `side`, and lists in `changed` the vertices that it flips. Returns `None` if the
    /// numbers have outgrown the clamp or the unit, so that the network must be built anew.
    pub fn solve(
        &mut self,
        solver: &Solver,
        given: Given<'_>,
        side: &BitSet,
        changed: &mut Vec<usize>,
    ) -> Result<Option<Resolved>, Error> {
        let (start, fold, graph) = (Instant::now(), self.residual.fold(), self.scaled.graph(given));
        let dense = self.residual.layout() == LayoutKind::Dense;
        let mut stats = Stats { engine: solver.engine, threads: 1, dense, warm: true, ..Stats::default() };
        let watch = Watch::new(&solver.limits, start, fold, self.scaled.unit(), None);
        let (terminals, upkeep) = (&self.terminals, &mut self.upkeep);
        let size = given.vertices + given.cell_count();
        let outcome =
            self.residual.run(graph, Repair { solver, size, terminals, upkeep, watch, stats: &mut stats });
        self.deficit = match outcome {
            Ok(Some(sent)) => self.deficit - sent,
            _ => self.residual.deficit(),
        };
        let in_place = outcome?.is_some();

        self.upkeep.sides((!in_place).then_some(0..given.vertices), |v, inside| {
            if inside != side.contains(v) && !self.terminals.is_source(v) && !self.terminals.is_sink(v) {
                side.flip(v);
                changed.push(v as usize);
            }
        });

        let units = fold.delivered(self.deficit);
        let verdict = self.scaled.judge(given, units, side, &Solo);
        stats.solve_time = start.elapsed();
        Ok(match verdict {
            Ok(Verdict::Final { value, error }) if fold.holds_for(units) => {
                Some(Resolved { value, error, stats })
            }
            _ => None,
        })
    }
}

struct WriteHint<'w> {
    graph: Graph<'w>,
    clamp: Clamp,
    plan: Plan<'w>,
    out: &'w mut dyn FlowList,
}

impl Job for WriteHint<'_> {
    type Output = ();

    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) {
        preflow.write_hint(self.graph, self.clamp, self.plan, self.out);
    }
}
