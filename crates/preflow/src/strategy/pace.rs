//! When an engine has gone so badly that another should take over. Work is measured in searches of the whole network.

use preflow_core::layout::LayoutKind;
use preflow_core::state::Counters;

use super::{Facts, MOST, Why};
use crate::Engine;

/// A sweep is narrow if fewer than one live vertex in this many is active.
const NARROW: usize = 16;
/// This many narrow sweeps in a row end the sweeping.
const PATIENCE: u32 = 8;
/// Sweeps that suit the network leave about half as many vertices active at each global relabel as at the one before.
/// They have stalled if they leave over seven eighths, so many times in a row. By then they have cost about
/// as much as a whole solve by pseudoflow.
const STALLS: u32 = 8;
/// Fewer do where pseudoflow has little to lose. On two-way arcs it can use the flow that the sweeps leave, and on near
/// ones it does not wait for memory.
const EARLY_STALLS: u32 = 2;
/// That does not count while one live vertex in this many is active, since nothing beats a wide sweep.
const WIDE: usize = 8;
/// Nor below this many active vertices. They are soon done, and their number jumps about.
const TAIL: usize = 64;
/// An engine that suits the network needs fewer global relabels than this.
const MANY_GLOBAL_RELABELS: u64 = 16;
/// Levels are thin if the mean one has fewer vertices than this.
const THIN: usize = 32;
/// That holds sweeps up if there are more than this many.
const DEEP: u32 = 4096;
/// Pseudoflow makes up to this many pushes for each relabel while its trees are shallow.
const PUSHES_PER_RELABEL: u64 = 4;
/// They are deep once it has made so many more for each vertex, on a sparse and on a dense network.
const EXTRA_PUSHES: [u64; 2] = [1, 4];
/// Incremental search is slow once it has cost this many searches.
const SLOW_SEARCH: u64 = 24;
/// And so are tiles.
const SLOW_TILES: u64 = 64;
/// A hint has proved poor after this many searches or, with Dinic's algorithm, pushes for each vertex.
const POOR_HINT_SEARCHES: u64 = 8;
const POOR_HINT_PUSHES: u64 = 16;
/// Hard families take about √n searches. Far beyond that, the input is a worst case of push-relabel, and Dinic's
/// algorithm has other weak spots. So the budget is the first of these and the second times √n.
const BUDGET: [u64; 2] = [1024, 4];

/// Follows the counters of one engine.
pub(crate) struct Pace {
    facts: Facts,
    engine: Engine,
    why: Why,
    /// The work of one search.
    search: u64,
    /// The counters at the start, and at the last look.
    start: Counters,
    last: Counters,
    /// The narrow sweeps in a row.
    narrow: u32,
    /// The active vertices after the last global relabel, and how many in a row have found no progress.
    left: usize,
    stalls: u32,
    /// The recent pushes that relabels do not account for.
    extra_pushes: u64,
}

impl Pace {
    pub fn new(facts: Facts, (engine, why): (Engine, Why), search: u64, start: Counters) -> Self {
        Self {
            facts,
            engine,
            why,
            search,
            start,
            last: start,
            narrow: 0,
            left: usize::MAX,
            stalls: 0,
            extra_pushes: 0,
        }
    }

    /// What has gone wrong by `now`, if anything, with so many vertices `active` and `live`.
    pub fn setback(&mut self, now: Counters, active: usize, live: usize) -> Option<Why> {
        let (last, start, vertices) =
            (std::mem::replace(&mut self.last, now), self.start, self.facts.vertices);
        let (global_relabels, is_dense) =
            (now.global_relabels - start.global_relabels, self.facts.layout == LayoutKind::Dense);
        let costs_over = |searches: u64| now.work - start.work > searches * self.search;
        let budget = self.search.saturating_mul(BUDGET[0] + BUDGET[1] * vertices.isqrt() as u64);
        let is_thin = global_relabels > 0 && now.highest as usize * THIN > vertices;
        match (self.engine, self.why) {
            (Engine::Dinic, Why::Hint) => {
                (now.pushes() - start.pushes() > POOR_HINT_PUSHES * vertices as u64).then_some(Why::PoorHint)
            }
            (Engine::Dinic, _) => None,
            (_, Why::Hint) => costs_over(POOR_HINT_SEARCHES).then_some(Why::PoorHint),
            _ if now.work > budget => Some(Why::OverBudget),
            // A sweep moves flow one level on, or a few, and pays for its start however few vertices it has.
            (Engine::Parallel | Engine::Tiles, _) if is_thin && now.highest > DEEP => Some(Why::ThinLevels),
            (Engine::Parallel, _) => {
                if now.global_relabels > last.global_relabels {
                    let left = std::mem::replace(&mut self.left, active);
                    let is_stall = active > left - left / 8 && (TAIL..live / WIDE).contains(&active);
                    self.stalls = if is_stall { self.stalls + 1 } else { 0 };
                }
                let is_cheap = self.facts.sample.is_two_way() && self.facts.sample.near >= MOST;
                if self.stalls >= if is_cheap { EARLY_STALLS } else { STALLS } && !is_dense {
                    return Some(Why::Stalled);
                }
                self.narrow = if active * NARROW < live { self.narrow + 1 } else { 0 };
                let is_late = is_dense || global_relabels > MANY_GLOBAL_RELABELS && active < TAIL;
                (self.narrow > PATIENCE && is_late).then_some(Why::NarrowSweeps)
            }
            (Engine::Tiles, _) => costs_over(SLOW_TILES).then_some(Why::SlowTiles),
            (Engine::Ibfs, _) => costs_over(SLOW_SEARCH).then_some(Why::SlowSearch),
            (Engine::Pseudoflow, _) if global_relabels > MANY_GLOBAL_RELABELS => Some(Why::StaleHeights),
            // Pseudoflow raises a height by 1 at a time, which is slow when there are many levels.
            (Engine::Pseudoflow, _) if is_thin => Some(Why::ThinLevels),
            (Engine::Pseudoflow, _) => {
                // Each merger pushes all the way to a root, so deep trees show as many pushes to a relabel.
                let (pushes, relabels) = (now.pushes() - last.pushes(), now.relabels - last.relabels);
                self.extra_pushes =
                    (self.extra_pushes + pushes).saturating_sub(PUSHES_PER_RELABEL * relabels);
                (self.extra_pushes > vertices as u64 * EXTRA_PUSHES[usize::from(is_dense)])
                    .then_some(Why::DeepTrees)
            }
            _ => None,
        }
    }
}
