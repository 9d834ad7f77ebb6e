//! A view of a solution's cut.

use std::fmt::{self, Debug};

use preflow_model::Vertex;

use crate::instance::Answer;
use crate::{Capacity, Network};

/// The two sides of a minimum cut, and the arcs between them.
///
/// The value is the capacity of its [`arcs`](Self::arcs) and [`vertices`](Self::vertices), less the lower
/// bounds of its [`back_arcs`](Self::back_arcs).
///
/// ```
/// use preflow::{Cut, Network, Solver};
///
/// let network = Network::from_arcs(4, [0, 1, 2], [1, 2, 3], [4, 4, 9])?;
/// let solution = Solver::new().cut(Cut::Largest).solve(&network, 0, 3)?;
/// let cut = solution.min_cut();
///
/// assert!(cut.source_side().eq([0, 1]) && cut.sink_side().eq([2, 3]));
/// assert!(cut.arcs().map(|arc| (arc.tail, arc.head, arc.capacity)).eq([(1, 2, 4)]));
/// # Ok::<(), preflow::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct MinCut<'s, C> {
    network: &'s Network<'s, C>,
    answer: &'s Answer,
}

/// An arc that crosses a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutArc<C> {
    /// Its position in [`Network::arcs`] and [`Solution::flows`](crate::Solution::flows).
    pub index: usize,
    /// Where it starts.
    pub tail: usize,
    /// Where it ends.
    pub head: usize,
    /// Its capacity.
    pub capacity: C,
    /// The least that it must carry.
    pub lower_bound: C,
}

impl<'s, C: Capacity> MinCut<'s, C> {
    pub(crate) fn new(network: &'s Network<'s, C>, answer: &'s Answer) -> Self {
        Self { network, answer }
    }

    /// Whether `vertex` is a vertex on the source side. Takes constant time.
    pub fn is_on_source_side(self, vertex: usize) -> bool {
        vertex < self.network.vertex_count() && self.answer.side.contains(vertex as Vertex)
    }

    /// The vertices on the source side, ascending.
    pub fn source_side(self) -> impl Iterator<Item = usize> {
        self.answer.side.iter().map(|vertex| vertex as usize)
    }

    /// For each vertex, whether it is on the source side.
    pub fn mask(self) -> Vec<bool> {
        (0..self.network.vertex_count()).map(|vertex| self.is_on_source_side(vertex)).collect()
    }

    fn is_on_sink_side(self, vertex: usize) -> bool {
        !self.is_on_source_side(vertex) && self.answer.cut_vertices.binary_search(&vertex).is_err()
    }

    /// The vertices on the sink side, ascending.
    pub fn sink_side(self) -> impl Iterator<Item = usize> {
        (0..self.network.vertex_count()).filter(move |&vertex| self.is_on_sink_side(vertex))
    }

    /// The vertices whose own capacity is in the cut, ascending. They are on neither side.
    pub fn vertices(self) -> impl Iterator<Item = usize> {
        self.answer.cut_vertices.iter().copied()
    }

    fn all_arcs(self) -> impl Iterator<Item = CutArc<C>> {
        let bounds = self.network.lower_bounds();
        self.network.arcs().enumerate().map(move |(index, (tail, head, capacity))| {
            let turned = self.network.is_undirected() && self.is_on_source_side(head);
            let (tail, head) = if turned { (head, tail) } else { (tail, head) };
            CutArc {
                index,
                tail,
                head,
                capacity,
                lower_bound: bounds.get(index).copied().unwrap_or_default(),
            }
        })
    }

    /// The arcs from the source side to the sink side, in input order, listed arcs of capacity zero
    /// included. Reads every arc. An undirected edge is turned so that its tail is on the source side.
    pub fn arcs(self) -> impl Iterator<Item = CutArc<C>> {
        self.all_arcs().filter(move |arc| self.is_on_source_side(arc.tail) && self.is_on_sink_side(arc.head))
    }

    /// The arcs whose lower bounds force flow back across the cut, in input order.
    pub fn back_arcs(self) -> impl Iterator<Item = CutArc<C>> {
        let forced = self
            .all_arcs()
            .take(self.network.lower_bounds().len())
            .filter(|arc| arc.lower_bound > C::default());
        forced.filter(move |arc| !self.is_on_source_side(arc.tail) && !self.is_on_sink_side(arc.head))
    }
}

impl<C: Capacity> Debug for MinCut<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MinCut").field("source_side", &self.source_side().collect::<Vec<_>>()).finish()
    }
}
