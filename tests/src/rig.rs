//! Runs engines below the `Solver`, where a test can pick the layout and watch every step.

use std::cell::Cell;
use std::ops::ControlFlow;

use preflow::{Capacity, Cut, Engine, Network, Solver};
use preflow_core::bits::BitSet;
use preflow_core::dense::Kernel;
use preflow_core::fold::Fold;
use preflow_core::monitor::Unwatched;
use preflow_core::network::graph;
use preflow_core::residual::{Job, LayoutKind, Plan};
use preflow_core::snapshot::Snapshot;
use preflow_core::team::Work;
use preflow_core::{Counters, Heuristics, Layout, Monitor, Pool, Preflow, Team, Terminals};
use preflow_parallel::Threads;

/// A solver whose two threads share even the smallest network, which any other would leave to one.
pub fn sharing() -> Solver {
    Solver::new().machine(Threads::new(2).with_grain(1), Pool::default())
}

/// One way to solve.
#[derive(Clone)]
pub struct Rig {
    /// The engines, which take turns.
    pub engines: Vec<Engine>,
    /// How many steps a turn lasts at first. It doubles with each turn.
    pub turn: usize,
    /// The layout.
    pub layout: LayoutKind,
    /// The instruction set.
    pub kernel: Kernel,
    /// The threads.
    pub threads: Threads,
    /// The cut.
    pub cut: Cut,
    /// Whether gaps are on.
    pub gaps: bool,
    /// Whether global relabels are on.
    pub global_relabels: bool,
}

/// All that a solve gave.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The value.
    pub value: i128,
    /// The source side.
    pub source_side: Vec<usize>,
    /// The flows.
    pub flows: Vec<i128>,
    /// The counters.
    pub counters: Counters,
    /// The state before each step.
    pub states: Vec<Snapshot>,
}

impl Rig {
    /// One engine with its heuristics, on threads that share every single vertex.
    pub fn new(engine: Engine, layout: LayoutKind, threads: usize) -> Self {
        let (threads, kernel) = (Threads::new(threads).with_grain(1), Kernel::default());
        Self {
            engines: vec![engine],
            turn: usize::MAX,
            layout,
            kernel,
            threads,
            cut: Cut::Smallest,
            gaps: true,
            global_relabels: true,
        }
    }

    /// Solves, and asserts the invariants and the bounds at every step. Also returns the number of
    /// phases that the engine gave to its threads.
    pub fn solve<C: Capacity<Wide = i128>>(
        &self,
        network: &Network<'_, C>,
        source: usize,
        sink: usize,
    ) -> (Outcome, usize) {
        let (graph, pool) = (graph(network).unwrap(), Pool::default());
        let terminals = Terminals::new(&[source], &[sink], graph.vertices).unwrap();
        let solve = |team: &dyn Team| {
            let plan =
                Plan { layout: Some(self.layout), kernel: self.kernel, ..Plan::new(&terminals, team, &pool) };
            let mut residual = plan.build(graph).unwrap();
            let (fold, counted) = (residual.fold(), Counted(team, Cell::new(0)));
            let (audit, counters, side) =
                residual.run(graph, FindCut { rig: self, plan, sweepers: &counted, fold });
            let mut flows = Vec::<C>::new();
            residual.into_flows(graph, &side, plan, ReturnExcess { rig: self, team }, &mut flows);

            let (value, _) = audit.bounds[audit.bounds.len() - 1];
            assert!(audit.bounds.iter().all(|&(lower, upper)| lower <= value && value <= upper));
            let (source_side, flows) =
                (side.iter().map(|v| v as usize).collect(), flows.iter().map(|flow| flow.wide()).collect());
            (Outcome { value, source_side, flows, counters, states: audit.states }, counted.1.into_inner())
        };
        self.threads.with_team(solve).unwrap()
    }

