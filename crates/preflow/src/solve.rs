//! One solve, from the arrays to the cut, and later to the flows. Nothing here is generic over the
//! user's capacity type, so the engines are compiled in this crate and not in the user's.

use std::ops::ControlFlow;
use std::time::Instant;

use parking_lot::Mutex;
use preflow_core::bits::BitSet;
use preflow_core::capacity::{OwnedCells, Values};
use preflow_core::graph::Given;
use preflow_core::residual::{FlowList, Job, LayoutKind, Plan};
use preflow_core::scale::{Attempt, Scaled, Verdict};
use preflow_core::{Heuristics, Layout, Monitor, Pool, Preflow, Residual, Solo, Team, Terminals};
use preflow_parallel::Threads;

use crate::auto::Occasion;
use crate::engine::{ReturnExcess, Runner};
use crate::trace::{Moment, Tracing};
use crate::warm::{Checkpoints, Saver};
use crate::watch::Watch;
use crate::{Amount, Engine, Error, Solver, Stats};

/// The end of a solve.
pub(crate) struct Solved {
    pub value: Amount,
    pub error: Amount,
    pub found: Found,
    pub terminals: Terminals,
    /// Kept until the flows are recovered from them.
    pub state: Mutex<Option<(Scaled, Residual)>>,
    /// `None` if the solve ran on the calling thread.
    threads: Option<Threads>,
    pool: Pool,
}

/// What the engines found, in their own units.
pub(crate) struct Found {
    pub units: i128,
    /// Whether they stopped at the goal. Then `source_side` is no cut, but all but the sinks.
    pub at_goal: bool,
    pub source_side: BitSet,
    /// The vertices that the cut goes through, ascending. They are on neither side.
    pub cut_vertices: Vec<usize>,
    pub stats: Stats,
}

/// What is asked of a solve.
pub(crate) struct Task<'t> {
    pub given: Given<'t>,
    pub terminals: Terminals,
    /// When the caller began to prepare it.
    pub start: Instant,
    pub goal: Option<Amount>,
    pub hint: Option<Values<'t>>,
    pub checkpoints: Option<Checkpoints<'t>>,
    pub editable: bool,
}

impl<'t> Task<'t> {
    pub fn new(given: Given<'t>, terminals: Terminals, start: Instant) -> Self {
        Self { given, terminals, start, goal: None, hint: None, checkpoints: None, editable: false }
    }
}

/// The threads for a network of this `size` in vertices and cells, or `None` if the calling thread is enough.
pub(crate) fn threads_for(solver: &Solver, size: usize) -> Option<Threads> {
    (!solver.engine.is_sequential() && solver.threads.are_worth(size)).then(|| solver.threads.clone())
}

/// Runs `body` with a team of those `threads`.
pub(crate) fn on_team<T>(
    threads: Option<&Threads>,
    body: impl FnOnce(&dyn Team) -> Result<T, Error>,
) -> Result<T, Error> {
    match threads {
        Some(threads) => threads.with_team(body)?,
        None => body(&Solo),
    }
}

pub(crate) fn solve(solver: &Solver, task: Task<'_>) -> Result<Solved, Error> {
    let Task { given, terminals, start, goal, hint, mut checkpoints, editable } = task;
    let is_resumed = hint.is_some() && checkpoints.is_some();
    let threads = threads_for(solver, given.vertices + given.cell_count());
    let pool = solver.pool.clone();
    pool.begin();
    let run = |team: &dyn Team| {
        let plan = Plan { layout: solver.engine.layout(), editable, ..Plan::new(&terminals, team, &pool) };
        let mut attempt = Attempt::first(goal);
        loop {
            let scaled = Scaled::new(given, attempt, plan)?;
            let (graph, unit) = (scaled.graph(given), scaled.unit());
            let hint = hint.map(|hint| scaled.hint(given, hint, plan)).transpose()?;
            let mut residual = Plan { hint: hint.as_ref().map(OwnedCells::view), ..plan }.build(graph)?;
            drop(hint);
            let (fold, dense) = (residual.fold(), residual.layout() == LayoutKind::Dense);
            let stats = Stats {
                engine: solver.engine,
                threads: team.size(),
                dense,
                warm: residual.is_warm(),
                build_time: start.elapsed(),
                ..Stats::default()
            };
            let mut watch = Watch::new(&solver.limits, start, fold, unit, goal);
            watch.is_resumed = is_resumed;
            watch.saver = checkpoints
                .as_mut()
                .map(|Checkpoints { every, save }| Saver::new(*every, &mut **save, given, &scaled, plan));
            watch.tracing = solver.limits.tracer.as_deref().map(|tracer| Tracing {
                tracer,
                given,
                graph,
                fold,
                unit,
                terminals: &terminals,
                pool: &pool,
            });
            let mut found = residual.run(graph, FindCut { solver, plan, watch, stats })?;
            let verdict = match found.at_goal {
                true => Verdict::Final { value: unit.amount(found.units), error: Amount::default() },
                false => scaled.judge(given, found.units, &found.source_side, team)?,
            };
            found.stats.solve_time = start.elapsed() - found.stats.build_time;
            match verdict {
                Verdict::Final { value, error } => return Ok((value, error, found, (scaled, residual))),
                Verdict::Again(finer) => attempt = finer,
            }
        }
    };
    let (value, error, found, state) = on_team(threads.as_ref(), run)?;
    Ok(Solved { value, error, found, terminals, state: Mutex::new(Some(state)), threads, pool })
}

