//! How wide the phases of a solve were, which bounds what more threads can gain. It decides nothing.

use std::time::{Duration, Instant};

/// Wider phases are recorded as this wide.
const MOST_TASKS: usize = 1024;

/// Counts of sweeps, and times of phases, by width.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// Entry `k` counts the sweeps of 2ᵏ to 2ᵏ⁺¹ − 1 vertices.
    pub sweep_widths: Vec<u64>,
    /// Entry `k` is the time in phases of `k` tasks, from 2 on.
    pub time_by_tasks: Vec<Duration>,
}

fn entry<T: Default>(list: &mut Vec<T>, index: usize) -> &mut T {
    if list.len() <= index {
        list.resize_with(index + 1, T::default);
    }
    &mut list[index]
}

/// A phase under way. The clock is read only if there is work for two.
#[must_use]
pub struct Phase(Option<(usize, Instant)>);

impl Phase {
    /// Starts a phase of that many tasks.
    #[inline]
    pub fn start(tasks: usize) -> Self {
        Self((tasks >= 2).then(|| (tasks.min(MOST_TASKS), Instant::now())))
    }
}

impl Profile {
    /// Counts a sweep.
    pub fn sweep(&mut self, width: usize) {
        *entry(&mut self.sweep_widths, width.max(1).ilog2() as usize) += 1;
    }

    /// Ends `phase`.
    #[inline]
    pub fn end(&mut self, phase: Phase) {
        if let Some((tasks, start)) = phase.0 {
            *entry(&mut self.time_by_tasks, tasks) += start.elapsed();
        }
    }

    /// Adds the times of `other`.
    pub fn add_times(&mut self, other: &Self) {
        for (tasks, &time) in other.time_by_tasks.iter().enumerate() {
            *entry(&mut self.time_by_tasks, tasks) += time;
        }
    }
}
