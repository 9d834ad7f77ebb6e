//! Breadth-first search over the open arcs, one level at a time.
//!
//! A level is found top-down, by expanding the frontier, or bottom-up, by asking each unseen vertex
//! whether it adjoins the frontier. Either way, and on any team, the levels are the same sets.

use preflow_base::bits::members;
use preflow_base::team::GRAIN;
use preflow_base::{Access, Exclusive, PerWorker, Shared, Team};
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

impl Start {
    #[inline(always)]
    pub fn with(self, v: Vertex, root: bool, candidate: bool) -> Self {
        let (root, candidate) = (u64::from(root) << (v % 64), u64::from(candidate) << (v % 64));
        Self { roots: self.roots | root, candidates: self.candidates | candidate }
    }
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
        let mut found = PerWorker::new(team);
        let phase = Phase::start(self.set.words().len() / GRAIN);
        let (mut width, mut unseen) = self.start(team, start);
        profile.end(phase);
        let mut sizes = vec![width as u32];
        while unseen > 0 && width > 0 {
            let depth = sizes.len() as Height;
            let visit = |v| visit(v, depth);
            let bottom_up = layout.prefers_bottom_up(direction, width, unseen);
            let phase = Phase::start(if bottom_up { unseen } else { width } / GRAIN);
            width = if bottom_up {
                self.bottom_up(layout, direction, team.worth(unseen), |v| floor(v) <= depth, visit)
            } else {
                self.top_down(layout, direction, team.worth(width), &mut found, visit)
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

    fn top_down<L: Search>(
        &mut self,
        layout: &L,
        direction: Direction,
        team: &dyn Team,
        found: &mut PerWorker<Vec<Vertex>>,
        visit: impl Fn(Vertex) + Sync,
    ) -> usize {
        self.list_frontier(team);
        if team.size() == 1 {
            self.expand::<L, Exclusive>(layout, direction, &self.list, found.first(), &visit);
            std::mem::swap(&mut self.list, found.first());
            found.first().clear();
            return self.list.len();
        }
        let (search, grain) = (&*self, team.grain());
        team.share(search.list.len().div_ceil(grain), &|worker, batches| {
            let found = &mut found.of(worker);
            for batch in batches {
                let frontier = &search.list[batch * grain..search.list.len().min((batch + 1) * grain)];
                search.expand::<L, Shared>(layout, direction, frontier, found, &visit);
            }
        });
        self.list.clear();
        found.iter_mut().for_each(|found| self.list.append(found));
        self.list.len()
    }

    fn expand<L: Search, A: Access>(
        &self,
        layout: &L,
        direction: Direction,
        frontier: &[Vertex],
        found: &mut Vec<Vertex>,
        visit: &impl Fn(Vertex),
    ) {
        layout.expand(frontier, direction, &self.unseen, |v| {
            if self.unseen.remove::<A>(v) {
                visit(v);
                found.push(v);
            }
        });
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
            let mut count = 0;
            for block in blocks {
                let mut found = 0;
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
