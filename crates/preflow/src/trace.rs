//! An observer that sees every step of an engine, for `preflow explain`. **It has no stable interface.**

use preflow_core::state::{Counters, Height};
use preflow_model::scale::Unit;

use crate::{Amount, Bounds};

pub use preflow_core::Moment;

/// Is called on the solving thread, and changes no result.
pub trait Tracer: Send + Sync {
    /// Looks at as much of the engine's state as it wants to pay for.
    fn see(&self, moment: Moment, view: &dyn View);
}

/// The state of an engine.
pub trait View {
    /// The vertices of the network that it runs on. That has two for one with a capacity.
    fn vertices(&self) -> usize;
    /// Its arcs as `(tail, head, capacity)`: two for an edge, and with lower bounds the reverse of each after all the
    /// others.
    fn arcs(&self) -> Vec<(usize, usize, Amount)>;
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
    /// The flow on each of the arcs, in units. Takes a pass over them.
    fn flows(&self) -> Vec<i128>;
}
