//! Lower bounds and vertex capacities, as one or two plain solves: first any feasible flow, and then
//! the most that its residual network adds.

mod feasible;
mod split;

use std::time::Instant;

use preflow_core::amount::Tally;
use preflow_core::bits::BitSet;
use preflow_core::error::raise;
use preflow_core::network::check_capacities;
use preflow_core::paths::Decomposition;
use preflow_core::{Exclusive, Terminals, Vertex};

use crate::solve::{Found, Solved};
use crate::{Amount, Capacity, Error, Network, Solution, Solver, Stats};
use feasible::feasible;
use split::Split;

/// `directed` has the arcs of `network`, or two for each edge.
pub(crate) fn solve<'a, C: Capacity>(
    solver: &Solver,
    network: &Network<'a, C>,
    directed: &Network<'a, C>,
    terminals: Terminals,
    goal: Option<Amount>,
    start: Instant,
) -> Result<Solution<'a, C>, Error> {
    let has_bounds = network.lower_bounds().iter().any(|&bound| bound > C::default());
    if has_bounds && network.is_undirected() {
        return Err(raise::unsupported(
            "an undirected edge cannot have a lower bound, which needs a direction",
        ));
    }
    check_capacities(network)?;
    // The cycles are cancelled once, at the end.
    let mut solver = solver.clone().acyclic(false);
    let by_limit = solver.limits.time.and_then(|limit| start.checked_add(limit));
    solver.limits.deadline = by_limit.into_iter().chain(solver.limits.deadline).min();

    let split = Split::new(network, directed)?;
    let sources: Vec<_> = terminals.sources().iter().map(|&source| source as usize).collect();
    let sinks: Vec<_> = terminals.sinks().iter().map(|&sink| split.exit(sink as usize)).collect();
    let first = has_bounds.then(|| feasible(&solver, &split, [&sources, &sinks], C::EPSILON)).transpose()?;
    let (value, error) = first.as_ref().map_or_else(Default::default, |first| (first.value, first.error));
    let extra = first.as_ref().map_or(&[][..], |first| &first.extra);

    let residual = residual(&split, extra)?;
    let goal = goal.map(C::Wide::of);
    let rest = goal.map(|goal| goal.less(value).greater(C::Wide::ZERO).into());
    let second = solver.run(&residual, [&sources, &sinks], rest, None, None);
    let second = second.map_err(|error| raised_by(value, split.translate(error)))?;

    let flows = flows(network, &split, extra, second.flows());
    let mut found = cut(&split, network.vertex_count(), &second.solved.found, &solver)?;
    found.stats = second.stats().clone();
    first.iter().for_each(|first| found.stats.follow(&first.stats));
    found.stats.build_time = start.elapsed().saturating_sub(found.stats.solve_time);
    // A sum of floats may be rounded to just below a goal that was reached.
    let value = value.plus(second.value()).greater(goal.filter(|_| found.at_goal).unwrap_or_default());
    let sums = [value.into(), error.plus(second.error_bound()).into()];
    Ok(Solution::with_flows(network.clone(), Solved::finished(sums, found, terminals), flows))
}

/// What each arc can carry beyond its `extra` flow, and then, if there is such flow, the reverse arcs.
fn residual<W: Tally>(split: &Split<W>, extra: &[W]) -> Result<Network<'static, W>, Error> {
    let mut builder = Network::builder(split.node_count());
    for (index, arc) in split.arcs.iter().enumerate() {
        builder.add_arc(arc.tail, arc.head, arc.room.less(extra.get(index).copied().unwrap_or_default()));
    }
    split.arcs.iter().zip(extra).for_each(|(arc, &extra)| _ = builder.add_arc(arc.head, arc.tail, extra));
    builder.build()
}

/// Adds the `value` of the first flow to the bounds of a solve that was stopped.
fn raised_by<W: Tally>(value: W, mut error: Error) -> Error {
    if let Error::TimeLimit(bounds) | Error::Cancelled(bounds) = &mut error {
        [bounds.lower, bounds.upper] =
            [bounds.lower, bounds.upper].map(|bound| W::of(bound).plus(value).into());
    }
    error
}

/// The flows of the user's arcs, without the cycles that no lower bound asks for.
fn flows<C: Capacity>(
    network: &Network<'_, C>,
    split: &Split<C::Wide>,
    extra: &[C::Wide],
    added: &[C::Wide],
) -> Vec<C> {
    let (along, against) = added.split_at(split.arcs.len());
    let above_bound = |arc: usize| match extra.get(arc) {
        Some(&extra) => (extra - against[arc] + along[arc]).greater(C::Wide::ZERO),
        None if network.is_undirected() => along[2 * arc] - along[2 * arc + 1],
        None => along[arc],
    };
    let above = network.arcs().enumerate().map(|(arc, (tail, head, _))| (tail, head, above_bound(arc)));
    let mut flows = vec![C::Wide::ZERO; network.arc_count()];
    Decomposition::<C>::acyclic(network.vertex_count(), above)
        .flows()
        .for_each(|(arc, flow)| flows[arc] = flow);
    flows.iter_mut().zip(network.lower_bounds()).for_each(|(flow, bound)| *flow = *flow + bound.wide());
    // A float may have been rounded past its capacity.
    network.arcs().zip(flows).map(|((.., capacity), flow)| C::narrow(flow.lesser(capacity.wide()))).collect()
}

/// The cut of the nodes as one of the vertices.
fn cut<W: Tally>(split: &Split<W>, vertices: usize, nodes: &Found, solver: &Solver) -> Result<Found, Error> {
    let (source_side, holds) =
        (BitSet::new(vertices, &solver.pool)?, |node| nodes.source_side.contains(node as Vertex));
    (0..vertices)
        .filter(|&v| holds(split.exit(v)))
        .for_each(|v| source_side.insert::<Exclusive>(v as Vertex));
    let cut_vertices = split.limited.iter().copied().filter(|&v| holds(v) && !holds(split.exit(v))).collect();
    Ok(Found { source_side, cut_vertices, stats: Stats::default(), ..*nodes })
}
