//! Runs engines below the `Solver`, where a test can pick the layout and watch every step.

use std::cell::Cell;
use std::ops::ControlFlow;

use preflow::{Amount, Capacity, Cut, Engine, Network, Solver};
use preflow_base::team::Work;
use preflow_base::{Kernel, Machine, Pool, Team};
use preflow_core::build::{Arcs, Form, Input, Listed, Residual, laid_out};
use preflow_core::layout::{BuildOptions, LayoutKind, Push, Search, Walk};
use preflow_core::state::{Counters, Fold};
use preflow_core::{Heuristics, Monitor, Preflow, Snapshot, with_dense, with_preflow, with_sparse};
use preflow_model::Terminals;
use preflow_model::network::given;
use preflow_model::scale::Attempt;
use preflow_parallel::{Sweeper, Threads, asynchronous, coordinator, ibfs};
use preflow_sequential::{Discharge, PartialAugment, dinic, fifo, highest_label, pseudoflow};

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
    /// The flows, or the bits of those that are floats.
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
    pub fn solve<C: Capacity>(
        &self,
        network: &Network<'_, C>,
        source: usize,
        sink: usize,
    ) -> (Outcome, usize) {
        let terminals = Terminals::new(&[source], &[sink], network.vertex_count()).unwrap();
        let options = BuildOptions { layout: Some(self.layout), ..BuildOptions::new(&terminals) };
        let (pool, gathered) = (Pool::default(), self.threads.gather().unwrap());
        let machine @ Machine { team, .. } =
            Machine { team: gathered.team(), pool: &pool, kernel: self.kernel };
        let network = laid_out(network, options, machine).unwrap();
        let input = Arcs { given: given(&network), hint: None, options };
        let (mut residual, scaled) = input.build(Attempt::first(None), machine).unwrap();
        let listed = Listed { given: input.given, scaled: &scaled };
        let counted = Counted { team, phases: Cell::new(0), grains: Cell::new(0) };

        let mut audit = Audit::new(Some(residual.fold), self.turn);
        with_preflow!(&mut residual.form, Some(listed), preflow => audit.record(preflow));
        self.drain(&mut residual, listed, [team, &counted], &mut audit);
        with_preflow!(&mut residual.form, Some(listed), preflow => audit.record(preflow));
        let side = residual.source_side(Some(listed), Some(self.cut), team).unwrap();
        let (counters, (value, _)) = (residual.vertices().counters, audit.bounds[audit.bounds.len() - 1]);
        assert!(audit.bounds.iter().all(|&(lower, upper)| lower <= value && value <= upper));

        // The sink side's deficits are dead while excess returns, which the invariants do not allow for.
        let (mut flows, mut later) = (Vec::<C>::new(), Audit::new(None, usize::MAX));
        residual.return_excess(listed, &side, |residual| self.drain(residual, listed, [team; 2], &mut later));
        residual.write_flows(listed, true, machine, &mut flows);
        let (source_side, flows) =
            (side.iter().map(|v| v as usize).collect(), flows.into_iter().map(bits).collect());
        (Outcome { value, source_side, flows, counters, states: audit.states }, counted.phases.into_inner())
    }

    /// The first team searches, and the second does all else.
    fn drain(
        &self,
        residual: &mut Residual,
        listed: Listed<'_>,
        [searchers, team]: [&dyn Team; 2],
        audit: &mut Audit,
    ) {
        let heuristics = &mut Heuristics::new(searchers);
        (heuristics.gaps, heuristics.global_relabels) = (self.gaps, self.global_relabels);
        heuristics.smallest_region = 2;
        for engine in self.engines.iter().cycle() {
            let outcome = match (engine, &mut residual.form) {
                (Engine::Ibfs | Engine::Async | Engine::HighestLabel, Form::Sparse(sparse)) => {
                    with_sparse!(sparse, (layout, vertices) => {
                        let preflow = &mut Preflow::new(layout, vertices);
                        match engine {
                            Engine::Ibfs => ibfs(preflow, team, heuristics, audit).unwrap(),
                            Engine::Async => asynchronous(preflow, team, heuristics, audit),
                            _ => highest_label(PartialAugment, preflow, heuristics, audit),
                        }
                    })
                }
                (_, Form::Sparse(sparse)) => with_sparse!(sparse, (layout, vertices) => {
                    run(*engine, &mut Preflow::new(layout, vertices), team, heuristics, audit)
                }),
                (_, Form::Dense(dense, summed)) => {
                    with_dense!(dense, summed, Some(listed), (layout, vertices) => {
                        run(*engine, &mut Preflow::new(layout, vertices), team, heuristics, audit)
                    })
                }
                (_, Form::Lattice(_)) => panic!("a list has no such layout"),
            };
            if outcome.is_continue() {
                let vertices = residual.vertices();
                return assert_eq!(vertices.imbalance().1, 0, "a vertex is still active");
            }
        }
    }
}

fn bits<C: Capacity>(flow: C) -> i128 {
    let flow: Amount = flow.wide().into();
    flow.to_i128().unwrap_or(flow.to_f64().to_bits().into())
}

/// Runs an engine that any layout allows. Sweeps stand in for the others.
fn run<L: Push + Search + Walk>(
    engine: Engine,
    preflow: &mut Preflow<'_, L>,
    team: &dyn Team,
    heuristics: &mut Heuristics<'_>,
    audit: &mut Audit,
) -> ControlFlow<()> {
    match engine {
        Engine::HighestLabel => highest_label(Discharge, preflow, heuristics, audit),
        Engine::Fifo => fifo(preflow, heuristics, audit),
        Engine::Dinic => dinic(preflow, heuristics, audit),
        Engine::Pseudoflow => pseudoflow(preflow, heuristics, audit).unwrap(),
        Engine::Parallel | Engine::Ibfs | Engine::Async => {
            coordinator(&mut Sweeper::new(team, heuristics.start(preflow)), preflow, heuristics, audit)
        }
        _ => panic!("the rig has no arm for {engine}"),
    }
}

struct Audit {
    /// Without one, nothing is recorded.
    fold: Option<Fold>,
    states: Vec<Snapshot>,
    bounds: Vec<(i128, i128)>,
    turn: usize,
    steps: usize,
}

impl Audit {
    fn new(fold: Option<Fold>, turn: usize) -> Self {
        Self { fold, states: Vec::new(), bounds: Vec::new(), turn, steps: 0 }
    }

    fn record<L: Walk>(&mut self, preflow: &Preflow<'_, L>) {
        let Some(fold) = self.fold else { return };
        let state = Snapshot::of(preflow);
        state.assert_follows(self.states.last().unwrap_or(&state));
        self.states.push(state);
        self.bounds.push(fold.bounds(preflow.vertices));
    }
}

impl<L: Walk> Monitor<L> for Audit {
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

/// Counts the phases of a team. Its grain changes as it goes, like that of a crew whose cores are moved.
struct Counted<'a> {
    team: &'a dyn Team,
    phases: Cell<usize>,
    grains: Cell<usize>,
}

impl Team for Counted<'_> {
    fn size(&self) -> usize {
        self.team.size()
    }

    fn share(&self, tasks: usize, work: &Work<'_>) {
        self.phases.set(self.phases.get() + 1);
        self.team.share(tasks, work);
    }

    fn grain(&self) -> usize {
        self.team.grain()
    }

    fn scattered_grain(&self) -> usize {
        self.grains.set(self.grains.get() + 1);
        self.team.scattered_grain() * if self.grains.get().is_multiple_of(5) { 4 } else { 1 }
    }
}
