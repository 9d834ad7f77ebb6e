//! Opening the reverse arcs of a round of dense pushes.
//!
//! A push from a row opens bits in a column. Each block of 64 heads is given to one worker, which
//! gathers the pushes into tiles of 64 by 64 bits and transposes them, so no word is contended.

use std::mem::take;

use super::{DenseState, Outbox};
use crate::atomic::Signed;
use crate::bits::{members, place};
use crate::{Exclusive, PerWorker, Team, Vertex};

/// A tile with fewer arcs is cheaper to write bit by bit.
const SPARSE_TILE: u32 = 48;
/// How many partial pairs ahead their bits are prefetched.
const AHEAD: usize = 8;

/// The saturated arcs from one block into another.
#[derive(Clone)]
struct Tile {
    /// The heads of each tail.
    words: [u64; 64],
    /// The tails that have any.
    tails: u64,
    arcs: u32,
}

impl DenseState {
    pub(super) fn settle<E: Signed>(&mut self, outboxes: &mut PerWorker<Outbox<E>>, team: &dyn Team) {
        let mut outboxes: Vec<_> = outboxes.iter_mut().collect();
        let words: usize = outboxes.iter().flat_map(|outbox| &outbox.saturated).map(Vec::len).sum();
        let pushes_into =
            |block: usize| outboxes.iter().filter_map(move |outbox| outbox.saturated.get(block)).flatten();
        if words < 4 * self.stride {
            for block in 0..self.stride {
                pushes_into(block).for_each(|&(tail, heads)| self.open_reverses(tail, block, heads));
            }
        } else {
            team.worth(words / 8).share(self.stride, &|_, blocks| {
                let mut tiles = vec![Tile { words: [0; 64], tails: 0, arcs: 0 }; self.stride];
                for block in blocks {
                    for &(tail, heads) in pushes_into(block) {
                        let (tile, bit) = (&mut tiles[place(tail).0], place(tail).1);
                        tile.words[tail as usize % 64] |= heads;
                        (tile.tails, tile.arcs) = (tile.tails | bit, tile.arcs + heads.count_ones());
                    }
                    for (tails, tile) in tiles.iter_mut().enumerate().filter(|(_, tile)| tile.arcs > 0) {
                        self.open_tile(tails, block, tile);
                    }
                }
            });
        }
        for outbox in &mut outboxes {
            outbox.saturated.iter_mut().for_each(Vec::clear);
            for (index, &(tail, head, flow)) in outbox.partials.iter().enumerate() {
                if let Some(&(tail, head, _)) = outbox.partials.get(index + AHEAD) {
                    self.pairs.prefetch(tail, head);
                }
                match flow {
                    Some(flow) => self.pairs.set_partial(tail, head, flow),
                    None => self.pairs.clear_partial(tail, head),
                }
            }
            outbox.partials.clear();
        }
    }

    fn open_reverses(&self, tail: Vertex, block: usize, heads: u64) {
        members(block, heads).for_each(|head| self.pairs.open_reverse(tail, head));
    }

    /// Empties the `tile` of the arcs from block `tails` into block `heads`.
    fn open_tile(&self, tails: usize, heads: usize, tile: &mut Tile) {
        let (used, arcs) = (take(&mut tile.tails), take(&mut tile.arcs));
        if arcs < SPARSE_TILE {
            return members(tails, used)
                .for_each(|tail| self.open_reverses(tail, heads, take(&mut tile.words[tail as usize % 64])));
        }
        self.kernel.transpose(&mut tile.words);
        for matrix in [&self.pairs.open, &self.pairs.backed] {
            let column = matrix.column(heads as Vertex * 64, tails);
            column
                .zip(&tile.words)
                .for_each(|(bits, &word)| _ = bits.update::<Exclusive>(|bits| bits | word));
        }
        tile.words = [0; 64];
    }
}
