//! Times one network on more and more threads: `cargo run --release -p preflow --example threads -- [ENGINE]`.

use std::time::{Duration, Instant};

use preflow::{Engine, Network, Solver};

const SIDE: usize = 200_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let engine: Engine = std::env::args().nth(1).map_or(Ok(Engine::Auto), |name| name.parse())?;
    // Each worker can do five of as many jobs.
    let (source, sink, mut rng) = (2 * SIDE, 2 * SIDE + 1, fastrand::Rng::with_seed(1));
    let offers = (0..5 * SIDE).map(|offer| (offer / 5, SIDE + rng.usize(..SIDE), 1u32));
    let network =
        Network::from_triples(offers.chain((0..SIDE).flat_map(|v| [(source, v, 1), (SIDE + v, sink, 1)])))?;

    let mut alone = None;
    for threads in 1..=std::thread::available_parallelism()?.get() {
        // A solver keeps its threads and its memory, so the first solve is the slowest.
        let (solver, mut best) = (Solver::new().engine(engine).threads(threads), Duration::MAX);
        for _ in 0..3 {
            let start = Instant::now();
            solver.solve(&network, source, sink)?;
            best = best.min(start.elapsed());
        }
        println!(
            "{engine} on {threads}: {best:.1?}, {:.2}×",
            alone.get_or_insert(best).div_duration_f64(best)
        );
    }
    Ok(())
}