/// Runs the engine, and finds the sides.
pub(crate) struct FindCut<'a> {
    pub solver: &'a Solver,
    pub plan: Plan<'a>,
    pub watch: Watch<'a>,
    pub stats: Stats,
}

impl Job for FindCut<'_> {
    type Output = Result<Found, Error>;

    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) -> Self::Output {
        let Self { solver, plan: Plan { terminals, team, pool, .. }, mut watch, mut stats } = self;
        let hook = watch.tracing.map(|tracing| {
            move |moment, preflow: &Preflow<'_, L>| tracing.tracer.see(moment, &(&tracing, preflow))
        });
        let preflow = &mut preflow.traced(hook.as_ref().map(|hook| hook as _));
        preflow.trace(Moment::Start);
        let cold = if watch.is_resumed { Occasion::Resumed } else { Occasion::Cold };
        let occasion = if stats.warm { Occasion::Warm } else { cold };
        let searchers = drain(solver, preflow, occasion, team, &mut watch, &mut stats)?;
        preflow.trace(Moment::End);
        let (drained, (units, at_goal)) = (Instant::now(), watch.delivered(preflow));
        let source_side = match at_goal {
            true => preflow.all_but_sinks(terminals, pool)?,
            false => preflow.source_side(solver.cut, terminals, searchers, pool)?,
        };
        stats.cut_time = drained.elapsed();
        if solver.shares_searches() {
            preflow.profile.add_times(&preflow.search_profile().clone());
        }
        stats.count(preflow);
        Ok(Found { units, at_goal, source_side, cut_vertices: Vec::new(), stats })
    }
}

/// Runs the solver's engine until no vertex is active or `watch` stops it. Returns who runs the searches.
pub(crate) fn drain<'t, L: Layout>(
    solver: &Solver,
    preflow: &mut Preflow<'_, L>,
    occasion: Occasion,
    team: &'t dyn Team,
    watch: &mut Watch<'_>,
    stats: &mut Stats,
) -> Result<&'t dyn Team, Error> {
    let searchers = if solver.shares_searches() { team } else { &Solo };
    let mut runner = Runner::new(team, Heuristics::new(searchers), occasion);
    (runner.heuristics.gaps, runner.heuristics.global_relabels) = (solver.gaps, solver.global_relabels);
    match (watch.check(preflow, 0), solver.engine) {
        (ControlFlow::Break(()), _) => {}
        (_, Engine::Gpu) => stats.device = Some(runner.offload(solver.device.as_deref(), preflow, watch)?),
        (_, engine) => _ = runner.run(engine, preflow, watch),
    }
    (stats.stages, stats.global_relabel_time) = (runner.stages, runner.heuristics.searching);
    (stats.short_of_memory, stats.contractions) = (runner.short_of_memory, runner.contractions);
    watch.verdict.take().map_or(Ok(searchers), Err)
}

impl Solved {
    /// An answer whose flows are known already.
    pub fn finished([value, error]: [Amount; 2], found: Found, terminals: Terminals) -> Self {
        Self { value, error, found, terminals, state: Mutex::new(None), threads: None, pool: Pool::default() }
    }

    /// Runs `body` with the threads of the solve, or alone if they can no longer be had.
    pub fn with_team<T>(&self, body: impl Fn(&dyn Team) -> T) -> T {
        self.threads.as_ref().and_then(|threads| threads.with_team(&body).ok()).unwrap_or_else(|| body(&Solo))
    }

    /// Only the first call does anything. Says whether memory was short.
    pub fn recover_flows(&self, given: Given<'_>, team: &dyn Team, flows: &mut dyn FlowList) -> bool {
        let mut was_short = false;
        if let Some((scaled, residual)) = self.state.lock().take() {
            let (plan, side) = (Plan::new(&self.terminals, team, &self.pool), &self.found.source_side);
            let recover = |flows: &mut dyn FlowList| {
                residual.into_flows(
                    scaled.graph(given),
                    side,
                    plan,
                    ReturnExcess(team, &mut was_short),
                    flows,
                )
            };
            scaled.flows(given, (!self.found.at_goal).then_some(side), recover, flows);
        }
        was_short
    }
}
