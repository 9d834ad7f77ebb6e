//! Pushing from one row of the dense layout.
//!
//! The time goes into waiting for cells. So the admissible arcs are listed first, without branches, and their cells are
//! read in loops whose branches are all predictable. The processor then waits for many at once.

use preflow_base::bits::place;
use preflow_base::kernel::{LINE, Word};
use preflow_base::{Exclusive, Signed};
use preflow_model::Vertex;

use super::Dense;
use super::level::Level;
use super::outbox::{BATCH, Outbox};
use super::pairs::pitch;
use crate::state::Counters;

/// Many rows are rid of their excess after a few arcs. So words are listed, and cells are fetched, in runs that double.
/// The first is as long as the last row needed, and at least this.
const LEAST_RUN: usize = 8;
/// The cache lines of the next row's bits that are prefetched, and the words whose cells are.
const FIRST_LINES: usize = 16;
const FIRST_WORDS: usize = 3;

/// The pushes of `v`.
pub(super) struct Discharge<'r, 'a, E> {
    pub layout: &'r Dense<'a, E>,
    pub v: Vertex,
    pub excess: E,
    pub outbox: &'r mut Outbox<E>,
    pub counters: &'r mut Counters,
}

impl<E: Signed> Discharge<'_, '_, E> {
    /// Pushes to the vertices in `below`, and returns the excess that is left. Arcs whose residual is their own cell
    /// come first, because each of the others also reads a column.
    #[inline(always)]
    pub fn push(mut self, below: &Level) -> E {
        let (state, v) = (&*self.layout.state, self.v);
        self.outbox.fit(state.stride);
        self.counters.work += state.stride as u64;
        let (start, arcs_before) = (self.outbox.next_row(pitch(state.stride), &state.pool), self.outbox.arcs);

        let (mut words, blocks) = (std::mem::take(&mut self.outbox.words), below.blocks_for(v));
        let (mut seen, mut has_used) = (0, false);
        while seen < blocks.len() && self.excess > E::ZERO {
            let run = &blocks[seen..blocks.len().min(seen + LEAST_RUN.max(seen).max(self.outbox.last_run))];
            let (listed, count, others) = self.list::<false>(run, below, &mut words);
            let words = &words[..listed];
            let done = if count >= listed as u32 * state.kernel.word_cost() {
                self.saturate(words, start)
            } else {
                0
            };
            let reached = done + self.push_arcs::<false>(&words[done..], start);
            self.outbox.last_run = 2 * (seen + run.len() * (reached + 1) / (listed + 1));
            (seen, has_used) = (seen + run.len(), has_used || others);
        }
        if has_used && self.excess > E::ZERO {
            let listed = self.list::<true>(blocks, below, &mut words).0;
            self.push_arcs::<true>(&words[..listed], start);
        }

        self.outbox.words = words;
        self.counters.saturating_pushes += (self.outbox.arcs - arcs_before) as u64;
        self.outbox.keep_row(v, start..start + state.stride, arcs_before);
        self.excess
    }

    /// Lists in `words` the admissible arcs into these `blocks` that are `USED`, or that are not. Returns the number of
    /// words and of arcs, and whether there are any of the other kind.
    #[inline(always)]
    fn list<const USED: bool>(
        &self,
        blocks: &[u32],
        below: &Level,
        words: &mut [Word],
    ) -> (usize, u32, bool) {
        let pairs = &self.layout.state.pairs;
        let (open, used) = (pairs.open().row(self.v), pairs.used().row(self.v));
        let (below, mut listed, mut count, mut others) = (&below.words[..open.len()], 0, 0, 0);
        for block in blocks.iter().map(|&block| block as usize) {
            let admissible = open[block].get() & below[block];
            let arcs = admissible & if USED { used[block].get() } else { !used[block].get() };
            words[listed] = (block, arcs);
            (listed, count, others) =
                (listed + usize::from(arcs != 0), count + arcs.count_ones(), others | admissible ^ arcs);
        }
        (listed, count, others != 0)
    }

    /// Saturates whole `words` of unused arcs for as long as the excess suffices, and returns their number. The row of
    /// `v` among the saturated arcs is at `start`.
    #[inline(always)]
    fn saturate(&mut self, words: &[Word], start: usize) -> usize {
        if size_of::<E>() != size_of::<u64>() || words.is_empty() {
            return 0;
        }
        let (Dense { state, cells, .. }, incoming) = (self.layout, &mut self.outbox.incoming);
        let sums = bytemuck::cast_slice_mut(incoming.amounts()).as_chunks_mut().0;
        let (done, sum) = cells.add_selected(state.kernel, self.v, words, self.excess.cast(), sums);
        self.excess -= E::narrow(sum.into());
        self.close(words[..done].iter().copied(), start);
        done
    }

