//! Lists of arcs that are a grid's, which `tiles` solves on a lattice: at once, or on a copy if some are parallel.

use std::time::Duration;

use preflow::{AtLeast, CancelHandle, Cut, Engine, Error, Network, Solver};
use preflow_base::{Machine, Pool, Solo};
use preflow_core::build::{AnyLattice, Arcs, Form, Input};
use preflow_core::layout::BuildOptions;
use preflow_model::Terminals;
use preflow_model::network::given;
use preflow_model::scale::Attempt;
use preflow_tests::sharing;

/// Arcs that span the `deltas`, some missing and some twice, and two terminals at the end.
fn banded(rng: &mut fastrand::Rng, cells: usize, deltas: &[usize], most: u64) -> Vec<(usize, usize, u64)> {
    let mut arcs = Vec::new();
    for v in 0..cells {
        arcs.push(if rng.bool() { (cells, v, rng.u64(1..=most)) } else { (v, cells + 1, rng.u64(1..=most)) });
        for head in deltas.iter().map(|delta| v + delta).filter(|&head| head < cells) {
            for ends in [(v, head), (head, v), (v, head)].into_iter().take(rng.usize(..8).min(3)) {
                arcs.push((ends.0, ends.1, rng.u64(..=most / 2)));
            }
        }
    }
    arcs
}

/// The same without parallel inner arcs, in any order, and with some terminal arcs twice.
fn simple(rng: &mut fastrand::Rng, cells: usize, deltas: &[usize], most: u64) -> Vec<(usize, usize, u64)> {
    let mut arcs = banded(rng, cells, deltas, most);
    arcs.sort_unstable();
    arcs.dedup_by_key(|arc| (arc.0, arc.1));
    arcs.extend(
        (0..cells).step_by(5).flat_map(|v| [(cells, v, most / 2), (v, cells + 1, most / 3), (v, v, 1)]),
    );
    rng.shuffle(&mut arcs);
    arcs
}

fn network(cells: usize, arcs: &[(usize, usize, u64)]) -> Network<'static, u64> {
    let mut builder = Network::builder(cells + 2);
    arcs.iter().for_each(|&(tail, head, capacity)| _ = builder.add_arc(tail, head, capacity));
    builder.build().unwrap()
}

/// Holds the answer to Dinic's, and returns the first engine that ran.
fn first_stage(network: &Network<'_, u64>, engine: Engine, cut: Cut) -> Engine {
    let (source, sink) = (network.vertex_count() - 2, network.vertex_count() - 1);
    let [expected, alone, shared] =
        [(Engine::Dinic, 1), (engine, 1), (engine, 3)].map(|(engine, threads)| {
            Solver::new().engine(engine).threads(threads).cut(cut).solve(network, source, sink).unwrap()
        });
    alone.verify(network).unwrap();
    assert!(
        alone.value() == expected.value()
            && alone.min_cut().source_side().eq(expected.min_cut().source_side())
    );
    assert!(alone.flows() == shared.flows() && alone.stats().pushes() == shared.stats().pushes());
    alone.stats().stages[0]
}

const SHAPES: [&[usize]; 6] =
    [&[1], &[1, 50], &[1, 49, 50, 51], &[1, 12, 144], &[7, 100], &[133, 143, 144, 145, 155]];

#[test]
fn any_few_distances_are_a_grid() {
    let mut rng = fastrand::Rng::with_seed(5);
    for round in 0..36 {
        let cells = rng.usize(3000..if round < 30 { 5000 } else { 40_000 });
        // The second has more supply in all than 32 bits hold.
        let arcs = banded(&mut rng, cells, SHAPES[round % 6], [20, 10_000_000][round / 6 % 2]);
        let (engine, cut) =
            [(Engine::Tiles, Cut::Smallest), (Engine::Tiles, Cut::Largest), (Engine::Auto, Cut::Smallest)]
                [round / 12];
        assert_eq!(first_stage(&network(cells, &arcs), engine, cut), Engine::Tiles, "round {round}");
    }
}

