//! Names a link so that the regions at both its ends understand.
//!
//! Ghosts are ordered by region and then by vertex, and their arcs end the layout. So the links to one neighbour
//! are a run of arcs, ordered by ghost and then by own vertex. The neighbour has the same run with the two
//! swapped, and a message gives the position in that.

use std::io;
use std::path::Path;

use preflow_base::{Buffer, Pool};
use preflow_core::layout::sparse::AnyArcs;
use preflow_formats::varint;
use preflow_model::{Error, Vertex};

use crate::peers::Parcel;

/// A link goes by its arc from the ghost.
pub struct Links {
    pub first_arc: u32,
    /// The region, and then the vertex, of each ghost.
    pub ghosts: Buffer<u64>,
    /// Each neighbouring region, with its first link.
    neighbours: Vec<(usize, u32)>,
    /// For each link, its position at the neighbour.
    positions: Buffer<u32>,
}

/// Messages on their way to each neighbour.
pub struct Outbox(Vec<Vec<u8>>);

impl Links {
    pub fn new(layout: &dyn AnyArcs, own: Vertex, ghosts: &[u64], pool: &Pool) -> Result<Self, Error> {
        let end = layout.arc_count() as u32;
        let first_of = |ghost: usize| {
            if ghost < ghosts.len() { layout.arcs_from(own + ghost as Vertex).start } else { end }
        };
        let (first_arc, mut neighbours, mut ghost) = (first_of(0), Vec::new(), 0);
        let mut positions = pool.dirty((end - first_arc) as usize)?;
        for run in ghosts.chunk_by(|one, other| one >> 32 == other >> 32) {
            neighbours.push(((run[0] >> 32) as usize, first_of(ghost)));
            let mut arcs: Vec<_> = (first_of(ghost)..first_of(ghost + run.len())).collect();
            arcs.sort_unstable_by_key(|&arc| (layout.arc(arc).0, arc));
            (0..).zip(arcs).for_each(|(position, arc)| positions[(arc - first_arc) as usize] = position);
            ghost += run.len();
        }
        let mut kept = pool.dirty(ghosts.len())?;
        kept.copy_from_slice(ghosts);
        Ok(Self { first_arc, ghosts: kept, neighbours, positions })
    }

    pub fn count(&self) -> usize {
        self.positions.len()
    }

    pub fn all(&self) -> std::ops::Range<u32> {
        self.first_arc..self.first_arc + self.count() as u32
    }

    pub fn outbox(&self) -> Outbox {
        Outbox(vec![Vec::new(); self.neighbours.len()])
    }

    /// Names `link`, with an `amount` if the message is about flow.
    pub fn tell(&self, outbox: &mut Outbox, link: u32, amount: Option<i128>) {
        let bytes = &mut outbox.0[self.neighbours.partition_point(|&(_, first)| first <= link) - 1];
        varint::put(bytes, self.positions[(link - self.first_arc) as usize].into());
        amount.into_iter().for_each(|amount| varint::put(bytes, amount as u128));
    }

    pub fn parcels(&self, from: usize, outbox: Outbox) -> Vec<Parcel> {
        let parcels =
            self.neighbours.iter().zip(outbox.0).map(|(&(to, _), bytes)| Parcel { from, to, bytes });
        parcels.filter(|parcel| !parcel.bytes.is_empty()).collect()
    }

    /// The link at position 0 in the messages from `region`.
    pub fn first_from(&self, region: usize) -> u32 {
        self.neighbours[self.neighbours.partition_point(|&(neighbour, _)| neighbour < region)].1
    }

    pub fn page_out(&mut self, folder: &Path) -> io::Result<()> {
        self.ghosts.page_out(folder)?;
        self.positions.page_out(folder)
    }
}
