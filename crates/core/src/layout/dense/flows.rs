//! Reads the flow of each input arc off the dense layout.

use std::collections::HashMap;

use preflow_base::bits::{members, place};
use preflow_base::team::pieces;
use preflow_base::{Integer, Machine, Signed, Team};
use preflow_model::graph::{ArcList, Graph, Shape};
use preflow_model::{FlowList, Role, Vertex};

use super::Dense;
use crate::layout::ReadFlows;
use crate::state::TerminalSlack;

impl<C: Integer, E: Signed> ReadFlows for Dense<'_, C, E> {
    fn write_flows(
        &self,
        graph: Graph<'_>,
        slack: &TerminalSlack<'_>,
        Machine { team, .. }: Machine<'_>,
        out: &mut dyn FlowList,
    ) {
        let Shape::List { tails, heads } = graph.shape else {
            return self.matrix_flows(
                slack,
                bytemuck::cast_slice_mut(out.zeroed(self.state.arc_count())),
                team,
            );
        };
        // A summed matrix has the cell type of its list.
        let list = ArcList { vertices: graph.vertices, tails, heads, capacities: graph.cells.typed() };
        self.list_flows(list, slack, bytemuck::cast_slice_mut(out.zeroed(list.len())), team);
    }
}

impl<C: Integer, E: Signed> Dense<'_, C, E> {
    /// The flow on the cell from `u` to `v`. Takes each terminal cell's share of the slack.
    #[inline(always)]
    fn cell_flow(&self, u: Vertex, v: Vertex, slack: &TerminalSlack<'_>) -> C {
        let (pairs, capacity) = (&self.state.pairs, C::narrow(self.capacity(u, v)));
        match slack.terminals.role(u, v) {
            Role::Inner if !pairs.open().get(u, v) => capacity,
            Role::Inner if pairs.partial().get(u, v) => C::narrow(pairs.partial_flow(u, v).max(0)),
            _ => slack.flow(u, v, capacity).unwrap_or(C::ZERO),
        }
    }

    /// Writes one flow per nonzero cell into zeroed `flows`, and leaves most zeros untouched.
    fn matrix_flows(&self, slack: &TerminalSlack<'_>, flows: &mut [C], team: &dyn Team) {
        let (state, terminals) = (&*self.state, slack.terminals);
        let mut rows: Vec<_> = pieces(flows, state.degrees.iter().map(|&degree| degree as usize)).collect();
        let write = |u: Vertex, row: &mut [C], bits: &mut [u64]| {
            state.kernel.nonzero(&self.cells[u as usize * state.vertices..][..state.vertices], bits);
            let mut before = 0;
            for (index, &nonzero) in bits.iter().enumerate() {
                let unused =
                    state.pairs.open().word(u, index).get() & !state.pairs.partial().word(u, index).get();
                for v in members(index, nonzero & !unused) {
                    let rank = (nonzero & (place(v).1 - 1)).count_ones();
                    row[(before + rank) as usize] = self.cell_flow(u, v, slack);
                }
                before += nonzero.count_ones();
            }
        };
        // A source's row takes slack from every vertex, so it waits until the others are done.
        team.map(rows.chunks_mut(64).enumerate(), |(block, rows)| {
            let mut bits = vec![0; state.stride];
            let rows = (block as Vertex * 64..).zip(rows).filter(|(u, _)| !terminals.is_source(*u));
            rows.for_each(|(u, row)| write(u, row, &mut bits));
        });
        let mut bits = vec![0; state.stride];
        terminals.sources().iter().for_each(|&source| write(source, rows[source as usize], &mut bits));
    }

    /// Writes the flows of a list that was summed into this matrix. The first arcs fill up first.
    fn list_flows(&self, list: ArcList<'_, C>, slack: &TerminalSlack<'_>, flows: &mut [C], team: &dyn Team) {
        let waiting = team.map(team.parts(&mut flows[..list.len()]), |(range, flows)| {
            let mut waiting = Vec::new();
            for ((index, (u, v, capacity)), flow) in range.clone().zip(list.slice(range).iter()).zip(flows) {
                let inner = slack.terminals.role(u, v) == Role::Inner;
                if inner && self.state.pairs.is_idle(u, v) {
                    continue;
                }
                if inner && capacity.wide() == self.capacity(u, v) {
                    *flow = self.cell_flow(u, v, slack);
                } else {
                    waiting.push(index);
                }
            }
            waiting
        });
        // Parallel arcs share a cell, and terminal arcs share a vertex's slack.
        let mut left = HashMap::new();
        for &index in waiting.iter().flatten() {
            let (u, v) = (list.tails[index], list.heads[index]);
            let left = left.entry((u, v)).or_insert_with(|| self.cell_flow(u, v, slack));
            flows[index] = list.capacities[index].min(*left);
            *left -= flows[index];
        }
    }
}
