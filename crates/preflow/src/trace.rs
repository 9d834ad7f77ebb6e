//! An observer that sees every step of an engine, for `preflow explain`. **It has no stable interface.**

use preflow_core::fold::Fold;
use preflow_core::graph::{Given, Graph};
use preflow_core::residual::Plan;
use preflow_core::scale::Unit;
pub use preflow_core::trace::Moment;
use preflow_core::{Counters, Height, Integer, Layout, Pool, Preflow, Solo, Terminals, Vertex};

use crate::Bounds;

/// Is called on the solving thread, and changes no result.
pub trait Tracer: Send + Sync {
    /// Looks at as much of the engine's state as it wants to pay for.
    fn see(&self, moment: Moment, view: &dyn View);
}

/// The state of an engine.
pub trait View {
    /// The network that it runs on. That has two arcs for an edge, two vertices for one with a capacity,
    /// and with lower bounds the reverse of each arc after all the others.
    fn network(&self) -> Given<'_>;
    /// What the engine's integers stand for.
    fn unit(&self) -> Unit;
    /// What has been done.
    fn counters(&self) -> Counters;
    /// What is known about the value. Takes a pass over the vertices.
    fn bounds(&self) -> Bounds;
    /// The number of active vertices, and that of the live ones at each height. Takes such a pass.
    fn census(&self) -> (usize, Vec<usize>);
    /// The height of `vertex`, unless it is dead or a terminal.
    fn height(&self, vertex: usize) -> Option<Height>;
    /// The flow in each cell of the network, in units. Takes a pass over them.
    fn flows(&self) -> Vec<i128>;
}

/// What a tracer needs beside the preflow.
#[derive(Clone, Copy)]
pub(crate) struct Tracing<'a> {
    pub tracer: &'a dyn Tracer,
    pub given: Given<'a>,
    pub graph: Graph<'a>,
    pub fold: Fold,
    pub unit: Unit,
    pub terminals: &'a Terminals,
    pub pool: &'a Pool,
}

impl<L: Layout> View for (&Tracing<'_>, &Preflow<'_, L>) {
    fn network(&self) -> Given<'_> {
        self.0.given
    }

    fn unit(&self) -> Unit {
        self.0.unit
    }

    fn counters(&self) -> Counters {
        self.1.counters
    }

    fn bounds(&self) -> Bounds {
        self.0.unit.bounds(self.0.fold.bounds(self.1.vertices))
    }

    fn census(&self) -> (usize, Vec<usize>) {
        let (vertices, mut active, mut levels) = (&*self.1.vertices, 0, Vec::new());
        for v in (0..vertices.count() as Vertex).filter(|&v| vertices.heights.is_live(v)) {
            let height = vertices.heights.get(v) as usize;
            if height >= levels.len() {
                levels.resize(height + 1, 0);
            }
            levels[height] += 1;
            active += usize::from(vertices.excess(v).get() > L::Excess::ZERO);
        }
        (active, levels)
    }

    fn height(&self, vertex: usize) -> Option<Height> {
        let heights = &self.1.vertices.heights;
        heights.is_live(vertex as Vertex).then(|| heights.get(vertex as Vertex))
    }

    fn flows(&self) -> Vec<i128> {
        let Tracing { graph, fold, terminals, pool, .. } = *self.0;
        self.1.unfolded_flows(graph, fold.clamp, Plan::new(terminals, &Solo, pool))
    }
}
