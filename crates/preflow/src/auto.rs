//! [`Engine::Auto`]: a first engine by the look of the network, and others if that one goes badly.
//!
//! ```text
//! tiles ───── slow ────────────────────────────────┐
//! sweeps ──── narrow ──────────────────────────────┤
//! ibfs ────── slow ──── pseudoflow ── deep trees ──┴── highest-label ── over budget ── dinic
//! ```
//!
//! Pseudoflow hands a grid to `tiles` instead if it has needed many global relabels.
//! A warm start tries `ibfs` first, or `dinic` on a dense network. A grid always starts with `tiles`.
//! If most links are too wide to be cut, all this happens on a contracted network.
//!
//! Every decision reads the state and the counters, which are the same on any number of threads.

use std::mem::take;
use std::ops::ControlFlow;

use preflow_core::census::Census;
use preflow_core::{Counters, Layout, Monitor, Preflow};

use crate::Engine;
use crate::engine::Runner;
use crate::quotient::by_quotient;

/// Below this many vertices, choosing costs more than it can save.
const SMALL: usize = 256;
/// A sweep is narrow if fewer than one live vertex in this many is active.
const NARROW: usize = 16;
/// This many narrow sweeps in a row end the sweeping.
const PATIENCE: u32 = 8;
/// An engine that suits the network needs fewer global relabels than this.
const MANY_SEARCHES: u64 = 16;
/// A network is thin if the mean level has fewer vertices than this.
const THIN: usize = 32;
/// Incremental search is slow once it has cost this many searches of the whole network.
const SLOW_SEARCH: u64 = 24;
/// And so are tiles, in which flow crawls along a winding path.
const SLOW_TILES: u64 = 64;

/// A hint has proved poor after this many such searches or, on a dense network, pushes for each vertex.
const POOR_HINT_SEARCHES: u64 = 8;
const POOR_HINT_PUSHES: u64 = 16;

/// What is known of a preflow without a look at it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// Nothing.
    Cold,
    /// An earlier solve was stopped before it had a flow to save, as on a quotient. This one must do better.
    Resumed,
    /// Most of the flow is there already.
    Warm,
    /// The deficits are bottomless, and lie on the boundary of a region. Plain pushing suits that best.
    Boundary,
}

pub(crate) fn auto<L: Layout>(
    runner: &mut Runner<'_>,
    preflow: &mut Preflow<'_, L>,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<()> {
    // A tracer could not look into the quotient.
    let may_contract =
        runner.occasion == Occasion::Cold && preflow.vertices.count() >= SMALL && !preflow.is_traced();
    if may_contract && by_quotient(runner, preflow, monitor)? {
        return ControlFlow::Continue(());
    }
    let search = preflow.global_relabel_cost();
    // Hard families take about √n searches' worth of work. Far beyond that, the input is an attack on
    // push-relabel, and Dinic's algorithm has other weak spots.
    let budget = search.saturating_mul(1024 + 4 * preflow.vertices.count().isqrt() as u64);
    let ((mut engine, mut may_be_grid), mut cold) = (first_engine(preflow, runner.occasion), None);
    let mut is_mending = runner.occasion == Occasion::Warm && engine != Engine::Tiles;
    if is_mending {
        // A good hint leaves excess that is nearly all stuck, and one search shows that.
        if runner.heuristics.start(preflow).is_empty() {
            return ControlFlow::Continue(());
        }
        // Pushing would send all of it after the few deficits in reach. Whole paths move only what fits.
        let by_paths = if L::VECTORISED { Engine::Dinic } else { Engine::Ibfs };
        cold = Some(std::mem::replace(&mut engine, by_paths)).filter(|&cold| cold != by_paths);
    }
    loop {
        let embedding =
            (!take(&mut is_mending) && take(&mut may_be_grid)).then(|| runner.embed(preflow)).flatten();
        engine = if embedding.is_some() { Engine::Tiles } else { engine };
        let (start, cold) = (preflow.counters, cold.take());
        let mut stage = Stage {
            monitor,
            engine,
            cold,
            start,
            last: start,
            search,
            budget,
            narrow: 0,
            debt: 0,
            successor: None,
        };
        let outcome = match embedding {
            Some(embedding) => runner.run_embedded(embedding, preflow, &mut stage),
            None => runner.run(engine, preflow, &mut stage),
        };
        let Some(successor) = stage.successor else { return outcome };
        // A flat start has put the first global relabel off.
        if preflow.counters.global_relabels == 0 {
            runner.heuristics.hasten();
        }
        // Where heights keep going stale, as on a wide mesh, tiles have the cheaper searches.
        may_be_grid |= engine == Engine::Pseudoflow && preflow.counters.global_relabels > MANY_SEARCHES;
        engine = successor;
    }
}

