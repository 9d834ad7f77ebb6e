//! Breadth-first search over the open arcs, one level at a time.
//!
//! A level is found top-down, by expanding the frontier, or bottom-up, by asking each unseen vertex
//! whether it adjoins the frontier. Either way, and on any team, the levels are the same sets.

use preflow_base::bits::members;
use preflow_base::team::{GRAIN, SCATTERED};
use preflow_base::{Atomic, BitSet, Exclusive, Mail, Owners, PerWorker, Team};
use preflow_model::Vertex;

use crate::layout::{Direction, Search};
use crate::state::{Frontier, Height, Phase, Profile};

/// How one block of 64 vertices enters a search.
#[derive(Clone, Copy, Default)]
pub(crate) struct Start {
    /// The vertices at distance 0.
    pub roots: u64,
    /// The others that may be found.
    pub candidates: u64,
}

/// What a search is asked.
pub(crate) struct Query<S, F, V> {
    pub direction: Direction,
    /// The [`Start`] of each block.
    pub start: S,
    /// A lower bound on the distance of a candidate. It is not looked for before that level.
    pub floor: F,
    /// Called once for each candidate that is found, with its distance.
    pub visit: V,
}

/// What the workers keep in a top-down step.
struct Scratch {
    /// The vertices that each worker has met.
    mail: PerWorker<Mail<Vertex>>,
    /// Those that each owner has found to be new.
    found: PerWorker<Vec<Vertex>>,
    /// On a wide level, each worker marks what it meets in a set of its own, which it makes when it first needs one.
    marks: PerWorker<Option<BitSet>>,
}

/// Moves the vertices that were `met` from `unseen` to `found`, and visits them. The caller owns their words.
#[inline(always)]
fn claim(met: &[Vertex], unseen: &BitSet, found: &mut Vec<Vertex>, visit: impl Fn(Vertex)) {
    let (start, mut count) = (found.len(), 0);
    found.extend_from_slice(met);
    let new = &mut found[start..];
    // Whether a vertex is new is hard to predict, so there is no branch on it.
    for &v in met {
        new[count] = v;
        count += usize::from(unseen.remove(v));
    }
    new[..count].iter().for_each(|&v| visit(v));
    found.truncate(start + count);
}

impl Frontier {
    /// Returns the number of roots and candidates at each distance.
    pub fn search<L: Search>(
        &mut self,
        layout: &L,
        team: &dyn Team,
        profile: &mut Profile,
        query: Query<
            impl Fn(usize) -> Start + Sync,
            impl Fn(Vertex) -> Height + Sync,
            impl Fn(Vertex, Height) + Sync,
        >,
    ) -> Vec<u32> {
        let Query { direction, start, floor, visit } = query;
        let mut scratch =
            Scratch { mail: PerWorker::new(team), found: PerWorker::new(team), marks: PerWorker::new(team) };
        let phase = Phase::start(self.set.words().len() / GRAIN);
        let (mut width, mut unseen) = self.start(team, start);
        profile.end(phase);
        let mut sizes = vec![width as u32];
        while unseen > 0 && width > 0 {
            let depth = sizes.len() as Height;
            let visit = |v| visit(v, depth);
            let bottom_up = layout.prefers_bottom_up(direction, width, unseen);
            let phase = Phase::start(if bottom_up { unseen } else { width * SCATTERED } / GRAIN);
            width = if bottom_up {
                self.bottom_up(layout, direction, team.worth(unseen), |v| floor(v) <= depth, visit)
            } else {
                let team = team.worth_at(width, team.scattered_grain());
                self.list_frontier(team);
                // Marking pays once the sets of all workers have fewer words than the level has vertices.
                if width > (self.set.words().len() * team.size()).max(64) {
                    self.top_down_by_marks(layout, direction, team, &mut scratch.marks, visit)
                } else {
                    self.top_down_by_mail(layout, direction, team, &mut scratch, visit)
                }
            };
            profile.end(phase);
            unseen -= width;
            sizes.push(width as u32);
        }
        while sizes.last() == Some(&0) {
            sizes.pop();
        }
        sizes
    }

    /// Returns the numbers of roots and of candidates.
    fn start(&mut self, team: &dyn Team, start: impl Fn(usize) -> Start + Sync) -> (usize, usize) {
        self.listed = false;
        let (set, unseen) = (self.set.words(), self.unseen.words());
        let team = team.worth(set.len());
        let counts = team.map(team.ranges(set.len()), |blocks| {
            blocks.fold((0, 0), |counts, block| {
                let Start { roots, candidates } = start(block);
                set[block].set(roots);
                unseen[block].set(candidates);
                (counts.0 + roots.count_ones() as usize, counts.1 + candidates.count_ones() as usize)
            })
        });
        counts.into_iter().fold((0, 0), |sum, counts| (sum.0 + counts.0, sum.1 + counts.1))
    }

