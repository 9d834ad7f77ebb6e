//! What can be wrong with an answer.

use std::fmt::{self, Display};

use crate::Amount;
use crate::wording::{Plainly, Wording};

/// Why an answer is not a maximum flow and a minimum cut. Arcs and vertices count from 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Violation {
    /// The answer has another number of flows or vertices, or terminals that the network lacks.
    OtherNetwork,
    /// A flow is more than its arc holds, or runs against a directed one.
    #[non_exhaustive]
    Capacity { arc: usize, tail: usize, head: usize, flow: Amount, capacity: Amount },
    /// A flow is below the lower bound of its arc.
    #[non_exhaustive]
    LowerBound { arc: usize, tail: usize, head: usize, flow: Amount, bound: Amount },
    /// More passes through a vertex than it holds.
    #[non_exhaustive]
    VertexCapacity { vertex: usize, flow: Amount, capacity: Amount },
    /// The flow into a vertex differs from the flow out of it by `surplus`.
    #[non_exhaustive]
    Conservation { vertex: usize, surplus: Amount },
    /// The flow delivers another amount than is claimed.
    #[non_exhaustive]
    Value { claimed: Amount, delivered: Amount },
    /// The source side lacks a source or holds a sink.
    #[non_exhaustive]
    NotACut { vertex: usize },
    /// The cut's capacity is not the value.
    #[non_exhaustive]
    CutCapacity { value: Amount, capacity: Amount },
    /// More can flow along this path from a source to a sink.
    #[non_exhaustive]
    NotMaximum { path: Vec<usize> },
}

impl Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&describe(self, &Plainly))
    }
}

impl std::error::Error for Violation {}

/// Words a violation with the caller's names for vertices and spelling of amounts.
pub fn describe(violation: &Violation, wording: &dyn Wording) -> String {
    let (name, number) = (|vertex| wording.vertex(vertex), |amount| wording.amount(amount));
    match *violation {
        Violation::OtherNetwork => "the answer belongs to a network of another size".into(),
        Violation::Capacity { tail, head, flow, capacity, .. } => format!(
            "the arc from {} to {} carries {}, but its capacity is {}",
            name(tail),
            name(head),
            number(flow),
            number(capacity)
        ),
        Violation::LowerBound { tail, head, flow, bound, .. } => format!(
            "the arc from {} to {} carries {}, but its lower bound is {}",
            name(tail),
            name(head),
            number(flow),
            number(bound)
        ),
        Violation::VertexCapacity { vertex, flow, capacity } => {
            format!(
                "vertex {} carries {}, but its capacity is {}",
                name(vertex),
                number(flow),
                number(capacity)
            )
        }
        Violation::Conservation { vertex, surplus } => {
            format!(
                "flow is not conserved at vertex {}: inflow less outflow is {}",
                name(vertex),
                number(surplus)
            )
        }
        Violation::Value { claimed, delivered } => {
            format!("the value is given as {}, but the flows deliver {}", number(claimed), number(delivered))
        }
        Violation::NotACut { vertex } => format!("terminal {} is on the wrong side of the cut", name(vertex)),
        Violation::CutCapacity { value, capacity } => {
            format!("the cut has capacity {}, but the value is {}", number(capacity), number(value))
        }
        Violation::NotMaximum { ref path } => {
            format!("the flow is not maximum: more can be sent along {}", wording.path(path))
        }
    }
}
