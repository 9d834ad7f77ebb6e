//! Runs the engines that the strategy chooses, one after another, on one residual network.

mod contraction;
mod engines;
mod recovery;

pub(crate) use recovery::return_excess;

use std::mem::take;
use std::ops::ControlFlow;

use preflow_base::{BitSet, Machine, Solo};
use preflow_core::build::{Form, Listed, Residual};
use preflow_core::layout::LayoutKind;
use preflow_core::{Heuristics, Moment, Preflow, Sample, fix_vertices, with_preflow, with_sparse};
use preflow_model::{Cut, Error};
use preflow_parallel::offload::Device;

use super::report::{Legend, Reportable, Watcher};
use crate::settings::Settings;
use crate::strategy::{Facts, Move, Pace, Reason, Start, Why, choose};
use crate::trace::Tracer;
use crate::{Engine, Stats};

/// What the engines of one solve share.
pub(crate) struct Runner<'r> {
    machine: Machine<'r>,
    heuristics: Heuristics<'r>,
    shares_searches: bool,
    listed: Option<Listed<'r>>,
    device: Option<&'r dyn Device>,
    pub tracer: Option<(&'r dyn Tracer, &'r Legend<'r>)>,
    /// With the engine that was asked for, and those that have run.
    stats: Stats,
}

/// How a move has ended.
enum Outcome {
    /// No vertex is active, or else the watcher has stopped it.
    Ran(ControlFlow<()>),
    /// It has gone so badly that another should take over.
    HandedOver(Why),
    /// It was impossible, and has changed nothing.
    Refused(Why),
}

impl<'r> Runner<'r> {
    /// With [`Engine::Auto`].
    fn auto(machine: Machine<'r>, heuristics: Heuristics<'r>, listed: Option<Listed<'r>>) -> Self {
        Self {
            machine,
            heuristics,
            shares_searches: true,
            listed,
            device: None,
            tracer: None,
            stats: Stats::default(),
        }
    }

    pub fn new(settings: &'r Settings, machine: Machine<'r>, listed: Option<Listed<'r>>) -> Self {
        let Settings { engine, shared_relabel, .. } = *settings;
        let shares_searches = shared_relabel || !(engine == Engine::Parallel || engine.is_sequential());
        let mut heuristics = Heuristics::new(if shares_searches { machine.team } else { &Solo });
        (heuristics.gaps, heuristics.global_relabels) = (settings.gaps, settings.global_relabels);
        let stats = Stats { engine, ..Stats::default() };
        Self {
            device: settings.device.as_deref(),
            shares_searches,
            stats,
            ..Self::auto(machine, heuristics, listed)
        }
    }

    /// Runs engines until no vertex is active, or `watcher` stops them.
    pub fn drain(
        &mut self,
        residual: &mut Residual,
        start: Start,
        watcher: &mut dyn Watcher,
    ) -> Result<ControlFlow<()>, Error> {
        let (layout, vertices) = (residual.layout(), residual.vertices().count());
        let mut facts =
            Facts { asked: self.stats.engine, layout, vertices, start, sample: Sample::default() };
        let search = with_preflow!(&mut residual.form, self.listed, preflow => {
            if watcher.check(Reportable::report(preflow, 0)).is_break() {
                return Ok(ControlFlow::Break(()));
            }
            facts.sample = if facts.wants_sample() { Sample::of(preflow) } else { facts.sample };
            preflow.global_relabel_cost()
        });
        if facts.mends_hint() && self.is_solved(residual) {
            return Ok(ControlFlow::Continue(()));
        }
        let (mut setback, mut refused) = (None, Vec::new());
        loop {
            let next = choose(&facts, setback, &refused);
            let outcome = match next {
                Move::Contract => self.contract(residual, watcher),
                Move::Run(engine, why) => {
                    let pace = Pace::new(facts, (engine, why), search, residual.vertices().counters);
                    let fixed = if facts.fixes_vertices(why) { self.fix_vertices(residual) } else { Ok(()) };
                    let pace = (facts.asked == Engine::Auto).then_some(pace);
                    let outcome = fixed.and_then(|()| self.run(engine, residual, watcher, pace));
                    if let Ok(Outcome::Ran(_) | Outcome::HandedOver(_)) = outcome {
                        self.stats.stages.push(engine);
                        self.stats.reasons.push(Reason { why, is_contracted: false });
                    }
                    outcome
                }
            };
            match outcome {
                Ok(Outcome::Ran(flow)) => return Ok(flow),
                Ok(Outcome::HandedOver(why)) => {
                    (setback, refused) = (Some(why), Vec::new());
                    // Pseudoflow may start from flat heights, and put its first global relabel off. Others need it.
                    if residual.vertices().counters.global_relabels == 0 {
                        self.heuristics.hasten();
                    }
                }
                Ok(Outcome::Refused(why)) => refused.push((next, why)),
                // A stand-in saves only the host's memory, so it cannot help when the GPU was asked for.
                Err(Error::OutOfMemory { .. }) if facts.asked != Engine::Gpu => {
                    self.stats.short_of_memory = true;
                    refused.push((next, Why::ShortOfMemory));
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// Makes the next engine begin with a global relabel.
    pub fn forget_heights(&mut self) {
        self.heuristics.hasten();
    }

    /// Runs a global relabel if one is due, and says whether no vertex is active.
    fn is_solved(&mut self, residual: &mut Residual) -> bool {
        with_preflow!(&mut residual.form, self.listed, preflow => self.heuristics.start(preflow).is_empty())
    }

    /// It does nothing without global relabels, or under a tracer, which could not follow it.
    fn fix_vertices(&mut self, residual: &mut Residual) -> Result<(), Error> {
        match &mut residual.form {
            Form::Sparse(sparse) if self.heuristics.global_relabels && self.tracer.is_none() => {
                with_sparse!(sparse, (layout, vertices) => fix_vertices(&mut Preflow::new(layout, vertices), &mut self.heuristics))
            }
            _ => Ok(()),
        }
    }

    /// Shows the tracer a `moment` at which no engine runs.
    pub fn trace(&self, residual: &mut Residual, moment: Moment) {
        if let Some((tracer, legend)) = self.tracer {
            with_preflow!(&mut residual.form, self.listed, preflow => {
                tracer.see(moment, &(legend, Reportable::report(preflow, 0)))
            });
        }
    }

    /// See [`Residual::source_side`].
    pub fn source_side(&self, residual: &mut Residual, cut: Option<Cut>) -> Result<BitSet, Error> {
        residual.source_side(self.listed, cut, self.heuristics.team)
    }

    /// What has been done. The counters of `residual` start again from zero.
    pub fn finish(self, residual: &mut Residual) -> Stats {
        let (dense, vertices) = (residual.layout() == LayoutKind::Dense, residual.vertices_mut());
        let (mut profile, searches) = (take(&mut vertices.profile), take(&mut vertices.search_profile));
        if self.shares_searches {
            profile.add_times(&searches);
        }
        let (threads, global_relabel_time) = (self.machine.team.size(), self.heuristics.searching);
        Stats { dense, threads, global_relabel_time, ..self.stats }
            .with_counts(take(&mut vertices.counters), profile)
    }
}
