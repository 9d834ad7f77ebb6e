//! What each arc is to the terminals, and so whose region has it.

use preflow_model::{Role, Terminals, Vertex};

/// The roles of arcs.
#[derive(Clone)]
pub struct Roles {
    pub terminals: Terminals,
    pub undirected: bool,
}

impl Roles {
    /// The role of an arc, and its ends. An edge is turned if it can carry flow only backwards.
    #[inline(always)]
    pub fn of(&self, tail: Vertex, head: Vertex) -> (Role, Vertex, Vertex) {
        match self.terminals.role(tail, head) {
            Role::Idle if self.undirected => (self.terminals.role(head, tail), head, tail),
            role => (role, tail, head),
        }
    }

    /// The vertex whose region has the arc and reports its flow, and the head of an inner arc.
    #[inline(always)]
    pub fn owners(&self, tail: Vertex, head: Vertex) -> Option<(Vertex, Option<Vertex>)> {
        match self.of(tail, head) {
            (Role::Inner, ..) => Some((tail, Some(head))),
            (Role::Supply, _, v) | (Role::Demand, v, _) => Some((v, None)),
            (Role::Direct | Role::Idle, ..) => None,
        }
    }
}
