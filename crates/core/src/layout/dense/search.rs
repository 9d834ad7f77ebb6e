//! Searching the dense layout, 64 arcs to a word.

use std::ops::Range;

use preflow_base::bits::members;
use preflow_base::{Atomic, BitSet, Signed};
use preflow_model::Vertex;

use super::Dense;
use crate::layout::{Direction, Search};
use crate::state::{Height, Heights};

/// Whether two sets share a member.
#[inline(always)]
fn meet(ours: &[Atomic<u64>], theirs: &[Atomic<u64>]) -> bool {
    ours.iter().zip(theirs).fold(0, |shared, (ours, theirs)| shared | ours.get() & theirs.get()) != 0
}

impl<E: Signed> Search for Dense<'_, E> {
    fn expand(
        &self,
        frontier: &[Vertex],
        batch: Range<usize>,
        direction: Direction,
        unseen: &BitSet,
        mut found: impl FnMut(&[Vertex]),
    ) {
        let (open, frontier, mut found) = (self.state.pairs.open(), &frontier[batch], |v| found(&[v]));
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
                // Eight words, which are one cache line, are tested for each branch.
                let ((lines, rest), (theirs, their_rest)) = (row.as_chunks::<8>(), frontier.as_chunks::<8>());
                lines.iter().zip(theirs).any(|(ours, theirs)| meet(ours, theirs)) || meet(rest, their_rest)
            }
        }
    }

    /// Rows are cheap to read and columns are not.
    fn prefers_bottom_up(&self, direction: Direction, frontier: usize, _: usize) -> bool {
        direction == Direction::Backward && 4 * frontier > self.state.stride
    }

    /// Valid heights are lower bounds, and this spares reading most rows at each level.
    fn least_distance(&self, v: Vertex, heights: &Heights) -> Height {
        heights.get(v)
    }
}
