//! Pushing from one row of the dense layout.
//!
//! A push writes only the row's own open bits. What it does to other vertices waits in the worker's
//! [`Outbox`]: amounts are summed there in vector lanes, and reverse arcs are opened later, in tiles.

use super::Dense;
use crate::atomic::Signed;
use crate::bits::{members, place};
use crate::prefetch::prefetch;
use crate::{Counters, Exclusive, Integer, Vertex};

/// How many words ahead a push prefetches its cells.
const AHEAD: usize = 4;
/// A word with fewer arcs is quicker to push along one by one.
const FEW: u32 = 4;

/// What one worker's pushes have left to do.
#[derive(Default)]
pub struct Outbox<E> {
    /// The amount sent to each vertex, in blocks of 64.
    incoming: Vec<[E; 64]>,
    /// The vertices with a nonzero amount.
    touched: Vec<u64>,
    /// For each block of heads, the tails that saturated arcs into it, and which.
    pub(super) saturated: Vec<Vec<(Vertex, u64)>>,
    /// Pairs that became partial, with their net flow, or stopped being so.
    pub(super) partials: Vec<(Vertex, Vertex, Option<i128>)>,
    /// Room for the admissible words of one row, twice over.
    words: Vec<Word>,
}

/// A block of heads, and the arcs into it.
type Word = (usize, u64);

impl<E: Signed> Outbox<E> {
    pub(super) fn fit(&mut self, blocks: usize) {
        if self.touched.len() < blocks {
            self.incoming.resize(blocks, [E::ZERO; 64]);
            self.touched.resize(blocks, 0);
            self.words.resize(2 * blocks, (0, 0));
            self.saturated.resize_with(blocks, Vec::new);
        }
    }

    pub(super) fn flush(&mut self, mut deliver: impl FnMut(Vertex, E)) {
        for (block, (touched, incoming)) in self.touched.iter_mut().zip(&mut self.incoming).enumerate() {
            for v in members(block, std::mem::take(touched)) {
                deliver(v, std::mem::take(&mut incoming[v as usize % 64]));
            }
        }
    }
}

