//! Holds the device's state equal to the CPU's after every sweep.

use std::ops::ControlFlow;

use preflow::Network;
use preflow_base::{Integer, Machine, Pool, Solo};
use preflow_core::build::{Arcs, Form, Input};
use preflow_core::layout::{Adjacency, BuildOptions, LayoutKind};
use preflow_core::state::Counters;
use preflow_core::{Heuristics, Monitor, Preflow, with_sparse};
use preflow_model::Terminals;
use preflow_model::network::given;
use preflow_model::scale::Attempt;
use preflow_parallel::offload::{Array, Resident, load};
use preflow_parallel::{Sweeper, coordinator};

use super::{CRAMPED, ROOMY, hub, random};
use crate::{Gpu, Opener};

/// The CPU's coordinator calls it before each sweep.
struct Follower<'d> {
    resident: Box<dyn Resident + 'd>,
    counters: Counters,
    /// The CPU's, when the heights were last sent.
    global_relabels: Option<u64>,
}

impl Follower<'_> {
    fn compare<L: Adjacency>(&mut self, preflow: &Preflow<'_, L>) {
        let (vertices, lists) = (&*preflow.vertices, &*preflow.layout);
        let all = 0..vertices.count() as u32;
        let heights: Vec<_> = all.clone().map(|v| vertices.heights.get(v)).collect();
        if self.global_relabels.replace(preflow.counters.global_relabels)
            != Some(preflow.counters.global_relabels)
        {
            self.resident.write(Array::Heights, &heights).unwrap();
            self.resident.write(Array::Active, &vertices.active()).unwrap();
        }

        let mut read = |array| self.resident.read(array).unwrap();
        let words = |number: i128, count| [number as u32, (number >> 32) as u32].into_iter().take(count);
        let arcs: Vec<_> = all.clone().flat_map(|v| lists.neighbours(v, 0)).collect();
        let (residuals, mut active) = (read(Array::Residuals), read(Array::Active));
        let width = residuals.len() / arcs.len().max(1);
        active.sort_unstable();
        assert_eq!(active, vertices.active());
        assert_eq!(read(Array::Heights), heights);
        assert_eq!(
            read(Array::Excess),
            Vec::from_iter(all.flat_map(|v| words(vertices.excess(v).get().wide(), 2)))
        );
        assert_eq!(
            residuals,
            Vec::from_iter(arcs.iter().flat_map(|arc| words(lists.residuals(arc.arc)[0], width)))
        );
        let counts = |counters: Counters| {
            [counters.sweeps, counters.saturating_pushes, counters.nonsaturating_pushes, counters.relabels]
        };
        assert_eq!(counts(self.counters), counts(preflow.counters));
    }
}

impl<L: Adjacency> Monitor<L> for Follower<'_> {
    fn check(&mut self, preflow: &Preflow<'_, L>, _: usize) -> ControlFlow<()> {
        self.compare(preflow);
        if self.counters.sweeps == 120 {
            return ControlFlow::Break(());
        }
        self.counters += self.resident.sweep(1, u64::MAX).unwrap().counters;
        ControlFlow::Continue(())
    }
}

fn lockstep(gpu: &Gpu, network: &Network<'_, u64>, global_relabels: bool) -> Counters {
    let (terminals, device) =
        (Terminals::new(&[0], &[1], network.vertex_count()).unwrap(), Opener(gpu.clone()));
    let options = BuildOptions { layout: Some(LayoutKind::Sparse), ..BuildOptions::new(&terminals) };
    let input = Arcs { given: given(network), hint: None, options };
    let (residual, _) = input.build(Attempt::first(None), Machine::new(&Solo, &Pool::default())).unwrap();
    let Form::Sparse(mut sparse) = residual.form else { panic!("the layout was asked for") };
    with_sparse!(&mut sparse, (layout, vertices) => {
        let (preflow, mut heuristics) = (&mut Preflow::new(layout, vertices), Heuristics::new(&Solo));
        let resident = load(preflow, &device).unwrap();
        let mut follower = Follower { resident, counters: Counters::default(), global_relabels: None };
        (heuristics.gaps, heuristics.global_relabels) = (false, global_relabels);
        _ = coordinator(&mut Sweeper::new(&Solo, heuristics.start(preflow)), preflow, &mut heuristics, &mut follower);
        follower.compare(preflow);
        follower.counters
    })
}

/// The larger capacities carry from one word of the excess to the other, and the largest need wide residuals.
#[test]
fn seeded_networks() {
    let (mut rng, mut total) = (fastrand::Rng::with_seed(12), Counters::default());
    for round in 0..36 {
        let (vertices, most) = (rng.u32(4..200), [9, 1 << 30, 1 << 50][round % 3]);
        total += lockstep(&ROOMY, &random(&mut rng, vertices, most), round % 2 == 0);
    }
    assert!(total.sweeps > 500 && total.relabels > 5000 && total.nonsaturating_pushes > 5000, "{total:?}");
}

#[test]
fn across_pages_and_rows_of_groups() {
    let mut rng = fastrand::Rng::with_seed(13);
    for (most, global_relabels) in [(9, false), (1 << 50, true)] {
        assert!(lockstep(&CRAMPED, &random(&mut rng, 700, most), global_relabels).relabels > 300);
    }
}

/// Its list is longer than any loop that Mesa runs to the end.
#[test]
fn a_hub_of_many_slices() {
    assert!(lockstep(&ROOMY, &hub(100_000), true).saturating_pushes > 60_000);
}
