//! Why a network was refused or a solve has no answer.

use preflow_base::{OutOfMemory, memory};

use crate::Amount;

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
    /// The cells of a matrix do not fit its strides or its shape, or what goes with it has another size.
    #[non_exhaustive]
    Matrix { cause: String },
    /// A matrix that is declared symmetric has these `capacities` from `tail` to `head`, and back.
    #[non_exhaustive]
    Asymmetric { tail: usize, head: usize, capacities: [Amount; 2] },
    /// The slopes or the parameters of a parametric network are malformed. The text gives the place and the cause.
    #[non_exhaustive]
    Parametric { cause: String },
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

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(OutOfMemory { needed, available }: OutOfMemory) -> Self {
        Self::OutOfMemory { needed, available }
    }
}

/// Refuses a step that is going to need more `bytes` than the process can have.
pub fn expect_memory(bytes: u64) -> Result<(), Error> {
    Ok(memory::expect(bytes, 0)?)
}

/// Constructors for the variants that the other crates of the workspace raise.
pub mod raise {
    use super::{Amount, Bounds, Error, Obstacle};

    /// [`Error::Unsupported`].
    pub fn unsupported(cause: &'static str) -> Error {
        Error::Unsupported { cause }
    }

    /// [`Error::NotANumber`], or else [`Error::NegativeCapacity`].
    pub fn bad_capacity(index: usize, [tail, head]: [usize; 2], is_nan: bool) -> Error {
        if is_nan {
            Error::NotANumber { index, tail, head }
        } else {
            Error::NegativeCapacity { index, tail, head }
        }
    }

    /// [`Error::HintLength`].
    pub fn hint_length(flows: usize, arcs: usize) -> Error {
        Error::HintLength { flows, arcs }
    }

    /// [`Error::Matrix`].
    pub fn malformed_matrix(cause: impl ToString) -> Error {
        Error::Matrix { cause: cause.to_string() }
    }

    /// [`Error::Infeasible`].
    pub fn infeasible(vertices: Vec<usize>, overflows: bool, [must, can]: [Amount; 2]) -> Error {
        Error::Infeasible(Box::new(Obstacle { vertices, overflows, must, can }))
    }

    /// [`Error::Unbounded`].
    pub fn unbounded(path: Vec<usize>) -> Error {
        Error::Unbounded { path }
    }

    /// [`Error::TooManyArcs`].
    pub fn too_many_arcs(arcs: usize) -> Error {
        Error::TooManyArcs { arcs }
    }

    /// [`Error::TooManyVertices`].
    pub fn too_many_vertices(vertices: usize) -> Error {
        Error::TooManyVertices { vertices }
    }

    /// [`Error::Grid`].
    pub fn malformed_grid(cause: impl ToString) -> Error {
        Error::Grid { cause: cause.to_string() }
    }

    /// [`Error::Parametric`].
    pub fn parametric(cause: impl ToString) -> Error {
        Error::Parametric { cause: cause.to_string() }
    }

    /// Bounds that say nothing.
    pub fn no_bounds() -> Bounds {
        Bounds { lower: Amount::ZERO, upper: f64::INFINITY.into() }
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