/// Also says whether tiles would do better, if the arcs turn out to be a grid's.
fn first_engine<L: Layout>(preflow: &mut Preflow<'_, L>, occasion: Occasion) -> (Engine, bool) {
    if preflow.layout.lattice().is_some() {
        return (Engine::Tiles, false);
    }
    if preflow.vertices.count() < SMALL {
        return (Engine::HighestLabel, false);
    }
    if occasion == Occasion::Boundary {
        return (Engine::Parallel, false);
    }
    let Census { unbalanced, two_way, near, stiffness } = preflow.census();
    let engine = if L::VECTORISED {
        // Sweeps lose where each excess fills a few one-way arcs, and has to be handed on and on.
        if stiffness < 0.25 || two_way >= 0.5 { Engine::Parallel } else { Engine::Pseudoflow }
    } else if near < 0.5 && unbalanced >= 1.0 / NARROW as f32 {
        // Every step misses the cache, and only a wide sweep can wait for many misses at once.
        Engine::Parallel
    } else if unbalanced >= 0.5 && two_way >= 0.5 && stiffness < 8.0 {
        // A grid in which flow stays local, so that regions can settle most of it.
        Engine::Ibfs
    } else {
        Engine::Pseudoflow
    };
    (engine, unbalanced >= 0.5 && two_way >= 0.5)
}

/// Watches one engine, and stops it if another should take over.
struct Stage<'m, L> {
    monitor: &'m mut dyn Monitor<L>,
    engine: Engine,
    /// While a hint is being put right: the engine that takes over if it proves poor.
    cold: Option<Engine>,
    /// The counters at the start of the stage, and at the last check.
    start: Counters,
    last: Counters,
    /// The work of one search of the whole network.
    search: u64,
    budget: u64,
    /// The narrow sweeps in a row.
    narrow: u32,
    /// The recent pushes that relabels do not account for.
    debt: u64,
    successor: Option<Engine>,
}

impl<L: Layout> Stage<'_, L> {
    fn successor(&mut self, preflow: &Preflow<'_, L>, active: usize) -> Option<Engine> {
        let (now, start) = (&preflow.counters, &self.start);
        let (last, searches) =
            (std::mem::replace(&mut self.last, *now), now.global_relabels - start.global_relabels);
        match self.engine {
            Engine::Dinic => self.cold.filter(|_| {
                now.pushes() - start.pushes() > POOR_HINT_PUSHES * preflow.vertices.count() as u64
            }),
            Engine::Ibfs if self.cold.is_some() => {
                self.cold.filter(|_| now.work - start.work > POOR_HINT_SEARCHES * self.search)
            }
            _ if now.work > self.budget => Some(Engine::Dinic),
            Engine::Parallel => {
                self.narrow = if active * NARROW < preflow.vertices.live() { self.narrow + 1 } else { 0 };
                let stalled = L::VECTORISED || searches > MANY_SEARCHES;
                (self.narrow > PATIENCE && stalled).then_some(Engine::HighestLabel)
            }
            Engine::Tiles => {
                (now.work - start.work > SLOW_TILES * self.search).then_some(Engine::HighestLabel)
            }
            Engine::Ibfs => (now.work - start.work > SLOW_SEARCH * self.search).then_some(Engine::Pseudoflow),
            Engine::Pseudoflow => {
                // Each merger pushes all the way to a root, so deep trees show as many pushes to a relabel.
                let (pushes, relabels) = (now.pushes() - last.pushes(), now.relabels - last.relabels);
                self.debt = (self.debt + pushes).saturating_sub(4 * relabels);
                let deep_trees =
                    self.debt > preflow.vertices.count() as u64 * if L::VECTORISED { 4 } else { 1 };
                // It relabels by one step at a time, which is no way to climb a long path.
                let thin = searches > 0 && now.highest as usize * THIN > preflow.vertices.count();
                let next = if L::VECTORISED { Engine::Parallel } else { Engine::HighestLabel };
                (deep_trees || thin || searches > MANY_SEARCHES).then_some(next)
            }
            _ => None,
        }
    }
}

impl<L: Layout> Monitor<L> for Stage<'_, L> {
    fn check(&mut self, preflow: &Preflow<'_, L>, active: usize) -> ControlFlow<()> {
        self.monitor.check(preflow, active)?;
        self.successor = self.successor(preflow, active);
        if self.successor.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn wants_flow(&mut self, work: u64) -> bool {
        self.monitor.wants_flow(work)
    }
}
