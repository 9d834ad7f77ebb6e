//! The queues and the gate.

use preflow_base::{Atomic, Exclusive};

use super::{model, with_crew};

/// The cells are updated by plain loads and stores, so a task that ran twice, never, late, or without
/// seeing the phase before leaves a wrong count.
fn count_tasks(threads: usize, tasks: usize, phases: u32) {
    let cells: Vec<Atomic<u32>> = (0..tasks).map(|_| Atomic::default()).collect();
    with_crew(threads, |team| {
        for phase in 1..=phases {
            team.share(tasks, &|_, tasks| tasks.for_each(|task| _ = cells[task].add::<Exclusive>(1)));
            assert!(cells.iter().all(|cell| cell.get() == phase));
        }
    });
}

#[test]
fn each_task_runs_once_in_each_phase() {
    model(3, || count_tasks(2, 3, 2));
}

#[test]
fn two_helpers_leave_in_any_order() {
    model(2, || count_tasks(3, 3, 1));
}
