//! Tasks that give rise to more, shared out among a team. The largest go first.

use std::collections::BTreeMap;

use parking_lot::{Condvar, Mutex, MutexGuard};
use preflow_base::Team;
use preflow_model::Error;

/// The tasks that wait, by size.
pub(super) struct Queue<T> {
    tasks: BTreeMap<usize, Vec<T>>,
    /// The sum of their sizes.
    total: usize,
}

struct Shared<T> {
    queue: Queue<T>,
    /// The tasks that are being run, and may add others.
    running: usize,
    error: Option<Error>,
}

/// Counts a task as done even if it panics, so that nobody waits for it.
struct Running<'s, T>(&'s Mutex<Shared<T>>, &'s Condvar);

impl<T> Drop for Running<'_, T> {
    fn drop(&mut self) {
        self.0.lock().running -= 1;
        self.1.notify_all();
    }
}

impl<T: Send> Queue<T> {
    pub fn new() -> Self {
        Self { tasks: BTreeMap::new(), total: 0 }
    }

    /// Adds tasks with their sizes.
    pub fn extend(&mut self, tasks: impl IntoIterator<Item = (usize, T)>) {
        for (size, task) in tasks {
            self.total += size;
            self.tasks.entry(size).or_default().push(task);
        }
    }

    /// The largest task, if its size and the total are as `wanted`.
    pub fn pop_if(&mut self, wanted: impl Fn(usize, usize) -> bool) -> Option<T> {
        let mut largest = self.tasks.last_entry().filter(|largest| wanted(*largest.key(), self.total))?;
        self.total -= largest.key();
        if largest.get().len() > 1 { largest.get_mut().pop() } else { largest.remove().pop() }
    }

    /// Lets the workers `run` all tasks and those that they return, until one fails.
    pub fn drain(
        self,
        team: &dyn Team,
        run: impl Fn(usize, T) -> Result<Vec<(usize, T)>, Error> + Sync,
    ) -> Result<(), Error> {
        let (shared, changed) = (Mutex::new(Shared { queue: self, running: 0, error: None }), Condvar::new());
        let next = |mut state: MutexGuard<'_, Shared<T>>| loop {
            if state.error.is_some() {
                return None;
            } else if let Some(task) = state.queue.pop_if(|_, _| true) {
                state.running += 1;
                return Some((task, Running(&shared, &changed)));
            } else if state.running == 0 {
                return None;
            }
            changed.wait(&mut state);
        };
        team.share(team.size(), &|worker, turns| {
            for _ in turns {
                while let Some((task, _running)) = next(shared.lock()) {
                    match run(worker, task) {
                        Ok(more) => shared.lock().queue.extend(more),
                        Err(error) => shared.lock().error = Some(error),
                    }
                }
            }
        });
        shared.into_inner().error.map_or(Ok(()), Err)
    }
}
