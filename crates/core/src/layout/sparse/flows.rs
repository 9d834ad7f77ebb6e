//! Reads the flow of each input arc off the sparse layout.

use std::hint::select_unpredictable;

use preflow_base::{Exclusive, Integer, Machine, Signed, Team};
use preflow_model::graph::{ArcList, Graph};
use preflow_model::{FlowList, Terminals, Vertex, with_cells};

use super::Sparse;
use crate::layout::ReadFlows;
use crate::state::{TerminalSlack, use_slack};

/// How many arcs are looked up side by side, so that their cache misses overlap.
const BATCH: usize = 32;

impl<R: Integer, E: Signed> ReadFlows for Sparse<R, E> {
    fn write_flows(
        &self,
        graph: Graph<'_>,
        slack: &TerminalSlack<'_>,
        machine: Machine<'_>,
        out: &mut dyn FlowList,
    ) {
        with_cells!(graph.cells, cells => {
            let list = graph.with(cells).list();
            let flows = bytemuck::cast_slice_mut(out.zeroed(list.len()));
            self.inner_flows(list, slack, flows, machine.team);
            slack.write(list, 0, flows);
        })
    }
}

impl<R: Integer, E: Signed> Sparse<R, E> {
    /// Writes the flows of the inner arcs. An arc carries its capacity less its residual, if that is
    /// positive, so flow never runs both ways between two vertices.
    fn inner_flows<C: Integer>(
        &self,
        list: ArcList<'_, C>,
        &TerminalSlack { terminals, clamp, .. }: &TerminalSlack<'_>,
        flows: &mut [C],
        team: &dyn Team,
    ) {
        let ceiling: C = clamp.ceiling();
        let merged = team.map(team.parts(&mut flows[..list.len()]), |(range, flows)| {
            let mut merged = Vec::new();
            for (first, flows) in range.step_by(BATCH).zip(flows.chunks_mut(BATCH)) {
                let range = first..first + flows.len();
                let batch = || list.arcs(range.clone());
                let found = self.find(batch(), terminals).into_iter().zip(batch());
                for ((index, (found, (_, head, capacity))), flow) in found.enumerate().zip(flows) {
                    let Some(found) = found else { continue };
                    let arc = &self.arcs[found as usize];
                    let forward = arc.head.get() == head;
                    if self.merged.contains(found) {
                        merged.push((first + index, if forward { found } else { arc.reverse.get() }));
                    } else {
                        let residual = select_unpredictable(
                            forward,
                            arc.residual.get(),
                            arc.total.get() - arc.residual.get(),
                        );
                        *flow = use_slack(capacity.min(ceiling), &mut residual.wide());
                    }
                }
            }
            merged
        });
        // Parallel arcs share a residual. The last ones use it up, so the first ones fill up first.
        for &(index, arc) in merged.iter().flatten().rev() {
            let residual = &self.arcs[arc as usize].residual;
            let mut slack = residual.get().wide();
            flows[index] = use_slack(list.capacities[index].min(ceiling), &mut slack);
            residual.set(R::narrow(slack));
        }
        // This restores the residuals that the loop above has used up.
        for &(index, arc) in merged.iter().flatten() {
            self.arcs[arc as usize]
                .residual
                .add::<Exclusive>((list.capacities[index].min(ceiling) - flows[index]).cast());
        }
    }

    /// For each inner arc of `batch`, itself or its reverse: whichever is in the shorter list.
    #[inline(always)]
    fn find<C: Integer>(
        &self,
        batch: impl Iterator<Item = (Vertex, Vertex, C)>,
        terminals: &Terminals,
    ) -> [Option<u32>; BATCH] {
        let (mut searches, mut longest) = ([(0, 0, 0); BATCH], 0);
        for ((u, v, capacity), search) in batch.zip(&mut searches) {
            if terminals.is_inner(u, v) && capacity > C::ZERO {
                let side = |tail, head| (self.range(tail).start as u32, self.range(tail).len() as u32, head);
                let (from_tail, from_head) = (side(u, v), side(v, u));
                *search = select_unpredictable(from_tail.1 <= 2 * from_head.1, from_tail, from_head);
                longest = longest.max(search.1);
            }
        }
        while longest > 1 {
            longest -= longest / 2;
            for (first, len, head) in &mut searches {
                let middle = *first + *len / 2;
                *first = select_unpredictable(self.arcs[middle as usize].head.get() <= *head, middle, *first);
                *len -= *len / 2;
            }
        }
        searches.map(|(first, len, _)| (len > 0).then_some(first))
    }
}
