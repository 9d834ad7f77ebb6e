//! Why a network was refused or a solve has no answer.

use std::fmt::{self, Display};

use crate::amount::Amount;
use crate::network::{MAX_ARCS, MAX_VERTICES};

/// Why a network was refused or a solve has no answer. Arcs and vertices count from 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Error {
    /// The arrays of tails, heads and capacities differ in length.
    #[non_exhaustive]
    LengthMismatch { tails: usize, heads: usize, capacities: usize },
    /// A matrix does not have `vertices²` cells.
    #[non_exhaustive]
    NotSquare { cells: usize, vertices: usize },
    /// An arc ends at a vertex that the network does not have.
    #[non_exhaustive]
    VertexOutOfRange { arc: usize, vertex: usize, vertices: usize },
    /// A capacity is below zero. `index` is its position in the array or the row-major matrix.
    #[non_exhaustive]
    NegativeCapacity { index: usize, tail: usize, head: usize },
    /// A capacity is NaN. `index` is as above.
    #[non_exhaustive]
    NotANumber { index: usize, tail: usize, head: usize },
    /// There is not one lower bound for each arc.
    #[non_exhaustive]
    LowerBoundCount { bounds: usize, arcs: usize },
    /// A lower bound is negative, NaN, infinite, or above the capacity of its arc.
    #[non_exhaustive]
    LowerBound { arc: usize, tail: usize, head: usize },
    /// A vertex capacity is negative or NaN, or its vertex does not exist.
    #[non_exhaustive]
    VertexCapacity { vertex: usize },
    /// A grid, or an edit of one, is malformed. The text gives the place and the cause.
    #[non_exhaustive]
    Grid { cause: String },
    /// Two features do not go together.
    #[non_exhaustive]
    Unsupported { cause: &'static str },
    /// No flow meets the lower bounds.
    Infeasible(Box<Obstacle>),
    /// A hint does not have one flow for each arc.
    #[non_exhaustive]
    HintLength { flows: usize, arcs: usize },
    /// An edit names an arc that the network does not have.
    #[non_exhaustive]
    ArcOutOfRange { arc: usize, arcs: usize },
    /// The sources or the sinks are an empty list.
    NoTerminal,
    /// Every arc of this path from a source to a sink is infinite, so no flow is maximum.
    #[non_exhaustive]
    Unbounded { path: Vec<usize> },
    /// The value is 2⁹⁵ or more with `i128` capacities, or beyond `f64::MAX` with floats.
    Overflow,
    /// A source or sink is not a vertex of the network.
    #[non_exhaustive]
    TerminalOutOfRange { vertex: usize, vertices: usize },
    /// One vertex is both a source and a sink.
    #[non_exhaustive]
    SourceIsSink { vertex: usize },
    /// There are more than 2³¹ − 1 vertices.
    #[non_exhaustive]
    TooManyVertices { vertices: usize },
    /// There are more than 2³¹ − 1 arcs outside the dense layout.
    #[non_exhaustive]
    TooManyArcs { arcs: usize },
    /// The solve needs more bytes of memory than it can have.
    #[non_exhaustive]
    OutOfMemory { needed: u64, available: Option<u64> },
    /// The system refused to start threads.
    #[non_exhaustive]
    Threads { cause: String },
    /// A GPU is missing, has failed, or cannot hold the network.
    #[non_exhaustive]
    Device { cause: String },
    /// The time limit passed. The value lies within the bounds.
    TimeLimit(Bounds),
    /// The solve was cancelled. The value lies within the bounds.
    Cancelled(Bounds),
}

/// What an unfinished solve has proved about the value of a maximum flow.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// Some flow has this value.
    pub lower: Amount,
    /// No flow has more.
    pub upper: Amount,
}

/// Vertices that cannot all be in balance, which proves that no flow meets the lower bounds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The vertices, ascending.
    pub vertices: Vec<usize>,
    /// Whether more must enter them than can leave. Otherwise more must leave than can enter.
    pub overflows: bool,
    /// What the lower bounds force across their border.
    pub must: Amount,
    /// What the capacities, of arcs and of these vertices, let across it the other way. It is less.
    pub can: Amount,
}

/// How a message names vertices and spells amounts.
pub trait Wording {
    /// The name of `vertex`.
    fn vertex(&self, vertex: usize) -> String {
        vertex.to_string()
    }

    /// The spelling of `amount`.
    fn amount(&self, amount: Amount) -> String {
        amount.to_string()
    }

    /// A path, without the middle of a long one.
    fn path(&self, path: &[usize]) -> String {
        let names = |part: &[usize]| part.iter().map(|&v| self.vertex(v)).collect::<Vec<_>>().join(" -> ");
        match path.len() {
            0..=40 => names(path),
            len => format!("{} -> ({} more) -> {}", names(&path[..15]), len - 30, names(&path[len - 15..])),
        }
    }

    /// The first few of `vertices`.
    fn some_of(&self, vertices: &[usize]) -> String {
        const SHOWN: usize = 12;
        let names = vertices.iter().take(SHOWN).map(|&v| self.vertex(v)).collect::<Vec<_>>().join(", ");
        if vertices.len() > SHOWN { format!("{names} and {} more", vertices.len() - SHOWN) } else { names }
    }

