//! The choice of algorithm.

use std::fmt::{self, Display};
use std::ops::ControlFlow;

use preflow_core::device::{Device, DeviceStats};
use preflow_core::error::raise;
use preflow_core::grid::Embedding;
use preflow_core::monitor::Unwatched;
use preflow_core::residual::{Job, LayoutKind};
use preflow_core::{Heuristics, Layout, Monitor, Preflow, Team};
use preflow_parallel::offload::offload;

use crate::Error;
use crate::auto::{Occasion, auto};

/// An algorithm. All give the same value and the same cut, but not the same flows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Chooses among the others, and changes course, by what the solve has done so far.
    #[default]
    Auto,
    /// Synchronous sweeps over all active vertices, on several threads.
    Parallel,
    /// Sequential push-relabel, highest vertex first, with partial augmentations.
    HighestLabel,
    /// Sequential push-relabel, first in, first out.
    Fifo,
    /// Dinic's blocking flows, sequential.
    Dinic,
    /// Hochbaum's pseudoflow algorithm, sequential. It suits closures, meshes and layered networks.
    Pseudoflow,
    /// Incremental breadth-first search, on regions that threads solve and merge. It suits grids.
    Ibfs,
    /// Lock-free push-relabel without sweeps. Its flows and counters vary from run to run, and
    /// [`Auto`](Self::Auto) never chooses it.
    Async,
    /// Vectorised sweeps over the tiles of a [`Grid`](crate::Grid), or of a list whose arcs are a grid's. Other
    /// networks get [`Parallel`](Self::Parallel), as a `Grid` does in place of [`Ibfs`](Self::Ibfs) and [`Async`](Self::Async).
    Tiles,
    /// Sweeps on a GPU. Only a solver from the crate `preflow-gpu` has one, and [`Auto`](Self::Auto) never
    /// chooses it.
    Gpu,
}

impl Engine {
    /// Every engine that needs only a CPU.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Parallel,
        Self::HighestLabel,
        Self::Fifo,
        Self::Dinic,
        Self::Pseudoflow,
        Self::Ibfs,
        Self::Async,
        Self::Tiles,
    ];

    /// The name on the command line, such as `highest-label`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Parallel => "parallel",
            Self::HighestLabel => "highest-label",
            Self::Fifo => "fifo",
            Self::Dinic => "dinic",
            Self::Pseudoflow => "pseudoflow",
            Self::Ibfs => "ibfs",
            Self::Async => "async",
            Self::Tiles => "tiles",
            Self::Gpu => "gpu",
        }
    }

    pub(crate) fn is_sequential(self) -> bool {
        matches!(self, Self::HighestLabel | Self::Fifo | Self::Dinic | Self::Pseudoflow)
    }

    /// The layout that it needs, if it does not run on both.
    pub(crate) fn layout(self) -> Option<LayoutKind> {
        matches!(self, Self::Ibfs | Self::Async | Self::Gpu).then_some(LayoutKind::Sparse)
    }
}

impl Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What the engines of one solve share.
pub(crate) struct Runner<'t> {
    pub team: &'t dyn Team,
    pub heuristics: Heuristics<'t>,
    pub occasion: Occasion,
    /// The engines that have run.
    pub stages: Vec<Engine>,
    /// Whether a way to solve was passed over for want of memory.
    pub short_of_memory: bool,
    /// How often the network was contracted.
    pub contractions: usize,
}

impl<'t> Runner<'t> {
    pub fn new(team: &'t dyn Team, heuristics: Heuristics<'t>, occasion: Occasion) -> Self {
        Self { team, heuristics, occasion, stages: Vec::new(), short_of_memory: false, contractions: 0 }
    }

    /// What was made, if there was memory for it.
    pub fn afford<T>(&mut self, made: Result<T, Error>) -> Option<T> {
        self.short_of_memory |= made.is_err();
        made.ok()
    }

    /// Runs `lean` in place of the last engine, if that has found no memory.
    fn or_else<L: Layout>(
        &mut self,
        outcome: Result<ControlFlow<()>, Error>,
        lean: Engine,
        preflow: &mut Preflow<'_, L>,
        monitor: &mut dyn Monitor<L>,
    ) -> ControlFlow<()> {
        self.afford(outcome).unwrap_or_else(|| {
            self.stages.pop();
            self.run(lean, preflow, monitor)
        })
    }

