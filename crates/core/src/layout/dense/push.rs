//! Pushing from one row of the dense layout.
//!
//! The time goes into waiting for lines of the bit matrices and of the capacities, and most rows are rid of
//! their excess after a few words. So words are listed only a little ahead of the pushes.

use preflow_base::bits::{members, place};
use preflow_base::{Exclusive, Integer, Signed, prefetch};
use preflow_model::Vertex;

use super::Dense;
use super::level::Level;
use super::outbox::{Outbox, Word};
use crate::state::Counters;

/// Words are listed in runs of as many as fill a cache line.
const RUN: usize = 8;
/// How many words ahead the bits are prefetched.
const BITS_AHEAD: usize = 2 * RUN;
/// How many words ahead the cells are, at first and at most.
const WORDS_AHEAD: [usize; 2] = [2, 8];
/// And how many used arcs, each of which reads a column.
const ARCS_AHEAD: u32 = 20;
/// A word with fewer arcs is quicker to push along one by one.
const FEW: u32 = 4;

/// The discharge of `v`.
pub(super) struct Row<'r, 'a, C, E> {
    pub layout: &'r Dense<'a, C, E>,
    pub v: Vertex,
    pub excess: E,
    pub outbox: &'r mut Outbox<E>,
    pub counters: &'r mut Counters,
}

impl<C: Integer, E: Signed> Row<'_, '_, C, E> {
    /// Pushes to the vertices in `below`, and returns the excess that is left.
    pub fn push(mut self, below: &Level) -> E {
        self.outbox.fit(self.layout.state.stride);
        self.counters.work += self.layout.state.stride as u64;
        let [mut unused, mut used] = std::mem::take(&mut self.outbox.words);
        let put_off = self.push_unused(below, &mut unused, &mut used);
        if self.excess > E::ZERO {
            self.push_used(&used[..put_off]);
        }
        self.outbox.words = [unused, used];
        self.excess
    }

    /// Pushes along arcs whose residual is their own cell. Lists the others in `used`, and counts those.
    #[inline(always)]
    fn push_unused(&mut self, below: &Level, unused: &mut [Word], used: &mut [Word]) -> usize {
        let (layout, v) = (self.layout, self.v);
        let (open, marks) = (layout.state.pairs.open().row(v), layout.state.pairs.used().row(v));
        let (mut blocks, mut listed, mut put_off, mut fetched) = (below.blocks_for(v), 0, 0, 0);
        for done in 0.. {
            let horizon = done + WORDS_AHEAD[1].min(WORDS_AHEAD[0] + done);
            while listed < horizon && !blocks.is_empty() {
                layout.prefetch_bits(v, blocks.get(BITS_AHEAD + RUN - 1).or(blocks.last()));
                let (run, rest) = blocks.split_at(blocks.len().min(RUN));
                // Which words are empty is hard to predict, so this does not branch on it.
                for block in run.iter().map(|&block| block as usize) {
                    let (arcs, marks) = (open[block].get() & below.words[block], marks[block].get());
                    (unused[listed], used[put_off]) = ((block, arcs & !marks), (block, arcs & marks));
                    listed += usize::from(arcs & !marks != 0);
                    put_off += usize::from(arcs & marks != 0);
                }
                blocks = rest;
            }
            if done == listed {
                break;
            }
            unused[fetched..horizon.min(listed)].iter().for_each(|&word| layout.prefetch_cells(v, word));
            fetched = horizon.min(listed);
            if !self.saturate(unused[done]) {
                self.push_arcs::<false>(unused[done]);
            }
            if self.excess == E::ZERO {
                break;
            }
        }
        put_off
    }

    #[inline(always)]
    fn push_used(&mut self, words: &[Word]) {
        let (layout, v) = (self.layout, self.v);
        words.iter().for_each(|&(block, _)| layout.state.pairs.partial().prefetch(v, block));
        let (mut ahead, mut fetched) = (words.iter(), 0);
        for &word in words {
            while fetched < ARCS_AHEAD
                && let Some(&word) = ahead.next()
            {
                layout.prefetch_residuals(v, word);
                fetched += word.1.count_ones();
            }
            fetched -= word.1.count_ones();
            self.push_arcs::<true>(word);
            if self.excess == E::ZERO {
                break;
            }
        }
    }