impl<C: Integer, E: Signed> Dense<'_, C, E> {
    /// Pushes from `v` to the vertices in `below`, and returns the excess that is left.
    pub(super) fn push_row(
        &self,
        v: Vertex,
        mut excess: E,
        below: &[u64],
        outbox: &mut Outbox<E>,
        counters: &mut Counters,
    ) -> E {
        outbox.fit(self.state.stride);
        counters.work += self.state.stride as u64;
        let mut room = std::mem::take(&mut outbox.words);
        let (words, untouched) = self.admissible_words(v, below, &mut room);
        words.iter().take(AHEAD).for_each(|&word| self.prefetch_row(v, word));
        for (index, &(block, arcs)) in words.iter().enumerate() {
            words.get(index + AHEAD).inspect(|&&word| self.prefetch_row(v, word));
            words
                .get(index + 1)
                .filter(|_| index + 1 >= untouched)
                .inspect(|&&word| self.prefetch_column(v, word));
            let is_vector = index < untouched && arcs.count_ones() >= FEW;
            let whole = if is_vector { self.push_word(v, block, arcs, &mut excess, outbox) } else { None };
            let closed =
                whole.unwrap_or_else(|| self.push_arcs(v, block, arcs, &mut excess, outbox, counters));
            if closed != 0 {
                // Only the worker that has `v` writes its row during a scan.
                let before = self.state.pairs.open.word(v, block).update::<Exclusive>(|open| open & !closed);
                debug_assert_eq!(before & closed, closed, "a row has one owner");
                outbox.touched[block] |= closed;
                outbox.saturated[block].push((v, closed));
                counters.saturating_pushes += u64::from(closed.count_ones());
                counters.work += 8;
            }
            if excess == E::ZERO {
                break;
            }
        }
        outbox.words = room;
        excess
    }

    /// The words of untouched arcs, and then the others, which read a column of the matrix. Also counts the first.
    #[inline(always)]
    fn admissible_words<'r>(&self, v: Vertex, below: &[u64], room: &'r mut [Word]) -> (&'r [Word], usize) {
        let (pairs, stride) = (&self.state.pairs, self.state.stride);
        let (open, backed, partial) = (pairs.open.row(v), pairs.backed.row(v), pairs.partial.row(v));
        // If every row began at word 0, all would overfill the same few heads.
        let start = ((u64::from(v.wrapping_mul(0x9e37_79b9)) * stride as u64) >> 32) as usize;
        // Which words are empty is hard to predict, so neither loop branches on it.
        let mut found = stride;
        for blocks in [start..stride, 0..start] {
            for block in blocks {
                room[found] = (block, open[block].get() & below[block]);
                found += usize::from(room[found].1 != 0);
            }
        }
        let (mut untouched, mut others) = (0, stride);
        for index in stride..found {
            let (block, arcs) = room[index];
            let used = backed[block].get() | partial[block].get();
            (room[untouched], room[others]) = ((block, arcs & !used), (block, arcs & used));
            untouched += usize::from(arcs & !used != 0);
            others += usize::from(arcs & used != 0);
        }
        room.copy_within(stride..others, untouched);
        (&room[..untouched + others - stride], untouched)
    }

    #[inline(always)]
    fn prefetch_row(&self, v: Vertex, (block, arcs): Word) {
        let first = v as usize * self.state.vertices + 64 * block;
        let (low, high) = (arcs.trailing_zeros() as usize, arcs.ilog2() as usize);
        (0..4).for_each(|quarter| prefetch(self.cells, first + high.min(low + 16 * quarter)));
        prefetch(self.cells, first + high);
    }

    #[inline(always)]
    fn prefetch_column(&self, v: Vertex, (block, arcs): Word) {
        members(block, arcs)
            .for_each(|head| prefetch(self.cells, head as usize * self.state.vertices + v as usize));
    }

    /// Saturates all the untouched `arcs` into `block` at once, if the excess suffices.
    #[inline(always)]
    fn push_word(
        &self,
        v: Vertex,
        block: usize,
        arcs: u64,
        excess: &mut E,
        outbox: &mut Outbox<E>,
    ) -> Option<u64> {
        if size_of::<E>() != size_of::<u64>() {
            return None;
        }
        // The last word of a row runs on into the next row, which `arcs` masks out.
        let cells = self.cells[v as usize * self.state.vertices + 64 * block..].first_chunk()?;
        let incoming = bytemuck::cast_slice_mut(&mut outbox.incoming[block]).first_chunk_mut()?;
        *excess -= self.state.kernel.saturate(cells, arcs, excess.cast(), incoming)?.cast();
        Some(arcs)
    }

    /// Pushes along `arcs` into `block` one by one, and returns those that it closed.
    fn push_arcs(
        &self,
        v: Vertex,
        block: usize,
        arcs: u64,
        excess: &mut E,
        outbox: &mut Outbox<E>,
        counters: &mut Counters,
    ) -> u64 {
        let pairs = &self.state.pairs;
        let mut closed = 0;
        for head in members(block, arcs) {
            let (residual, bit) = (self.open_residual(v, head), place(head).1);
            let amount = E::narrow(residual.min(excess.wide()));
            outbox.incoming[block][head as usize % 64] += amount;
            *excess -= amount;
            if residual > amount.wide() {
                outbox.touched[block] |= bit;
                outbox.partials.push((v, head, Some(self.capacity(v, head) - residual + amount.wide())));
                counters.nonsaturating_pushes += 1;
                break;
            }
            closed |= bit;
            if pairs.partial.get(v, head) {
                outbox.partials.push((v, head, None));
            }
            if *excess == E::ZERO {
                break;
            }
        }
        closed
    }
}
