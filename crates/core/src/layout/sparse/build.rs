//! Builds the sparse layout by two counting sorts, in parallel and with no atomic on an arc.
//!
//! 1. Each inner arc is filed as a [`Link`] under its lower end.
//! 2. Each vertex sorts its links by the upper end, and merges equal ones into pairs.
//! 3. Each pair becomes two arcs.
//!
//! Work is cut into stripes with counters of their own. Prefix sums over vertices and then stripes
//! give each stripe its own slots, so the result is the same for any number of stripes.

use std::marker::PhantomData;
use std::ops::Range;

use preflow_base::team::{pieces, split};
use preflow_base::{Atomic, BitSet, Buffer, Exclusive, Integer, Machine, Shared, Signed, Team, prefetch};
use preflow_model::graph::ArcList;
use preflow_model::{Error, Role, Terminals, Vertex};

use super::{Arc, Span, Sparse, Survey};
use crate::layout::BuildOptions;
use crate::state::{Clamp, Ledger, Vertices};

/// Marks a pair that stands for several arcs of one direction. No vertex has this bit.
const MERGED: Vertex = 1 << 31;
/// Before the merging, the same bit marks a link whose arc leads up.
const LEADS_UP: Vertex = MERGED;
/// Links beyond this many bytes are not kept for the next solve, so as not to raise the peak.
const KEPT_LINKS: usize = 256 << 20;
/// How far ahead the scattering loops prefetch.
const AHEAD: usize = 16;

/// The residual capacities between the vertex that it is filed under and a higher one.
#[derive(Default)]
#[repr(C)]
struct Link<R: Integer> {
    /// A vertex. It is as wide as the others, which leaves no padding.
    upper: Atomic<R>,
    up: Atomic<R>,
    down: Atomic<R>,
}

preflow_base::plain!(Link<R: Integer> { upper, up, down });

impl<R: Integer> Link<R> {
    #[inline(always)]
    fn upper(&self) -> Vertex {
        self.upper.get().cast()
    }

    #[inline(always)]
    fn set(&self, upper: Vertex, up: R, down: R) {
        self.upper.set(upper.cast());
        self.up.set(up);
        self.down.set(down);
    }
}

/// The least bytes that a build needs. Half the arcs may turn out to pair up with the other half.
pub(crate) fn least_bytes<R: Integer, E: Signed>(vertices: usize, arcs: usize) -> u64 {
    let per_vertex = vertices as u64 * size_of::<Span>() as u64;
    Vertices::<E>::bytes(vertices)
        + per_vertex
        + arcs as u64 * (size_of::<Link<R>>() + size_of::<Arc<R>>()) as u64
}

type Built<R, E> = (Sparse<R, E>, Vertices<E>);

/// The arcs start with `flows`, but the excess is that of no flow.
///
/// Returns `None` if the capacities between two vertices add up to more than `R` holds.
pub(crate) fn build<C: Integer, R: Integer, E: Signed>(
    list: ArcList<'_, C>,
    flows: Option<&[C]>,
    survey: Survey,
    BuildOptions { terminals, editable, .. }: BuildOptions<'_>,
    Machine { team, pool, .. }: Machine<'_>,
) -> Result<Option<Built<R, E>>, Error> {
    let Survey { fold, inner, mut counts, .. } = survey;
    pool.expect(least_bytes::<R, E>(list.vertices, inner))?;
    let spans: Buffer<Span> = pool.dirty(list.vertices + 1)?;
    let excess = Ledger::paired(list.vertices, pool)?;

    let mut links = pool.dirty(assign_slots(&mut counts, &spans, |_| 0, team))?;
    let shared = counts.len() > 1;
    team.map(split(list.len(), counts.len()).zip(&mut counts), |(stripe, slots)| {
        let filing = Filing {
            terminals,
            clamp: fold.clamp,
            keep_empty: editable,
            links: &links,
            excess: &excess,
            shared,
        };
        filing.file(list.slice(stripe.clone()), flows.map(|flows| &flows[stripe]), slots);
    });

    let stripes = balanced_stripes(&spans, counts.len());
    let lengths: Vec<_> =
        stripes.iter().map(|stripe| filed(&spans, stripe.start, stripe.end).len()).collect();
    let mut owned: Vec<_> = pieces(&mut links, lengths).collect();
    let work = stripes.iter().zip(&mut owned).zip(&mut counts);
    let fit = team.map(work, |((stripe, links), counts)| merge_links(stripe.clone(), &spans, links, counts));
    if fit.contains(&false) {
        return Ok(None);
    }

    let arcs = assign_slots(&mut counts, &spans, |v| spans[v].current.get(), team);
    pool.expect(arcs as u64 * size_of::<Arc<R>>() as u64 + list.vertices as u64 * 4)?;
    let layout =
        Sparse { spans, arcs: pool.dirty(arcs)?, merged: BitSet::new(arcs, pool)?, excess: PhantomData };
    let work = stripes.into_iter().zip(owned).zip(&mut counts);
    team.map(work, |((stripe, pairs), slots)| layout.place_pairs(stripe, pairs, slots));

    if size_of_val(&links[..]) > KEPT_LINKS {
        links.release();
    }
    drop(counts);
    Ok(Some((layout, Vertices::new(excess, terminals.all(), pool)?)))
}