    /// Pushes along the arcs of `words` one by one, and returns in how many of those it has saturated any.
    #[inline(always)]
    fn push_arcs<const USED: bool>(&mut self, words: &[Word], start: usize) -> usize {
        let (Dense { state, cells, .. }, v) = (self.layout, self.v);
        if words.is_empty() {
            return 0;
        }
        // The saturated arcs are the first, so their number tells which.
        let mut saturated = 0;
        let (mut arcs, mut batch) =
            (Heads::new(words), self.outbox.last_arcs[usize::from(USED)].clamp(LEAST_RUN, BATCH));
        let mut room =
            self.outbox.batch.take().unwrap_or_else(|| Box::new(([0; BATCH], [0; BATCH], [0; BATCH])));
        let (heads, own, back) = &mut *room;
        while self.excess > E::ZERO
            && let heads @ [_, ..] = arcs.take(&mut heads[..batch])
        {
            batch = BATCH.min(2 * batch);
            let partial = state.pairs.partial();
            heads
                .iter()
                .step_by(if USED { 1 } else { LEAST_RUN })
                .for_each(|&head| partial.prefetch(v, place(head).0));
            if USED {
                heads.iter().for_each(|&head| cells.matrix.square.prefetch(v as usize, head as usize));
                cells.gather_back(v, heads, back);
                heads
                    .iter()
                    .filter(|&&head| partial.get(v, head))
                    .for_each(|&head| state.pairs.prefetch_flow(v, head));
            }
            cells.gather(v, heads, own);
            for ((&head, &own), &back) in heads.iter().zip(&*own).zip(&*back) {
                let is_partial = USED && partial.get(v, head);
                let extra = if is_partial { -state.pairs.partial_flow(v, head) } else { i128::from(back) };
                let residual = i128::from(own) + if USED { extra } else { 0 };
                let (amount, (block, bit)) = (E::narrow(residual.min(self.excess.wide())), place(head));
                self.outbox.incoming.amounts()[head as usize] += amount;
                self.excess -= amount;
                if residual > amount.wide() {
                    self.outbox.touched[block] |= bit;
                    self.counters.nonsaturating_pushes += 1;
                    self.set_partial(head, Some(i128::from(own) - residual + amount.wide()));
                    break;
                }
                saturated += 1;
                if is_partial {
                    self.set_partial(head, None);
                }
                if self.excess == E::ZERO {
                    break;
                }
            }
        }
        (self.outbox.batch, self.outbox.last_arcs[usize::from(USED)]) = (Some(room), 2 * saturated as usize);
        let closed = words.iter().map_while(|&(block, arcs)| {
            let count = arcs.count_ones().min(saturated);
            saturated -= count;
            let rest = if saturated > 0 { 0 } else { (0..count).fold(arcs, |rest, _| rest & (rest - 1)) };
            (count > 0).then_some((block, arcs & !rest))
        });
        self.close(closed, start)
    }

    #[inline(always)]
    fn set_partial(&mut self, head: Vertex, flow: Option<i128>) {
        self.layout.state.pairs.mark_partial(self.v, head, flow.is_some());
        self.outbox.partial.push((self.v, head, flow));
    }

    /// Closes the saturated arcs in these `words`, and returns the number of words.
    #[inline(always)]
    fn close(&mut self, words: impl Iterator<Item = Word>, start: usize) -> usize {
        let (open, Outbox { saturated, touched, .. }) =
            (self.layout.state.pairs.open().row(self.v), &mut *self.outbox);
        let (saturated, touched) = (&mut saturated[start..][..open.len()], &mut touched[..open.len()]);
        let (mut count, mut closed) = (0, 0);
        for (block, arcs) in words {
            // Only the worker that has `v` writes its row during a scan.
            let before = open[block].update::<Exclusive>(|open| open & !arcs);
            debug_assert_eq!(before & arcs, arcs, "a row has one owner");
            saturated[block] |= arcs;
            touched[block] |= arcs;
            (count, closed) = (count + arcs.count_ones() as usize, closed + 1);
        }
        self.outbox.arcs += count;
        self.counters.work += 8 * closed as u64;
        closed
    }
}

/// The heads in some words, none of which is empty.
struct Heads<'w> {
    words: &'w [Word],
    index: usize,
    /// What is left of the word at that index.
    rest: u64,
}

impl<'w> Heads<'w> {
    #[inline(always)]
    fn new(words: &'w [Word]) -> Self {
        Self { words, index: 0, rest: words.first().map_or(0, |word| word.1) }
    }

    /// Fills as much of `heads` as it can. Where a word ends is hard to predict, so this does not branch on it.
    #[inline(always)]
    fn take<'h>(&mut self, heads: &'h mut [Vertex]) -> &'h [Vertex] {
        let mut count = 0;
        while count < heads.len() && self.index < self.words.len() {
            heads[count] = 64 * self.words[self.index].0 as Vertex + self.rest.trailing_zeros();
            let (rest, next) =
                (self.rest & (self.rest - 1), self.words[(self.index + 1).min(self.words.len() - 1)].1);
            self.rest = std::hint::select_unpredictable(rest == 0, next, rest);
            (self.index, count) = (self.index + usize::from(rest == 0), count + 1);
        }
        &heads[..count]
    }
}

impl<E: Signed> Dense<'_, E> {
    /// Starts loading the bits that a push from `v` reads.
    #[inline(always)]
    pub(super) fn prefetch_bits(&self, v: Vertex, below: &Level) {
        let (lines, first) =
            (below.lines(), below.blocks_for(v).first().map_or(0, |&block| block as usize / LINE));
        let start = if lines.len() > FIRST_LINES { first } else { lines.start };
        for block in (start..lines.end).take(FIRST_LINES).map(|line| LINE * line) {
            self.state.pairs.open().prefetch(v, block);
            self.state.pairs.used().prefetch(v, block);
        }
    }

    /// And, once those are there, its first cells.
    #[inline(always)]
    pub(super) fn prefetch_cells(&self, v: Vertex, below: &Level) {
        let (open, square) = (self.state.pairs.open().row(v), self.cells.matrix.square);
        let words =
            below.blocks_for(v).iter().take(LINE).map(|&block| {
                (64 * block as usize, open[block as usize].get() & below.words[block as usize])
            });
        for (first, arcs) in words.filter(|word| word.1 != 0).take(FIRST_WORDS) {
            let (low, high) = (arcs.trailing_zeros() as usize, arcs.ilog2() as usize);
            (0..5).for_each(|quarter| square.prefetch(v as usize, first + high.min(low + 16 * quarter)));
        }
    }
}
