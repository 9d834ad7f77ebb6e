//! The links that the sparse layout is built from, and their merging into pairs.

use std::ops::Range;

use preflow_base::{Atomic, Integer};
use preflow_model::Vertex;

use super::Span;

/// Marks a pair that stands for several arcs of one direction. No vertex has this bit.
pub(super) const MERGED: Vertex = 1 << 31;
/// Before the merging, the same bit marks a link whose arc leads up, or that has an arc each way.
pub(super) const LEADS_UP: Vertex = MERGED;

/// The residual capacities between the vertex that it is filed under and a higher one.
#[derive(Default)]
#[repr(C)]
pub(super) struct Link<R: Integer> {
    upper: Atomic<R::Index>,
    up: Atomic<R>,
    down: Atomic<R>,
}

preflow_base::plain!(Link<R: Integer> { upper, up, down });

/// The fields of a link: its upper end with a mark, and the residuals up and down.
type Fields<R> = (Vertex, R, R);

impl<R: Integer> Link<R> {
    #[inline(always)]
    pub fn get(&self) -> Fields<R> {
        (self.upper.get().cast(), self.up.get(), self.down.get())
    }

    #[inline(always)]
    pub fn set(&self, (upper, up, down): Fields<R>) {
        self.upper.set(upper.cast());
        self.up.set(up);
        self.down.set(down);
    }

    /// Orders links by their upper end, and then by their direction.
    #[inline(always)]
    fn key(&self) -> u32 {
        self.get().0.rotate_left(1)
    }
}

/// The links that are filed under these `vertices`.
pub(super) fn filed(spans: &[Span], vertices: Range<usize>) -> Range<usize> {
    spans[vertices.start].first.get() as usize..spans[vertices.end].first.get() as usize
}

/// Merges the links of `stripe` into pairs, packed at the front of `links`. Leaves each vertex's
/// number of pairs in `current`, and counts upper ends in `counts`. Returns false on overflow.
pub(super) fn merge<R: Integer>(
    stripe: Range<usize>,
    spans: &[Span],
    links: &[Link<R>],
    counts: &mut [u32],
) -> bool {
    let (mut read, mut written, mut scratch) = (0, 0, Default::default());
    for v in stripe {
        let (own, before) = (&links[read..][..filed(spans, v..v + 1).len()], written);
        sort(own, &mut scratch);
        // What is written never overtakes what has been read.
        let (mut last, mut pair) = (None, (0, R::ZERO, R::ZERO));
        for (marked, up, down) in own.iter().map(Link::get) {
            let upper = marked & !LEADS_UP;
            if last.is_some_and(|last| last & !LEADS_UP == upper) {
                if up + down > R::MAX - pair.1 - pair.2 {
                    return false;
                }
                pair = (pair.0 | if last == Some(marked) { MERGED } else { 0 }, pair.1 + up, pair.2 + down);
            } else {
                (pair, written) = ((upper, up, down), written + 1);
            }
            links[written - 1].set(pair);
            last = Some(marked);
        }
        spans[v].current.set((written - before) as u32);
        read += own.len();
    }
    // On its own, this loop waits for many cache misses at once.
    counts.fill(0);
    links[..written].iter().for_each(|pair| counts[(pair.get().0 & !MERGED) as usize] += 1);
    true
}

/// Sorts the links of one vertex by their keys.
///
/// Lists that come in rows, or as edges and then their reverses, leave two ascending runs. Those are merged.
#[inline(always)]
fn sort<R: Integer>(links: &[Link<R>], (scratch, keys): &mut (Vec<Fields<R>>, Vec<u64>)) {
    let Some(descent) = links.windows(2).position(|next| next[0].key() > next[1].key()) else { return };
    let (first, second) = links.split_at(descent + 1);
    scratch.clear();
    if !second.is_sorted_by_key(Link::key) {
        // Plain integers sort several times as fast as links do.
        scratch.extend(links.iter().map(Link::get));
        keys.clear();
        keys.extend((0..).zip(links).map(|(index, link)| u64::from(link.key()) << 32 | index));
        keys.sort_unstable();
        return links.iter().zip(keys).for_each(|(link, key)| link.set(scratch[*key as u32 as usize]));
    }
    scratch.extend(first.iter().map(Link::get));
    let (mut next, mut written) = (first.len(), 0);
    for &fields in scratch.iter() {
        while links.get(next).is_some_and(|link| link.key() < fields.0.rotate_left(1)) {
            links[written].set(links[next].get());
            (next, written) = (next + 1, written + 1);
        }
        links[written].set(fields);
        written += 1;
    }
}