    pub fn run<L: Layout>(
        &mut self,
        engine: Engine,
        preflow: &mut Preflow<'_, L>,
        monitor: &mut dyn Monitor<L>,
    ) -> ControlFlow<()> {
        let engine = match engine {
            Engine::Tiles if preflow.layout.lattice().is_none() => match self.embed(preflow) {
                Some(embedding) => return self.run_embedded(embedding, preflow, monitor),
                None => Engine::Parallel,
            },
            Engine::Ibfs | Engine::Async if preflow.layout.lists().is_none() => Engine::Parallel,
            engine => engine,
        };
        if engine != Engine::Auto {
            self.stages.push(engine);
        }
        let heuristics = &mut self.heuristics;
        match engine {
            Engine::Auto => auto(self, preflow, monitor),
            Engine::Parallel => preflow_parallel::coordinator(preflow, self.team, heuristics, monitor),
            Engine::HighestLabel => preflow_sequential::highest_label(preflow, heuristics, monitor),
            Engine::Fifo => preflow_sequential::fifo(preflow, heuristics, monitor),
            Engine::Dinic => preflow_sequential::dinic(preflow, heuristics, monitor),
            Engine::Pseudoflow => {
                let outcome = preflow_sequential::pseudoflow(preflow, heuristics, monitor);
                self.or_else(outcome, Engine::HighestLabel, preflow, monitor)
            }
            Engine::Ibfs => {
                let outcome = preflow_parallel::ibfs(preflow, self.team, heuristics, monitor);
                self.or_else(outcome, Engine::Parallel, preflow, monitor)
            }
            Engine::Async => preflow_parallel::asynchronous(preflow, self.team, heuristics, monitor),
            Engine::Tiles => preflow_parallel::tiles(preflow, self.team, heuristics, monitor),
            Engine::Gpu => unreachable!("it can fail, so it has an entry of its own"),
        }
    }

    /// The grid in `preflow`'s lists, if there is one. A tracer could not look into it.
    pub fn embed<L: Layout>(&mut self, preflow: &Preflow<'_, L>) -> Option<Embedding> {
        (!preflow.is_traced()).then(|| self.afford(Embedding::new(preflow, self.team))?).flatten()
    }

    pub fn run_embedded<L: Layout>(
        &mut self,
        embedding: Embedding,
        preflow: &mut Preflow<'_, L>,
        monitor: &mut dyn Monitor<L>,
    ) -> ControlFlow<()> {
        self.stages.push(Engine::Tiles);
        preflow_parallel::embedded_tiles(embedding, preflow, self.team, &mut self.heuristics, monitor)
    }

    /// Sweeps on `device`, and finishes the narrow tail here.
    pub fn offload<L: Layout>(
        &mut self,
        device: Option<&dyn Device>,
        preflow: &mut Preflow<'_, L>,
        monitor: &mut dyn Monitor<L>,
    ) -> Result<DeviceStats, Error> {
        let device = device.ok_or(raise::unsupported(
            "the engine gpu needs a solver from the crate preflow-gpu, or a command built with the cargo feature gpu",
        ))?;
        self.stages.push(Engine::Gpu);
        let (outcome, stats) = offload(preflow, device, &mut self.heuristics, monitor)?;
        if outcome.is_continue() && !preflow.vertices.active().is_empty() {
            _ = self.run(Engine::HighestLabel, preflow, monitor);
        }
        Ok(stats)
    }
}

/// The engine that turns a preflow into a flow. It sets the flag if memory was short.
pub(crate) struct ReturnExcess<'t>(pub &'t dyn Team, pub &'t mut bool);

impl Job for ReturnExcess<'_> {
    type Output = ();

    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) {
        let mut runner = Runner::new(self.0, Heuristics::new(self.0), Occasion::Cold);
        _ = runner.run(Engine::Auto, preflow, &mut Unwatched);
        *self.1 |= runner.short_of_memory;
    }
}
