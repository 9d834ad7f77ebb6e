//! What a worker's pushes do to other vertices. It waits here, so that a push writes only its own row.

use preflow_base::Signed;
use preflow_base::bits::{members, place};
use preflow_model::Vertex;

/// A block of 64 heads, and some of one row's arcs into it.
pub(super) type Word = (usize, u64);

/// What one worker's pushes have left to do.
#[derive(Default)]
pub struct Outbox<E> {
    /// The amount sent to each vertex, in blocks of 64.
    pub(super) incoming: Vec<[E; 64]>,
    /// The vertices with a nonzero amount.
    pub(super) touched: Vec<u64>,
    /// For each block of heads.
    pub(super) arrivals: Vec<Arrivals>,
    /// The blocks that have any.
    pub(super) blocks: Vec<usize>,
    /// The net flows of the pairs that were left partial.
    pub(super) flows: Vec<(Vertex, Vertex, i128)>,
    /// Room for the admissible words of one row: the unused arcs, and the used ones.
    pub(super) words: [Vec<Word>; 2],
}

/// The pushes into one block.
#[derive(Default)]
pub(super) struct Arrivals {
    /// Tails, and the arcs that they saturated.
    pub saturated: Vec<(Vertex, u64)>,
    /// The tail and head of each pair that became partial, or stopped being so.
    pub partial: Vec<(Vertex, Vertex, bool)>,
}

impl Arrivals {
    fn len(&self) -> usize {
        self.saturated.len() + self.partial.len()
    }
}

impl<E: Signed> Outbox<E> {
    pub(super) fn fit(&mut self, blocks: usize) {
        if self.touched.len() < blocks {
            self.incoming.resize(blocks, [E::ZERO; 64]);
            self.touched.resize(blocks, 0);
            self.arrivals.resize_with(blocks, Arrivals::default);
            self.words.iter_mut().for_each(|words| words.resize(blocks, (0, 0)));
        }
    }

    /// The number of entries in all blocks.
    pub(super) fn arrived(&self) -> usize {
        self.blocks.iter().map(|&block| self.arrivals[block].len()).sum()
    }

    #[inline(always)]
    fn arrivals_in(&mut self, block: usize) -> &mut Arrivals {
        if self.arrivals[block].len() == 0 {
            self.blocks.push(block);
        }
        &mut self.arrivals[block]
    }

    #[inline(always)]
    pub(super) fn note_saturated(&mut self, tail: Vertex, (block, arcs): Word) {
        self.arrivals_in(block).saturated.push((tail, arcs));
    }

    /// Notes the net `flow` of a pair that is partial now, or that it is no longer.
    #[inline]
    pub(super) fn note_partial(&mut self, tail: Vertex, head: Vertex, flow: Option<i128>) {
        self.arrivals_in(place(head).0).partial.push((tail, head, flow.is_some()));
        self.flows.extend(flow.map(|flow| (tail, head, flow)));
    }

    pub(super) fn flush(&mut self, mut deliver: impl FnMut(Vertex, E)) {
        for (block, (touched, incoming)) in self.touched.iter_mut().zip(&mut self.incoming).enumerate() {
            for v in members(block, std::mem::take(touched)) {
                deliver(v, std::mem::take(&mut incoming[v as usize % 64]));
            }
        }
    }
}
