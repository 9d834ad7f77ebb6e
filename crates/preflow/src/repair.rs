//! Keeps the cut of a solved network up to date under edits: locally if it can, and else by the engines.

use std::ops::Range;

use preflow_core::forest::Forest;
use preflow_core::layout::Direction;
use preflow_core::residual::Job;
use preflow_core::{Layout, Preflow, Terminals, Vertex};

use crate::auto::Occasion;
use crate::solve::{drain, on_team, threads_for};
use crate::watch::Watch;
use crate::{Cut, Error, Solver, Stats};

/// A repair is given up for the engines after this many visits for each 16 vertices. A visit to a dense
/// row reads a column too, which costs far more than a search pays for a vertex.
const SPARSE_VISITS: u64 = 32;
const DENSE_VISITS: u64 = 2;
/// Small networks get this many more.
const FREE_VISITS: u64 = 256;

/// The side of the cut, and what has happened to it since the last solve.
pub(crate) struct Upkeep {
    /// `None` if a repair was given up, and the solve that followed was stopped.
    forest: Option<Forest>,
    /// The ends of the arcs that have changed.
    disturbed: Vec<Vertex>,
}

impl Upkeep {
    pub fn disturb(&mut self, [tail, head]: [Vertex; 2]) {
        self.disturbed.push(tail);
        self.disturbed.extend((head != tail).then_some(head));
    }

    /// After a [`Repair`] that succeeded, tells `note` whether a vertex is on the source side: for `all`
    /// of a range, or else for those that may have changed.
    pub fn sides(&mut self, all: Option<Range<usize>>, mut note: impl FnMut(Vertex, bool)) {
        let forest = self.forest.as_mut().expect("a solve that ends leaves one");
        let moved = forest.take_moved();
        let note = |v| note(v, forest.contains(v) == (forest.direction() == Direction::Forward));
        match all {
            Some(all) => all.map(|v| v as Vertex).for_each(note),
            None => moved.into_iter().for_each(note),
        }
    }
}

fn direction(cut: Cut) -> Direction {
    if cut == Cut::Smallest { Direction::Forward } else { Direction::Backward }
}

/// Grows the forest of a solved network.
pub(crate) struct Plant(pub Cut);

impl Job for Plant {
    type Output = Upkeep;

    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) -> Upkeep {
        let mut forest = Forest::new(preflow, direction(self.0));
        let sent = forest.repair(preflow, u64::MAX);
        debug_assert_eq!(sent, Some(0));
        forest.take_moved();
        Upkeep { forest: Some(forest), disturbed: Vec::new() }
    }
}

/// Repairs the forest and returns the flow that this sent, or else runs the engines and plants another.
pub(crate) struct Repair<'r> {
    pub solver: &'r Solver,
    /// As for [`threads_for`].
    pub size: usize,
    pub terminals: &'r Terminals,
    pub upkeep: &'r mut Upkeep,
    pub watch: Watch<'r>,
    pub stats: &'r mut Stats,
}

impl Job for Repair<'_> {
    type Output = Result<Option<i128>, Error>;

    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) -> Self::Output {
        let Self { solver, size, terminals, upkeep, mut watch, stats } = self;
        let (direction, disturbed) = (direction(solver.cut), std::mem::take(&mut upkeep.disturbed));
        let visits = if L::VECTORISED { DENSE_VISITS } else { SPARSE_VISITS };
        let budget = FREE_VISITS + preflow.vertices.count() as u64 * visits / 16;
        let is_local = disturbed.len() as u64 <= budget / 2 && watch.stop().is_none();
        if let Some(mut kept) = upkeep.forest.take().filter(|kept| is_local && kept.direction() == direction)
        {
            disturbed.iter().for_each(|&v| kept.disturb(preflow, v));
            if let Some(sent) = kept.repair(preflow, budget) {
                upkeep.forest = Some(kept);
                stats.count(preflow);
                return Ok(Some(sent));
            }
        }
        preflow.revive(terminals);
        on_team(threads_for(solver, size).as_ref(), |team| {
            stats.threads = team.size();
            drain(solver, preflow, Occasion::Warm, team, &mut watch, stats).map(drop)
        })?;
        *upkeep = Plant(solver.cut).run(preflow);
        stats.count(preflow);
        Ok(None)
    }
}
