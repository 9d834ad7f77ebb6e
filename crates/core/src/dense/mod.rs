//! The dense layout: a borrowed capacity matrix, with bit matrices for the residual network.
//!
//! There is also a set of vertices for each height. The admissible arcs of a vertex are then the AND
//! of its row of open bits with the level below, 64 arcs to a word.

mod build;
mod edit;
mod flows;
mod kernel;
mod level;
mod outbox;
mod pairs;
mod partial;
mod push;
mod settle;

pub(crate) use build::{Matrix, MatrixSurvey, list_arcs};
pub use kernel::Kernel;
pub use outbox::Outbox;

use std::marker::PhantomData;
use std::ops::Range;

use crate::atomic::Signed;
use crate::bits::{BitSet, members, place};
use crate::flows::TerminalSlack;
use crate::graph::Graph;
use crate::layout::{Direction, Step};
use crate::residual::{FlowList, Plan};
use crate::sparse::Sparse;
use crate::{
    Access, Atomic, Buffer, Counters, Height, Heights, Integer, Layout, PerWorker, Team, Vertex, Vertices,
};
use level::{Level, LevelSets};
use pairs::Pairs;
use push::Row;

/// How many levels a relabel tests as sets before it reads the neighbours' heights one by one.
const LEVELS_TRIED: Height = 8;

/// What the dense layout keeps between calls. It borrows nothing.
pub struct DenseState {
    vertices: usize,
    /// Words in a row or a level.
    stride: usize,
    pairs: Pairs,
    levels: LevelSets,
    /// The head of each vertex's current arc. Only paths use it.
    current: Buffer<Atomic<Vertex>>,
    /// The number of nonzero cells in each row.
    degrees: Vec<u32>,
    kernel: Kernel,
}

/// A residual network over cells of type `C`, with excess of type `E`.
pub struct Dense<'a, C, E> {
    state: &'a mut DenseState,
    cells: &'a [C],
    excess: PhantomData<E>,
}

impl<'a, C: Integer, E: Signed> Dense<'a, C, E> {
    pub(crate) fn new(state: &'a mut DenseState, cells: &'a [C]) -> Self {
        Self { state, cells, excess: PhantomData }
    }

    #[inline(always)]
    fn capacity(&self, u: Vertex, v: Vertex) -> i128 {
        self.cells[u as usize * self.state.vertices + v as usize].wide()
    }

    /// The residual capacity of an open arc.
    #[inline(always)]
    fn open_residual(&self, u: Vertex, v: Vertex) -> i128 {
        let pairs = &self.state.pairs;
        if !pairs.used().get(u, v) {
            self.capacity(u, v)
        } else if pairs.partial().get(u, v) {
            self.capacity(u, v) - pairs.partial_flow(u, v)
        } else {
            self.capacity(u, v) + self.capacity(v, u)
        }
    }

    /// The level that `v` pushes to.
    #[inline(always)]
    fn below(&self, v: Vertex, heights: &Heights) -> Option<&Level> {
        self.state.levels.get(heights.get(v).checked_sub(1)?)
    }

    fn open_heads(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.state.pairs.open().row(v).iter().enumerate().flat_map(|(index, word)| members(index, word.get()))
    }
}

/// Whether two sets share a member.
#[inline(always)]
fn meet(ours: &[Atomic<u64>], theirs: &[Atomic<u64>]) -> bool {
    ours.iter().zip(theirs).fold(0, |shared, (ours, theirs)| shared | ours.get() & theirs.get()) != 0
}

