//! The forms of a list that imply some of its arcs, against the same arcs one by one.

use preflow::{Capacity, Engine, Error, Incremental, Network};
use preflow_tests::{Case, cases, seeded, sharing};
use proptest::prelude::*;

fn spelled_out<C: Capacity>(network: &Network<'_, C>) -> Network<'static, C> {
    let mut builder = Network::builder(network.vertex_count());
    network.arcs().for_each(|(tail, head, capacity)| _ = builder.add_arc(tail, head, capacity));
    let plain = builder.build().unwrap();
    if network.is_undirected() { plain.undirected() } else { plain }
}

fn assert_solves_alike<C: Capacity>(network: &Network<'_, C>, sources: &[usize], sinks: &[usize]) {
    let (plain, solver) = (spelled_out(network), sharing().engine(Engine::Parallel));
    let [solution, expected] =
        [network, &plain].map(|network| solver.solve_between(network, sources, sinks).unwrap());
    solution.verify(&plain).unwrap();
    assert!(solution.value() == expected.value() && solution.min_cut().mask() == expected.min_cut().mask());
    assert!(solution.flows() == expected.flows());

    let warm = solver.solve_warm(network, sources, sinks, solution.flows()).unwrap();
    warm.verify(network).unwrap();
    assert!(Incremental::new(&solver, network, sources, sinks).unwrap().value() == warm.value());
}

/// The case's arcs as links. Each has the capacity of the next arc the other way.
fn links<C: Capacity>(case: &Case, capacity: impl Fn(u64) -> C) -> Network<'static, C> {
    let back = case.arcs.iter().cycle().skip(1);
    let (tails, heads, capacities): (Vec<_>, Vec<_>, Vec<_>) = (case.arcs.iter().zip(back))
        .map(|(&(tail, head, along), next)| (tail as u32, head as u32, [along, next.2].map(&capacity)))
        .collect();
    Network::from_links(case.vertices, tails, heads, capacities).unwrap()
}

fn check_forms<C: Capacity>(case: &Case, capacity: impl Fn(u64) -> C) {
    let (count, links) = (case.vertices, links(case, &capacity));
    let weights = |skipped: usize| -> Vec<_> {
        let given = case.arcs.iter().map(|arc| arc.2).skip(skipped).chain(std::iter::repeat(3));
        given.take(count).map(&capacity).collect()
    };
    for network in
        [links.clone(), links.clone().undirected(), spelled_out(&links), spelled_out(&links).undirected()]
    {
        assert_solves_alike(&network, &[case.source], &[case.sink]);
        let weighted = network.with_terminal_weights(weights(0), weights(2)).unwrap();
        assert_solves_alike(&weighted, &[count], &[count + 1]);
        // The arcs of the weights are inner ones here, in part.
        assert_solves_alike(&weighted, &[case.source], &[count + 1, case.sink]);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn links_edges_and_weights_solve_as_their_arcs_do(case in cases()) {
        check_forms(&case, |capacity| capacity);
        check_forms(&case, |capacity| capacity.min(i32::MAX as u64) as i32);
        check_forms(&case, |capacity| capacity.min(1 << 20) as f64 / 8.0);
    }

    #[test]
    fn rows_have_the_arcs_in_their_order(mut case in cases()) {
        case.arcs.sort_by_key(|arc| arc.0);
        let starts: Vec<_> = (0..=case.vertices).map(|v| case.arcs.partition_point(|arc| arc.0 < v) as u32).collect();
        let (heads, capacities): (Vec<_>, Vec<_>) = case.arcs.iter().map(|arc| (arc.1 as u32, arc.2)).collect();
        let network = Network::from_csr(starts, heads, capacities).unwrap();
        prop_assert_eq!((network.vertex_count(), Vec::from_iter(network.arcs())), (case.vertices, case.arcs));
    }
}

#[test]
fn links_and_weights_reach_the_lattice() {
    let (side, mut rng) = (60, fastrand::Rng::with_seed(1));
    let ends = (0..side * side).flat_map(|v| [(v, v + 1), (v, v + side)]).filter(|link| link.1 < side * side);
    let (tails, heads, capacities): (Vec<_>, Vec<_>, Vec<_>) =
        ends.map(|(u, v)| (u, v, [rng.u32(..9), rng.u32(..9)])).collect();
    let (count, mut weights) =
        ((side * side) as usize, || Vec::from_iter((0..side * side).map(|_| rng.u32(..20))));
    let links = Network::from_links(count, tails, heads, capacities).unwrap();
    let network = links.with_terminal_weights(weights(), weights()).unwrap();
    let solution = sharing().solve(&network, count, count + 1).unwrap();
    solution.verify(&spelled_out(&network)).unwrap();
    assert_eq!(solution.stats().stages, [Engine::Tiles]);
}

#[test]
fn bad_rows_and_links_are_refused_with_their_place() {
    let rows = |starts: &[u32]| Network::from_csr(starts, [1, 0], [5, 5]).unwrap_err().to_string();
    assert!(rows(&[0, 2, 1, 2]).contains("row 1 starts at 2, but ends at 1"));
    for starts in [&[][..], &[1, 1, 2], &[0, 1, 1], &[0, 1, 3]] {
        assert!(rows(starts).contains("from 0 to the number of arcs, which is 2"), "{starts:?}");
    }
    let links = |head, back| Network::from_links(3, [0, 1], [1, head], [[1, 1], [1, back]]).unwrap_err();
    assert!(matches!(links(3, 1), Error::VertexOutOfRange { arc: 2, vertex: 3, .. }));
    assert!(matches!(links(2, -1), Error::NegativeCapacity { index: 3, tail: 2, head: 1, .. }));
    let short = Network::from_links(3, [0, 1], [1, 2], [[1, 1]]);
    assert!(matches!(short, Err(Error::LengthMismatch { tails: 2, heads: 2, capacities: 1, .. })));
}
