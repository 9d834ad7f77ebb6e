//! What the verifier reads.

use crate::grid::Planes;
use crate::{Capacity, Network};

/// A network as it was given, of whatever kind.
pub trait Arcs<C> {
    /// The number of vertices.
    fn vertex_count(&self) -> usize;
    /// Every arc as `(tail, head, capacity)`.
    fn arcs(&self) -> impl Iterator<Item = (usize, usize, C)>;
    /// Whether each arc is an edge, and the lower bounds and the vertex capacities, as [`Network`] has them.
    fn constraints(&self) -> (bool, &[C], &[(usize, C)]) {
        (false, &[], &[])
    }
}

impl<C: Capacity> Arcs<C> for Network<'_, C> {
    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn arcs(&self) -> impl Iterator<Item = (usize, usize, C)> {
        self.arcs()
    }

    fn constraints(&self) -> (bool, &[C], &[(usize, C)]) {
        (self.is_undirected(), self.lower_bounds(), self.vertex_capacities())
    }
}

/// The source and the sink are the two vertices after the cells.
impl<C: Capacity> Arcs<C> for Planes<'_, C> {
    fn vertex_count(&self) -> usize {
        self.shape.cells() + 2
    }

    fn arcs(&self) -> impl Iterator<Item = (usize, usize, C)> {
        self.arcs()
    }
}