    /// Why `obstacle` is one.
    fn obstacle(&self, Obstacle { vertices, overflows, must, can }: &Obstacle) -> String {
        let (forced, allowed) = if *overflows { ("take in", "pass on") } else { ("give out", "get") };
        let (names, must, can) = (self.some_of(vertices), self.amount(*must), self.amount(*can));
        let together = if vertices.len() > 1 { " together" } else { "" };
        format!("{names} must{together} {forced} at least {must}, but can {allowed} at most {can}")
    }

    /// What `bounds` say.
    fn bounds(&self, Bounds { lower, upper }: Bounds) -> String {
        format!("the maximum flow is at least {} and at most {}", self.amount(lower), self.amount(upper))
    }

    /// What went wrong.
    fn error(&self, error: &Error) -> String {
        let mib = |bytes: u64| bytes.div_ceil(1 << 20);
        let capacity = |tail, head| {
            format!("the capacity from vertex {} to vertex {}", self.vertex(tail), self.vertex(head))
        };
        match *error {
            Error::LengthMismatch { tails, heads, capacities } => {
                format!("the arrays differ in length: {tails} tails, {heads} heads, {capacities} capacities")
            }
            Error::NotSquare { cells, vertices } => {
                format!("{cells} cells do not make a matrix of {vertices} by {vertices}")
            }
            Error::VertexOutOfRange { arc, vertex, vertices } => {
                format!("arc {arc} ends at vertex {vertex}, but the network has {vertices} vertices")
            }
            Error::NegativeCapacity { tail, head, .. } => format!("{} is negative", capacity(tail, head)),
            Error::NotANumber { tail, head, .. } => format!("{} is NaN", capacity(tail, head)),
            Error::LowerBoundCount { bounds, arcs } => {
                format!("there are {bounds} lower bounds, but the network has {arcs} arcs")
            }
            Error::LowerBound { tail, head, .. } => {
                format!(
                    "a lower bound is finite and from 0 to the capacity, but not so from vertex {} to vertex {}",
                    self.vertex(tail),
                    self.vertex(head)
                )
            }
            Error::VertexCapacity { vertex } => {
                format!("vertex {vertex} is not in the network, or its capacity is negative or NaN")
            }
            Error::Grid { ref cause } | Error::Device { ref cause } => cause.clone(),
            Error::Unsupported { cause } => cause.into(),
            Error::Infeasible(ref obstacle) => format!("no flow is feasible: {}", self.obstacle(obstacle)),
            Error::HintLength { flows, arcs } => {
                format!("the hint has {flows} flows, but the network has {arcs} arcs")
            }
            Error::ArcOutOfRange { arc, arcs } => {
                format!("there is no arc {arc}: the network has {arcs} arcs")
            }
            Error::NoTerminal => "a solve needs at least one source and one sink".into(),
            Error::Unbounded { ref path } => {
                format!("the flow is unbounded: every arc of {} is infinite", self.path(path))
            }
            Error::Overflow => "the maximum flow is too large to be counted exactly".into(),
            Error::TerminalOutOfRange { vertex, vertices } => {
                format!("vertex {vertex} is a source or sink, but the network has {vertices} vertices")
            }
            Error::SourceIsSink { vertex } => {
                format!("vertex {} is both a source and a sink", self.vertex(vertex))
            }
            Error::TooManyVertices { vertices } => {
                format!("{vertices} vertices are more than the limit of {MAX_VERTICES}")
            }
            Error::TooManyArcs { arcs } => format!("{arcs} arcs are more than the limit of {MAX_ARCS}"),
            Error::OutOfMemory { needed, available: Some(available) } => {
                format!(
                    "the network needs about {} MiB more memory, but {} MiB are available",
                    mib(needed),
                    available >> 20
                )
            }
            Error::OutOfMemory { needed, available: None } => {
                format!("the system refused {} MiB of memory", mib(needed))
            }
            Error::Threads { ref cause } => format!("cannot start threads: {cause}"),
            Error::TimeLimit(bounds) => format!("the time limit passed; {}", self.bounds(bounds)),
            Error::Cancelled(bounds) => format!("the solve was cancelled; {}", self.bounds(bounds)),
        }
    }
}

/// Vertices by number, and amounts as they are.
pub(crate) struct Plainly;

impl Wording for Plainly {}

impl Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Plainly.bounds(*self))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Plainly.error(self))
    }
}

impl std::error::Error for Error {}

/// Constructors for the variants that the other crates of the workspace raise.
pub mod raise {
    use super::{Amount, Error, Obstacle};

    /// [`Error::Unsupported`].
    pub fn unsupported(cause: &'static str) -> Error {
        Error::Unsupported { cause }
    }

    /// [`Error::Infeasible`].
    pub fn infeasible(vertices: Vec<usize>, overflows: bool, [must, can]: [Amount; 2]) -> Error {
        Error::Infeasible(Box::new(Obstacle { vertices, overflows, must, can }))
    }

    /// [`Error::Unbounded`].
    pub fn unbounded(path: Vec<usize>) -> Error {
        Error::Unbounded { path }
    }

    /// [`Error::HintLength`].
    pub fn hint_length(flows: usize, arcs: usize) -> Error {
        Error::HintLength { flows, arcs }
    }

    /// [`Error::TooManyArcs`].
    pub fn too_many_arcs(arcs: usize) -> Error {
        Error::TooManyArcs { arcs }
    }

    /// [`Error::Device`].
    pub fn device(cause: impl ToString) -> Error {
        Error::Device { cause: cause.to_string() }
    }

    /// [`Error::Threads`].
    pub fn threads(cause: impl ToString) -> Error {
        Error::Threads { cause: cause.to_string() }
    }
}
