//! A batch gives what its solves give one by one.

use fastrand::Rng;
use preflow::{Capacity, Cut, Engine, Error, Network, Solver};

fn network<C: Capacity>(
    rng: &mut Rng,
    vertices: usize,
    arcs: usize,
    number: fn(u32) -> C,
) -> Network<'static, C> {
    let mut builder = Network::builder(vertices);
    (0..arcs).for_each(|_| {
        _ = builder.add_arc(rng.usize(0..vertices), rng.usize(0..vertices), number(rng.u32(0..50)))
    });
    builder.build().unwrap()
}

fn check_pairs<C: Capacity>(rng: &mut Rng, network: &Network<'_, C>) {
    let count = network.vertex_count();
    let pairs: Vec<_> = (0..6)
        .map(|_| (rng.usize(0..count), rng.usize(1..count)))
        .map(|(u, step)| (u, (u + step) % count))
        .collect();
    let solver = Solver::new()
        .threads(rng.usize(1..4))
        .engine(Engine::ALL[rng.usize(..Engine::ALL.len())])
        .cut([Cut::Smallest, Cut::Largest][rng.usize(0..2)]);
    let cuts = solver.solve_pairs(network, &pairs).unwrap();
    assert_eq!(cuts.len(), pairs.len());
    for (&(source, sink), cut) in pairs.iter().zip(cuts) {
        let alone = solver.solve(network, source, sink).unwrap();
        assert!(
            cut.value() == alone.value() && cut.min_cut().source_side().eq(alone.min_cut().source_side())
        );
    }
}

#[test]
fn pairs_have_the_cuts_of_single_solves() {
    let rng = &mut Rng::with_seed(1);
    for (vertices, arcs) in [(2, 3), (9, 25), (70, 2000), (300, 1200), (300, 9000)].repeat(8) {
        let small = network(rng, vertices, arcs, |number| number as i32);
        check_pairs(rng, &small);
        check_pairs(rng, &small.clone().undirected());
        check_pairs(rng, &small.with_vertex_capacities([(1, 20)]).unwrap());
        let wide = network(rng, vertices, arcs, |number| u64::from(number) << 54);
        check_pairs(rng, &wide);
        let widest = network(rng, vertices, arcs, |number| i128::from(number) << 70);
        check_pairs(rng, &widest);
        let floats = network(rng, vertices, arcs, |number| f64::from(number) / 7.0);
        check_pairs(rng, &floats);
        let cells: Vec<_> = (0..vertices * vertices)
            .map(|_| rng.u32(0..99) * u32::from(rng.usize(0..vertices * vertices) < arcs))
            .collect();
        check_pairs(rng, &Network::from_matrix(cells, vertices).unwrap());
    }
}

#[test]
fn a_bad_pair_or_cell_is_refused() {
    let (solver, square) = (Solver::new(), |cell| Network::from_matrix([0, cell, 1, 0], 2).unwrap());
    assert!(matches!(
        solver.solve_pairs(&square(1), &[(0, 1), (0, 2)]),
        Err(Error::TerminalOutOfRange { vertex: 2, .. })
    ));
    assert!(matches!(
        solver.solve_pairs(&square(-1), &[(0, 1), (1, 0)]),
        Err(Error::NegativeCapacity { index: 1, .. })
    ));
}

#[test]
fn each_network_has_its_own_result() {
    let rng = &mut Rng::with_seed(2);
    let problems: Vec<_> =
        (0..200).map(|index| (network(rng, 12, 50, |number| number), 0, index % 13)).collect();
    let solver = Solver::new().threads(3);
    let flows = |solution: Result<preflow::Solution<'_, u32>, Error>| {
        solution.map(|solution| solution.flows().to_vec())
    };
    let alone = problems.iter().map(|(network, source, sink)| flows(solver.solve(network, *source, *sink)));
    assert!(solver.solve_each(&problems).unwrap().into_iter().map(flows).eq(alone));
}
