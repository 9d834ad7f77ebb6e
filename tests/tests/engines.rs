//! Every engine, layout, instruction set and thread count against Edmonds-Karp.

use preflow::{Capacity, Cut, Engine, Network};
use preflow_base::Kernel;
use preflow_core::layout::LayoutKind::{self, Dense, Sparse};
use preflow_generate::Family;
use preflow_tests::{Case, Outcome, Rig, cases, edmonds_karp, seeded, sharing};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;

/// All but `auto`, which only chooses among them, and `tiles`, which the tests of grids cover.
fn engines() -> Vec<Engine> {
    Engine::ALL.iter().copied().filter(|engine| !matches!(engine, Engine::Auto | Engine::Tiles)).collect()
}

fn layouts() -> impl Strategy<Value = LayoutKind> {
    select(&[Sparse, Dense])
}

fn check<C: Capacity<Wide = i128>>(rig: &Rig, case: &Case, network: &Network<'_, C>) -> Outcome {
    let (reference, (outcome, _)) = (edmonds_karp(case), rig.solve(network, case.source, case.sink));
    assert_eq!((outcome.value, &outcome.source_side[..]), (reference.value, reference.source_side(rig.cut)));
    case.assert_plain_flow(&outcome.flows, outcome.value);
    outcome
}

/// In the narrowest type that holds it.
fn check_list(rig: &Rig, case: &Case) -> Outcome {
    match case.network::<u32>() {
        Some(network) => check(rig, case, &network),
        None => check(rig, case, &case.network::<u64>().unwrap()),
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_engine_is_right_on_lists(case in cases(), threads in 1..4usize, cut in select(&[Cut::Smallest, Cut::Largest])) {
        for engine in engines() {
            for layout in [Sparse, Dense] {
                check_list(&Rig { cut, ..Rig::new(engine, layout, threads) }, &case);
            }
        }
    }

    #[test]
    fn every_engine_is_right_on_matrices(case in cases(), layout in layouts(), threads in 1..4usize) {
        let (case, network) = case.as_matrix();
        for engine in engines() {
            check(&Rig::new(engine, layout, threads), &case, &network);
        }
    }

    #[test]
    fn the_heuristics_change_no_answer(case in cases(), layout in layouts(), gaps: bool, global_relabels: bool) {
        for engine in [Engine::Parallel, Engine::HighestLabel, Engine::Fifo, Engine::Pseudoflow] {
            let counters = check_list(&Rig { gaps, global_relabels, ..Rig::new(engine, layout, 1) }, &case).counters;
            prop_assert!((gaps || counters.gaps == 0) && (global_relabels || counters.global_relabels == 0));
        }
    }

    #[test]
    fn an_engine_resumes_from_any_other(
        case in cases(), layout in layouts(), engines in prop::collection::vec(select(engines()), 2..5), turn in 1..4usize,
    ) {
        check_list(&Rig { engines, turn, ..Rig::new(Engine::Parallel, layout, 2) }, &case);
    }

    #[test]
    fn every_step_is_the_same_on_any_threads(case in cases(), layout in layouts()) {
        for engine in [Engine::Parallel, Engine::Ibfs] {
            let alone = check_list(&Rig::new(engine, layout, 1), &case);
            for threads in [2, 5] {
                prop_assert_eq!(&check_list(&Rig::new(engine, layout, threads), &case), &alone);
            }
        }
    }

    #[test]
    fn every_step_is_the_same_on_any_instruction_set(case in cases(), engine in select(engines())) {
        let rig = Rig::new(engine, Dense, 1);
        let fastest = check_list(&rig, &case);
        for kernel in Kernel::available() {
            prop_assert_eq!(&check_list(&Rig { kernel, ..rig.clone() }, &case), &fastest);
        }
    }
}

#[test]
fn full_tiles_are_the_same_on_any_threads_and_instruction_set() {
    for family in [Family::DenseTransport { side: 100 }, Family::DenseKernel { points: 200 }] {
        let generated = family.generate(1);
        let (network, (source, sink)) = (generated.network().unwrap(), generated.terminals());
        let arcs = network.arcs().map(|(tail, head, capacity)| (tail, head, capacity.into())).collect();
        let case = Case { vertices: network.vertex_count(), source, sink, arcs };
        let alone = check(&Rig::new(Engine::Parallel, Dense, 1), &case, &network);
        let mut cells = vec![0.0; case.vertices.pow(2)];
        case.arcs
            .iter()
            .for_each(|&(u, v, capacity)| cells[u * case.vertices + v] = (capacity as f32 / 7.0).powi(3));
        let floats = Network::from_matrix(cells, case.vertices).unwrap();
        let floats_alone = Rig::new(Engine::Parallel, Dense, 1).solve(&floats, source, sink).0;
        for kernel in Kernel::available() {
            let rig = Rig { kernel, ..Rig::new(Engine::Parallel, Dense, 3) };
            assert!(rig.solve(&network, source, sink).0 == alone, "{family:?} differs on {kernel:?}");
            assert!(rig.solve(&floats, source, sink).0 == floats_alone, "its floats differ on {kernel:?}");
        }
    }
}

/// The properties above say something about threads only if their cases get that far.
#[test]
fn most_cases_with_pushes_are_shared_among_threads() {
    let mut runner = proptest::test_runner::TestRunner::new(seeded(0));
    let cases: Vec<_> = (0..200).map(|_| cases().new_tree(&mut runner).unwrap().current()).collect();
    for (engine, layout) in [
        (Engine::Parallel, Sparse),
        (Engine::Parallel, Dense),
        (Engine::Ibfs, Sparse),
        (Engine::Async, Sparse),
    ] {
        let rig = Rig::new(engine, layout, 2);
        let solves =
            cases.iter().map(|case| rig.solve(&case.network::<u64>().unwrap(), case.source, case.sink));
        let phases: Vec<_> =
            solves.filter(|solve| solve.0.counters.pushes() > 0).map(|solve| solve.1).collect();
        // Incremental search has one phase even for a single region.
        let shared = phases.iter().filter(|&&phases| phases > usize::from(engine == Engine::Ibfs)).count();
        assert!(
            phases.len() >= 50 && 2 * shared > phases.len(),
            "{engine} on {layout:?}: {shared} of {}",
            phases.len()
        );
    }
    for case in &cases {
        let solution = sharing().solve(&case.network::<u64>().unwrap(), case.source, case.sink).unwrap();
        assert_eq!(solution.stats().threads, 2);
    }
}
