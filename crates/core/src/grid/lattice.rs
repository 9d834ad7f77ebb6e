//! The residual network of a grid, cell by cell.

use std::ops::Range;

use super::shape::Shape;
use crate::atomic::Signed;
use crate::bits::BitSet;
use crate::flows::TerminalSlack;
use crate::graph::Graph;
use crate::layout::{Direction, Step};
use crate::residual::{FlowList, Plan};
use crate::sparse::Sparse;
use crate::{Access, Atomic, Buffer, Counters, Height, Heights, Layout, Vertex, Vertices};

/// The work charged for coming to a vertex at all, in arcs.
const VERTEX_COST: u64 = 4;

/// The arcs both ways between each lower vertex and the one `delta` further on.
pub(super) struct Link<E: Signed> {
    pub delta: usize,
    /// The residual of the arc up. Of the two ends only the one that stands higher pushes, so a store
    /// does where the sparse layout needs a compare-and-swap.
    pub up: Buffer<Atomic<E>>,
    /// The residuals of both arcs together.
    pub total: Buffer<E>,
}

/// A residual network whose residuals and excess are of type `E`.
///
/// Arc `2 k` of a vertex leads up link `k`, and arc `2 k + 1` leads down.
pub struct Lattice<E: Signed> {
    pub(super) shape: Shape,
    /// The vertices that are cells. The margins beside them are dead and have no arcs.
    pub(super) cells: Range<usize>,
    /// The first has a delta of 1.
    pub(super) links: Vec<Link<E>>,
    /// The current arc of each vertex. [`Tiles`](super::Tiles) leave its pages untouched.
    pub(super) current: Buffer<Atomic<u32>>,
}

impl<E: Signed> Lattice<E> {
    /// The arcs of `v` from number `first` on.
    #[inline(always)]
    fn arcs(&self, v: Vertex, first: u32) -> impl Iterator<Item = Step> {
        let degree = if self.cells.contains(&(v as usize)) { 2 * self.links.len() as u32 } else { 0 };
        (first..degree).map(move |arc| {
            let delta = self.links[arc as usize / 2].delta as Vertex;
            Step { tail: v, head: if arc % 2 == 0 { v + delta } else { v - delta }, arc }
        })
    }

    /// Moves `amount` along `step`.
    #[inline(always)]
    fn send(&self, step: Step, amount: E) {
        let up = &self.links[step.arc as usize / 2].up[step.tail.min(step.head) as usize];
        up.set(if step.arc.is_multiple_of(2) { up.get() - amount } else { up.get() + amount });
    }

    #[inline(always)]
    fn is_open(&self, step: Step) -> bool {
        self.residual(step) > E::ZERO
    }

    /// Whether a search in `direction` can go from the tail of `step` to its head.
    #[inline(always)]
    fn leads(&self, step: Step, direction: Direction) -> bool {
        self.is_open(if direction == Direction::Forward { step } else { self.reverse(step) })
    }
}

impl<E: Signed> Layout for Lattice<E> {
    type Excess = E;
    type Outbox = ();
    type Lists = Sparse<u32, E>;

    const VECTORISED: bool = false;
    const VERTEX_WEIGHT: usize = 1;

    fn lists(&self) -> Option<&Self::Lists> {
        None
    }

    fn lattice(&mut self) -> Option<&mut Self> {
        Some(self)
    }

    fn visit_cost(&self) -> u64 {
        VERTEX_COST + 2 * self.links.len() as u64
    }

    #[inline(always)]
    fn push<A: Access>(
        &self,
        v: Vertex,
        mut excess: E,
        vertices: &Vertices<E>,
        (): &mut (),
        counters: &mut Counters,
        mut deliver: impl FnMut(Vertex, E),
    ) -> E {
        let (heights, height) = (&vertices.heights, vertices.heights.get(v));
        counters.work += VERTEX_COST;
        for step in self.arcs(v, 0).filter(|step| heights.get(step.head) + 1 == height) {
            let residual = self.residual(step);
            let amount = excess.min(residual);
            if amount > E::ZERO {
                self.send(step, amount);
                deliver(step.head, amount);
                counters.push(amount == residual);
                excess -= amount;
            }
        }
        excess
    }

    fn flush<A: Access>(&self, (): &mut (), _: impl FnMut(Vertex, E)) {}

    #[inline(always)]
    fn relabel_height(&self, v: Vertex, heights: &Heights, counters: &mut Counters) -> Height {
        self.rewind(v);
        counters.work += self.visit_cost();
        let reached = self.steps(v, Direction::Forward).map(|step| heights.get(step.head));
        reached.fold(heights.ceiling() - 1, Height::min) + 1
    }

    #[inline(always)]
    fn admissible(&self, v: Vertex, height: Height, heights: &Heights) -> Option<Step> {
        let mut remaining = self.arcs(v, self.current[v as usize].get());
        remaining.find(|&step| heights.get(step.head) + 1 == height && self.is_open(step))
    }

    #[inline(always)]
    fn skip(&self, step: Step) {
        self.current[step.tail as usize].set(step.arc + 1);
    }

    #[inline(always)]
    fn rewind(&self, v: Vertex) {
        if self.current[v as usize].get() > 0 {
            self.current[v as usize].set(0);
        }
    }

    #[inline(always)]
    fn reverse(&self, step: Step) -> Step {
        Step { tail: step.head, head: step.tail, arc: step.arc ^ 1 }
    }

    #[inline(always)]
    fn residual(&self, step: Step) -> E {
        let (link, lower) = (&self.links[step.arc as usize / 2], step.tail.min(step.head) as usize);
        if step.arc.is_multiple_of(2) {
            link.up[lower].get()
        } else {
            link.total[lower] - link.up[lower].get()
        }
    }

    #[inline(always)]
    fn augment(&mut self, step: Step, most: E) -> (E, bool) {
        let residual = self.residual(step);
        self.send(step, most.min(residual));
        (most.min(residual), residual <= most)
    }

    #[inline(always)]
    fn expand(
        &self,
        frontier: &[Vertex],
        direction: Direction,
        unseen: &BitSet,
        mut found: impl FnMut(Vertex),
    ) {
        for &v in frontier {
            let steps =
                self.arcs(v, 0).filter(|&step| unseen.contains(step.head) && self.leads(step, direction));
            steps.for_each(|step| found(step.head));
        }
    }

    #[inline(always)]
    fn adjoins(&self, v: Vertex, direction: Direction, frontier: &BitSet, _: Range<usize>) -> bool {
        self.arcs(v, 0).any(|step| frontier.contains(step.head) && self.leads(step, direction.opposite()))
    }

    fn prefers_bottom_up(&self, _: Direction, frontier: usize, unseen: usize) -> bool {
        frontier * 3 > unseen + self.cells.len() / 64
    }

    #[inline(always)]
    fn steps(&self, v: Vertex, direction: Direction) -> impl Iterator<Item = Step> {
        let turn = move |step| if direction == Direction::Forward { step } else { self.reverse(step) };
        self.arcs(v, 0).map(turn).filter(|&step| self.is_open(step))
    }

    /// A grid is built from no graph, so there is no arc to write a flow for.
    fn write_flows(&self, _: Graph<'_>, _: &TerminalSlack<'_, E>, _: Plan<'_>, _: &mut dyn FlowList) {}

    fn open_arcs(&self, v: Vertex) -> impl Iterator<Item = (Step, i128)> {
        self.steps(v, Direction::Forward).map(|step| (step, self.residual(step).wide()))
    }
}
