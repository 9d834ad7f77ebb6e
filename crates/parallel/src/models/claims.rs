//! Two workers on the same pair of arcs.

use preflow_base::{Integer, Shared};
use preflow_core::layout::Adjacency;
use preflow_core::{Preflow, Snapshot};

use super::{SINK, SOURCE, model, on_lists, with_crew};

fn both_claim_four<L: Adjacency>(preflow: &mut Preflow<'_, L>) {
    let layout = &*preflow.layout;
    let arc = layout.neighbours(2, 0).next().unwrap().arc;
    let claim = |_| layout.claim::<Shared>(arc, Integer::narrow(4)).0.wide();
    let mut amounts = with_crew(2, |team| team.map(0..2, claim));
    amounts.sort_unstable();
    assert_eq!(amounts, [1, 4]);
    assert_eq!(Snapshot::of(preflow).open, [(3, 2, 5)]);
}

#[test]
fn two_claims_never_take_more_than_the_arc_has() {
    model(3, || on_lists(&[(SOURCE, 2, 8), (2, 3, 5), (3, SINK, 8)], both_claim_four));
}
