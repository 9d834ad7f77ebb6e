//! What a [`Solver`](crate::Solver) holds.

use std::sync::Arc;
use std::time::{Duration, Instant};

use preflow_base::Pool;
use preflow_model::{Cut, Error};
use preflow_parallel::offload::Device;
use preflow_parallel::{Gathered, Threads};

use crate::trace::Tracer;
use crate::{CancelHandle, Engine, Progress};

/// The options of a solve, and the machine that it may use.
#[derive(Clone)]
pub(crate) struct Settings {
    pub engine: Engine,
    pub cut: Cut,
    pub acyclic: bool,
    pub shared_relabel: bool,
    pub gaps: bool,
    pub global_relabels: bool,
    pub limits: Limits,
    pub tracer: Option<Arc<dyn Tracer>>,
    pub threads: Threads,
    pub pool: Pool,
    pub device: Option<Arc<dyn Device>>,
}

/// What may stop a solve, and who hears of it.
#[derive(Clone, Default)]
pub(crate) struct Limits {
    pub time: Option<Duration>,
    pub deadline: Option<Instant>,
    pub cancel: Option<CancelHandle>,
    pub observer: Option<Observer>,
}

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

impl Settings {
    /// The threads for a network of this `size` in vertices and cells, or `None` if the calling thread is enough.
    pub fn threads_for(&self, size: usize) -> Option<&Threads> {
        (!self.engine.is_sequential() && self.threads.are_worth(size)).then_some(&self.threads)
    }

    /// A team of those.
    pub fn gather(&self, size: usize) -> Result<Gathered, Error> {
        self.threads_for(size).map_or_else(|| Ok(Gathered::default()), Threads::gather)
    }
}
