//! Small networks with everything that is allowed in them.

use preflow::{Capacity, Network};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// A problem.
#[derive(Clone, Debug)]
pub struct Case {
    /// The number of vertices.
    pub vertices: usize,
    /// The source.
    pub source: usize,
    /// The sink.
    pub sink: usize,
    /// Tail, head and capacity.
    pub arcs: Vec<(usize, usize, u64)>,
}

impl Case {
    /// The network, if every capacity fits `C`.
    pub fn network<C: Capacity + TryFrom<u64>>(&self) -> Option<Network<'static, C>> {
        let mut builder = Network::builder(self.vertices);
        for &(tail, head, capacity) in &self.arcs {
            builder.add_arc(tail, head, capacity.try_into().ok()?);
        }
        builder.build().ok()
    }

    /// The case with only the last of each set of parallel arcs, and its matrix.
    pub fn as_matrix(&self) -> (Self, Network<'static, u64>) {
        let mut cells = vec![0; self.vertices * self.vertices];
        self.arcs.iter().for_each(|&(tail, head, capacity)| cells[tail * self.vertices + head] = capacity);
        let network = Network::from_matrix(cells, self.vertices).unwrap();
        (Self { arcs: network.arcs().collect(), ..*self }, network)
    }

    /// Panics unless `flows` is a flow of `value`, and none of it is pointless.
    pub fn assert_plain_flow(&self, flows: &[i128], value: i128) {
        assert_eq!(flows.len(), self.arcs.len());
        let (mut surplus, mut used) = (vec![0; self.vertices], std::collections::HashSet::new());
        for (&(tail, head, capacity), &flow) in self.arcs.iter().zip(flows).filter(|(_, flow)| **flow != 0) {
            used.insert((tail, head));
            assert!((0..=capacity.into()).contains(&flow), "{tail} -> {head} carries {flow} of {capacity}");
            assert!(
                head != self.source && tail != self.sink && !used.contains(&(head, tail)),
                "{tail} -> {head} is pointless"
            );
            surplus[tail] -= flow;
            surplus[head] += flow;
        }
        surplus[self.source] += value;
        surplus[self.sink] -= value;
        assert!(surplus.iter().all(|&surplus| surplus == 0), "flow is not conserved: {surplus:?}");
    }
}

/// Networks with loops, parallel and opposite arcs, zeros, and capacities at the edges of each width.
/// Their sizes lie around the word of the dense layout.
pub fn cases() -> impl Strategy<Value = Case> {
    let top = prop::sample::select(vec![
        1,
        4,
        1000,
        i16::MAX as u64,
        u16::MAX.into(),
        i32::MAX as u64,
        u32::MAX.into(),
        1 << 58,
        u64::MAX,
    ]);
    let vertices = prop_oneof![6 => 2..10usize, 3 => 10..30usize, 1 => 62..68usize, 1 => 125..135usize];
    (vertices, top, 1..8usize).prop_flat_map(|(vertices, top, degree)| {
        let capacity = prop_oneof![1 => Just(0), 1 => Just(top), 2 => 0..=top.min(9), 6 => 0..=top];
        // One arc in four is moved to a terminal, which pushes the cut into the interior.
        let arc = (0..vertices, 0..vertices, capacity, 0..8);
        (0..vertices, 1..vertices, prop::collection::vec(arc, 0..=vertices * degree)).prop_map(
            move |(source, offset, arcs)| {
                let sink = (source + offset) % vertices;
                let place = |(tail, head, capacity, kind)| {
                    (if kind == 0 { source } else { tail }, if kind == 1 { sink } else { head }, capacity)
                };
                Case { vertices, source, sink, arcs: arcs.into_iter().map(place).collect() }
            },
        )
    })
}

/// The same `cases` on every run, unless `PROPTEST_CASES` or `PROPTEST_RNG_SEED` ask for others.
pub fn seeded(cases: u32) -> Config {
    proptest::test_runner::contextualize_config(Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })
}
