//! Shows that the cut, the flows and the counters are the same on any number of threads:
//! `cargo run --release -p preflow --example same_bits`. Its output is the same on every machine, too.

use std::hash::{DefaultHasher, Hasher};

use preflow::{Capacity, Engine, Grid, Network, Solver};

/// Prints a fingerprint of each engine's answer, which must not depend on the threads.
fn show<C: Capacity>(name: &str, network: &Network<'_, C>) -> Result<(), preflow::Error> {
    let sink = network.vertex_count() - 1;
    for &engine in Engine::ALL.iter().filter(|&&engine| engine != Engine::Async) {
        let describe = |threads| {
            let solution = Solver::new().engine(engine).threads(threads).solve(network, sink - 1, sink)?;
            let (stats, mut hash) = (solution.stats(), DefaultHasher::new());
            hash.write(format!("{:?} {:?}", solution.min_cut().mask(), solution.flows()).as_bytes());
            let counters = [stats.pushes(), stats.relabels, stats.gaps, stats.global_relabels, stats.sweeps];
            Ok::<_, preflow::Error>(format!("{} {:016x} {counters:?}", solution.value(), hash.finish()))
        };
        let alone = describe(1)?;
        assert_eq!(alone, describe(3)?);
        println!("{name}, {engine}: {alone}");
    }
    Ok(())
}

fn main() -> Result<(), preflow::Error> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut numbers = |count: usize, most: u32| (0..count).map(|_| rng.u32(..most)).collect::<Vec<_>>();

    let list =
        Network::from_arcs(20_000, numbers(80_000, 20_000), numbers(80_000, 20_000), numbers(80_000, 99))?;
    show("list", &list.with_terminal_weights(numbers(20_000, 200), numbers(20_000, 200))?)?;
    show("matrix", &Network::from_matrix(numbers(400 * 400, 99), 400)?)?;
    let floats: Vec<_> = numbers(400 * 400, 9999).into_iter().map(|whole| 1.0 / (1 + whole) as f32).collect();
    show("floats", &Network::from_matrix(floats, 400)?)?;
    let grid = Grid::new(&[150, 150], numbers(22_500, 99), numbers(22_500, 99))?;
    show("grid", &grid.links(&[0, 1], numbers(22_500, 60))?.links(&[1, 0], numbers(22_500, 60))?.network()?)
}
