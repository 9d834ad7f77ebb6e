//! Solves a network by way of its [`Contraction`].

use std::mem::take;
use std::ops::ControlFlow;

use preflow_core::build::{Arcs, Contraction, Form, Input, Listed, Residual};
use preflow_core::layout::BuildOptions;
use preflow_core::{Preflow, with_sparse};
use preflow_model::scale::Attempt;
use preflow_model::{Cut, Error};

use super::recovery::return_excess;
use super::{Outcome, Runner};
use crate::instance::report::{Report, Watcher};
use crate::strategy::{Reason, Start, Why};

impl Runner<'_> {
    /// Unless it leaves no vertex active, the flow is as it was.
    pub(super) fn contract(
        &mut self,
        residual: &mut Residual,
        watcher: &mut dyn Watcher,
    ) -> Result<Outcome, Error> {
        let refused = Ok(Outcome::Refused(Why::Unsuited));
        // A tracer could not look into the contracted network.
        let (Form::Sparse(sparse), None) = (&mut residual.form, self.tracer) else { return refused };
        let Some(contraction) =
            with_sparse!(&*sparse, (layout, vertices) => Contraction::new(layout, vertices))?
        else {
            return refused;
        };
        let (graph, terminals) = contraction.network();
        let input = Arcs::whole(graph, BuildOptions::new(&terminals));
        let (mut small, scaled) = input.build(Attempt::first(None), self.machine)?;
        let listed = Listed { given: input.given, scaled: &scaled };

        // The watcher sees the whole network, which stands still, with the counts of the small one.
        let whole = with_sparse!(&*sparse, (layout, vertices) => {
            Report { counters: vertices.counters, vertices, active: 0, arcs: layout, dense: None }
        });
        let mut relay = |Report { mut counters, active, .. }: Report<'_>| {
            counters += whole.counters;
            watcher.check(Report { counters, active, ..whole })
        };
        let mut inner = Runner::auto(self.machine, self.heuristics.afresh(), Some(listed));
        if inner.drain(&mut small, Start::Cold, &mut relay)?.is_break() {
            return Ok(Outcome::Ran(ControlFlow::Break(())));
        }
        self.heuristics.searching = inner.heuristics.searching;
        self.stats.stages.append(&mut inner.stats.stages);
        self.stats
            .reasons
            .extend(inner.stats.reasons.iter().map(|&reason| Reason { is_contracted: true, ..reason }));
        let counts = (take(&mut small.vertices_mut().counters), take(&mut small.vertices_mut().profile));

        let (side, mut flows) = (inner.source_side(&mut small, Some(Cut::Smallest))?, Vec::new());
        self.stats.short_of_memory |=
            inner.stats.short_of_memory | return_excess(&mut small, listed, &side, self.machine);
        small.write_flows(listed, true, self.machine, &mut flows);
        drop(small);
        let is_solved = with_sparse!(sparse, (layout, vertices) => {
            vertices.counters += counts.0;
            vertices.profile = counts.1;
            contraction.expand(&mut Preflow::new(layout, vertices), flows, &side)?
        });
        self.stats.contractions += usize::from(is_solved);
        if is_solved { Ok(Outcome::Ran(ControlFlow::Continue(()))) } else { refused }
    }
}