fn filed(spans: &[Span], from: usize, to: usize) -> Range<usize> {
    spans[from].first.get() as usize..spans[to].first.get() as usize
}

/// Turns each count into the first of that many slots, and sets `first` of each span. A vertex gets
/// `extra` more slots after those of its stripes. Returns the number of slots.
fn assign_slots(
    counts: &mut [Buffer<u32>],
    spans: &[Span],
    extra: impl Fn(usize) -> u32 + Sync,
    team: &dyn Team,
) -> usize {
    let vertices = spans.len() - 1;
    let ranges: Vec<_> = team.ranges(vertices).collect();
    let sizes = team.map(ranges.iter().cloned(), |range| {
        let counted: u32 = counts.iter().map(|counts| counts[range.clone()].iter().sum::<u32>()).sum();
        counted + range.map(&extra).sum::<u32>()
    });
    let mut stripes: Vec<_> =
        counts.iter_mut().map(|counts| pieces(counts, ranges.iter().map(Range::len))).collect();
    let mut total = 0;
    let work = ranges.iter().zip(sizes).map(|(range, size)| {
        total += size;
        (range.clone(), total - size, stripes.iter_mut().filter_map(Iterator::next).collect::<Vec<_>>())
    });
    team.map(work, |(range, mut slot, mut counts)| {
        for (index, v) in range.enumerate() {
            spans[v].first.set(slot);
            for counts in &mut counts {
                slot += std::mem::replace(&mut counts[index], slot);
            }
            slot += extra(v);
        }
    });
    spans[vertices].first.set(total);
    total as usize
}

/// What the stripes share while they file their arcs.
struct Filing<'f, R: Integer, E: Signed> {
    terminals: &'f Terminals,
    clamp: Clamp,
    keep_empty: bool,
    links: &'f [Link<R>],
    excess: &'f Ledger<E>,
    shared: bool,
}

impl<R: Integer, E: Signed> Filing<'_, R, E> {
    /// Files the inner arcs of a stripe, and folds its terminal arcs into the excess.
    fn file<C: Integer>(self, list: ArcList<'_, C>, flows: Option<&[C]>, slots: &mut [u32]) {
        let Self { terminals, clamp, keep_empty, links, excess, shared } = self;
        let ceiling = clamp.ceiling();
        let fold = |v: Vertex, amount: E| match shared {
            true => excess.excess(v).add::<Shared>(amount),
            false => excess.excess(v).add::<Exclusive>(amount),
        };
        let lower_end = |index: usize| Some(*list.tails.get(index)?.min(list.heads.get(index)?) as usize);
        for (index, (u, v, capacity)) in list.iter().enumerate() {
            if let Some(lower) = lower_end(index + 2 * AHEAD) {
                prefetch(slots, lower);
            }
            if let Some(lower) = lower_end(index + AHEAD) {
                prefetch(links, slots[lower] as usize);
            }
            let capacity = capacity.min(ceiling);
            match terminals.role(u, v) {
                Role::Inner if capacity > C::ZERO || keep_empty => {
                    let flow = flows.map_or(C::ZERO, |flows| flows[index].min(ceiling));
                    let (up, mark) = if u < v { (capacity - flow, LEADS_UP) } else { (flow, 0) };
                    let slot = &mut slots[u.min(v) as usize];
                    links[*slot as usize].set(u.max(v) | mark, up.cast(), (capacity - up).cast());
                    *slot += 1;
                }
                Role::Supply => _ = fold(v, capacity.cast()),
                Role::Demand => _ = fold(u, -capacity.cast::<E>()),
                _ => {}
            }
        }
    }
}

