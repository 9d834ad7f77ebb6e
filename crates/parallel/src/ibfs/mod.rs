//! Incremental breadth-first search (Goldberg, Hed, Kaplan, Tarjan and Werneck, 2011), on regions
//! that merge bottom-up (Liu and Sun, 2010). O(n² m).
//!
//! One forest grows from the excesses and one from the deficits, level by level. Where they touch,
//! flow is sent from root to root, and the trees are repaired. Once either cannot grow, the cut is
//! known: no vertex has to climb to prove that it is stuck, as in push-relabel.
//!
//! A region is a range of vertices with the arcs inside it. Regions share nothing, and their bounds
//! depend only on the number of vertices, so the result does not depend on the threads.

mod adopt;
mod augment;
mod region;

use std::ops::ControlFlow;

use preflow_core::layout::Direction;
use preflow_core::profile::Phase;
use preflow_core::team::{pieces, split};
use preflow_core::trace::Moment;
use preflow_core::{Buffer, Error, Heuristics, Layout, Monitor, Preflow, Team, Vertex};

use crate::coordinator;
use region::{Label, Node, Progress, Region};

/// This many regions merge into one, except that the last merger joins [`LAST_MERGER`].
const MERGER: usize = 16;
const LAST_MERGER: usize = 4;
/// Between two reports to the monitor, at most this many regions do a [`SLICE`] of work each.
const BATCH: usize = 64;
const SLICE: u64 = 1 << 21;

/// Solves ever larger regions with `team`, and at last the whole network.
///
/// It needs listed arcs, and leaves other networks to the [`coordinator()`].
pub fn ibfs<L: Layout>(
    preflow: &mut Preflow<'_, L>,
    team: &dyn Team,
    heuristics: &mut Heuristics<'_>,
    monitor: &mut dyn Monitor<L>,
) -> Result<ControlFlow<()>, Error> {
    if preflow.layout.lists().is_none() {
        return Ok(coordinator(preflow, team, heuristics, monitor));
    }
    let (mut labels, mut nodes) = (preflow.vertices.scratch()?, preflow.vertices.scratch()?);
    // Flow will move without regard to heights, and only flat ones stay valid under that.
    if preflow.population_above(0) > 0 {
        preflow.reset_heights(
            |vertices, v| if vertices.heights.is_live(v) { 0 } else { vertices.heights.ceiling() },
        );
    }
    heuristics.hasten();

    let most = preflow.vertices.count() / heuristics.smallest_region;
    let counts = std::iter::successors(Some(LAST_MERGER), |count| Some(count * MERGER));
    for regions in counts.take_while(|&count| count <= most).collect::<Vec<_>>().into_iter().rev() {
        if solve_regions(preflow, regions, &mut labels, &mut nodes, team, monitor).is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    let ControlFlow::Continue(closed) = solve_regions(preflow, 1, &mut labels, &mut nodes, team, monitor)
    else {
        return Ok(ControlFlow::Break(()));
    };
    preflow.reset_heights(|vertices, v| {
        let label = labels[v as usize];
        let cut_off = if closed == Direction::Forward { label > 0 } else { label >= 0 };
        if cut_off || !vertices.heights.is_live(v) { vertices.heights.ceiling() } else { 0 }
    });
    Ok(ControlFlow::Continue(()))
}

/// Solves each of `count` regions. Returns the forest that could not grow in the last one.
fn solve_regions<L: Layout>(
    preflow: &mut Preflow<'_, L>,
    count: usize,
    labels: &mut Buffer<Label>,
    nodes: &mut Buffer<Node>,
    team: &dyn Team,
    monitor: &mut dyn Monitor<L>,
) -> ControlFlow<(), Direction> {
    let lengths = || split(preflow.vertices.count(), count).map(|range| range.len());
    let parts = pieces(labels, lengths()).zip(pieces(nodes, lengths()));
    let mut regions: Vec<_> = split(preflow.vertices.count(), count)
        .zip(parts)
        .map(|(range, (labels, nodes))| (range.start as Vertex, labels, nodes, Progress::default()))
        .collect();
    let mut closed = Direction::Forward;
    while !regions.is_empty() {
        let batch = regions.len().saturating_sub(BATCH);
        let (lists, vertices) = (preflow.layout.lists().expect("checked by the caller"), &*preflow.vertices);
        let phase = Phase::start(regions.len() - batch);
        let counters = team.map(&mut regions[batch..], |(first, labels, nodes, progress)| {
            Region::new(lists, vertices, *first, labels, nodes, progress).advance(SLICE)
        });
        preflow.profile.end(phase);
        counters.into_iter().for_each(|counters| preflow.counters += counters);
        regions.retain(|(.., progress)| progress.closed.inspect(|&forest| closed = forest).is_none());
        preflow.trace(Moment::Turn);
        monitor.check(preflow, regions.iter().map(|(.., progress)| progress.active()).sum())?;
    }
    ControlFlow::Continue(closed)
}
