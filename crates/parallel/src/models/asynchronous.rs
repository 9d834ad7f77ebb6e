//! The asynchronous engine must conserve flow, and end at the minimum cut, on any schedule.

use preflow_base::{Solo, Team};
use preflow_core::layout::Adjacency;
use preflow_core::state::Counters;
use preflow_core::{Heuristics, Preflow, Snapshot, Unwatched, global_relabel};

use super::{SINK, SOURCE, model, on_lists, with_crew};
use crate::asynchronous::{asynchronous, discharge};

/// Two workers that each discharge a vertex and then what that gave them, or that run the engine.
#[derive(Clone, Copy)]
enum Race {
    Discharges,
    Engine,
}

impl Race {
    fn run<L: Adjacency>(self, preflow: &mut Preflow<'_, L>) -> (i128, i128) {
        let (active, before) = (global_relabel(preflow, &Solo), Snapshot::of(preflow));
        let solve = |preflow: &mut Preflow<'_, L>, team: &dyn Team| {
            assert!(asynchronous(preflow, team, &mut Heuristics::new(&Solo), &mut Unwatched).is_continue());
        };
        with_crew(2, |team| match self {
            Self::Engine => solve(preflow, team),
            Self::Discharges => {
                let (lists, vertices) = (&*preflow.layout, &*preflow.vertices);
                team.map(active, |v| {
                    let (mut owned, counters) = (Vec::new(), &mut Counters::default());
                    discharge(lists, vertices, v, counters, |active| owned.push(active));
                    owned.into_iter().for_each(|v| discharge(lists, vertices, v, counters, |_| {}));
                });
            }
        });
        let overdrawn = before
            .excess
            .iter()
            .zip(Snapshot::of(preflow).excess)
            .any(|(&before, after)| after < before.min(0));
        assert!(!overdrawn, "a vertex sent more than it had");
        solve(preflow, &Solo);
        Snapshot::of(preflow).assert_follows(&before);
        preflow.vertices.imbalance()
    }
}

/// `unmet` is the demand that a maximum flow leaves.
fn check(race: Race, arcs: &'static [(usize, usize, u32)], unmet: i128) {
    let preemptions = if matches!(race, Race::Engine) { 1 } else { 2 };
    model(preemptions, move || assert_eq!(on_lists(arcs, |preflow| race.run(preflow)), (unmet, 0)));
}

#[test]
fn two_owners_push_to_one_vertex() {
    for race in [Race::Discharges, Race::Engine] {
        check(race, &[(SOURCE, 2, 3), (SOURCE, 3, 4), (2, 4, 9), (3, 4, 9), (4, 5, 9), (5, SINK, 7)], 0);
    }
}

#[test]
fn an_owner_receives_while_it_pushes_and_rises() {
    check(Race::Discharges, &[(SOURCE, 2, 2), (SOURCE, 3, 3), (2, 3, 5), (3, 4, 1), (4, SINK, 5)], 4);
}
