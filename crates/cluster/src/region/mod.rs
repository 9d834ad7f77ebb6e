//! One region: its own vertices, and a *ghost* of each neighbour that lies in another.
//!
//! A *link* is a pair of arcs between an own vertex and a ghost. Of the two, a region keeps only the residual of
//! the one that leaves it. The other is closed here, except while flow is being sent, so no path leads through a
//! ghost, and no capacity can be used by two regions at once.
//!
//! A *height* here counts the boundaries that a residual path to a deficit has to cross. The vertices of height 0
//! are kept as a forest, which later flow disturbs only near the boundary.

mod build;
mod discharge;
mod flows;
mod links;
mod search;

use std::io;
use std::path::Path;

use preflow::region::Drain;
use preflow::{Cut, Solver, Stats};
use preflow_core::atomic::Signed;
use preflow_core::bits::BitSet;
use preflow_core::forest::Forest;
use preflow_core::layout::Direction;
use preflow_core::sparse::Sparse;
use preflow_core::{Adjacency, Buffer, Integer, Vertex, Vertices};
use preflow_formats::{Error, varint};

use crate::load::Loaded;
use crate::peers::Parcel;
use crate::spool::Spool;
pub use build::build;
use links::Links;

/// The height of a ghost that cannot reach a deficit.
const DEAD: u32 = u32::MAX;

struct Region<R: Integer, E: Signed> {
    number: usize,
    layout: Sparse<R, E>,
    vertices: Vertices<E>,
    /// The number of own vertices. The ghosts follow.
    own: Vertex,
    links: Links,
    /// For each ghost.
    heights: Buffer<u32>,
    /// What reaches a deficit here. `None` until the engines have run.
    forest: Option<Forest>,
    /// What the last search found beyond the forest, and what has left the forest since.
    reached: BitSet,
    /// Those of them that may have excess.
    active: Vec<Vertex>,
    /// The capacity to the sinks.
    demand: i128,
    /// More than all excess together.
    plenty: i128,
}

/// Runs the engines for the regions of a rank, and counts what they do.
pub struct Engines {
    pub solver: Solver,
    pub stats: Stats,
}

/// A [`Region`] of any widths.
pub trait AnyRegion {
    fn link_count(&self) -> usize;
    /// Takes in the flow that other regions have `sent`, and delivers all that it can to its own deficits.
    fn settle(&mut self, sent: &[Parcel], engines: &mut Engines) -> Result<(), preflow::Error>;
    /// Sends what excess it can to the ghosts, the lowest first.
    fn discharge(&mut self, engines: &mut Engines) -> Result<Vec<Parcel>, preflow::Error>;
    /// Starts a search: backward from the deficits, or forward from the excess.
    fn start_search(&mut self, direction: Direction) -> Vec<Parcel>;
    /// Goes on from the links that other regions have `found`, at `height`.
    fn continue_search(&mut self, direction: Direction, height: u32, found: &[Parcel]) -> Vec<Parcel>;
    /// What has reached the sinks, what they could still take, and the excess that the last backward search has
    /// reached.
    fn balance(&self) -> [i128; 3];
    /// For each own vertex, whether it is on the source side. The search for `cut` must have been the last.
    fn source_side(&self, cut: Cut) -> Vec<u64>;
    /// Turns the supplies on the source `side` into deficits, so that more rounds return the excess.
    fn call_back(&mut self, loaded: &Loaded, side: &[u64]);
    /// After those rounds, adds the flow of each arc that it owns to its list in `out`.
    fn write_flows(&self, loaded: &Loaded, side: &[u64], out: &mut Spool) -> Result<(), Error>;
    /// The excess of each own vertex, and the residual of each arc that leaves one.
    fn state(&self) -> Box<dyn Iterator<Item = u128> + '_>;
    /// The reverse of that.
    fn restore(&mut self, state: &mut dyn Iterator<Item = u128>);
    fn page_out(&mut self, folder: &Path) -> io::Result<()>;
}

impl<R: Integer, E: Signed> Region<R, E> {
    fn excess(&self, v: Vertex) -> i128 {
        self.vertices.excess(v).get().wide()
    }

    fn is_in_forest(&self, v: Vertex) -> bool {
        self.forest.as_ref().is_some_and(|forest| forest.contains(v))
    }
}

impl<R: Integer, E: Signed> AnyRegion for Region<R, E>
where
    Sparse<R, E>: Drain<Excess = E>,
{
    fn link_count(&self) -> usize {
        self.links.count()
    }

    fn settle(&mut self, sent: &[Parcel], engines: &mut Engines) -> Result<(), preflow::Error> {
        self.receive(sent);
        self.deliver(engines)
    }

    fn discharge(&mut self, engines: &mut Engines) -> Result<Vec<Parcel>, preflow::Error> {
        self.push_to_ghosts(engines)
    }

    fn start_search(&mut self, direction: Direction) -> Vec<Parcel> {
        self.start(direction)
    }

    fn continue_search(&mut self, direction: Direction, height: u32, found: &[Parcel]) -> Vec<Parcel> {
        self.go_on(direction, height, found)
    }

    fn balance(&self) -> [i128; 3] {
        let deficit: i128 = (0..self.own).map(|v| -self.excess(v).min(0)).sum();
        [self.demand - deficit, deficit, self.active.iter().map(|&v| self.excess(v)).sum()]
    }

    fn source_side(&self, cut: Cut) -> Vec<u64> {
        let is_inside = |v| {
            if cut == Cut::Smallest {
                self.reached.contains(v)
            } else {
                !self.reached.contains(v) && !self.is_in_forest(v)
            }
        };
        let mut side = vec![0; self.own.div_ceil(64) as usize];
        (0..self.own).for_each(|v| side[v as usize / 64] |= u64::from(is_inside(v)) << (v % 64));
        side
    }

    fn call_back(&mut self, loaded: &Loaded, side: &[u64]) {
        self.withdraw_supplies(loaded, side);
    }

    fn write_flows(&self, loaded: &Loaded, side: &[u64], out: &mut Spool) -> Result<(), Error> {
        self.flows(loaded, side, out)
    }

    fn state(&self) -> Box<dyn Iterator<Item = u128> + '_> {
        let residuals = (0..self.links.first_arc).map(|arc| self.layout.residuals(arc)[0] as u128);
        Box::new((0..self.own).map(|v| varint::from_signed(self.excess(v))).chain(residuals))
    }

    fn restore(&mut self, state: &mut dyn Iterator<Item = u128>) {
        (0..self.own)
            .zip(&mut *state)
            .for_each(|(v, excess)| self.vertices.excess(v).set(E::narrow(varint::to_signed(excess))));
        // With both arcs of a pair empty first, no sum of an old and a new residual can overflow.
        (0..self.links.first_arc).for_each(|arc| self.layout.set_residual(arc, 0));
        (0..self.links.first_arc)
            .zip(state)
            .for_each(|(arc, residual)| self.layout.set_residual(arc, residual as i128));
    }

    fn page_out(&mut self, folder: &Path) -> io::Result<()> {
        self.active.shrink_to_fit();
        self.layout.page_out(folder)?;
        self.vertices.page_out(folder)?;
        self.links.page_out(folder)?;
        self.heights.page_out(folder)?;
        self.forest.iter_mut().try_for_each(|forest| forest.page_out(folder))
    }
}

pub fn holds(side: &[u64], v: Vertex) -> bool {
    side[v as usize / 64] >> (v % 64) & 1 != 0
}
