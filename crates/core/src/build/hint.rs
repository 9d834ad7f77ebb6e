//! Whether a predicted flow is worth starting from, and the excess that it leaves.
//!
//! A hint may be anything, so it is weighed before it is used: its error is the total excess that it
//! leaves, and one that leaves more than no flow at all is dropped. So nonsense costs one pass, and
//! no sum outgrows the width that was chosen for a cold solve.

use preflow_base::team::split;
use preflow_base::{Buffer, Integer, Machine, Signed};
use preflow_model::graph::{ArcList, Graph, Matrix, Shape};
use preflow_model::{Error, Role, Terminals, Vertex};

use crate::layout::dense::Flows;
use crate::state::{AnyVertices, Clamp};

/// The excess of each vertex under a hint.
pub(super) enum Balances {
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
        terminals: &Terminals,
        machine: Machine<'_>,
    ) -> Result<Option<Self>, Error> {
        // A vertex has fewer than 2³¹ arcs, so its 32-bit flows add up within an `i64`.
        Ok(match size_of::<C>() == size_of::<u32>() {
            true => weigh(graph, flows, clamp, inner, terminals, machine)?.map(Self::Narrow),
            false => weigh(graph, flows, clamp, inner, terminals, machine)?.map(Self::Wide),
        })
    }

    pub fn apply(self, vertices: &AnyVertices) {
        match self {
            Self::Narrow(sums) => (0..).zip(&*sums).for_each(|(v, sum)| vertices.ledger.set(v, sum.wide())),
            Self::Wide(sums) => (0..).zip(&*sums).for_each(|(v, sum)| vertices.ledger.set(v, sum.wide())),
        }
    }
}

fn weigh<C: Integer, S: Signed>(
    graph: Graph<'_, &[C]>,
    flows: Flows<'_, C>,
    clamp: Clamp,
    inner: C,
    terminals: &Terminals,
    Machine { team, pool, .. }: Machine<'_>,
) -> Result<Option<Buffer<S>>, Error> {
    let (Graph { vertices, cells, .. }, ceiling) = (graph, clamp.ceiling::<C>());
    // One worker folds the terminal arcs, and others each add up a part of the flows.
    let parts = team.size().min(cells.len() / vertices / 4 + 1);
    let mut sums = (0..=parts).map(|_| pool.zeroed::<S>(vertices)).collect::<Result<Vec<_>, _>>()?;
    team.map(sums.iter_mut().enumerate().rev(), |(part, sums): (usize, &mut Buffer<S>)| {
        let sums = &mut sums[..];
        let share = |len: usize| split(len, parts).nth(part - 1).unwrap_or_default();
        let flow = |flow: C, capacity: C| flows.snapped(flow, capacity).min(inner).cast::<S>();
        match (graph.shape, part) {
            (_, 0) => graph.terminal_arcs(terminals, |role, u, v, capacity| match role {
                Role::Supply => sums[v as usize] += capacity.min(ceiling).cast(),
                Role::Demand => sums[u as usize] -= capacity.min(ceiling).cast(),
                _ => {}
            }),
            (Shape::List { tails, heads }, _) => {
                let list =
                    ArcList { vertices, tails, heads, capacities: flows.cells }.slice(share(cells.len()));
                for (u, v, flow) in list.iter().filter(|&(u, v, _)| terminals.role(u, v) == Role::Inner) {
                    sums[u as usize] -= flow.min(inner).cast();
                    sums[v as usize] += flow.min(inner).cast();
                }
            }
            (Shape::Matrix, _) => {
                for u in share(vertices).filter(|&u| !terminals.contains(u as Vertex)) {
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
    let parts = team.map(team.parts(&mut total[..vertices]), |(range, total)| {
        let (mut gain, mut moved) = (0, false);
        for (v, total) in range.zip(total) {
            let cold = std::mem::replace(total, sums.iter().fold(*total, |total, part| total + part[v]));
            gain += cold.max(S::ZERO).wide() - (*total).max(S::ZERO).wide();
            moved |= cold != *total;
        }
        (gain, moved)
    });
    // A gain of 0 is enough: a checkpoint may have moved its excess far, and delivered none yet.
    let helps = parts.iter().map(|part| part.0).sum::<i128>() >= 0 && parts.iter().any(|part| part.1);
    Ok(helps.then_some(total))
}