impl<C: Integer, E: Signed> Layout for Dense<'_, C, E> {
    type Excess = E;
    type Outbox = Outbox<E>;
    type Lists = Sparse<u32, E>;

    const VECTORISED: bool = true;
    const VERTEX_WEIGHT: usize = 16;

    fn lists(&self) -> Option<&Self::Lists> {
        None
    }

    fn visit_cost(&self) -> u64 {
        self.state.stride as u64
    }

    #[inline]
    fn push<A: Access>(
        &self,
        v: Vertex,
        excess: E,
        vertices: &Vertices<E>,
        outbox: &mut Outbox<E>,
        counters: &mut Counters,
        _: impl FnMut(Vertex, E),
    ) -> E {
        match self.below(v, &vertices.heights) {
            Some(below) => Row { layout: self, v, excess, outbox, counters }.push(below),
            None => excess,
        }
    }

    #[inline(always)]
    fn prefetch(&self, queue: &[Vertex], vertices: &Vertices<E>) {
        if let Some(&v) = queue.get(2)
            && let Some(below) = self.below(v, &vertices.heights)
        {
            self.prefetch_first_bits(v, below);
        }
        if let Some(&v) = queue.get(1)
            && let Some(below) = self.below(v, &vertices.heights)
        {
            self.prefetch_first_cells(v, below);
        }
    }

    fn flush<A: Access>(&self, outbox: &mut Outbox<E>, deliver: impl FnMut(Vertex, E)) {
        outbox.flush(deliver);
    }

    fn settle(&mut self, outboxes: &mut PerWorker<Outbox<E>>, team: &dyn Team) {
        self.state.settle(outboxes, team);
    }

    fn relabel_height(&self, v: Vertex, heights: &Heights, counters: &mut Counters) -> Height {
        self.rewind(v);
        counters.work += self.visit_cost();
        let (row, height) = (self.state.pairs.open().row(v), heights.get(v));
        for height in height..height + LEVELS_TRIED {
            match self.state.levels.get(height) {
                None => return heights.ceiling(),
                Some(level) if level.meets(row) => return height + 1,
                Some(_) => {}
            }
        }
        self.open_heads(v).map(|head| heights.get(head)).fold(heights.ceiling() - 1, Height::min) + 1
    }

    fn admissible(&self, v: Vertex, height: Height, _: &Heights) -> Option<Step> {
        let (current, row) = (&self.state.current[v as usize], self.state.pairs.open().row(v));
        let below = &self.state.levels.get(height.checked_sub(1)?)?.words;
        let (start, bit) = place(current.get());
        let head = (start..row.len()).find_map(|index| {
            let remaining = if index == start { !(bit - 1) } else { u64::MAX };
            members(index, row[index].get() & below[index] & remaining).next()
        });
        current.set(head.unwrap_or(self.state.vertices as Vertex));
        head.map(|head| Step { tail: v, head, arc: head })
    }

    fn skip(&self, step: Step) {
        self.state.current[step.tail as usize].set(step.head + 1);
    }

    fn rewind(&self, v: Vertex) {
        self.state.current[v as usize].set(0);
    }

    fn reverse(&self, Step { tail, head, .. }: Step) -> Step {
        Step { tail: head, head: tail, arc: tail }
    }

    fn residual(&self, Step { tail, head, .. }: Step) -> E {
        let open = self.state.pairs.open().get(tail, head);
        if open { E::narrow(self.open_residual(tail, head).min(E::MAX.wide())) } else { E::ZERO }
    }

    fn augment(&mut self, Step { tail, head, .. }: Step, most: E) -> (E, bool) {
        let residual = self.open_residual(tail, head);
        if residual > most.wide() {
            let flow = self.capacity(tail, head) - residual + most.wide();
            self.state.pairs.set_partial(tail, head, Some(flow));
            return (most, false);
        }
        let pairs = &mut self.state.pairs;
        if pairs.partial().get(tail, head) {
            pairs.set_partial(tail, head, None);
        }
        pairs.open().set(tail, head, false);
        pairs.open_reverse(tail, head);
        (E::narrow(residual), true)
    }

    fn expand(
        &self,
        frontier: &[Vertex],
        direction: Direction,
        unseen: &BitSet,
        mut found: impl FnMut(Vertex),
    ) {
        let open = self.state.pairs.open();
        match direction {
            Direction::Forward => {
                for (index, unseen) in unseen.words().iter().enumerate().filter(|(_, word)| word.get() != 0) {
                    let reached = frontier.iter().fold(0, |reached, &v| reached | open.word(v, index).get());
                    members(index, reached & unseen.get()).for_each(&mut found);
                }
            }
            Direction::Backward => {
                unseen.iter().filter(|&u| frontier.iter().any(|&v| open.get(u, v))).for_each(found)
            }
        }
    }

    fn adjoins(&self, v: Vertex, direction: Direction, frontier: &BitSet, words: Range<usize>) -> bool {
        let open = self.state.pairs.open();
        match direction {
            Direction::Forward => frontier.iter().any(|u| open.get(u, v)),
            Direction::Backward => {
                let (row, frontier) = (&open.row(v)[words.clone()], &frontier.words()[words]);
                // A cache line to a branch.
                let ((lines, rest), (theirs, their_rest)) = (row.as_chunks::<8>(), frontier.as_chunks::<8>());
                lines.iter().zip(theirs).any(|(ours, theirs)| meet(ours, theirs)) || meet(rest, their_rest)
            }
        }
    }

    /// Rows are cheap to read and columns are not.
    fn prefers_bottom_up(&self, direction: Direction, frontier: usize, _: usize) -> bool {
        direction == Direction::Backward && 4 * frontier > self.state.stride
    }

    fn relabelled(&mut self, v: Vertex, old: Height, heights: &Heights) {
        self.state.levels.flip(v, old);
        if heights.is_live(v) {
            self.state.levels.flip(v, heights.get(v));
        }
    }

    fn reindex(&mut self, heights: &Heights) {
        self.state.levels.reset(heights);
    }

    fn steps(&self, v: Vertex, direction: Direction) -> impl Iterator<Item = Step> {
        let forward = direction == Direction::Forward;
        let heads = forward.then(|| self.open_heads(v)).into_iter().flatten();
        let tails = (0..if forward { 0 } else { self.state.vertices as Vertex })
            .filter(move |&u| self.state.pairs.open().get(u, v));
        heads.map(move |head| (v, head)).chain(tails.map(move |tail| (tail, v))).map(|(tail, head)| Step {
            tail,
            head,
            arc: head,
        })
    }

    fn write_flows(
        &self,
        graph: Graph<'_>,
        slack: &TerminalSlack<'_, E>,
        plan: Plan<'_>,
        out: &mut dyn FlowList,
    ) {
        self.all_flows(graph, slack, plan.team, out);
    }

    fn open_arcs(&self, v: Vertex) -> impl Iterator<Item = (Step, i128)> {
        self.open_heads(v).map(move |head| (Step { tail: v, head, arc: head }, self.open_residual(v, head)))
    }
}
