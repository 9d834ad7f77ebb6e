//! The input: vertices, arcs and capacities.

mod constraints;
mod editable;

pub use constraints::is_constrained;
pub use editable::Editable;

use std::fmt::{self, Debug};
use std::ops::Neg;
use std::sync::Arc;

use crate::Capacity;
use crate::cells::Values;
use crate::graph::{Given, Graph, Shape};
use crate::{Error, MAX_ARCS, MAX_VERTICES, Tally, Vertex};

/// An array that is lent or handed over.
pub type Array<'a, T> = Arc<dyn AsRef<[T]> + Send + Sync + 'a>;

/// An immutable network whose vertices are `0..vertex_count()`.
///
/// Parallel arcs, opposite arcs, loops, zero capacities and isolated vertices are all allowed. The
/// arrays are never copied: pass a reference to lend them, or a `Vec` or `Arc` to hand them over.
/// A clone shares them.
#[derive(Clone)]
pub struct Network<'a, C> {
    vertices: usize,
    /// Tails and heads, or `None` for a matrix.
    ends: Option<(Array<'a, Vertex>, Array<'a, Vertex>)>,
    capacities: Array<'a, C>,
    undirected: bool,
    lower_bounds: Option<Array<'a, C>>,
    /// Ascending, each vertex once.
    vertex_capacities: Option<Array<'a, (usize, C)>>,
}

impl<'a, C: Capacity> Network<'a, C> {
    fn plain(
        vertices: usize,
        ends: Option<(Array<'a, Vertex>, Array<'a, Vertex>)>,
        capacities: Array<'a, C>,
    ) -> Self {
        Self { vertices, ends, capacities, undirected: false, lower_bounds: None, vertex_capacities: None }
    }

    /// A network whose arc `i` leads from `tails[i]` to `heads[i]`. Takes linear time.
    ///
    /// # Errors
    ///
    /// Arrays of different lengths, a vertex out of range, a negative or NaN capacity, or more than
    /// 2³¹ − 1 vertices or arcs.
    pub fn from_arcs(
        vertices: usize,
        tails: impl AsRef<[u32]> + Send + Sync + 'a,
        heads: impl AsRef<[u32]> + Send + Sync + 'a,
        capacities: impl AsRef<[C]> + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        let network = Self::plain(vertices, Some((Arc::new(tails), Arc::new(heads))), Arc::new(capacities));
        given(&network).check()?;
        Ok(network)
    }

    /// A network from a row-major matrix: `capacities[u * vertices + v]` is the capacity from `u`
    /// to `v`. Its arcs are the nonzero cells, row by row.
    ///
    /// Takes constant time. Reading a matrix can be half the cost of solving it, so the cells are
    /// first read by the solve, which reports a negative or NaN one.
    ///
    /// # Errors
    ///
    /// A length other than `vertices²`.
    pub fn from_matrix(
        capacities: impl AsRef<[C]> + Send + Sync + 'a,
        vertices: usize,
    ) -> Result<Self, Error> {
        let network = Self::plain(vertices, None, Arc::new(capacities));
        given(&network).check()?;
        Ok(network)
    }

    /// Starts a network of `vertices` vertices, to be given arcs one by one.
    pub fn builder(vertices: usize) -> NetworkBuilder<C> {
        NetworkBuilder { vertices, tails: Vec::new(), heads: Vec::new(), capacities: Vec::new(), error: None }
    }

    /// Makes every arc an edge, whose capacity serves either way. A flow is then negative if it runs
    /// from the head to the tail, so the capacities need a signed type.
    ///
    /// Opposite arcs become parallel edges: give one triangle of a symmetric matrix. A solve copies
    /// the edges, of which there may be up to 2³⁰ − 1.
    pub fn undirected(self) -> Self
    where
        C: Neg,
    {
        Self { undirected: true, ..self }
    }

    /// Whether [`undirected`](Self::undirected) has been called.
    pub fn is_undirected(&self) -> bool {
        self.undirected
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices
    }

    /// The number of arcs. For a matrix this counts the nonzero cells, in time `vertices²`.
    pub fn arc_count(&self) -> usize {
        match self.ends {
            Some(_) => self.cells().len(),
            None => self.cells().iter().filter(|&&cell| cell != C::default()).count(),
        }
    }

    /// Every arc as `(tail, head, capacity)`, in input order.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize, C)> {
        let (listed, rows) = match given(self).shape {
            Shape::List { tails, heads } => (tails.iter().zip(heads), &[][..]),
            Shape::Matrix => ([].iter().zip(&[][..]), self.cells()),
        };
        let listed = listed.zip(self.cells()).map(|((&u, &v), &capacity)| (u as usize, v as usize, capacity));
        let cells = rows.chunks(self.vertices.max(1)).enumerate().flat_map(|(u, row)| {
            row.iter()
                .enumerate()
                .filter(|(_, cell)| **cell != C::default())
                .map(move |(v, &cell)| (u, v, cell))
        });
        listed.chain(cells)
    }

    fn cells(&self) -> &[C] {
        (*self.capacities).as_ref()
    }
}

