//! A [`Team`] of threads: the coordinator, and helpers that join each phase if they can.

mod gate;
mod latency;
mod queues;
mod sync;
mod threads;

pub(crate) use sync::yield_now;
pub use threads::{Gathered, Threads};

use parking_lot::Mutex;
use preflow_base::Team;
use preflow_base::team::{GRAIN, SCATTERED, Work};

use gate::Gate;
use latency::Latency;
use queues::Queues;

/// What the coordinator and its helpers share. One thread calls [`Team::share`], never from within a
/// phase, and each helper calls [`Crew::help`].
pub(crate) struct Crew {
    gate: Gate,
    queues: Queues,
    /// The work of the open phase. A helper that panics takes it away, to tell the coordinator.
    work: Mutex<Option<&'static Work<'static>>>,
    /// Held during a phase, so that there is only ever one.
    turn: Mutex<()>,
    grain: usize,
    latency: Latency,
}

/// Runs its closure when dropped, on a panic too.
pub(crate) struct Defer<F: FnMut()>(pub F);

impl<F: FnMut()> Drop for Defer<F> {
    fn drop(&mut self) {
        self.0();
    }
}

impl Crew {
    pub fn new(size: usize, grain: usize) -> Self {
        Self {
            gate: Gate::default(),
            queues: Queues::new(size),
            work: Mutex::new(None),
            turn: Mutex::new(()),
            grain,
            latency: Latency::new(),
        }
    }

    /// Works as `worker` in every phase that it can, until the crew is dismissed. An idle helper backs
    /// off `patience` times before it sleeps.
    pub fn help(&self, worker: usize, patience: u32) {
        let mut last = 0;
        while let Some(phase) = self.gate.enter(last, patience) {
            let _leave = Defer(|| {
                if std::thread::panicking() {
                    self.work.lock().take();
                }
                self.gate.leave();
            });
            let work = *self.work.lock();
            if let Some(work) = work {
                work(worker, &mut self.queues.tasks(worker));
            }
            last = phase;
        }
    }

    /// Makes every call of [`help`](Self::help) return.
    pub fn dismiss(&self) {
        self.gate.dismiss();
    }
}

impl Team for Crew {
    fn size(&self) -> usize {
        self.queues.workers()
    }

    fn share(&self, tasks: usize, work: &Work<'_>) {
        let _turn = self.turn.try_lock().expect("phases do not nest");
        self.queues.deal(tasks);
        // A rayon scope per phase would need no `unsafe`, but it waits for every job that it spawns,
        // even one whose thread has no core and no task left to take.
        #[allow(unsafe_code)]
        // SAFETY: helpers use the reference only between `enter` and `leave`. `close` waits for that,
        // and runs before this function returns or unwinds. `turn` keeps the gate shut after it.
        let erased = unsafe { std::mem::transmute::<&Work<'_>, &'static Work<'static>>(work) };
        *self.work.lock() = Some(erased);
        self.latency.measure(|| self.gate.open());
        let _close = Defer(|| {
            self.gate.close();
            let finished = self.work.lock().take().is_some();
            assert!(finished || std::thread::panicking(), "a helper panicked");
        });
        work(0, &mut self.queues.tasks(0));
    }

    fn grain(&self) -> usize {
        self.grain
    }

    fn scattered_grain(&self) -> usize {
        let grain = self.grain.div_ceil(SCATTERED);
        // A test that has set the grain relies on it.
        if self.grain == GRAIN { self.latency.scale(grain, self.size()) } else { grain }
    }
}
