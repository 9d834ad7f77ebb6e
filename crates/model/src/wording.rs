//! The text of errors. A caller who has names for its vertices gets them into it through [`Wording`].

use std::fmt::{self, Display};

use crate::{Amount, Bounds, Error, MAX_ARCS, MAX_VERTICES, Obstacle};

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
            Error::Grid { ref cause }
            | Error::Parametric { ref cause }
            | Error::Matrix { ref cause }
            | Error::Device { ref cause } => cause.clone(),
            Error::Asymmetric { tail, head, capacities } => {
                let [along, back] = capacities.map(|amount| self.amount(amount));
                format!(
                    "the matrix is not symmetric: {} is {along}, but {back} the other way",
                    capacity(tail, head)
                )
            }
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
