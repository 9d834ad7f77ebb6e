//! Whether a predicted flow is worth starting from, and the excess that it leaves.
//!
//! A hint may be anything, so it is weighed before it is used: its error is the total excess that it
//! leaves, and one that leaves more than no flow at all is dropped. So nonsense costs one pass, and
//! no sum outgrows the width that was chosen for a cold solve.

use preflow_base::team::split;
use preflow_base::{Buffer, Integer, Machine, Signed};
use preflow_model::graph::ArcList;
use preflow_model::{Error, Role, Terminals};

use crate::state::{AnyVertices, Clamp};

/// The excess of each vertex under a hint.
pub(super) enum Balances {
    Narrow(Buffer<i64>),
    Wide(Buffer<i128>),
}

impl Balances {
    /// Of the `flows` on a list. Returns `None` unless they [help](helps).
    pub fn new<C: Integer>(
        list: ArcList<'_, C>,
        flows: &[C],
        clamp: Clamp,
        terminals: &Terminals,
        machine: Machine<'_>,
    ) -> Result<Option<Self>, Error> {
        // A vertex has fewer than 2³¹ arcs, so its 32-bit flows add up within an `i64`.
        Ok(match size_of::<C>() == size_of::<u32>() {
            true => weigh(list, flows, clamp, terminals, machine)?.map(Self::Narrow),
            false => weigh(list, flows, clamp, terminals, machine)?.map(Self::Wide),
        })
    }

    pub fn apply(self, vertices: &AnyVertices) {
        match self {
            Self::Narrow(sums) => (0..).zip(&*sums).for_each(|(v, sum)| vertices.ledger.set(v, sum.wide())),
            Self::Wide(sums) => (0..).zip(&*sums).for_each(|(v, sum)| vertices.ledger.set(v, sum.wide())),
        }
    }
}

/// Whether a hint that turns the `cold` excess into the `warm` one moves something, and is no worse than none. An equal
/// total is enough: a checkpoint may have moved its excess far, and delivered none yet.
pub(super) fn helps<S: Signed>(cold: &[S], warm: &[S]) -> bool {
    let total = |excess: &[S]| excess.iter().map(|&excess| excess.max(S::ZERO).wide()).sum::<i128>();
    total(warm) <= total(cold) && cold != warm
}

fn weigh<C: Integer, S: Signed>(
    list: ArcList<'_, C>,
    flows: &[C],
    clamp: Clamp,
    terminals: &Terminals,
    Machine { team, pool, .. }: Machine<'_>,
) -> Result<Option<Buffer<S>>, Error> {
    let clamped = |amount: C| amount.min(clamp.ceiling()).cast::<S>();
    // One worker folds the terminal arcs, and others each add up a part of the flows.
    let parts = team.size().min(list.len() / list.vertices / 4 + 1);
    let mut sums = (0..=parts).map(|_| pool.zeroed::<S>(list.vertices)).collect::<Result<Vec<_>, _>>()?;
    let shares = [None].into_iter().chain(split(list.len(), parts).map(Some));
    team.map(sums.iter_mut().zip(shares), |(sums, share): (&mut Buffer<S>, _)| {
        let sums = &mut sums[..];
        let Some(share) = share else {
            return list.terminal_arcs(terminals, |role, u, v, capacity| match role {
                Role::Supply => sums[v as usize] += clamped(capacity),
                Role::Demand => sums[u as usize] -= clamped(capacity),
                _ => {}
            });
        };
        ArcList { capacities: flows, ..list }.visit(share, |u, v, flow| {
            if terminals.is_inner(u, v) {
                sums[u as usize] -= clamped(flow);
                sums[v as usize] += clamped(flow);
            }
        });
    });
    let mut warm = sums.remove(1);
    team.map(team.parts(&mut warm), |(range, warm)| {
        range.zip(warm).for_each(|(v, warm)| *warm = sums.iter().fold(*warm, |total, part| total + part[v]));
    });
    Ok(helps(&sums[0], &warm).then_some(warm))
}
