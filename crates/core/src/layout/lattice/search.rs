//! The global relabel of a grid: a breadth-first search on bits, 64 vertices to a step.

use preflow_base::bits::members;
use preflow_base::lanes::{LANES, Lanes, Vectorised, vectorise};
use preflow_base::{Atomic, Machine, Signed};

use super::Lattice;
use crate::state::Height;

/// The words that one task refreshes.
const PIECE: usize = 2048;

/// Sets of the 64 vertices of a word.
#[derive(Clone, Copy, Default)]
struct Signs {
    deficit: u64,
    excess: u64,
    dead: u64,
}

/// What a search knows of the 64 vertices of a word.
#[derive(Clone, Copy, Default)]
struct Marks {
    unseen: u64,
    /// Those on the level that is being found.
    next: u64,
}

/// The memory of such a search.
pub struct WordSearch {
    signs: Vec<Signs>,
    marks: Vec<Marks>,
    /// For each word and link: the lower vertices whose arc up is open, and those whose arc down is.
    open: Vec<[u64; 2]>,
}

impl WordSearch {
    /// For so many `words` of vertices, and `links`.
    pub fn new(words: usize, links: usize) -> Self {
        Self {
            signs: vec![Signs::default(); words],
            marks: vec![Marks::default(); words],
            open: vec![[0; 2]; words * links],
        }
    }

    /// Reads the planes again wherever a discharge of the `stirred` words can have changed them.
    pub fn refresh<E: Signed>(
        &mut self,
        lattice: &mut Lattice<E>,
        excess: &[E],
        stirred: &[bool],
        Machine { team, kernel, .. }: Machine<'_>,
    ) {
        let words = lattice.cells.start / 64..lattice.cells.end.div_ceil(64);
        let links: Vec<_> = (lattice.links.iter_mut())
            .map(|link| (link.delta / 64, &*Atomic::plain(&mut link.up), &link.total[..]))
            .collect();
        let open = self.open[words.start * links.len()..].chunks_mut(PIECE * links.len());
        let pieces = words.clone().step_by(PIECE).zip(self.signs[words].chunks_mut(PIECE).zip(open));
        team.map(pieces, |(first, (signs, open))| {
            vectorise(kernel, Refresh { first, signs, open, links: &links, excess, stirred });
        });
    }

    /// Sets the `heights` and the `active` bits, and returns the number of vertices at each distance.
    pub fn run<E: Signed>(
        &mut self,
        lattice: &Lattice<E>,
        heights: &mut [Height],
        ceiling: Height,
        active: &mut [u64],
    ) -> Vec<u32> {
        let mut frontier = Vec::new();
        for (word, (signs, marks)) in self.signs.iter().zip(&mut self.marks).enumerate() {
            marks.unseen = !(signs.deficit | signs.dead);
            frontier.extend((signs.deficit != 0).then_some((word, signs.deficit)));
        }
        let deltas: Vec<_> = lattice.links.iter().map(|link| link.delta).collect();
        let (mut population, mut found) = (Vec::new(), vec![0; self.marks.len() + 1]);
        while !frontier.is_empty() {
            population.push(frontier.iter().map(|(_, vertices)| vertices.count_ones()).sum());
            let count = self.expand(&frontier, &deltas, &mut found);
            frontier.clear();
            for word in found[..count].iter().map(|&word| word as usize) {
                let marks = &mut self.marks[word];
                let level = std::mem::take(&mut marks.next);
                marks.unseen &= !level;
                members(word, level).for_each(|v| heights[v as usize] = population.len() as Height);
                frontier.push((word, level));
            }
        }
        for (word, (signs, marks)) in self.signs.iter_mut().zip(&self.marks).enumerate() {
            members(word, marks.unseen).for_each(|v| heights[v as usize] = ceiling);
            signs.dead |= marks.unseen;
            active[word] = (signs.excess & !signs.dead).to_le();
        }
        population
    }

    /// Marks the unseen vertices with an open arc into `frontier`. Lists their words, and counts them.
    #[inline]
    fn expand(&mut self, frontier: &[(usize, u64)], deltas: &[usize], found: &mut [u32]) -> usize {
        let (marks, open, mut count) = (&mut self.marks[..], &self.open[..], 0);
        // Whether a step finds anything is hard to predict, so there is no branch on it.
        let mut reach = |word: usize, vertices: u64| {
            let marks = &mut marks[word];
            let new = vertices & marks.unseen;
            found[count] = word as u32;
            count += usize::from((new != 0) & (marks.next == 0));
            marks.next |= new;
        };
        for &(word, vertices) in frontier {
            let arcs = |word: usize, link: usize| open[word * deltas.len() + link];
            let [up, down] = arcs(word, 0);
            reach(word, (vertices & down) << 1 | vertices >> 1 & up);
            if vertices & (1 << 63 | 1) != 0 {
                reach(word + 1, (vertices & down) >> 63);
                reach(word - 1, vertices << 63 & arcs(word - 1, 0)[0]);
            }
            for (link, delta) in deltas.iter().enumerate().skip(1) {
                let (above, below, shift) = (word + delta / 64, word - delta / 64, delta % 64);
                let entered = vertices & arcs(word, link)[1];
                reach(above, entered << shift);
                reach(below, vertices >> shift & arcs(below, link)[0]);
                if shift > 0 {
                    reach(above + 1, entered >> (64 - shift));
                    reach(below - 1, vertices << (64 - shift) & arcs(below - 1, link)[0]);
                }
            }
        }
        count
    }
}

/// The refresh of the words from `first` on.
struct Refresh<'r, E> {
    first: usize,
    signs: &'r mut [Signs],
    open: &'r mut [[u64; 2]],
    /// The whole words of each delta, and its planes.
    links: &'r [(usize, &'r [E], &'r [E])],
    excess: &'r [E],
    stirred: &'r [bool],
}

impl<E: Signed> Vectorised<E> for Refresh<'_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Item = E>>(self) {
        let Self { first, signs, open, links, excess, stirred } = self;
        let zero = V::splat(E::ZERO);
        for (word, (signs, open)) in (first..).zip(signs.iter_mut().zip(open.chunks_mut(links.len()))) {
            let is_near = |&(far, ..): &(usize, _, _)| {
                stirred[word + far] | stirred[word + far + 1] | stirred[word - far] | stirred[word - far - 1]
            };
            if !links.iter().any(is_near) {
                continue;
            }
            (signs.deficit, signs.excess) = (0, 0);
            open.fill([0; 2]);
            for bit in (0..64).step_by(LANES) {
                let (at, placed) = (word * 64 + bit, |signs: u8| u64::from(signs) << bit);
                let excess = V::load(excess, at);
                signs.deficit |= placed(excess.signs());
                signs.excess |= placed(excess.above(zero).signs());
                for (open, (_, up, total)) in open.iter_mut().zip(links) {
                    let up = V::load(up, at);
                    open[0] |= placed(up.above(zero).signs());
                    open[1] |= placed(V::load(total, at).above(up).signs());
                }
            }
        }
    }
}
