//! An observer that sees every step of an engine, for `preflow explain`. **It has no stable interface.**

use preflow_core::state::{Counters, Height};
use preflow_model::graph::Given;
use preflow_model::scale::Unit;

use crate::Bounds;

pub use preflow_core::Moment;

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
    fn levels(&self) -> (usize, Vec<usize>);
    /// The height of `vertex`, unless it is dead or a terminal.
    fn height(&self, vertex: usize) -> Option<Height>;
    /// The flow in each cell of the network, in units. Takes a pass over them.
    fn flows(&self) -> Vec<i128>;
}
