//! The whole cut on rank 0, and what rounding has taken from it.

use preflow_model::Vertex;

use crate::load::Loaded;
use crate::region::holds;

/// A bit for each vertex.
pub struct Side(pub Vec<u64>);

impl Side {
    /// From the source side of each region.
    pub fn join(loaded: &Loaded, sides: &[Vec<u64>]) -> Self {
        let (Loaded { partition, roles, vertices, .. }, mut side) =
            (loaded, vec![0; loaded.vertices.div_ceil(64)]);
        for v in 0..*vertices as Vertex {
            let region = partition.region(v);
            let is_inside = partition.place(region, v).is_some_and(|place| holds(&sides[region], place));
            let is_inside = (is_inside || roles.terminals.is_source(v)) && !roles.terminals.is_sink(v);
            side[v as usize / 64] |= u64::from(is_inside) << (v % 64);
        }
        Self(side)
    }

    /// The ends of an arc of the cut. An edge is turned so that its tail is on the source side.
    pub fn crossing(&self, loaded: &Loaded, tail: Vertex, head: Vertex) -> Option<(Vertex, Vertex)> {
        match (holds(&self.0, tail), holds(&self.0, head)) {
            (true, false) => Some((tail, head)),
            (false, true) if loaded.roles.undirected => Some((head, tail)),
            _ => None,
        }
    }

    /// The true maximum lies between the rounded flow and that plus this.
    pub fn loss(&self, loaded: &Loaded) -> f64 {
        let cut = loaded.whole.arcs(0).filter(|&(tail, head, _)| self.crossing(loaded, tail, head).is_some());
        cut.map(|(.., raw)| loaded.scale.unit.loss(loaded.scale.capacity(raw).to_f64())).sum()
    }
}
