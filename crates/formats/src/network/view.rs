//! A network as the writers see it.

use preflow::dynamic::{AnyNetwork, typed};
use preflow::{Amount, Capacity};

/// A list that may be too long to hold.
pub type List<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// A network to look at, whatever its capacity type, and whether it is in memory or on disk.
pub trait NetworkView {
    /// [`preflow::Network::vertex_count`].
    fn vertex_count(&self) -> usize;
    /// [`preflow::Network::arc_count`].
    fn arc_count(&self) -> usize;
    /// [`preflow::Network::is_undirected`].
    fn is_undirected(&self) -> bool;
    /// Whether the capacities are floats.
    fn is_float(&self) -> bool;
    /// [`preflow::Network::arcs`].
    fn arcs(&self) -> List<'_, (usize, usize, Amount)>;
    /// [`preflow::Network::lower_bounds`].
    fn lower_bounds(&self) -> List<'_, Amount>;
    /// [`preflow::Network::vertex_capacities`].
    fn vertex_capacities(&self) -> List<'_, (usize, Amount)>;
}

fn is_float<C: Capacity>() -> bool {
    C::EPSILON > 0.0
}

fn amount<C: Capacity>(number: C) -> Amount {
    number.wide().into()
}

impl NetworkView for AnyNetwork {
    fn vertex_count(&self) -> usize {
        typed!(self, |network| network.vertex_count())
    }

    fn arc_count(&self) -> usize {
        typed!(self, |network| network.arc_count())
    }

    fn is_undirected(&self) -> bool {
        typed!(self, |network| network.is_undirected())
    }

    fn is_float(&self) -> bool {
        typed!(self, |_network: C| is_float::<C>())
    }

    fn arcs(&self) -> List<'_, (usize, usize, Amount)> {
        typed!(self, |network| {
            Box::new(network.arcs().map(|(tail, head, capacity)| (tail, head, amount(capacity))))
        })
    }

    fn lower_bounds(&self) -> List<'_, Amount> {
        typed!(self, |network| Box::new(network.lower_bounds().iter().copied().map(amount)))
    }

    fn vertex_capacities(&self) -> List<'_, (usize, Amount)> {
        typed!(self, |network| {
            Box::new(network.vertex_capacities().iter().map(|&(vertex, limit)| (vertex, amount(limit))))
        })
    }
}
