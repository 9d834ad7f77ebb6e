//! Several terminals, undirected edges, and solves that stop early.

use preflow::{AtLeast, Cut, Engine, Error, Network, Solver};
use preflow_generate::Family;
use preflow_tests::{Case, cases, edmonds_karp, seeded, sharing};
use proptest::prelude::*;
use proptest::sample::select;

fn small_capacities() -> impl Strategy<Value = Case> {
    cases().prop_map(|case| Case {
        arcs: case.arcs.iter().map(|&(u, v, capacity)| (u, v, capacity % 1000)).collect(),
        ..case
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn several_terminals_act_as_one(case in small_capacities(), kinds: [u8; 16], cut in select(&[Cut::Smallest, Cut::Largest])) {
        let (dense, matrix) = case.as_matrix();
        for (case, network) in [(&case, case.network::<u64>().unwrap()), (&dense, matrix)] {
            let of_kind = |kind, own| (0..case.vertices).filter(move |&v| v == own || (kinds[v % 16] % 6 == kind && v != case.source && v != case.sink));
            let (sources, sinks): (Vec<_>, Vec<_>) = (of_kind(0, case.source).collect(), of_kind(1, case.sink).collect());
            let merged = |v| if sources.contains(&v) { case.source } else if sinks.contains(&v) { case.sink } else { v };
            let joined = Case { arcs: case.arcs.iter().map(|&(u, v, capacity)| (merged(u), merged(v), capacity)).collect(), ..*case };
            let reference = edmonds_karp(&joined);
            let solution = sharing().cut(cut).solve_between(&network, &sources, &sinks).unwrap();
            prop_assert!(solution.min_cut().source_side().eq((0..case.vertices).filter(|&v| reference.source_side(cut).contains(&merged(v)))));
            prop_assert_eq!(solution.value(), reference.value as u128);
            solution.verify(&network).unwrap();
            let mut arcs = case.arcs.iter().zip(solution.flows());
            prop_assert!(arcs.all(|(&(u, v, _), &flow)| flow == 0 || !(sources.contains(&v) || sinks.contains(&u))));
        }
    }

    #[test]
    fn an_edge_is_two_arcs_with_one_signed_flow(case in small_capacities()) {
        let both = Case { arcs: case.arcs.iter().flat_map(|&(u, v, capacity)| [(u, v, capacity), (v, u, capacity)]).collect(), ..case };
        let (reference, network) = (edmonds_karp(&both), case.network::<i32>().unwrap().undirected());
        let solution = sharing().solve(&network, case.source, case.sink).unwrap();
        let flows: Vec<_> = solution.flows().iter().flat_map(|&flow| [flow.max(0).into(), (-flow).max(0).into()]).collect();
        both.assert_plain_flow(&flows, reference.value);
        prop_assert!(solution.min_cut().source_side().eq(reference.source_side(Cut::Smallest).iter().copied()));
        prop_assert_eq!(solution.min_cut().arcs().map(|arc| i64::from(arc.capacity)).sum::<i64>(), solution.value());
        solution.verify(&network).unwrap();
    }

    #[test]
    fn an_amount_is_reached_exactly_if_it_can_be(case in small_capacities(), percent in 0..130u64, engine in select(Engine::ALL)) {
        let (most, network) = (edmonds_karp(&case).value as u64, case.network::<u32>().unwrap());
        let amount = most * percent / 100 + percent % 2;
        match sharing().engine(engine).at_least(&network, &[case.source], &[case.sink], amount).unwrap() {
            AtLeast::Short(solution) => prop_assert!(solution.value() == most && most < amount),
            AtLeast::Reached(flow) => {
                prop_assert!(flow.value() >= amount);
                case.assert_plain_flow(&flow.flows().iter().map(|&flow| flow.into()).collect::<Vec<_>>(), flow.value().into());
            }
        }
    }
}

#[test]
fn a_small_amount_stops_the_solve_early_with_a_true_flow() {
    for family in [
        Family::Grid { width: 300, height: 250, depth: 1, smoothness: 60 },
        Family::Hubs { vertices: 20_000, degree: 8 },
        Family::DenseKernel { points: 400 },
    ] {
        let generated = family.generate(1);
        let (network, (source, sink), solver) =
            (generated.network().unwrap(), generated.terminals(), Solver::new());
        let whole = solver.solve(&network, source, sink).unwrap();
        let AtLeast::Reached(flow) =
            solver.at_least(&network, &[source], &[sink], whole.value() / 4).unwrap()
        else {
            panic!()
        };
        assert!(flow.value() < whole.value() && flow.stats().pushes() < whole.stats().pushes(), "{family:?}");
        let arcs = network.arcs().map(|(u, v, capacity)| (u, v, capacity.into())).collect();
        let flows: Vec<_> = flow.flows().iter().map(|&flow| flow.into()).collect();
        Case { vertices: network.vertex_count(), source, sink, arcs }
            .assert_plain_flow(&flows, flow.value().into());
    }
}

#[test]
fn an_infinite_path_carries_any_amount() {
    let network = Network::from_arcs(3, [0, 1], [1, 2], [f64::INFINITY; 2]).unwrap();
    let AtLeast::Reached(flow) = Solver::new().at_least(&network, &[0], &[2], 0.7).unwrap() else { panic!() };
    assert!(flow.value() >= 0.7 && flow.flows() == [flow.value(); 2]);
}

#[test]
fn lists_of_terminals_are_checked() {
    let network = Network::from_arcs(3, [0, 1], [1, 2], [1u32, 1]).unwrap();
    let solve = |sources: &[usize], sinks: &[usize]| {
        Solver::new().solve_between(&network, sources, sinks).map(|solution| solution.value())
    };
    assert_eq!(solve(&[0, 0], &[2, 2]), Ok(1));
    assert_eq!(solve(&[], &[2]), Err(Error::NoTerminal));
    assert!(matches!(solve(&[0, 1], &[2, 1]), Err(Error::SourceIsSink { vertex: 1, .. })));
}
