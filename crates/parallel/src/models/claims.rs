//! Two workers on the same pair of arcs.

use parking_lot::Mutex;
use preflow_base::{Integer, Shared, Solo};
use preflow_core::layout::{Adjacency, Push};
use preflow_core::state::Counters;
use preflow_core::{Preflow, Snapshot, global_relabel};

use super::{SINK, SOURCE, model, on_lists, with_crew};

fn both_push_four<L: Push + Adjacency>(preflow: &mut Preflow<'_, L>) {
    global_relabel(preflow, &Solo);
    let (layout, vertices, amounts) = (&*preflow.layout, &*preflow.vertices, Mutex::new(Vec::new()));
    let push = |_| {
        let deliver = |_, amount: L::Excess| amounts.lock().push(amount.wide());
        let (outbox, counters) = &mut <(L::Outbox, Counters)>::default();
        let left = layout.push::<Shared>(2, Integer::narrow(4), vertices, outbox, counters, deliver);
        layout.flush::<Shared>(outbox, deliver);
        left
    };
    let left: i128 = with_crew(2, |team| team.map(0..2, push)).into_iter().map(Integer::wide).sum();
    amounts.lock().sort_unstable();
    assert_eq!((&amounts.lock()[..], left), (&[1, 4][..], 3));
    assert_eq!(Snapshot::of(preflow).open, [(3, 2, 5)]);
}

#[test]
fn two_claims_never_take_more_than_the_arc_has() {
    model(3, || on_lists(&[(SOURCE, 2, 8), (2, 3, 5), (3, SINK, 8)], both_push_four));
}