// These are not methods, so that users do not see them.

/// The arrays of a network.
pub fn given<'n, C: Capacity>(network: &'n Network<'_, C>) -> Given<'n> {
    let shape = match &network.ends {
        Some((tails, heads)) => Shape::List { tails: (**tails).as_ref(), heads: (**heads).as_ref() },
        None => Shape::Matrix,
    };
    Graph { vertices: network.vertices, shape, cells: C::values(network.cells()), signed: C::SIGNED }
}

/// The arrays of a network, if the engines take them as they are.
pub fn graph<'n, C: Capacity>(network: &'n Network<'_, C>) -> Option<Graph<'n>> {
    let given = given(network);
    if let Values::Cells(cells) = given.cells { Some(given.with(cells)) } else { None }
}

/// Finds a negative or NaN cell, which a matrix may still have.
pub fn check_capacities<C: Capacity>(network: &Network<'_, C>) -> Result<(), Error> {
    given(network).check_capacities()
}

/// The network itself if it is directed. Otherwise each edge as an arc, followed by its reverse.
pub fn directed<'a, C: Capacity>(network: &Network<'a, C>) -> Result<Network<'a, C>, Error> {
    if !network.undirected {
        return Ok(network.clone());
    }
    both_ways(network)
}

/// Each arc, followed by its reverse. Lower bounds and vertex capacities are left out.
pub fn both_ways<C: Capacity>(network: &Network<'_, C>) -> Result<Network<'static, C>, Error> {
    check_capacities(network)?;
    let arcs = 2 * network.arc_count();
    if arcs > MAX_ARCS {
        return Err(Error::TooManyArcs { arcs });
    }
    crate::expect_memory((arcs * (2 * size_of::<Vertex>() + size_of::<C>())) as u64)?;
    let mut arrays = (Vec::with_capacity(arcs), Vec::with_capacity(arcs), Vec::with_capacity(arcs));
    for (tail, head, capacity) in network.arcs() {
        arrays
            .extend([(tail as Vertex, head as Vertex, capacity), (head as Vertex, tail as Vertex, capacity)]);
    }
    Network::from_arcs(network.vertices, arrays.0, arrays.1, arrays.2)
}

impl<C: Capacity> Debug for Network<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Network").field("vertices", &self.vertices).field("arcs", &self.arc_count()).finish()
    }
}

/// Collects the arcs of a [`Network`]. Made by [`Network::builder`].
#[derive(Clone, Debug)]
pub struct NetworkBuilder<C> {
    vertices: usize,
    tails: Vec<Vertex>,
    heads: Vec<Vertex>,
    capacities: Vec<C>,
    /// The first end that was too large to store.
    error: Option<Error>,
}

impl<C: Capacity> NetworkBuilder<C> {
    /// Adds a vertex, and returns it.
    pub fn add_vertex(&mut self) -> usize {
        let vertex = self.vertices;
        self.vertices = vertex.saturating_add(1);
        vertex
    }

    /// Adds an arc, and returns its index among the arcs and the flows. [`build`](Self::build) checks it.
    pub fn add_arc(&mut self, tail: usize, head: usize, capacity: C) -> usize {
        let (arc, vertex) = (self.tails.len(), tail.max(head));
        if vertex >= MAX_VERTICES {
            self.error.get_or_insert(Error::VertexOutOfRange { arc, vertex, vertices: self.vertices });
        }
        self.tails.push(tail as Vertex);
        self.heads.push(head as Vertex);
        self.capacities.push(capacity);
        arc
    }

    /// The finished network.
    ///
    /// # Errors
    ///
    /// Those of [`Network::from_arcs`].
    pub fn build(self) -> Result<Network<'static, C>, Error> {
        match self.error {
            Some(error) => Err(error),
            None => Network::from_arcs(self.vertices, self.tails, self.heads, self.capacities),
        }
    }
}

/// The signed flow of each edge, from those of the two arcs that [`directed`] makes of it.
pub fn net_flows<C: Capacity>(flows: &[C]) -> Vec<C> {
    flows
        .as_chunks()
        .0
        .iter()
        .map(|[along, against]: &[C; 2]| C::narrow(along.wide() - against.wide()))
        .collect()
}

/// The reverse of that. The negative one of each two counts as no flow.
pub fn arc_flows<C: Capacity>(flows: &[C], network: &Network<'_, C>) -> Result<Vec<C>, Error> {
    let edges = network.arc_count();
    if flows.len() != edges {
        return Err(Error::HintLength { flows: flows.len(), arcs: edges });
    }
    Ok(flows.iter().flat_map(|&flow| [flow, C::narrow(flow.wide().negated())]).collect())
}