/// Ranges of vertices that hold about the same number of links.
fn balanced_stripes(spans: &[Span], stripes: usize) -> Vec<Range<usize>> {
    let vertices = spans.len() - 1;
    let edge = |links: usize| spans[..vertices].partition_point(|span| (span.first.get() as usize) < links);
    let mut stripes: Vec<_> = split(filed(spans, 0, vertices).len(), stripes)
        .map(|links| edge(links.start)..edge(links.end))
        .collect();
    if let Some(last) = stripes.last_mut() {
        last.end = vertices;
    }
    stripes
}

/// Merges the links of `stripe` into pairs, packed at the front of `links`. Leaves each vertex's
/// number of pairs in `current`, and counts upper ends in `counts`. Returns false on overflow.
fn merge_links<R: Integer>(
    stripe: Range<usize>,
    spans: &[Span],
    links: &mut [Link<R>],
    counts: &mut [u32],
) -> bool {
    counts.fill(0);
    let (mut read, mut written) = (0, 0);
    for v in stripe {
        let (end, before) = (read + filed(spans, v, v + 1).len(), written);
        links[read..end].sort_unstable_by_key(|link| link.upper().rotate_left(1));
        while read < end {
            let upper = links[read].upper() & !LEADS_UP;
            let (mut up, mut down, mut mark) = (links[read].up.get(), links[read].down.get(), 0);
            read += 1;
            while read < end && links[read].upper() & !LEADS_UP == upper {
                let (more_up, more_down) = (links[read].up.get(), links[read].down.get());
                if more_up + more_down > R::MAX - up - down {
                    return false;
                }
                if links[read].upper() == links[read - 1].upper() {
                    mark = MERGED;
                }
                (up, down, read) = (up + more_up, down + more_down, read + 1);
            }
            links[written].set(upper | mark, up, down);
            counts[upper as usize] += 1;
            written += 1;
        }
        spans[v].current.set((written - before) as u32);
    }
    true
}

impl<R: Integer, E: Signed> Sparse<R, E> {
    /// Writes both arcs of each pair. The arcs to higher vertices end each vertex's list.
    fn place_pairs(&self, stripe: Range<usize>, pairs: &[Link<R>], slots: &mut [u32]) {
        let (spans, arcs) = (&self.spans[..], &self.arcs[..]);
        let place = |index: u32, head, reverse, residual, total| {
            let arc: &Arc<R> = &arcs[index as usize];
            arc.head.set(head);
            arc.reverse.set(reverse);
            arc.residual.set(residual);
            arc.total.set(total);
        };
        let mut read = 0;
        for v in stripe {
            let end = spans[v + 1].first.get();
            for upward in end - spans[v].current.get()..end {
                if let Some(ahead) = pairs.get(read + 2 * AHEAD) {
                    prefetch(slots, (ahead.upper() & !MERGED) as usize);
                }
                if let Some(ahead) = pairs.get(read + AHEAD) {
                    prefetch(arcs, slots[(ahead.upper() & !MERGED) as usize] as usize);
                }
                let pair = &pairs[read];
                let (upper, up, down) = (pair.upper() & !MERGED, pair.up.get(), pair.down.get());
                let downward = slots[upper as usize];
                place(upward, upper, downward, up, up + down);
                place(downward, v as Vertex, upward, down, up + down);
                if pair.upper() != upper {
                    self.merged.insert::<Shared>(upward);
                    self.merged.insert::<Shared>(downward);
                }
                slots[upper as usize] += 1;
                read += 1;
            }
            spans[v].current.set(spans[v].first.get());
        }
    }
}
