//! A sweep on two threads must end exactly as it does on one.

use preflow_base::Solo;
use preflow_core::layout::{LayoutKind, Push, Search, Walk};
use preflow_core::state::Counters;
use preflow_core::{Preflow, Snapshot, global_relabel, with_preflow};

use super::{SINK, SOURCE, model, on_network, with_crew};
use crate::coordinator::Sweep;
use crate::sweep::Sweeper;

fn one_sweep<L: Push + Search + Walk>(preflow: &mut Preflow<'_, L>, threads: usize) -> (Snapshot, Counters) {
    let (active, before) = (global_relabel(preflow, &Solo), Snapshot::of(preflow));
    let after = with_crew(threads, |team| {
        let mut sweeper = Sweeper::new(team, active);
        sweeper.sweep(preflow, false);
        // Read before the helpers are joined, so that only the barrier publishes their writes.
        sweeper.active.sort_unstable();
        assert_eq!(sweeper.active, preflow.vertices.active(), "a vertex was lost or queued twice");
        Snapshot::of(preflow)
    });
    after.assert_follows(&before);
    (after, preflow.counters)
}

fn check(arcs: &'static [(usize, usize, u32)], expect: fn(&Snapshot, LayoutKind)) {
    for layout in [LayoutKind::Sparse, LayoutKind::Dense] {
        model(2, move || {
            let [alone, shared] = [1, 2].map(|threads| {
                on_network(
                    arcs,
                    layout,
                    |form, listed| with_preflow!(form, listed, preflow => one_sweep(preflow, threads)),
                )
            });
            assert_eq!(shared, alone);
            expect(&alone.0, layout);
        });
    }
}

#[test]
fn two_pushes_meet_at_one_head() {
    let arcs = &[(SOURCE, 2, 3), (SOURCE, 3, 4), (2, 4, 9), (3, 4, 9), (4, 5, 9), (5, SINK, 9)];
    // A dense sweep goes down the levels, so the head passes on what it has received.
    check(arcs, |state, layout| {
        assert_eq!(state.excess[2..], if layout == LayoutKind::Dense { [0, 0, 0, -1] } else { [0, 0, 7, -8] })
    });
}

#[test]
fn two_pushes_fill_one_deficit() {
    let arcs = &[(SOURCE, 2, 3), (SOURCE, 3, 4), (2, 4, 9), (3, 4, 9), (4, SINK, 5)];
    check(arcs, |state, _| assert_eq!(state.excess[2..], [0, 0, 2]));
}

/// Vertex 3 closes its only arc while 2 pushes to it. If it missed the arc back to 2, it would die.
#[test]
fn a_push_meets_a_relabel() {
    let arcs = &[(SOURCE, 2, 2), (SOURCE, 3, 3), (2, 3, 5), (3, 4, 1), (4, SINK, 5)];
    check(arcs, |state, _| {
        assert_eq!((&state.heights[2..], &state.excess[2..]), (&[2, 3, 0][..], &[0, 4, -4][..]))
    });
}
