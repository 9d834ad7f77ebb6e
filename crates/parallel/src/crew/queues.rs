//! The work-stealing queues of a phase.
//!
//! Each worker is dealt a run of consecutive tasks and takes them in order, so it stays in one part
//! of the network. A worker that runs dry steals from the far end of another's run.

use crossbeam_deque::{Steal, Stealer, Worker};
use crossbeam_utils::CachePadded;
use parking_lot::Mutex;
use preflow_base::team::split;

use super::sync::Race;

pub(super) struct Queues {
    /// The coordinator holds one of these between phases, and its worker during one.
    own: Vec<CachePadded<Mutex<Worker<usize>>>>,
    stealers: Vec<Stealer<usize>>,
    race: Race,
}

impl Queues {
    pub fn new(workers: usize) -> Self {
        let own: Vec<_> = (0..workers).map(|_| Worker::new_lifo()).collect();
        let stealers = own.iter().map(Worker::stealer).collect();
        Self {
            own: own.into_iter().map(|queue| Mutex::new(queue).into()).collect(),
            stealers,
            race: Default::default(),
        }
    }

    pub fn workers(&self) -> usize {
        self.own.len()
    }

    /// Queues `0..tasks`.
    pub fn deal(&self, tasks: usize) {
        for (queue, run) in self.own.iter().zip(split(tasks, self.workers())) {
            let queue = queue.lock();
            run.rev().for_each(|task| queue.push(task));
        }
    }

    /// The tasks that `worker` gets. It ends when every queue is empty.
    pub fn tasks(&self, worker: usize) -> impl Iterator<Item = usize> {
        let own = self.own[worker].lock();
        // Nothing is queued during a phase, so a queue that was found empty stays so.
        let mut victims = self.stealers[worker + 1..].iter().chain(&self.stealers[..worker]).peekable();
        std::iter::from_fn(move || {
            self.race.mark();
            own.pop().or_else(|| {
                loop {
                    match victims.peek()?.steal() {
                        Steal::Success(task) => return Some(task),
                        Steal::Empty => _ = victims.next(),
                        Steal::Retry => {}
                    }
                }
            })
        })
    }
}
