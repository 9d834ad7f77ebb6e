//! Whether a predicted flow is worth starting from, and the excess that it leaves.
//!
//! A hint may be anything, so it is weighed before it is used: its error is the total excess that it
//! leaves, and one that leaves more than no flow at all is dropped. So nonsense costs one pass, and
//! no sum outgrows the width that was chosen for a cold solve.

use crate::atomic::Signed;
use crate::dense::Matrix;
use crate::fold::Clamp;
use crate::graph::{ArcList, Graph, Shape};
use crate::residual::Plan;
use crate::terminals::Role;
use crate::{Buffer, Error, Integer, Vertex, Vertices};

/// The dense layout keeps partly used arcs in a table. It takes this many from a hint, for each vertex.
const PARTIAL_ARCS: usize = 16;

/// A hint: for each cell, a flow from 0 to its capacity.
#[derive(Clone, Copy)]
pub(crate) struct Flows<'a, C> {
    pub cells: &'a [C],
    /// Whether each flow is moved to the nearer of those two.
    pub snap: bool,
}

impl<'a, C: Integer> Flows<'a, C> {
    pub fn for_dense(cells: &'a [C], matrix: Matrix<'_, C>, plan: Plan<'_>) -> Self {
        let partial = plan.team.map(plan.team.ranges(cells.len()), |range| {
            let cells = cells[range.clone()].iter().zip(&matrix.cells[range]);
            cells.map(|(&flow, &capacity)| usize::from((flow != C::ZERO) & (flow != capacity))).sum::<usize>()
        });
        Self { cells, snap: partial.into_iter().sum::<usize>() > PARTIAL_ARCS * matrix.vertices }
    }
}

#[inline(always)]
pub(crate) fn snapped<C: Integer>(flow: C, capacity: C, snap: bool) -> C {
    match (snap, flow > capacity - flow) {
        (false, _) => flow,
        (true, true) => capacity,
        (true, false) => C::ZERO,
    }
}

/// The excess of each vertex under a hint.
pub(crate) enum Balances {
    Narrow(Buffer<i64>),
    Wide(Buffer<i128>),
}

impl Balances {
    /// Returns `None` if the hint is worse than none, or moves nothing. `inner` is the most that an inner arc takes.
    pub fn new<C: Integer>(
        graph: Graph<'_, &[C]>,
        flows: Flows<'_, C>,
        clamp: Clamp,
        inner: C,
        plan: Plan<'_>,
    ) -> Result<Option<Self>, Error> {
        // One vertex has fewer than 2³¹ arcs.
        Ok(match size_of::<C>() == size_of::<u32>() {
            true => weigh(graph, flows, clamp, inner, plan)?.map(Self::Narrow),
            false => weigh(graph, flows, clamp, inner, plan)?.map(Self::Wide),
        })
    }

    pub fn apply<E: Signed>(self, vertices: &Vertices<E>) {
        match self {
            Self::Narrow(sums) => (0..).zip(&*sums).for_each(|(v, sum)| vertices.excess(v).set(sum.cast())),
            Self::Wide(sums) => (0..).zip(&*sums).for_each(|(v, sum)| vertices.excess(v).set(sum.cast())),
        }
    }
}

fn weigh<C: Integer, S: Signed>(
    graph: Graph<'_, &[C]>,
    flows: Flows<'_, C>,
    clamp: Clamp,
    inner: C,
    plan: Plan<'_>,
) -> Result<Option<Buffer<S>>, Error> {
    let (Graph { vertices, cells, .. }, terminals, ceiling) = (graph, plan.terminals, clamp.ceiling::<C>());
    // One worker folds the terminal arcs, and others each add up a part of the flows.
    let parts = plan.team.size().min(cells.len() / vertices / 4 + 1);
    let mut sums = (0..=parts).map(|_| plan.pool.zeroed::<S>(vertices)).collect::<Result<Vec<_>, _>>()?;
    plan.team.map(sums.iter_mut().enumerate().rev(), |(part, sums): (usize, &mut Buffer<S>)| {
        let sums = &mut sums[..];
        let mut fold = |(u, v, capacity): (Vertex, Vertex, C)| match terminals.role(u, v) {
            Role::Supply => sums[v as usize] += capacity.min(ceiling).cast(),
            Role::Demand => sums[u as usize] -= capacity.min(ceiling).cast(),
            _ => {}
        };
        let share = |len: usize| crate::team::split(len, parts).nth(part - 1).unwrap_or_default();
        let flow = |flow: C, capacity: C| snapped(flow, capacity, flows.snap).min(inner).cast::<S>();
        match (graph.shape, part) {
            (Shape::List { tails, heads }, 0) => {
                ArcList { vertices, tails, heads, capacities: cells }.iter().for_each(fold)
            }
            (Shape::Matrix, 0) => Matrix { vertices, cells }.terminal_cells(terminals).for_each(&mut fold),
            (Shape::List { tails, heads }, _) => {
                let list =
                    ArcList { vertices, tails, heads, capacities: flows.cells }.slice(share(cells.len()));
                for (u, v, flow) in list.iter().filter(|&(u, v, _)| terminals.role(u, v) == Role::Inner) {
                    sums[u as usize] -= flow.min(inner).cast();
                    sums[v as usize] += flow.min(inner).cast();
                }
            }
            (Shape::Matrix, _) => {
                for u in share(vertices)
                    .filter(|&u| !terminals.is_source(u as Vertex) && !terminals.is_sink(u as Vertex))
                {
                    let (hinted, row) =
                        (Matrix { vertices, cells: flows.cells }.row(u), Matrix { vertices, cells }.row(u));
                    let mut sent = S::ZERO;
                    for ((sum, &hinted), &capacity) in sums.iter_mut().zip(hinted).zip(row) {
                        *sum += flow(hinted, capacity);
                        sent += flow(hinted, capacity);
                    }
                    sums[u] -= terminals
                        .all()
                        .fold(sent, |sent, v| sent - flow(hinted[v as usize], row[v as usize]));
                }
                terminals.all().for_each(|v| sums[v as usize] = S::ZERO);
            }
        }
    });
    let mut total = sums.remove(0);
    let parts = plan.team.map(plan.team.parts(&mut total[..vertices]), |(range, total)| {
        let (mut gain, mut moved) = (0, false);
        for (v, total) in range.zip(total) {
            let cold = std::mem::replace(total, sums.iter().fold(*total, |total, part| total + part[v]));
            gain += cold.max(S::ZERO).wide() - (*total).max(S::ZERO).wide();
            moved |= cold != *total;
        }
        (gain, moved)
    });
    // A checkpoint may have carried its excess far, and delivered none yet.
    let helps = parts.iter().map(|part| part.0).sum::<i128>() >= 0 && parts.iter().any(|part| part.1);
    Ok(helps.then_some(total))
}
