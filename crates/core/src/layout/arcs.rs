//! How an engine refers to an arc of any layout.

use preflow_model::Vertex;

/// Which way a search follows residual arcs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From tail to head: what can be reached.
    Forward,
    /// From head to tail: what can reach.
    Backward,
}

impl Direction {
    /// The other one.
    #[inline(always)]
    pub const fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

/// One arc of a path.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Step {
    /// Where it starts.
    pub tail: Vertex,
    /// Where it ends.
    pub head: Vertex,
    /// The layout's own number for it.
    pub arc: u32,
}

preflow_base::plain!(Step { tail, head, arc });

/// An arc, as seen from its tail.
#[derive(Clone, Copy)]
pub struct Neighbour {
    /// The layout's own number for it.
    pub arc: u32,
    /// Where it ends.
    pub head: Vertex,
    /// Whether it is open.
    pub outward: bool,
    /// Whether its reverse is open.
    pub inward: bool,
}

impl Neighbour {
    /// Whether a search in `direction` can step from the tail to the head.
    #[inline(always)]
    pub fn leads(self, direction: Direction) -> bool {
        if direction == Direction::Forward { self.outward } else { self.inward }
    }
}