    fn list_frontier(&mut self, team: &dyn Team) {
        if std::mem::replace(&mut self.listed, true) {
            return;
        }
        let words = self.set.words();
        let parts = team.map(team.ranges(words.len()), |blocks| {
            let mut part = Vec::new();
            blocks.for_each(|block| part.extend(members(block, words[block].get())));
            part
        });
        self.list.clear();
        parts.iter().for_each(|part| self.list.extend_from_slice(part));
    }

    fn top_down_by_mail<L: Search>(
        &mut self,
        layout: &L,
        direction: Direction,
        team: &dyn Team,
        Scratch { mail, found, .. }: &mut Scratch,
        visit: impl Fn(Vertex) + Sync,
    ) -> usize {
        let (Self { list, unseen, .. }, owners) = (&*self, Owners::new(team, 64));
        if team.size() == 1 {
            let found = found.first();
            found.clear();
            layout.expand(list, 0..list.len(), direction, unseen, |met| claim(met, unseen, found, &visit));
            std::mem::swap(&mut self.list, found);
            return self.list.len();
        }
        mail.iter_mut().for_each(|mail| mail.reset(owners));
        team.batches(list.len(), team.scattered_grain(), |worker, batches| {
            let mail = &mut *mail.of(worker);
            for batch in batches {
                layout
                    .expand(list, batch, direction, unseen, |met| met.iter().for_each(|&v| mail.send(v, v)));
            }
        });
        let senders = mail.borrowed(team.size());
        team.share(owners.count(), &|_, tasks| {
            for owner in tasks {
                let found = &mut *found.of(owner);
                found.clear();
                senders.iter().for_each(|mail| claim(mail.to(owner), unseen, found, &visit));
            }
        });
        self.list.clear();
        found.iter_mut().take(owners.count()).for_each(|found| self.list.extend_from_slice(found));
        self.list.len()
    }

    /// The level comes out as a set. So it is visited, and later expanded, in the order in which it lies in memory.
    fn top_down_by_marks<L: Search>(
        &mut self,
        layout: &L,
        direction: Direction,
        team: &dyn Team,
        marks: &mut PerWorker<Option<BitSet>>,
        visit: impl Fn(Vertex) + Sync,
    ) -> usize {
        self.listed = false;
        let (Self { list, unseen, set, .. }, words) = (&*self, self.set.words().len());
        team.batches(list.len(), team.scattered_grain(), |worker, batches| {
            let marks = &mut *marks.of(worker);
            let marks = marks.get_or_insert_with(|| vec![Atomic::default(); words].into());
            for batch in batches {
                layout.expand(list, batch, direction, unseen, |met| {
                    met.iter().for_each(|&v| marks.insert::<Exclusive>(v))
                });
            }
        });
        let marks: Vec<_> = marks.borrowed(team.size()).into_iter().flatten().map(BitSet::words).collect();
        let counts = team.map(team.ranges(words), |blocks| {
            let mut count = 0;
            for block in blocks {
                let found =
                    marks.iter().fold(0, |found, marks| found | marks[block].update::<Exclusive>(|_| 0));
                set.words()[block].set(found);
                unseen.words()[block].update::<Exclusive>(|unseen| unseen & !found);
                members(block, found).for_each(&visit);
                count += found.count_ones() as usize;
            }
            count
        });
        counts.into_iter().sum()
    }

    /// Each block has one owner, so nothing here is contended.
    fn bottom_up<L: Search>(
        &mut self,
        layout: &L,
        direction: Direction,
        team: &dyn Team,
        is_near: impl Fn(Vertex) -> bool + Sync,
        visit: impl Fn(Vertex) + Sync,
    ) -> usize {
        if std::mem::replace(&mut self.listed, false) {
            self.set.clear();
            self.list.iter().for_each(|&v| self.set.insert::<Exclusive>(v));
        }
        let (frontier, unseen, next) = (&self.set, self.unseen.words(), self.next_set.words());
        let words = frontier.extent();
        let counts = team.map(team.ranges(unseen.len()), |blocks| {
            let (mut count, end) = (0, blocks.end);
            for block in blocks {
                let mut found = 0;
                if let Some(ahead) = unseen.get(block + 1).filter(|_| block + 1 < end) {
                    members(block + 1, ahead.get()).for_each(|v| layout.prefetch_adjoining(v));
                }
                for v in members(block, unseen[block].get()) {
                    let adjoins = || layout.adjoins(v, direction, frontier, words.clone());
                    debug_assert!(is_near(v) || !adjoins(), "a floor is a lower bound");
                    if is_near(v) && adjoins() {
                        visit(v);
                        found |= 1 << (v % 64);
                        count += 1;
                    }
                }
                next[block].set(found);
                unseen[block].set(unseen[block].get() & !found);
            }
            count
        });
        std::mem::swap(&mut self.set, &mut self.next_set);
        counts.into_iter().sum()
    }
}
