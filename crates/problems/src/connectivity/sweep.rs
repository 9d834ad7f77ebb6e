//! The cheapest cut that parts some vertex from all those before it, as in Hao and Orlin's algorithm.
//!
//! Each vertex in turn asks for as much as the cheapest cut so far, and then becomes a source. The
//! flow is kept, and the sources are spread evenly, so most turns touch only a few vertices.

use preflow::{Cut, Incremental, Network, NetworkBuilder, Solver};
use preflow_model::Tally;

use crate::Error;

/// All vertices, so that those of any beginning are evenly spread: the order of the reversed bits.
pub(super) fn spread(count: usize) -> Vec<usize> {
    let mut order: Vec<_> = (0..count).collect();
    order.sort_unstable_by_key(|vertex| vertex.reverse_bits());
    order
}

pub(super) struct Sweep<W> {
    solver: Solver,
    flow: Incremental<W>,
    /// For each vertex, the arcs from the source and to the sink.
    terminal_arcs: Vec<[usize; 2]>,
}

impl<W: Tally> Sweep<W> {
    /// The first `vertices` nodes of `builder` will take turns, after vertex 0. None will ask for over `most`.
    pub fn new(
        solver: &Solver,
        mut builder: NetworkBuilder<W>,
        vertices: usize,
        most: W,
    ) -> Result<Self, Error> {
        // The side of the sink is the small one, so that is the one to keep track of.
        let solver = solver.clone().cut(Cut::Largest);
        let [source, sink] = [(); 2].map(|()| builder.add_vertex());
        // The numbers get their width now, so vertex 0 asks for the most that any will.
        let arcs = |v| {
            let [supply, demand] = if v == 0 { [W::INFINITY, most] } else { [W::ZERO; 2] };
            [builder.add_arc(source, v, supply), builder.add_arc(v, sink, demand)]
        };
        let terminal_arcs: Vec<_> = (0..vertices).map(arcs).collect();
        let network: Network<'_, W> = builder.build()?;
        let mut flow = Incremental::new(&solver, &network, &[source], &[sink])?;
        flow.set_capacity(terminal_arcs[0][1], W::ZERO)?;
        Ok(Self { solver, flow, terminal_arcs })
    }

    /// Whether less than `amount` can reach `vertex`. If so, [`is_near`](Self::is_near) gives the cut.
    pub fn starves(&mut self, vertex: usize, amount: W) -> Result<bool, Error> {
        self.flow.set_capacity(self.terminal_arcs[vertex][1], amount)?;
        self.flow.solve(&self.solver)?;
        Ok(!self.is_near(vertex))
    }

    /// Whether `node` is on the source side of the last cut.
    pub fn is_near(&self, node: usize) -> bool {
        self.flow.is_on_source_side(node)
    }

    /// The capacity of that cut.
    pub fn value(&self) -> W {
        self.flow.value()
    }

    /// Makes `vertex` a source.
    pub fn absorb(&mut self, vertex: usize) -> Result<(), Error> {
        let [supply, demand] = self.terminal_arcs[vertex];
        self.flow.set_capacity(demand, W::ZERO)?;
        Ok(self.flow.set_capacity(supply, W::INFINITY)?)
    }
}
