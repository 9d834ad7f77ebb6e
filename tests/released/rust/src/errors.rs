//! Errors, and what the verifier finds.

use preflow::{Amount, Bounds, Error, Obstacle, Violation};

use crate::fields;

fn error() {
    let _: [Error; 2] = [Error::NoTerminal, Error::Overflow];
    let _: fn(Box<Obstacle>) -> Error = Error::Infeasible;
    let _: [fn(Bounds) -> Error; 2] = [Error::TimeLimit, Error::Cancelled];
    fields!(Error =>
        Error::LengthMismatch { tails: usize, heads: usize, capacities: usize },
        Error::NotSquare { cells: usize, vertices: usize },
        Error::VertexOutOfRange { arc: usize, vertex: usize, vertices: usize },
        Error::NegativeCapacity { index: usize, tail: usize, head: usize },
        Error::NotANumber { index: usize, tail: usize, head: usize },
        Error::LowerBoundCount { bounds: usize, arcs: usize },
        Error::LowerBound { arc: usize, tail: usize, head: usize },
        Error::VertexCapacity { vertex: usize },
        Error::Grid { cause: String },
        Error::Unsupported { cause: &'static str },
        Error::HintLength { flows: usize, arcs: usize },
        Error::ArcOutOfRange { arc: usize, arcs: usize },
        Error::Unbounded { path: Vec<usize> },
        Error::TerminalOutOfRange { vertex: usize, vertices: usize },
        Error::SourceIsSink { vertex: usize },
        Error::TooManyVertices { vertices: usize },
        Error::TooManyArcs { arcs: usize },
        Error::OutOfMemory { needed: u64, available: Option<u64> },
        Error::Threads { cause: String },
        Error::Device { cause: String },
    );
    fields!(Bounds => Bounds { lower: Amount, upper: Amount });
    fields!(Obstacle => Obstacle { vertices: Vec<usize>, overflows: bool, must: Amount, can: Amount });
}

fn violation() {
    let _: Violation = Violation::OtherNetwork;
    fields!(Violation =>
        Violation::Capacity { arc: usize, tail: usize, head: usize, flow: Amount, capacity: Amount },
        Violation::LowerBound { arc: usize, tail: usize, head: usize, flow: Amount, bound: Amount },
        Violation::VertexCapacity { vertex: usize, flow: Amount, capacity: Amount },
        Violation::Conservation { vertex: usize, surplus: Amount },
        Violation::Value { claimed: Amount, delivered: Amount },
        Violation::NotACut { vertex: usize },
        Violation::CutCapacity { value: Amount, capacity: Amount },
        Violation::NotMaximum { path: Vec<usize> },
    );
}
