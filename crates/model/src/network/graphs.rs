//! Networks from other crates' graphs.

use petgraph::visit::{EdgeIndexable, EdgeRef, GraphProp, IntoEdgeReferences, NodeIndexable};

use super::Network;
use crate::{Capacity, Error};

impl<C: Capacity> Network<'static, C> {
    /// Copies a graph of petgraph, directed or not, with the `capacity` of each edge. It needs the feature `petgraph`.
    ///
    /// Vertices and arcs have the indices of its nodes and edges, so `solution.flows()[edge.index()]` is the flow of
    /// an edge. The gaps in a `StableGraph` become lone vertices and empty loops.
    ///
    /// # Errors
    ///
    /// Those of [`from_arcs`](Self::from_arcs).
    pub fn from_petgraph<G>(graph: G, mut capacity: impl FnMut(G::EdgeRef) -> C) -> Result<Self, Error>
    where
        G: IntoEdgeReferences + NodeIndexable + EdgeIndexable + GraphProp,
    {
        let (mut arcs, vertex) =
            (vec![(0, 0, C::default()); graph.edge_bound()], |node| NodeIndexable::to_index(&graph, node));
        for edge in graph.edge_references() {
            arcs[EdgeIndexable::to_index(&graph, edge.id())] =
                (vertex(edge.source()), vertex(edge.target()), capacity(edge));
        }
        let mut builder = Self::builder(graph.node_bound());
        builder.extend(arcs);
        builder.build().map(|network| if graph.is_directed() { network } else { network.undirected() })
    }
}