    fn drain<L: Layout>(
        &self,
        preflow: &mut Preflow<'_, L>,
        team: &dyn Team,
        sweepers: &dyn Team,
        monitor: &mut dyn Monitor<L>,
    ) {
        let mut heuristics = Heuristics::new(team);
        (heuristics.gaps, heuristics.global_relabels) = (self.gaps, self.global_relabels);
        heuristics.smallest_region = 2;
        for engine in self.engines.iter().cycle() {
            let outcome = match engine {
                Engine::Parallel => {
                    preflow_parallel::coordinator(preflow, sweepers, &mut heuristics, monitor)
                }
                Engine::HighestLabel => preflow_sequential::highest_label(preflow, &mut heuristics, monitor),
                Engine::Fifo => preflow_sequential::fifo(preflow, &mut heuristics, monitor),
                Engine::Dinic => preflow_sequential::dinic(preflow, &mut heuristics, monitor),
                Engine::Pseudoflow => {
                    preflow_sequential::pseudoflow(preflow, &mut heuristics, monitor).unwrap()
                }
                Engine::Ibfs => preflow_parallel::ibfs(preflow, sweepers, &mut heuristics, monitor).unwrap(),
                Engine::Async => preflow_parallel::asynchronous(preflow, sweepers, &mut heuristics, monitor),
                other => panic!("{other} has no crate of its own"),
            };
            if outcome.is_continue() {
                return assert_eq!(preflow.vertices.active(), []);
            }
        }
    }
}

struct FindCut<'a> {
    rig: &'a Rig,
    plan: Plan<'a>,
    sweepers: &'a dyn Team,
    fold: Fold,
}

impl Job for FindCut<'_> {
    type Output = (Audit, Counters, BitSet);

    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) -> Self::Output {
        let Plan { terminals, team, pool, .. } = self.plan;
        let mut audit =
            Audit { fold: self.fold, states: Vec::new(), bounds: Vec::new(), turn: self.rig.turn, steps: 0 };
        audit.record(preflow);
        self.rig.drain(preflow, team, self.sweepers, &mut audit);
        audit.record(preflow);
        (audit, preflow.counters, preflow.source_side(self.rig.cut, terminals, team, pool).unwrap())
    }
}

struct ReturnExcess<'a> {
    rig: &'a Rig,
    team: &'a dyn Team,
}

impl Job for ReturnExcess<'_> {
    type Output = ();

    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) {
        self.rig.drain(preflow, self.team, self.team, &mut Unwatched);
    }
}

struct Audit {
    fold: Fold,
    states: Vec<Snapshot>,
    bounds: Vec<(i128, i128)>,
    turn: usize,
    steps: usize,
}

impl Audit {
    fn record<L: Layout>(&mut self, preflow: &Preflow<'_, L>) {
        let state = preflow.snapshot();
        state.assert_follows(self.states.last().unwrap_or(&state));
        self.states.push(state);
        self.bounds.push(self.fold.bounds(preflow.vertices));
    }
}

impl<L: Layout> Monitor<L> for Audit {
    fn check(&mut self, preflow: &Preflow<'_, L>, _: usize) -> ControlFlow<()> {
        self.record(preflow);
        self.steps += 1;
        if self.steps <= self.turn {
            return ControlFlow::Continue(());
        }
        (self.steps, self.turn) = (0, 2 * self.turn);
        ControlFlow::Break(())
    }

    /// Every step of a tiny network, and fewer as the solve goes on.
    fn interval(&self) -> u64 {
        (self.states.len() as u64 / 4).pow(2)
    }
}

/// Counts the phases of a team.
struct Counted<'a>(&'a dyn Team, Cell<usize>);

impl Team for Counted<'_> {
    fn size(&self) -> usize {
        self.0.size()
    }

    fn share(&self, tasks: usize, work: &Work<'_>) {
        self.1.set(self.1.get() + 1);
        self.0.share(tasks, work);
    }

    fn grain(&self) -> usize {
        self.0.grain()
    }
}
