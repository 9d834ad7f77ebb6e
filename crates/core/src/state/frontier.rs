//! The memory of a breadth-first search, which is kept from one search to the next.

use preflow_base::{BitSet, Pool};
use preflow_model::{Error, Vertex};

/// What a search has yet to find, and the level that it has found last.
pub(crate) struct Frontier {
    /// The candidates that have not been found.
    pub unseen: BitSet,
    /// The last level is either this list or this set, as `listed` says.
    pub list: Vec<Vertex>,
    pub set: BitSet,
    pub listed: bool,
    pub next_set: BitSet,
}

impl Frontier {
    pub fn new(vertices: usize, pool: &Pool) -> Result<Self, Error> {
        let set = || BitSet::new(vertices, pool);
        Ok(Self { unseen: set()?, list: Vec::new(), set: set()?, listed: false, next_set: set()? })
    }
}
