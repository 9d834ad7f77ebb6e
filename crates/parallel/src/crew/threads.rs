//! Where a crew's threads come from.

use std::num::NonZero;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use preflow_core::error::raise;
use preflow_core::team::GRAIN;
use preflow_core::{Error, Solo, Team};
use rayon::{Scope, ThreadPool, ThreadPoolBuilder};

use super::{Crew, Defer};

/// The most threads that work on one solve.
const MOST_THREADS: usize = 1024;
/// An idle helper with a core of its own stays awake for about a millisecond: waking it costs the
/// coordinator a system call, and the helper most of a short phase.
const PATIENCE: u32 = 4000;
/// A helper that shares a core only takes time from those who work.
const CROWDED_PATIENCE: u32 = 8;

/// A number of threads, and the rayon pool that is started for them on first use. Clones share it.
#[derive(Clone)]
pub struct Threads {
    /// `None` for as many as there are cores.
    count: Option<NonZero<usize>>,
    grain: usize,
    pool: Arc<Mutex<Option<Arc<ThreadPool>>>>,
}

impl Threads {
    /// `count` threads, the caller's included. 0 stands for all the cores, or all the threads of the
    /// rayon pool that the caller runs in.
    pub fn new(count: usize) -> Self {
        Self { count: NonZero::new(count.min(MOST_THREADS)), grain: GRAIN, pool: Arc::default() }
    }

    /// Sets the [grain](Team::grain). Tests make it 1, so that small networks are shared too.
    pub fn with_grain(self, grain: usize) -> Self {
        Self { grain, ..self }
    }

    /// Whether a network of this many vertices and cells is large enough to start threads for.
    pub fn are_worth(&self, size: usize) -> bool {
        size / self.grain >= self.grain
    }

    /// The number of threads that [`with_team`](Self::with_team) would use on this thread.
    pub fn count(&self) -> usize {
        let callers = rayon::current_thread_index().map(|_| rayon::current_num_threads());
        match (self.count, callers) {
            (Some(count), callers) => count.get().min(callers.unwrap_or(usize::MAX)),
            (None, callers) => callers.unwrap_or_else(cores).min(MOST_THREADS),
        }
    }

    /// Runs `body` on the calling thread, with a team. Inside a rayon pool the helpers come from that
    /// pool, and no thread is started. Nor is one for a team of one.
    pub fn with_team<T>(&self, body: impl FnOnce(&dyn Team) -> T) -> Result<T, Error> {
        let size = self.count();
        if size == 1 {
            return Ok(body(&Solo));
        }
        let crew = &Crew::new(size, self.grain);
        Ok(match rayon::current_thread_index() {
            Some(_) => rayon::in_place_scope(|scope| lead(crew, scope, body)),
            None => self.pool(size - 1)?.in_place_scope(|scope| lead(crew, scope, body)),
        })
    }

    fn pool(&self, helpers: usize) -> Result<Arc<ThreadPool>, Error> {
        let kept = &mut *self.pool.lock();
        // A pool in use is busy until its solve ends, so a second solve at the same time gets its own.
        if let Some(idle) = kept.as_ref().filter(|pool| Arc::strong_count(pool) == 1) {
            return Ok(idle.clone());
        }
        let builder =
            ThreadPoolBuilder::new().num_threads(helpers).thread_name(|index| format!("preflow-{index}"));
        let pool = builder.build().map_err(raise::threads)?;
        // Linux often queues a new thread behind its parent, and moves it only milliseconds later. Whoever wakes
        // from this wait is given an idle core at once.
        pool.broadcast(|_| ());
        Ok(kept.insert(Arc::new(pool)).clone())
    }
}

fn lead<'s, T>(crew: &'s Crew, scope: &Scope<'s>, body: impl FnOnce(&dyn Team) -> T) -> T {
    let _dismiss = Defer(|| crew.dismiss());
    let coordinator = std::thread::current().id();
    for worker in 1..crew.size() {
        let patience = if worker < cores() { PATIENCE } else { CROWDED_PATIENCE };
        scope.spawn(move |_| {
            // If `body` waits on rayon, as an observer may, rayon can run this job on top of it.
            if std::thread::current().id() != coordinator {
                crew.help(worker, patience);
            }
        });
    }
    body(crew)
}

/// Asking the system reads several files, so it is done once.
fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, NonZero::get))
}
