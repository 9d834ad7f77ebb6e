//! A network that owns its arrays, and checks each change to them.

use super::{Network, directed};
use crate::Capacity;
use crate::graph::{Given, Graph, Shape};
use crate::{Error, MAX_ARCS, MAX_VERTICES, Vertex};

/// A list of arcs. In an undirected network each edge is two of them, as in [`directed`].
pub struct Editable<C> {
    vertices: usize,
    tails: Vec<Vertex>,
    heads: Vec<Vertex>,
    capacities: Vec<C>,
    undirected: bool,
}

impl<C: Capacity> Editable<C> {
    /// A copy of `network`.
    pub fn new(network: &Network<'_, C>) -> Result<Self, Error> {
        if super::is_constrained(network) {
            return Err(Error::Unsupported {
                cause: "a network with lower bounds or vertex capacities cannot be edited in place",
            });
        }
        super::check_capacities(network)?;
        let both = directed(network)?;
        let arcs = both.arc_count();
        if arcs > MAX_ARCS {
            return Err(Error::TooManyArcs { arcs });
        }
        crate::expect_memory((arcs * (2 * size_of::<Vertex>() + size_of::<C>())) as u64)?;
        let (tails, heads, capacities) =
            both.arcs().map(|(tail, head, capacity)| (tail as Vertex, head as Vertex, capacity)).collect();
        Ok(Self { vertices: network.vertices, tails, heads, capacities, undirected: network.undirected })
    }

    /// The arrays.
    pub fn given(&self) -> Given<'_> {
        let shape = Shape::List { tails: &self.tails, heads: &self.heads };
        Graph { vertices: self.vertices, shape, cells: C::values(&self.capacities), signed: C::SIGNED }
    }

    /// A copy as it is now.
    pub fn network(&self) -> Network<'static, C> {
        fn arcs<T: Copy + Send + Sync + 'static>(cells: &[T], step: usize) -> super::Array<'static, T> {
            std::sync::Arc::new(cells.iter().copied().step_by(step).collect::<Vec<_>>())
        }
        let step = self.cells_per_arc();
        let ends = Some((arcs(&self.tails, step), arcs(&self.heads, step)));
        Network {
            undirected: self.undirected,
            ..Network::plain(self.vertices, ends, arcs(&self.capacities, step))
        }
    }

    fn cells_per_arc(&self) -> usize {
        1 + usize::from(self.undirected)
    }

    /// The number of the user's arcs.
    pub fn arc_count(&self) -> usize {
        self.tails.len() / self.cells_per_arc()
    }

    /// The tail, the head and the capacity of one of them.
    pub fn arc(&self, arc: usize) -> Option<(usize, usize, C)> {
        let cell = (arc < self.arc_count()).then(|| arc * self.cells_per_arc())?;
        Some((self.tails[cell] as usize, self.heads[cell] as usize, self.capacities[cell]))
    }

    /// The cells of `arc`, if it may be given `capacity`.
    pub fn cells_for(&self, arc: usize, capacity: C) -> Result<std::ops::Range<usize>, Error> {
        let (tail, head, _) = self.arc(arc).ok_or(Error::ArcOutOfRange { arc, arcs: self.arc_count() })?;
        check(arc, tail, head, capacity)?;
        Ok(arc * self.cells_per_arc()..(arc + 1) * self.cells_per_arc())
    }

    /// Sets one of those.
    pub fn set(&mut self, cell: usize, capacity: C) {
        self.capacities[cell] = capacity;
    }

    /// Whether such an arc may be added.
    pub fn check_new_arc(&self, tail: usize, head: usize, capacity: C) -> Result<(), Error> {
        let (arc, vertex, vertices) = (self.arc_count(), tail.max(head), self.vertices);
        if vertex >= vertices {
            return Err(Error::VertexOutOfRange { arc, vertex, vertices });
        }
        if self.tails.len() + self.cells_per_arc() > MAX_ARCS {
            return Err(Error::TooManyArcs { arcs: self.tails.len() + self.cells_per_arc() });
        }
        check(arc, tail, head, capacity)
    }

    /// Adds an arc that has been checked, and returns it.
    pub fn add_arc(&mut self, tail: usize, head: usize, capacity: C) -> usize {
        for (tail, head) in [(tail, head), (head, tail)].into_iter().take(self.cells_per_arc()) {
            self.tails.push(tail as Vertex);
            self.heads.push(head as Vertex);
            self.capacities.push(capacity);
        }
        self.arc_count() - 1
    }

    /// Adds a vertex, and returns it.
    pub fn add_vertex(&mut self) -> Result<usize, Error> {
        if self.vertices == MAX_VERTICES {
            return Err(Error::TooManyVertices { vertices: self.vertices + 1 });
        }
        self.vertices += 1;
        Ok(self.vertices - 1)
    }
}

fn check<C: Capacity>(index: usize, tail: usize, head: usize, capacity: C) -> Result<(), Error> {
    match capacity.partial_cmp(&C::default()) {
        None => Err(Error::NotANumber { index, tail, head }),
        Some(std::cmp::Ordering::Less) => Err(Error::NegativeCapacity { index, tail, head }),
        Some(_) => Ok(()),
    }
}
