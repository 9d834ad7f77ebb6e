//! Access to single arcs, for engines that keep trees or run without frozen heights.

use crate::atomic::Signed;
use crate::layout::Direction;
use crate::{Access, Vertex};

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

/// A layout that lists the arcs of each vertex, and pairs each with its reverse.
pub trait Adjacency: Sync {
    /// The type of excess.
    type Excess: Signed;

    /// The arcs of `v` whose number is at least `from`, ascending.
    fn neighbours(&self, v: Vertex, from: u32) -> impl ExactSizeIterator<Item = Neighbour>;

    /// The reverse of `arc`.
    fn opposite(&self, arc: u32) -> u32;

    /// The residual capacity of `arc`, or backward that of its reverse, up to the largest excess.
    fn room(&self, arc: u32, direction: Direction) -> Self::Excess;

    /// The residual capacities of `arc` and of its reverse, however large.
    fn residuals(&self, arc: u32) -> [i128; 2];

    /// Sets that of `arc`. The caller changes that of its reverse by as much the other way.
    fn overwrite(&self, arc: u32, residual: i128);

    /// Moves up to `most` along `arc`. Returns the amount, and whether that closed the arc.
    ///
    /// With [`Shared`](crate::Shared) access the residual is claimed by compare-and-swap, so two
    /// threads on one arc never take more than it has.
    fn claim<A: Access>(&self, arc: u32, most: Self::Excess) -> (Self::Excess, bool);

    /// Starts loading the arcs of the vertices a little further down `queue`.
    fn prefetch_arcs(&self, queue: &[Vertex]);
}
