//! What an engine asks of a residual network.
//!
//! The operations are whole ones, such as "push along every admissible arc of this vertex", so that
//! a layout can vectorise and prefetch without the algorithm showing it.

use std::ops::Range;

use crate::atomic::Signed;
use crate::bits::BitSet;
use crate::flows::TerminalSlack;
use crate::graph::Graph;
use crate::grid::Lattice;
use crate::residual::{FlowList, Plan};
use crate::{Access, Adjacency, Counters, Height, Heights, PerWorker, Team, Vertex, Vertices};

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

crate::plain!(Step { tail, head, arc });

/// A residual network.
///
/// An arc is *open* if it has residual capacity, and *admissible* if it is open and descends by
/// exactly 1. Each vertex has a *current arc*, and the arcs before it are not admissible.
pub trait Layout: Sync {
    /// The type of excess.
    type Excess: Signed;
    /// What one worker's pushes have left to do. See [`flush`](Self::flush).
    type Outbox: Default + Send;
    /// See [`lists`](Self::lists).
    type Lists: Adjacency<Excess = Self::Excess>;

    /// Whether [`push`](Self::push) is so much cheaper per arc that following paths does not pay.
    const VECTORISED: bool;
    /// How many vertices of a [grain](Team::grain) the push of one vertex counts as.
    const VERTEX_WEIGHT: usize;

    /// The arcs one by one, if the layout lists them.
    fn lists(&self) -> Option<&Self::Lists>;

    /// The layout as planes, if it is that of a grid.
    fn lattice(&mut self) -> Option<&mut Lattice<Self::Excess>> {
        None
    }

    /// The [work](Counters::work) of visiting an average vertex in a search.
    fn visit_cost(&self) -> u64;

    /// Pushes the `excess` of `v` along its admissible arcs, and returns what is left. If some is,
    /// no admissible arc remains. Each amount reaches `deliver`, now or in [`flush`](Self::flush).
    ///
    /// Threads may push from different vertices at once while the heights stand still.
    fn push<A: Access>(
        &self,
        v: Vertex,
        excess: Self::Excess,
        vertices: &Vertices<Self::Excess>,
        outbox: &mut Self::Outbox,
        counters: &mut Counters,
        deliver: impl FnMut(Vertex, Self::Excess),
    ) -> Self::Excess;

    /// Delivers the amounts that one worker's pushes have held back.
    fn flush<A: Access>(&self, outbox: &mut Self::Outbox, deliver: impl FnMut(Vertex, Self::Excess));

    /// Opens the reverse arcs that pushes have not opened yet. It ends every round of pushes.
    fn settle(&mut self, _outboxes: &mut PerWorker<Self::Outbox>, _team: &dyn Team) {}

    /// One more than the lowest head of an open arc of `v`, up to the ceiling. Rewinds `v`.
    fn relabel_height(&self, v: Vertex, heights: &Heights, counters: &mut Counters) -> Height;

    /// The same while nobody else pushes, so the current arc may go straight to that head.
    fn relabel_alone(&self, v: Vertex, heights: &Heights, counters: &mut Counters) -> Height {
        self.relabel_height(v, heights, counters)
    }

    /// Starts loading what the next pushes need. `queue[0]` is the vertex about to push.
    fn prefetch(&self, _queue: &[Vertex], _vertices: &Vertices<Self::Excess>) {}

    /// Starts loading where the arcs of `v` are.
    fn prefetch_vertex(&self, _v: Vertex) {}

    /// Starts loading the current arc of `v`, which waits for that.
    fn prefetch_current(&self, _v: Vertex) {}

    /// Starts loading what an [`augment`](Self::augment) of `step` writes.
    fn prefetch_reverse(&self, _step: Step) {}

    /// Advances the current arc of `v`, at `height`, to the next admissible one.
    fn admissible(&self, v: Vertex, height: Height, heights: &Heights) -> Option<Step>;

    /// Moves the current arc past `step`.
    fn skip(&self, step: Step);

    /// Makes the first arc of `v` its current one.
    fn rewind(&self, v: Vertex);

    /// The arc from the head of `step` to its tail.
    fn reverse(&self, step: Step) -> Step;

    /// The residual capacity of `step`, or the largest excess if that is less.
    fn residual(&self, step: Step) -> Self::Excess;

    /// Pushes up to `most` along the open arc `step`. Returns the amount, and whether that closed the arc.
    fn augment(&mut self, step: Step, most: Self::Excess) -> (Self::Excess, bool);

    /// Calls `found` for the members of `unseen` one open arc away from `frontier`. It may do so
    /// several times for one vertex.
    fn expand(&self, frontier: &[Vertex], direction: Direction, unseen: &BitSet, found: impl FnMut(Vertex));

    /// Whether `v` is one open arc away from `frontier`, whose members all lie in these `words`.
    fn adjoins(&self, v: Vertex, direction: Direction, frontier: &BitSet, words: Range<usize>) -> bool;

    /// Whether asking every unseen vertex is cheaper than expanding the frontier.
    fn prefers_bottom_up(&self, direction: Direction, frontier: usize, unseen: usize) -> bool;

    /// Tells a layout that indexes vertices by height that `v` has left `old`.
    fn relabelled(&mut self, _v: Vertex, _old: Height, _heights: &Heights) {}

    /// Tells such a layout that any height may have changed.
    fn reindex(&mut self, _heights: &Heights) {}

    /// The open arcs that leave `v`, or backward those that enter it.
    fn steps(&self, v: Vertex, direction: Direction) -> impl Iterator<Item = Step>;

    /// Writes the present flow of each arc of `graph`, which the layout was built from.
    fn write_flows(
        &self,
        graph: Graph<'_>,
        slack: &TerminalSlack<'_, Self::Excess>,
        plan: Plan<'_>,
        out: &mut dyn FlowList,
    );

    /// The open arcs of `v`, with their residual capacities.
    fn open_arcs(&self, v: Vertex) -> impl Iterator<Item = (Step, i128)>;
}
