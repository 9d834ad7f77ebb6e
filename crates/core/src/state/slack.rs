//! The flows of the terminal arcs, which no layout holds.

use preflow_base::Integer;
use preflow_model::graph::ArcList;
use preflow_model::{Role, Terminals, Vertex};

use super::{AnyVertices, Clamp};

/// The flow of an arc that leaves as much of `slack` unused as it can.
#[inline(always)]
pub fn use_slack<C: Integer>(capacity: C, slack: &mut i128) -> C {
    let unused = capacity.wide().min(*slack);
    *slack -= unused;
    C::narrow(capacity.wide() - unused)
}

/// The unused parts of the supplies and demands, handed out to the terminal arcs one by one.
#[derive(Clone, Copy)]
pub struct TerminalSlack<'a> {
    /// Their excess and deficits are those parts. `None` leaves the terminal arcs empty, as a hint may.
    pub vertices: Option<&'a AnyVertices>,
    /// The sources and the sinks.
    pub terminals: &'a Terminals,
    /// That of the capacities.
    pub clamp: Clamp,
}

impl TerminalSlack<'_> {
    /// The flow of an arc, unless it is an inner one. Uses up the excess or deficit that it explains.
    #[inline]
    fn flow<C: Integer>(&self, (u, v, capacity): (Vertex, Vertex, C), first: Vertex) -> Option<C> {
        let (end, sign) = match self.terminals.role(u, v) {
            Role::Inner | Role::Idle => return None,
            Role::Direct => return Some(capacity),
            Role::Supply => (first + v, 1),
            Role::Demand => (first + u, -1),
        };
        let (vertices, capacity) = (self.vertices?, capacity.min(self.clamp.ceiling()));
        let flow = use_slack(capacity, &mut (sign * vertices.balance(end)).max(0));
        if flow < capacity {
            vertices.shift(end, -sign * (capacity - flow).wide());
        }
        Some(flow)
    }

    /// Writes the flows of the terminal arcs of a list. Of parallel arcs, the first fill up first. The layout
    /// numbers the list's vertices from `first` on.
    pub(crate) fn write<C: Integer>(&self, list: ArcList<'_, C>, first: Vertex, flows: &mut [C]) {
        for (arc, slot) in list.iter().zip(flows).rev() {
            if let Some(flow) = self.flow(arc, first) {
                *slot = flow;
            }
        }
    }
}
