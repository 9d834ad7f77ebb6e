//! Makes networks in the narrowest type that their numbers allow.

use std::ops::Neg;

use preflow::dynamic::{AnyNetwork, Member};
use preflow::{Capacity, Network};
use preflow_model::Tally;

use crate::number::GIANT;
use crate::{Error, NetworkView};

type Made = Result<AnyNetwork, preflow::Error>;

/// A network but for its numbers. Those come as one list: the capacities, then any lower bounds, then
/// the vertex capacities, and then any others, which are left out.
pub(crate) struct Ends {
    pub vertices: usize,
    pub tails: Vec<u32>,
    pub heads: Vec<u32>,
    pub undirected: bool,
    pub has_lower_bounds: bool,
    /// The vertices that have a capacity.
    pub limited: Vec<usize>,
}

impl Ends {
    pub fn new(vertices: usize, tails: Vec<u32>, heads: Vec<u32>) -> Self {
        Self { vertices, tails, heads, undirected: false, has_lower_bounds: false, limited: Vec::new() }
    }

    /// Those of the arcs of `network`.
    pub fn of(network: &AnyNetwork) -> Result<Self, Error> {
        preflow_model::expect_memory(32 * network.arc_count() as u64)?;
        let (tails, heads) = network.arcs().map(|(tail, head, _)| (tail as u32, head as u32)).collect();
        Ok(Self::new(network.vertex_count(), tails, heads))
    }

    fn directed<C: Capacity>(self, mut cells: Vec<C>) -> Result<Network<'static, C>, preflow::Error> {
        let mut lower = cells.split_off(self.tails.len());
        let limits = lower.split_off(if self.has_lower_bounds { cells.len() } else { 0 });
        let network = Network::from_arcs(self.vertices, self.tails, self.heads, cells)?;
        let network = if self.has_lower_bounds { network.with_lower_bounds(lower)? } else { network };
        network.with_vertex_capacities(self.limited.into_iter().zip(limits))
    }

    /// A directed network.
    pub fn unsigned<C: Member>(self, cells: Vec<C>) -> Made {
        Ok(C::wrap(self.directed(cells)?))
    }

    pub fn signed<C: Member + Neg>(self, cells: Vec<C>) -> Made {
        let (undirected, network) = (self.undirected, self.directed(cells)?);
        Ok(C::wrap(if undirected { network.undirected() } else { network }))
    }

    pub fn narrowest(self, cells: Vec<i128>) -> Made {
        match cells.iter().max().copied().unwrap_or(0) {
            largest if largest <= i32::MAX.into() => {
                self.signed(cells.iter().map(|&cell| cell as i32).collect())
            }
            largest if largest <= i64::MAX.into() => {
                self.signed(cells.iter().map(|&cell| cell as i64).collect())
            }
            _ => self.signed(cells),
        }
    }
}

/// A copy of `network` whose integers are `factor` times as large. A huge one stays finite.
pub(crate) fn remake(network: &AnyNetwork, factor: i128, undirected: bool) -> Result<AnyNetwork, Error> {
    let (limited, limits): (_, Vec<_>) = network.vertex_capacities().unzip();
    let has_lower_bounds = network.lower_bounds().next().is_some();
    let ends = Ends { undirected, has_lower_bounds, limited, ..Ends::of(network)? };
    let cells = network.arcs().map(|(_, _, capacity)| capacity).chain(network.lower_bounds()).chain(limits);
    if network.is_float() {
        return Ok(ends.signed(cells.map(f64::of).collect())?);
    }
    let scale = |units: i128| units.saturating_mul(factor).min(GIANT);
    Ok(ends.narrowest(cells.map(|cell| cell.to_i128().map_or(i128::MAX, scale)).collect())?)
}
