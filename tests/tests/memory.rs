//! On a machine that is short of memory, a solve is refused, or gives the usual bits, or says that it may not.

use preflow::{Engine, Error, Network, Solution, Solver};
use preflow_base::Pool;
use preflow_generate::Family;
use preflow_parallel::Threads;

fn bits(solution: &Solution<'_, u32>) -> (Vec<u32>, u64, Vec<Engine>) {
    (solution.flows().to_vec(), solution.stats().pushes(), solution.stats().stages.clone())
}

/// With one parallel arc, so that a grid is built as a list and has to be copied to a lattice.
fn with_a_twin(network: &Network<'_, u32>) -> Network<'static, u32> {
    let (mut builder, twin) = (
        Network::builder(network.vertex_count()),
        network.arcs().find(|arc| arc.1 == arc.0 + 1 && arc.0 > 0),
    );
    network.arcs().chain(twin).for_each(|(tail, head, capacity)| _ = builder.add_arc(tail, head, capacity));
    builder.build().unwrap()
}

#[test]
fn a_leaner_way_shows_in_the_stats() {
    let photo = Family::Grid { width: 150, height: 150, depth: 1, smoothness: 60 };
    let pit = Family::OpenPit { side: 36, depth: 14 };
    for (family, engine, leaner) in [
        (Family::Rmf { side: 30, frames: 20 }, Engine::Auto, None),
        (photo, Engine::Auto, None),
        (photo, Engine::Tiles, Some(Engine::Parallel)),
        (photo, Engine::Ibfs, Some(Engine::Parallel)),
        (pit, Engine::Pseudoflow, Some(Engine::HighestLabel)),
        // This needs no memory of its own, but the engine that finds the flows does.
        (photo, Engine::Fifo, Some(Engine::Fifo)),
    ] {
        let generated = family.generate(1);
        let (network, (source, sink)) = (with_a_twin(&generated.network().unwrap()), generated.terminals());
        let solve = |pool: &Pool| {
            Solver::new().engine(engine).machine(Threads::new(1), pool.clone()).solve(&network, source, sink)
        };
        let ample = Pool::default();
        let usual = solve(&ample).unwrap();
        let (expected, mut lean_stages) = (bits(&usual), Vec::new());
        assert!(!usual.stats().short_of_memory);
        for budget in (0..=ample.mapped_bytes()).step_by(64 << 10) {
            let solution = match solve(&Pool::with_budget(budget)) {
                Err(Error::OutOfMemory { .. }) => continue,
                outcome => outcome.unwrap(),
            };
            solution.verify(&network).unwrap();
            assert!(solution.min_cut().source_side().eq(usual.min_cut().source_side()));
            match solution.stats().short_of_memory {
                true => lean_stages.push(solution.stats().stages.clone()),
                false => assert!(bits(&solution) == expected, "{engine} on {family:?} within {budget}"),
            }
        }
        assert!(!lean_stages.is_empty(), "{engine} on {family:?} was never short");
        assert!(leaner.is_none_or(|leaner| lean_stages[0] == [leaner]), "{engine}: {lean_stages:?}");
    }
}
