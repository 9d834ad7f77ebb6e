//! Hints and checkpoints never change the answer.

use std::time::Duration;

use preflow::{Capacity, Cut, Engine, Error, Network, Solver};
use preflow_generate::Family;
use preflow_tests::{Case, cases, edmonds_karp, seeded, sharing};
use proptest::prelude::*;
use proptest::sample::select;

/// The exact flows of a network of other capacities, with some of them spoilt.
fn hint<C: Capacity>(case: &Case, network: &Network<'_, C>, junk: &[C], noise: &[u8]) -> Vec<C> {
    let solution = Solver::new().solve(network, case.source, case.sink).unwrap();
    let arcs = network.arcs().zip(solution.flows()).zip(noise.iter().cycle());
    let spoil = |((arc, &flow), &noise): (((usize, usize, C), &C), &u8)| match noise {
        0..8 => junk[usize::from(noise) % junk.len()],
        8..16 => arc.2,
        _ => flow,
    };
    arcs.map(spoil).collect()
}

fn check<C: Capacity>(solver: &Solver, case: &Case, network: &Network<'_, C>, hint: &[C]) -> Vec<C> {
    let cold = solver.solve(network, case.source, case.sink).unwrap();
    let warm = solver.solve_warm(network, &[case.source], &[case.sink], hint).unwrap();
    assert!(warm.value() == cold.value() && warm.min_cut().source_side().eq(cold.min_cut().source_side()));
    warm.verify(network).unwrap();
    warm.flows().to_vec()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_hint_gives_the_cold_answer(case in cases(), noise: [u8; 31], engine in select(Engine::ALL), cut in select(&[Cut::Smallest, Cut::Largest])) {
        let (solver, (dense, matrix)) = (sharing().engine(engine).cut(cut), case.as_matrix());
        for (case, network) in [(&case, case.network::<u64>().unwrap()), (&dense, matrix)] {
            let flows = check(&solver, case, &network, &hint(case, &network, &[0, 1, u64::MAX], &noise));
            case.assert_plain_flow(&flows.into_iter().map(i128::from).collect::<Vec<_>>(), edmonds_karp(case).value);
        }
        if let Some(network) = case.network::<i32>() {
            for network in [network.clone(), network.undirected()] {
                check(&solver, &case, &network, &hint(&case, &network, &[0, -1, i32::MIN, i32::MAX], &noise));
            }
        }
        let network = case.network::<i128>().unwrap().undirected();
        check(&solver, &case, &network, &hint(&case, &network, &[3, i128::MIN, i128::MAX], &noise));
        let mut builder = Network::builder(case.vertices);
        case.arcs.iter().for_each(|&(u, v, capacity)| _ = builder.add_arc(u, v, (capacity % 1000) as f64 / 8.0));
        let network = builder.build().unwrap();
        check(&solver, &case, &network, &hint(&case, &network, &[0.3, -1.0, f64::NAN, f64::INFINITY], &noise));
    }
}

const FAMILIES: [Family; 4] = [
    Family::DenseKernel { points: 500 },
    Family::Grid { width: 300, height: 250, depth: 1, smoothness: 60 },
    Family::OpenPit { side: 40, depth: 16 },
    Family::Hubs { vertices: 12_000, degree: 8 },
];

#[test]
fn work_follows_the_error_and_not_the_threads() {
    for family in FAMILIES {
        let generated = family.generate(1);
        let (network, (source, sink)) = (generated.network().unwrap(), generated.terminals());
        let cold = Solver::new().solve(&network, source, sink).unwrap();
        let pushes = |spoil: &dyn Fn(usize, u32) -> u32| {
            let hint: Vec<_> = cold.flows().iter().enumerate().map(|(arc, &flow)| spoil(arc, flow)).collect();
            let [one, three] = [1, 3].map(|threads| {
                Solver::new().threads(threads).solve_warm(&network, &[source], &[sink], &hint).unwrap()
            });
            assert!(one.flows() == three.flows() && one.value() == cold.value(), "{family:?}");
            three.verify(&network).unwrap();
            (one.stats().warm, one.stats().pushes())
        };
        assert_eq!(pushes(&|_, flow| flow), (true, 0));
        assert!(
            pushes(&|arc, flow| if arc % 1000 == 0 { 0 } else { flow }) < (true, cold.stats().pushes() / 2),
            "{family:?}"
        );
        // Nearly every arc is then partly used, which the dense layout does not take as it is.
        pushes(&|arc, flow| flow - flow / (3 + arc as u32 % 5));
        assert_eq!(
            pushes(&|arc, _| if arc < network.arc_count() / 2 { u32::MAX } else { 0 }).1,
            cold.stats().pushes(),
            "{family:?}"
        );
    }
}

#[test]
fn saving_changes_nothing_and_each_checkpoint_keeps_its_progress() {
    for family in FAMILIES {
        let generated = family.generate(2);
        let (network, (source, sink), solver) =
            (generated.network().unwrap(), generated.terminals(), Solver::new());
        let (cold, mut last) = (solver.solve(&network, source, sink).unwrap(), Vec::new());
        let saving = solver
            .solve_checkpointed(&network, &[source], &[sink], None, Duration::ZERO, |flows| {
                last = flows.to_vec()
            })
            .unwrap();
        assert!(saving.flows() == cold.flows(), "{family:?}");
        let resumed = solver.solve_warm(&network, &[source], &[sink], &last).unwrap();
        assert!(
            resumed.value() == cold.value() && resumed.stats().pushes() < cold.stats().pushes() / 2,
            "{family:?}"
        );
    }
}

#[test]
fn a_hint_needs_a_flow_for_each_arc() {
    let matrix = Network::from_matrix([0, 1, 0, 0], 2).unwrap();
    for network in [matrix.clone(), matrix.undirected()] {
        let outcome = Solver::new().solve_warm(&network, &[0], &[1], &[0; 4]);
        assert!(matches!(outcome, Err(Error::HintLength { flows: 4, arcs: 1, .. })));
    }
}
