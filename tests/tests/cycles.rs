//! Flows without cycles.

use preflow::{Capacity, Engine, Network, Solver};
use preflow_tests::{cases, seeded};
use proptest::prelude::*;
use proptest::sample::select;

/// Peels off the arcs whose tails get no flow, until only cycles and what they feed are left.
fn has_cycle<C: Capacity>(network: &Network<'_, C>, flows: &[C]) -> bool {
    let used = network.arcs().zip(flows).filter(|(_, flow)| **flow != C::default());
    let mut used: Vec<_> =
        used.map(|((u, v, _), flow)| if *flow > C::default() { (u, v) } else { (v, u) }).collect();
    loop {
        let heads: Vec<_> = used.iter().map(|arc| arc.1).collect();
        used.retain(|arc| heads.contains(&arc.0));
        if used.len() == heads.len() {
            return !used.is_empty();
        }
    }
}

fn check<C: Capacity>(solver: &Solver, network: &Network<'_, C>, [source, sink]: [usize; 2]) {
    // A hint that fills every arc leaves many cycles.
    let full: Vec<_> = network.arcs().map(|arc| arc.2).collect();
    for solution in
        [solver.solve(network, source, sink), solver.solve_warm(network, &[source], &[sink], &full)]
    {
        let solution = solution.unwrap();
        solution.verify(network).unwrap();
        assert!(!has_cycle(network, solution.flows()));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn acyclic_flows_are_maximum_and_have_no_cycle(case in cases(), engine in select(Engine::ALL)) {
        let (solver, terminals) = (Solver::new().engine(engine).acyclic(true), [case.source, case.sink]);
        let (list, mut floats) = (case.network::<i128>().unwrap(), Network::builder(case.vertices));
        case.arcs.iter().for_each(|&(u, v, capacity)| _ = floats.add_arc(u, v, (capacity % 1000) as f32 / 7.0));
        check(&solver, &case.as_matrix().1, terminals);
        check(&solver, &floats.build().unwrap(), terminals);
        check(&solver, &list.clone().with_vertex_capacities([(1, 5)]).unwrap(), terminals);
        check(&solver, &list.clone().undirected(), terminals);
        check(&solver, &list, terminals);
    }
}

#[test]
fn a_cycle_stays_unless_it_is_asked_to_go() {
    let network = Network::from_arcs(5, [0, 1, 2, 2, 3], [3, 2, 3, 4, 1], [2, 2, 1, 1, 2]).unwrap();
    let solve = |acyclic| Solver::new().acyclic(acyclic).solve(&network, 0, 4).unwrap();
    assert!(has_cycle(&network, solve(false).flows()));
    assert_eq!(solve(true).flows(), [1, 1, 0, 1, 1]);
}