#[test]
fn a_list_without_parallel_arcs_is_built_as_a_lattice() {
    let mut rng = fastrand::Rng::with_seed(8);
    // The sums fit 32 bits in all, then only at each vertex, and then not at all.
    for (most, bits) in [(20, 32), (10_000_000, 32), (1 << 40, 64)] {
        for (deltas, cut) in SHAPES.into_iter().zip([Cut::Smallest, Cut::Largest].into_iter().cycle()) {
            let network = network(4000, &simple(&mut rng, 4000, deltas, most));
            let terminals = Terminals::new(&[4000], &[4001], 4002).unwrap();
            let options = BuildOptions { finds_grids: true, ..BuildOptions::new(&terminals) };
            let input = Arcs { given: given(&network), hint: None, options };
            let built = match input
                .build(Attempt::first(None), Machine::new(&Solo, &Pool::default()))
                .unwrap()
                .0
                .form
            {
                Form::Lattice(AnyLattice::Bits32(..)) => 32,
                Form::Lattice(_) => 64,
                _ => 0,
            };
            assert_eq!(
                (built, first_stage(&network, Engine::Auto, cut)),
                (bits, Engine::Tiles),
                "{deltas:?}"
            );
        }
    }
}

#[test]
fn terminals_may_be_cells_of_the_lattice() {
    let network = network(5000, &simple(&mut fastrand::Rng::with_seed(9), 5000, SHAPES[1], 30));
    let (sources, sinks) = ([5000, 0, 77, 79], [5001, 78, 4999]);
    let [expected, solution] = [Engine::Dinic, Engine::Auto]
        .map(|engine| sharing().engine(engine).solve_between(&network, &sources, &sinks).unwrap());
    solution.verify(&network).unwrap();
    assert_eq!(
        (&solution.stats().stages[..], solution.min_cut().mask()),
        (&[Engine::Tiles][..], expected.min_cut().mask())
    );

    let AtLeast::Reached(half) =
        sharing().at_least(&network, &sources, &sinks, expected.value() / 2).unwrap()
    else {
        panic!("half the value gets through");
    };
    let paths = half.paths().map(|path| path.amount);
    assert_eq!(paths.map(u128::from).sum::<u128>(), half.value());
}

#[test]
fn one_stray_arc_or_a_wide_sum_leaves_it_to_another_engine() {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut stray = banded(&mut rng, 9000, SHAPES[1], 20);
    stray.push((4321, 1234, 9));
    let mut alone = simple(&mut rng, 9000, SHAPES[1], 20);
    alone.push((4321, 1234, 9));
    for arcs in [stray, alone, banded(&mut rng, 9000, SHAPES[1], 1 << 30)] {
        assert_eq!(first_stage(&network(9000, &arcs), Engine::Tiles, Cut::Smallest), Engine::Parallel);
        assert_eq!(first_stage(&network(9000, &arcs), Engine::Auto, Cut::Smallest), Engine::Ibfs);
    }
}

#[test]
fn a_stopped_solve_saves_and_reports_the_flow_of_the_lattice() {
    for arcs in [banded, simple] {
        stop_and_check(network(20_000, &arcs(&mut fastrand::Rng::with_seed(7), 20_000, SHAPES[1], 50)));
    }
}

fn stop_and_check(network: Network<'_, u64>) {
    let (handle, mut saved) = (CancelHandle::new(), Vec::<Vec<u64>>::new());
    let solver = Solver::new().cancel_handle(handle.clone());
    // The third checkpoint comes after a sweep.
    let outcome = solver.solve_checkpointed(&network, &[20_000], &[20_001], None, Duration::ZERO, |flows| {
        saved.push(flows.to_vec());
        if saved.len() == 3 {
            handle.cancel();
        }
    });
    let Err(Error::Cancelled(bounds)) = outcome else { panic!("it was not stopped") };
    let value = Solver::new().solve(&network, 20_000, 20_001).unwrap().value() as f64;
    assert!((value / 2.0..=value).contains(&bounds.lower.to_f64()) && bounds.upper.to_f64() >= value);
    assert_ne!(saved.first(), saved.last());
}
