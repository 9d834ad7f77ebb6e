//! Opening the reverse arcs of a round of dense pushes.
//!
//! A push from a row opens bits in a column. Each block of 64 heads is given to one worker, which
//! gathers the pushes into tiles of 64 by 64 bits and transposes them, so no word is contended.

use std::mem::take;

use preflow_base::bits::{members, place};
use preflow_base::{Exclusive, PerWorker, Signed, Team};
use preflow_model::Vertex;

use super::outbox::Arrivals;
use super::{DenseState, Outbox};

/// A tile with fewer arcs is cheaper to write bit by bit.
const SPARSE_TILE: u32 = 32;
/// How many flows ahead their slots are prefetched.
const AHEAD: usize = 12;

/// The saturated arcs from one block into another.
#[derive(Clone)]
struct Tile {
    /// The heads of each tail.
    words: [u64; 64],
    /// The tails that have any, and all their heads.
    tails: u64,
    heads: u64,
    arcs: u32,
}

impl DenseState {
    pub(super) fn settle<E: Signed>(&mut self, outboxes: &mut PerWorker<Outbox<E>>, team: &dyn Team) {
        let pushes: usize = outboxes.iter_mut().map(|outbox| outbox.arrived()).sum();
        if pushes < 4 * self.stride {
            outboxes.iter_mut().for_each(|outbox| self.open_one_by_one(outbox));
        } else {
            let all: Vec<_> = outboxes.iter_mut().map(|outbox| &outbox.arrivals[..]).collect();
            self.open_by_tiles(&all, team.worth(pushes / 8));
        }
        for Outbox { arrivals, blocks, flows, .. } in outboxes.iter_mut() {
            for block in blocks.drain(..) {
                arrivals[block].saturated.clear();
                arrivals[block].partial.clear();
            }
            for (index, &(tail, head, flow)) in flows.iter().enumerate() {
                flows.get(index + AHEAD).inspect(|&&(tail, head, _)| self.pairs.prefetch_flow(tail, head));
                self.pairs.set_partial_flow(tail, head, flow);
            }
            flows.clear();
        }
    }

    fn open_one_by_one<E>(&self, outbox: &Outbox<E>) {
        for &block in &outbox.blocks {
            let Arrivals { saturated, partial } = &outbox.arrivals[block];
            saturated.iter().for_each(|&(tail, heads)| self.open_reverses(tail, block, heads));
            self.mark_partial(partial);
        }
    }

    /// `all` has each worker's arrivals, by block.
    fn open_by_tiles(&self, all: &[&[Arrivals]], team: &dyn Team) {
        team.share(self.stride, &|_, blocks| {
            let mut tiles = vec![Tile { words: [0; 64], tails: 0, heads: 0, arcs: 0 }; self.stride];
            for block in blocks {
                let arrivals = all.iter().filter_map(|arrivals| arrivals.get(block));
                self.open_block(block, arrivals.clone().flat_map(|each| &each.saturated), &mut tiles);
                arrivals.for_each(|each| self.mark_partial(&each.partial));
            }
        });
    }

    fn mark_partial(&self, pairs: &[(Vertex, Vertex, bool)]) {
        for &(tail, head, _) in pairs {
            for matrix in [self.pairs.open(), self.pairs.used(), self.pairs.partial()] {
                matrix.prefetch(head, place(tail).0);
            }
        }
        pairs.iter().for_each(|&(tail, head, partial)| self.pairs.mark_partial(head, tail, partial));
    }

    #[inline(always)]
    fn open_reverses(&self, tail: Vertex, block: usize, heads: u64) {
        members(block, heads).for_each(|head| self.pairs.open_reverse(tail, head));
    }

    /// Opens the reverses of the arcs that were `saturated` into `block`. The `tiles` are empty before and after.
    fn open_block<'s>(
        &self,
        block: usize,
        saturated: impl Iterator<Item = &'s (Vertex, u64)>,
        tiles: &mut [Tile],
    ) {
        saturated.for_each(|&(tail, heads)| {
            let (tile, bit) = (&mut tiles[place(tail).0], place(tail).1);
            tile.words[tail as usize % 64] |= heads;
            (tile.tails, tile.heads, tile.arcs) =
                (tile.tails | bit, tile.heads | heads, tile.arcs + heads.count_ones());
        });
        // Eight tiles lie in one cache line of a row, so one prefetch serves them all.
        for (line, tiles) in tiles.chunks(8).enumerate() {
            for head in members(block, tiles.iter().fold(0, |heads, tile| heads | tile.heads)) {
                self.pairs.open().prefetch(head, 8 * line + 4);
                self.pairs.used().prefetch(head, 8 * line + 4);
            }
        }
        for (tails, tile) in tiles.iter_mut().enumerate().filter(|(_, tile)| tile.arcs > 0) {
            self.open_tile(tails, block, tile);
        }
    }

    /// Empties the `tile` of the arcs from block `tails` into block `heads`.
    fn open_tile(&self, tails: usize, heads: usize, tile: &mut Tile) {
        let (used, _, arcs) = (take(&mut tile.tails), take(&mut tile.heads), take(&mut tile.arcs));
        if arcs < SPARSE_TILE {
            return members(tails, used)
                .for_each(|tail| self.open_reverses(tail, heads, take(&mut tile.words[tail as usize % 64])));
        }
        self.kernel.transpose(&mut tile.words);
        for matrix in [self.pairs.open(), self.pairs.used()] {
            let column = matrix.column(heads as Vertex * 64, tails);
            column
                .zip(&tile.words)
                .for_each(|(bits, &word)| _ = bits.update::<Exclusive>(|bits| bits | word));
        }
        tile.words = [0; 64];
    }
}