    /// Saturates a word of unused arcs at once, if they are many and the excess suffices.
    #[inline(always)]
    fn saturate(&mut self, word @ (block, arcs): Word) -> bool {
        let Dense { state, cells, .. } = self.layout;
        if size_of::<E>() == size_of::<u64>()
            && arcs.count_ones() >= FEW
            // The last word of a row runs on into the next row, which `arcs` masks out.
            && let Some(cells) = cells[self.v as usize * state.vertices + 64 * block..].first_chunk()
            && let Some(incoming) = bytemuck::cast_slice_mut(&mut self.outbox.incoming[block]).first_chunk_mut()
            && let Some(sum) = state.kernel.add_selected(cells, arcs, self.excess.cast(), incoming)
        {
            self.excess -= sum.cast();
            self.close(word);
            return true;
        }
        false
    }

    /// Pushes along the arcs of a word one by one.
    #[inline(always)]
    fn push_arcs<const USED: bool>(&mut self, (block, arcs): Word) {
        let (layout, v, mut closed) = (self.layout, self.v, 0);
        for head in members(block, arcs) {
            let residual = if USED { layout.open_residual(v, head) } else { layout.capacity(v, head) };
            let amount = E::narrow(residual.min(self.excess.wide()));
            self.outbox.incoming[block][head as usize % 64] += amount;
            self.excess -= amount;
            if residual > amount.wide() {
                self.outbox.touched[block] |= place(head).1;
                self.set_partial(head, Some(layout.capacity(v, head) - residual + amount.wide()));
                self.counters.nonsaturating_pushes += 1;
                break;
            }
            closed |= place(head).1;
            if USED && layout.state.pairs.partial().get(v, head) {
                self.set_partial(head, None);
            }
            if self.excess == E::ZERO {
                break;
            }
        }
        if closed != 0 {
            self.close((block, closed));
        }
    }

    fn set_partial(&mut self, head: Vertex, flow: Option<i128>) {
        self.layout.state.pairs.mark_partial(self.v, head, flow.is_some());
        self.outbox.note_partial(self.v, head, flow);
    }

    #[inline(always)]
    fn close(&mut self, (block, arcs): Word) {
        // Only the worker that has `v` writes its row during a scan.
        let before =
            self.layout.state.pairs.open().word(self.v, block).update::<Exclusive>(|open| open & !arcs);
        debug_assert_eq!(before & arcs, arcs, "a row has one owner");
        self.outbox.touched[block] |= arcs;
        self.outbox.note_saturated(self.v, (block, arcs));
        self.counters.saturating_pushes += u64::from(arcs.count_ones());
        self.counters.work += 8;
    }
}

impl<C: Integer, E: Signed> Dense<'_, C, E> {
    /// Starts loading the first bits that a push from `v` reads.
    #[inline(always)]
    pub(super) fn prefetch_first_bits(&self, v: Vertex, below: &Level) {
        let blocks = below.blocks_for(v);
        for index in [0, RUN - 1, BITS_AHEAD - 1] {
            self.prefetch_bits(v, blocks.get(index).or(blocks.last()));
        }
    }

    /// And, once those are there, its first cells.
    #[inline(always)]
    pub(super) fn prefetch_first_cells(&self, v: Vertex, below: &Level) {
        let open = self.state.pairs.open().row(v);
        for block in below.blocks_for(v).iter().take(BITS_AHEAD).map(|&block| block as usize) {
            if let arcs @ 1.. = open[block].get() & below.words[block] {
                return self.prefetch_cells(v, (block, arcs));
            }
        }
    }

    #[inline(always)]
    fn prefetch_bits(&self, v: Vertex, block: Option<&u32>) {
        if let Some(&block) = block {
            self.state.pairs.open().prefetch(v, block as usize);
            self.state.pairs.used().prefetch(v, block as usize);
        }
    }

    #[inline(always)]
    fn prefetch_cells(&self, v: Vertex, (block, arcs): Word) {
        let first = v as usize * self.state.vertices + 64 * block;
        let (low, high) = (arcs.trailing_zeros() as usize, arcs.ilog2() as usize);
        (0..4).for_each(|quarter| prefetch(self.cells, first + high.min(low + 16 * quarter)));
        prefetch(self.cells, first + high);
    }

    #[inline(always)]
    fn prefetch_residuals(&self, v: Vertex, word @ (block, arcs): Word) {
        self.prefetch_cells(v, word);
        let partial = self.state.pairs.partial().word(v, block).get();
        members(block, arcs & partial).for_each(|head| self.state.pairs.prefetch_flow(v, head));
        members(block, arcs & !partial)
            .for_each(|head| prefetch(self.cells, head as usize * self.state.vertices + v as usize));
    }
}
