//! Gaps and global relabels: whether they are on, and when the next global relabel is due.

use std::time::{Duration, Instant};

use preflow_base::Team;
use preflow_model::Vertex;

use crate::global_relabel::global_relabel;
use crate::layout::{Layout, Search};
use crate::{Moment, Preflow};

/// The two heuristics that make push-relabel fast in practice. Neither changes the answer.
///
/// Engines that take turns on one network share this, so a change of engine costs no search.
pub struct Heuristics<'t> {
    /// Whether an empty level kills the vertices above it.
    pub gaps: bool,
    /// Whether heights are recomputed from time to time.
    pub global_relabels: bool,
    /// The fewest vertices in a region of incremental search. Tests lower it, to reach the mergers.
    pub smallest_region: usize,
    /// The time spent in global relabels. It is reported, and decides nothing.
    pub searching: Duration,
    /// Who runs the searches.
    pub team: &'t dyn Team,
    /// The work at which the next global relabel is due.
    due: u64,
}

impl<'t> Heuristics<'t> {
    /// Both heuristics on, with a global relabel due at once. `team` runs the searches.
    pub fn new(team: &'t dyn Team) -> Self {
        Self {
            gaps: true,
            global_relabels: true,
            smallest_region: 1 << 14,
            searching: Duration::ZERO,
            team,
            due: 0,
        }
    }

    /// The same switches for another preflow, on which a global relabel is due at once.
    pub fn afresh(&self) -> Self {
        Self { due: 0, ..*self }
    }

    /// The active vertices that an engine starts from, ascending.
    pub fn start<L: Search>(&mut self, preflow: &mut Preflow<'_, L>) -> Vec<Vertex> {
        if self.is_due(preflow) { self.global_relabel(preflow) } else { preflow.vertices.active() }
    }

    /// Puts the next global relabel off until the work from now on has paid for `searches` of them.
    pub fn postpone<L: Layout>(&mut self, preflow: &Preflow<'_, L>, searches: u64) {
        self.due = preflow.counters.work + searches * preflow.global_relabel_cost();
    }

    /// Makes a global relabel due.
    pub fn hasten(&mut self) {
        self.due = 0;
    }

    /// Whether the work since the last global relabel has paid for another.
    #[inline(always)]
    pub fn is_due<L: Layout>(&self, preflow: &Preflow<'_, L>) -> bool {
        preflow.counters.work >= self.due && self.global_relabels
    }

    /// The work until that is so.
    pub fn allowance<L: Layout>(&self, preflow: &Preflow<'_, L>) -> u64 {
        if self.global_relabels { self.due.saturating_sub(preflow.counters.work) } else { u64::MAX }
    }

    /// Runs a global relabel, and returns the active vertices, ascending.
    pub fn global_relabel<L: Search>(&mut self, preflow: &mut Preflow<'_, L>) -> Vec<Vertex> {
        let team = self.team;
        self.global_relabel_by(preflow, |preflow| global_relabel(preflow, team))
    }

    /// Lets `search` run a global relabel of its own kind.
    pub fn global_relabel_by<L: Layout, T>(
        &mut self,
        preflow: &mut Preflow<'_, L>,
        search: impl FnOnce(&mut Preflow<'_, L>) -> T,
    ) -> T {
        preflow.trace(Moment::Turn);
        let start = Instant::now();
        let found = search(preflow);
        self.postpone(preflow, 1);
        self.searching += start.elapsed();
        preflow.trace(Moment::GlobalRelabel);
        found
    }
}
