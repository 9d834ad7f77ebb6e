//! What `auto` chooses, and when it changes its mind.

use preflow::Engine::{self, Dinic, HighestLabel, Parallel, Pseudoflow, Tiles};
use preflow::{Cut, Network, Solver};
use preflow_generate::Family;
use preflow_tests::sharing;

/// The source is the first vertex, and the sink the last.
fn stages_of(solver: Solver, network: &Network<'_, u32>) -> Vec<Engine> {
    let solution = solver.solve(network, 0, network.vertex_count() - 1).unwrap();
    solution.verify(network).unwrap();
    assert_eq!(solution.stats().sweep_widths.iter().sum::<u64>(), solution.stats().sweeps);
    solution.stats().stages.clone()
}

fn stages(solver: Solver, family: Family) -> Vec<Engine> {
    stages_of(solver, &family.generate(5).network().unwrap())
}

fn shuffled(network: &Network<'_, u32>, seed: u64) -> Network<'static, u32> {
    shuffled_within(network, seed, usize::MAX)
}

/// With its inner vertices renumbered within blocks, and its arcs in another order.
fn shuffled_within(network: &Network<'_, u32>, seed: u64, block: usize) -> Network<'static, u32> {
    let (mut rng, count) = (fastrand::Rng::with_seed(seed), network.vertex_count());
    let (mut names, mut arcs) = (Vec::from_iter(0..count), Vec::from_iter(network.arcs()));
    names[1..count - 1].chunks_mut(block).for_each(|names| rng.shuffle(names));
    rng.shuffle(&mut arcs);
    let mut builder = Network::builder(count);
    arcs.into_iter()
        .for_each(|(tail, head, capacity)| _ = builder.add_arc(names[tail], names[head], capacity));
    builder.build().unwrap()
}

/// A square of links that hold up to `most`, whose outer fifths are tied to the terminals.
fn bisection(side: usize, most: u32, tie: u32) -> Network<'static, u32> {
    let (mut builder, sink) = (Network::builder(side * side + 2), side * side + 1);
    let mut rng = fastrand::Rng::with_seed(1);
    for (v, column) in (1..sink).zip((0..side).cycle()) {
        for u in [(column > 0).then_some(v - 1), v.checked_sub(side).filter(|&u| u > 0)].into_iter().flatten()
        {
            builder.add_arc(u, v, rng.u32(1..=most));
            builder.add_arc(v, u, rng.u32(1..=most));
        }
        builder.add_arc(0, v, if column < side / 5 { tie } else { 0 });
        builder.add_arc(v, sink, if column >= side - side / 5 { tie } else { 0 });
    }
    builder.build().unwrap()
}

#[test]
fn the_first_engine_follows_the_structure() {
    for (family, engine) in [
        (Family::DenseKernel { points: 300 }, Parallel),
        (Family::DenseAcyclic { vertices: 300 }, Pseudoflow),
        (Family::Grid { width: 90, height: 70, depth: 1, smoothness: 60 }, Tiles),
        (Family::Grid { width: 20, height: 20, depth: 20, smoothness: 900 }, Tiles),
        (Family::Rmf { side: 3, frames: 5 }, HighestLabel),
    ] {
        assert_eq!(stages(Solver::new(), family)[0], engine, "{family:?}");
    }
}

#[test]
fn the_first_engine_depends_on_no_numbering_order_seed_or_size() {
    for (seed, scale) in [(1, 1), (2, 1), (3, 2)] {
        for (family, engine) in [
            (Family::Hubs { vertices: 9000 * scale, degree: 8 }, Parallel),
            (Family::Bipartite { left: 5000 * scale, right: 5000 * scale, pairs: 25_000 * scale }, Parallel),
            (Family::OpenPit { side: 24 * scale, depth: 20 }, Pseudoflow),
            (Family::Mesh { width: 128 * scale, levels: 64 }, Pseudoflow),
            (Family::RandomLevels { width: 128 * scale, levels: 64 }, Pseudoflow),
        ] {
            let generated = family.generate(seed);
            let network = generated.network().unwrap();
            for network in [&network, &shuffled(&network, seed)] {
                assert_eq!(stages_of(Solver::new(), network)[0], engine, "{family:?} from the seed {seed}");
            }
        }
        assert_eq!(stages_of(Solver::new(), &shuffled(&bisection(150 * scale, 1, 9), seed))[0], Parallel);
    }
}

#[test]
fn regions_that_are_tied_to_a_terminal_are_fixed_without_changing_either_cut() {
    // An inner vertex has four links. So 5 fixes it, and 4 only those at the edge of the square.
    for (tie, cut) in [4, 5].into_iter().flat_map(|tie| [(tie, Cut::Smallest), (tie, Cut::Largest)]) {
        let network = shuffled(&bisection(150, 1, tie), 1);
        let [auto, plain] = [Engine::Auto, Parallel]
            .map(|engine| sharing().engine(engine).cut(cut).solve(&network, 0, 150 * 150 + 1).unwrap());
        auto.verify(&network).unwrap();
        assert_eq!(
            (&auto.stats().stages[..], auto.min_cut().mask()),
            (&[Parallel][..], plain.min_cut().mask())
        );
        assert!(tie == 4 || auto.stats().pushes() < plain.stats().pushes());
    }
}

#[test]
fn sweeps_that_stall_go_to_pseudoflow() {
    let network = shuffled_within(&bisection(200, 100, 1000), 1, 64);
    assert_eq!(stages_of(Solver::new(), &network), [Parallel, Pseudoflow]);
}

#[test]
fn a_thin_network_goes_to_highest_label() {
    assert_eq!(stages(Solver::new(), Family::Ak { size: 500 }), [Pseudoflow, HighestLabel]);
}

#[test]
fn dinic_takes_over_when_the_budget_is_spent() {
    // Without its heuristics, push-relabel lifts every cut-off vertex all the way, in quadratic time.
    let family = Family::RandomLevels { width: 100, levels: 80 };
    assert_eq!(stages(Solver::new().gaps(false).global_relabels(false), family).last(), Some(&Dinic));
    assert_ne!(stages(Solver::new(), family).last(), Some(&Dinic));
}
