use preflow::{Capacity, Cut, Engine, Incremental, Network, Solver, Stats};
use preflow_generate::Family;

use super::{CRAMPED, ROOMY, random};
use crate::Gpu;

/// Holds the answer to the CPU's, and verifies it.
fn agrees<C: Capacity>(
    gpu: &Gpu,
    network: &Network<'_, C>,
    (source, sink): (usize, usize),
    cut: Cut,
) -> Stats {
    let [ours, theirs] =
        [gpu.solver(), Solver::new()].map(|solver| solver.cut(cut).solve(network, source, sink).unwrap());
    ours.verify(network).unwrap();
    assert!(
        ours.value() == theirs.value() && ours.min_cut().source_side().eq(theirs.min_cut().source_side())
    );
    let stats = ours.stats();
    assert_eq!(
        (stats.stages[0], &*stats.device.as_ref().unwrap().adapter),
        (Engine::Gpu, gpu.adapter().unwrap())
    );
    stats.clone()
}

#[test]
fn seeded_networks_give_the_canonical_cuts() {
    let mut rng = fastrand::Rng::with_seed(14);
    for round in 0..60 {
        let (vertices, most) = (rng.u32(2..600), [1, 1000, u32::MAX.into(), 1 << 50][round % 4]);
        let (network, cut) = (random(&mut rng, vertices, most), [Cut::Smallest, Cut::Largest][round / 4 % 2]);
        let stats = agrees(&ROOMY, &network, (0, 1), cut);
        if round % 10 == 0 {
            let counts =
                |stats: Stats| (stats.sweep_widths.clone(), stats.pushes(), stats.relabels, stats.stages);
            assert_eq!(counts(stats), counts(agrees(&CRAMPED, &network, (0, 1), cut)));
        }
    }
}

#[test]
fn families_batch_their_sweeps_and_leave_the_tail_to_the_cpu() {
    let stats = [
        Family::Rmf { side: 20, frames: 12 },
        Family::Grid { width: 150, height: 150, depth: 1, smoothness: 30 },
        Family::DenseKernel { points: 150 },
    ]
    .map(|family| family.generate(1))
    .map(|generated| agrees(&ROOMY, &generated.network().unwrap(), generated.terminals(), Cut::Smallest));
    assert!(stats.iter().any(|stats| stats.stages == [Engine::Gpu, Engine::HighestLabel]));
    assert!(
        stats.iter().any(|stats| stats.sweeps > 3 * stats.device.as_ref().unwrap().submissions),
        "{stats:?}"
    );
}

#[test]
fn floats_and_edits() {
    let floats =
        Network::from_arcs(5, [0, 1, 1, 2, 3], [1, 2, 3, 3, 4], [0.75, 0.125, 0.25, 1.5, 2.0]).unwrap();
    assert!(agrees(&ROOMY, &floats, (0, 4), Cut::Smallest).sweeps > 0);

    let network = Network::from_arcs(4, [0, 1, 2], [1, 2, 3], [5u32, 3, 4]).unwrap();
    let mut incremental = Incremental::new(&ROOMY.solver(), &network, &[0], &[3]).unwrap();
    assert!(incremental.value() == 3 && incremental.stats().device.is_some());
    incremental.set_capacity(1, 9).unwrap();
    incremental.solve(&ROOMY.solver()).unwrap();
    assert_eq!(incremental.value(), 4);
}

/// The heap is larger than the 128 MiB that one buffer may have by default.
#[test]
fn a_network_of_two_full_size_pages() {
    let gpu = super::restricted(|limits| *limits = wgpu::Limits::default());
    let generated = Family::Grid { width: 1300, height: 1300, depth: 1, smoothness: 2 }.generate(1);
    let (network, (source, sink)) = (generated.network().unwrap(), generated.terminals());
    let solution = gpu.solver().solve(&network, source, sink).unwrap();
    solution.verify(&network).unwrap();
    // Three words for each arc and twelve for each vertex.
    assert!(
        4 * (3 * 4 * 1299 * 1300 + 12 * network.vertex_count() as u64)
            > 4 * gpu.context().unwrap().page_words
    );
}
