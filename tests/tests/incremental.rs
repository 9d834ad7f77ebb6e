//! Sequences of edits in place, each step against a cold solve.

use preflow::{CancelHandle, Capacity, Cut, Error, Incremental, Network, Solver};
use preflow_generate::Family;
use preflow_tests::{Case, cases, seeded, sharing};
use proptest::prelude::*;

/// Numbers that pick an edit and its arc, ends or capacity.
type Edit = (u8, usize, usize, u64);

fn steps() -> impl Strategy<Value = Vec<Vec<Edit>>> {
    let capacity =
        prop_oneof![8 => 0..12u64, 4 => 0..2000u64, 1 => Just(u64::from(u32::MAX)), 1 => any::<u64>()];
    prop::collection::vec(
        prop::collection::vec((any::<u8>(), 0..1usize << 20, 0..1usize << 20, capacity), 0..6),
        1..12,
    )
}

fn check<C: Capacity>(
    case: &Case,
    undirected: impl Fn(Network<'static, C>) -> Network<'static, C>,
    steps: &[Vec<Edit>],
    capacity: impl Fn(u64) -> C,
) {
    let mut builder = Network::builder(case.vertices);
    case.arcs.iter().for_each(|&(u, v, old)| _ = builder.add_arc(u, v, capacity(old)));
    let (network, sources, sinks) = (undirected(builder.build().unwrap()), [case.source], [case.sink]);
    for cut in [Cut::Smallest, Cut::Largest] {
        let solver = sharing().cut(cut);
        let Ok(mut handle) = Incremental::new(&solver, &network, &sources, &sinks) else { return };
        let (mut vertices, mut arcs) = (case.vertices, case.arcs.len());
        for edits in steps {
            let before: Vec<_> = (0..vertices + edits.len()).map(|v| handle.is_on_source_side(v)).collect();
            for &(kind, one, other, new) in edits {
                match kind {
                    0..3 => vertices = 1 + handle.add_vertex().unwrap(),
                    3..10 => {
                        arcs = 1 + handle.add_arc(one % vertices, other % vertices, capacity(new)).unwrap()
                    }
                    10..16 => assert!(matches!(
                        handle.set_capacity(arcs + one, capacity(new)),
                        Err(Error::ArcOutOfRange { .. })
                    )),
                    _ if arcs > 0 => handle.set_capacity(one % arcs, capacity(new)).unwrap(),
                    _ => {}
                }
            }
            let network = handle.network();
            let (cold, changed) =
                match (solver.solve(&network, case.source, case.sink), handle.solve(&solver)) {
                    (Ok(cold), Ok(changed)) => (cold, changed.to_vec()),
                    (cold, changed) => {
                        assert_eq!(cold.err(), changed.err());
                        assert!((0..vertices).all(|v| handle.is_on_source_side(v) == before[v]));
                        continue;
                    }
                };
            assert_eq!(handle.value(), cold.value());
            assert!((0..vertices).filter(|&v| handle.is_on_source_side(v)).eq(cold.min_cut().source_side()));
            assert!((0..vertices).filter(|&v| handle.is_on_source_side(v) != before[v]).eq(changed));
            handle.solution(&solver).unwrap().verify(&network).unwrap();
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_step_equals_a_cold_solve(case in cases(), steps in steps()) {
        check(&case, |network| network, &steps, |capacity| capacity);
        check(&case, |network| network, &steps, |capacity| capacity as u32);
        check(&case, Network::undirected, &steps, |capacity| (capacity % 50) as i32);
        check(&case, |network| network, &steps, |capacity| if capacity == 7 { i128::MAX } else { i128::from(capacity) << 20 });
        check(&case, |network| network, &steps, |capacity| if capacity == 7 { f64::INFINITY } else { (capacity % 5000) as f64 / 4.0 });
    }
}

#[test]
fn large_networks_are_repaired_locally_until_the_damage_spreads() {
    for family in [
        Family::DenseKernel { points: 500 },
        Family::Grid { width: 150, height: 150, depth: 1, smoothness: 100 },
        Family::OpenPit { side: 30, depth: 16 },
    ] {
        let generated = family.generate(1);
        let (network, (source, sink), solver) =
            (generated.network().unwrap(), generated.terminals(), Solver::new());
        let (mut handle, arcs) =
            (Incremental::new(&solver, &network, &[source], &[sink]).unwrap(), network.arc_count());
        let (mut next, mut repairs) = (0, 0);
        for edits in [1, 1, 1, 2, 3, 10, 100, arcs, 1, 1] {
            for _ in 0..edits {
                next = (next + 1_000_003) % arcs;
                let (_, _, old) = handle.arc(next).unwrap();
                handle.set_capacity(next, old / 2 * (next as u32 % 4)).unwrap();
            }
            handle.solve(&solver).unwrap();
            repairs += usize::from(handle.stats().global_relabels == 0 && handle.stats().stages.is_empty());
            let cold = solver.solve(&handle.network(), source, sink).unwrap();
            assert_eq!(handle.value(), cold.value());
            assert!(
                (0..network.vertex_count())
                    .filter(|&v| handle.is_on_source_side(v))
                    .eq(cold.min_cut().source_side())
            );
        }
        assert!((5..10).contains(&repairs), "{family:?} was repaired {repairs} times");
    }
}

#[test]
fn a_refused_edit_or_a_cancelled_solve_leaves_the_handle_usable() {
    let (network, solver) =
        (Network::from_arcs(4, [0, 1, 2], [1, 2, 3], [9.0, 5.0, 8.0]).unwrap(), Solver::new());
    let mut handle = Incremental::new(&solver, &network, &[0], &[3]).unwrap();
    assert!(matches!(handle.set_capacity(1, -1.0), Err(Error::NegativeCapacity { index: 1, .. })));
    assert!(matches!(handle.set_capacity(1, f64::NAN), Err(Error::NotANumber { .. })));
    assert!(matches!(handle.add_arc(0, 4, 1.0), Err(Error::VertexOutOfRange { vertex: 4, .. })));
    assert_eq!(handle.solve(&solver), Ok(&[][..]));

    handle.set_capacity(1, 8.5).unwrap();
    let cancel = CancelHandle::new();
    cancel.cancel();
    assert!(matches!(handle.solve(&solver.clone().cancel_handle(cancel)), Err(Error::Cancelled(_))));
    assert_eq!((handle.value(), handle.is_on_source_side(2)), (5.0, false));
    assert_eq!(handle.solve(&solver), Ok(&[2][..]));
    assert_eq!(handle.value(), 8.0);
}

#[test]
fn floats_that_are_rounded_stay_within_their_bound() {
    let generated = Family::Grid { width: 20, height: 20, depth: 1, smoothness: 60 }.generate(1);
    let (whole, (source, sink), solver) =
        (generated.network().unwrap(), generated.terminals(), Solver::new());
    let mut builder = Network::builder(whole.vertex_count());
    whole.arcs().for_each(|(u, v, capacity)| _ = builder.add_arc(u, v, f64::from(capacity) / 7.0));
    let mut handle = Incremental::new(&solver, &builder.build().unwrap(), &[source], &[sink]).unwrap();
    // The value falls far below the unit that was chosen for it, and then rises far above the clamp.
    for (factor, every) in [(1.1, 97), (0.3, 41), (1e-13, 1), (0.7, 53), (1e30, 1), (1.3, 59)] {
        for arc in (0..whole.arc_count()).step_by(every) {
            handle.set_capacity(arc, handle.arc(arc).unwrap().2 * factor).unwrap();
        }
        handle.solve(&solver).unwrap();
        let (network, value) = (handle.network(), handle.value());
        let cold = solver.solve(&network, source, sink).unwrap();
        assert!(
            handle.error_bound() <= 1e-9 * value
                && (value - cold.value()).abs() <= handle.error_bound() + cold.error_bound()
        );
        handle.solution(&solver).unwrap().verify(&network).unwrap();
    }
}
