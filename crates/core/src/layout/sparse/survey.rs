//! The first pass over a list of arcs: what decides the widths, and how many arcs each vertex files.

use preflow_base::team::split;
use preflow_base::{Buffer, Integer, Machine};
use preflow_model::graph::ArcList;
use preflow_model::{Error, Role};

use crate::layout::BuildOptions;
use crate::state::{Fold, Totals};

/// What one pass over the arcs tells.
pub(crate) struct Survey {
    pub fold: Fold,
    /// The largest inner capacity, after clamping.
    pub largest: i128,
    /// The number of inner arcs.
    pub inner: usize,
    /// For each stripe of the list, how many inner arcs have each vertex as their lower end.
    pub(super) counts: Vec<Buffer<u32>>,
}

impl Survey {
    pub fn new<C: Integer>(
        list: ArcList<'_, C>,
        options: BuildOptions<'_>,
        Machine { team, pool, .. }: Machine<'_>,
    ) -> Result<Self, Error> {
        let BuildOptions { terminals, editable, reserve, .. } = options;
        // Each stripe has a counter per vertex, and all of them should not far outweigh the arcs.
        let stripes = team.size().min(list.len() / list.vertices + 2);
        let mut counts = (0..stripes).map(|_| pool.zeroed(list.vertices)).collect::<Result<Vec<_>, _>>()?;
        let parts = team.map(split(list.len(), stripes).zip(&mut counts), |(stripe, counts)| {
            let (mut totals, mut largest, counts) = (Totals::default(), C::ZERO, &mut counts[..]);
            let mut inner = 0;
            for (u, v, capacity) in list.slice(stripe).iter() {
                match terminals.role(u, v) {
                    Role::Inner => {
                        counts[u.min(v) as usize] += u32::from(capacity > C::ZERO || editable);
                        inner += usize::from(capacity > C::ZERO || editable);
                        largest = largest.max(capacity);
                    }
                    role => totals.count(role, capacity.wide()),
                }
            }
            (totals, largest, inner)
        });
        let totals = parts.iter().fold(Totals::default(), |sum, part| sum.join(part.0));
        let fold = Fold::new(
            totals,
            (editable, reserve),
            1,
            list.iter().map(|(u, v, capacity)| (terminals.role(u, v), capacity.wide())),
        );
        let largest = parts.iter().fold(C::ZERO, |largest, part| largest.max(part.1));
        Ok(Self {
            fold,
            largest: largest.min(fold.clamp.ceiling()).wide(),
            inner: parts.iter().map(|part| part.2).sum(),
            counts,
        })
    }
}
