//! Networks whose links are mostly too wide to be cut, which `auto` contracts.

use std::time::Duration;

use preflow::{CancelHandle, Cut, Engine, Error, Network, Solver};

type Arcs = Vec<(usize, usize, u64)>;

/// Groups of vertices, numbered at random and each joined by links of about `wide`, with `narrow` arcs anywhere.
/// The source and the sink come last.
fn clusters(rng: &mut fastrand::Rng, vertices: usize, size: usize, wide: u64, narrow: u64) -> Arcs {
    let (mut order, mut arcs): (Vec<_>, Arcs) = ((0..vertices).collect(), Vec::new());
    rng.shuffle(&mut order);
    for group in order.chunks(size) {
        for (index, &v) in group.iter().enumerate().skip(1) {
            for other in [group[rng.usize(..index)], group[index - 1]] {
                arcs.extend(
                    [(v, other), (other, v)].map(|(tail, head)| (tail, head, wide + rng.u64(..wide / 8))),
                );
            }
        }
    }
    for _ in 0..vertices {
        let [tail, head] = [(); 2].map(|()| rng.usize(..vertices));
        let ends = [(vertices, head), (tail, vertices + 1), (tail, head), (tail, head), (tail, head)];
        let (tail, head) = ends[rng.usize(..ends.len())];
        arcs.push((tail, head, rng.u64(..=narrow)));
    }
    arcs
}

fn network(vertices: usize, arcs: &Arcs) -> Network<'static, u64> {
    let mut builder = Network::builder(vertices + 2);
    arcs.iter().for_each(|&(tail, head, capacity)| _ = builder.add_arc(tail, head, capacity));
    builder.build().unwrap()
}

/// Holds both cuts to Dinic's, and says whether `auto` contracted the network.
fn contracts(vertices: usize, arcs: &Arcs) -> bool {
    let network = network(vertices, arcs);
    let contracted = [Cut::Smallest, Cut::Largest].map(|cut| {
        let [expected, alone, shared] =
            [(Engine::Dinic, 1), (Engine::Auto, 1), (Engine::Auto, 3)].map(|(engine, threads)| {
                Solver::new()
                    .engine(engine)
                    .threads(threads)
                    .cut(cut)
                    .solve(&network, vertices, vertices + 1)
                    .unwrap()
            });
        alone.verify(&network).unwrap();
        assert_eq!(alone.value(), expected.value());
        assert!(alone.min_cut().source_side().eq(expected.min_cut().source_side()));
        assert!(alone.flows() == shared.flows() && alone.stats().pushes() == shared.stats().pushes());
        alone.stats().contractions > 0
    });
    contracted[0]
}

#[test]
fn groups_of_any_size_and_width_give_the_same_answer() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..48 {
        let (vertices, size) =
            (rng.usize(300..if round < 44 { 2000 } else { 20_000 }), [2, 3, 10, 100][round % 4]);
        // The last is not wide enough for every value.
        let (wide, narrow) = [(1 << 20, 1), (1 << 40, 1000), (1 << 63, 1 << 48), (3000, 50)][round / 4 % 4];
        let arcs = clusters(&mut rng, vertices, size, wide, narrow);
        // Pairs, and links as narrow as 3000, leave too many groups at times.
        assert!(contracts(vertices, &arcs) || wide == 3000 || size == 2, "round {round} did not contract");
    }
}

#[test]
fn links_are_contracted_only_if_they_hold_more_than_the_bound() {
    // Four rings of 500, each joined to the next by as many arcs of 1.
    let rings = |wide: u64| -> Arcs {
        let next = |v: usize| v / 500 * 500 + (v + 1) % 500;
        let links = (0..2000).flat_map(|v| [(v, next(v), wide), (next(v), v, wide)]);
        let bridges = (0..1500).map(|v| (v, v / 500 * 500 + 500 + v * 7 % 500, 1));
        links.chain(bridges).chain([(2000, 0, 9000), (1999, 2001, 9000)]).collect()
    };
    assert!(contracts(2000, &rings(501)));
    // Here the links at the source are a minimum cut too.
    assert!(!contracts(2000, &rings(250)));
    assert!(!contracts(2000, &rings(500)));
}

#[test]
fn solves_that_keep_being_stopped_get_to_the_end() {
    let network = network(3000, &clusters(&mut fastrand::Rng::with_seed(2), 3000, 3, 1 << 30, 100));
    let whole = Solver::new().solve(&network, 3000, 3001).unwrap();
    assert_ne!(whole.stats().contractions, 0);
    let (value, mut saved) = (whole.value(), None::<Vec<u64>>);
    for round in 0.. {
        let (handle, mut checks, hint) = (CancelHandle::new(), 0, saved.clone());
        let solver = Solver::new().cancel_handle(handle.clone());
        // The first checkpoint comes before any engine. The first solve gets no further than the quotient's start.
        let outcome =
            solver.solve_checkpointed(&network, &[3000], &[3001], hint.as_deref(), Duration::ZERO, |flows| {
                (saved, checks) = (Some(flows.to_vec()), checks + 1);
                if checks == 2 + round {
                    handle.cancel();
                }
            });
        match outcome {
            Ok(solution) => return assert!(round > 1 && solution.value() == value),
            Err(Error::Cancelled(bounds)) => {
                assert!((bounds.lower..=bounds.upper).contains(&(value as i128).into()))
            }
            Err(error) => panic!("{error}"),
        }
        assert_eq!(saved.iter().flatten().any(|&flow| flow > 0), round > 0);
    }
}
