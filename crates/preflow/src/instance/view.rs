//! Shows a tracer the state of an engine.

use preflow_base::{Integer, Solo};
use preflow_core::state::{Counters, Height, use_slack};
use preflow_model::graph::Given;
use preflow_model::scale::Unit;
use preflow_model::{Capacity, Role, Vertex, with_cells};

use super::report::{Legend, Report};
use crate::Bounds;
use crate::trace::View;

impl View for (&Legend<'_>, Report<'_>) {
    fn network(&self) -> Given<'_> {
        self.0.listed.given
    }

    fn unit(&self) -> Unit {
        self.0.listed.scaled.unit
    }

    fn counters(&self) -> Counters {
        self.1.counters
    }

    fn bounds(&self) -> Bounds {
        self.unit().bounds(self.0.fold.bounds(self.1.vertices))
    }

    fn levels(&self) -> (usize, Vec<usize>) {
        let (vertices, mut active, mut levels) = (self.1.vertices, 0, Vec::new());
        for v in (0..vertices.count() as Vertex).filter(|&v| vertices.heights.is_live(v)) {
            let height = vertices.heights.get(v) as usize;
            levels.resize(levels.len().max(height + 1), 0);
            levels[height] += 1;
            active += usize::from(vertices.balance(v) > 0);
        }
        (active, levels)
    }

    fn height(&self, vertex: usize) -> Option<Height> {
        let heights = &self.1.vertices.heights;
        heights.is_live(vertex as Vertex).then(|| heights.get(vertex as Vertex))
    }

    fn flows(&self) -> Vec<i128> {
        with_cells!(self.0.listed.graph().cells, cells => unfold(self.0, self.1, cells))
    }
}

/// The flow in each of the `cells` as a textbook would have it, with the terminal arcs unfolded: those from a source
/// are full, and those to a sink take all that has reached their tails.
fn unfold<C: Integer + Capacity>(legend: &Legend<'_>, report: Report<'_>, cells: &[C]) -> Vec<i128> {
    let (graph, ceiling, mut inner) = (legend.listed.graph(), legend.fold.clamp.ceiling(), Vec::<C>::new());
    legend.write_hint(report, &Solo, &mut inner);
    let mut deficits: Vec<_> =
        (0..graph.vertices as Vertex).map(|v| (-report.vertices.balance(v)).max(0)).collect();
    let mut flows = vec![0; cells.len()];
    // Backwards, so that of parallel arcs the first fill up first.
    for (cell, &capacity) in cells.iter().enumerate().rev() {
        let (flow, (u, v)) =
            ((capacity != C::ZERO || graph.is_list()).then(|| inner.pop()).flatten(), graph.ends(cell));
        flows[cell] = Integer::wide(match legend.terminals.role(u, v) {
            Role::Inner | Role::Idle => flow.unwrap_or_default(),
            Role::Direct => capacity,
            Role::Supply => Ord::min(capacity, ceiling),
            Role::Demand => use_slack(Ord::min(capacity, ceiling), &mut deficits[u as usize]),
        });
    }
    flows
}
