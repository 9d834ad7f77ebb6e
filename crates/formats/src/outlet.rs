//! The way out for the arcs of a reader that is to keep none.

use std::sync::mpsc::SyncSender;

use preflow::Amount;

use crate::number::Column;
use crate::{Counted, Error};

/// The arcs of a batch.
pub(crate) const BATCH: usize = 1 << 14;

/// Some arcs, in the order of the file.
pub struct Batch<C = Counted> {
    /// Where they start.
    pub tails: Vec<u32>,
    /// Where they end.
    pub heads: Vec<u32>,
    /// What they can carry.
    pub capacities: C,
}

/// Capacities as a reader has them.
pub(crate) enum Raw {
    Text(Column),
    Binary(Vec<Amount>),
}

/// Where a reader sends its arcs.
#[derive(Clone, Debug)]
pub struct Outlet {
    pub(crate) sender: SyncSender<Batch<Raw>>,
    /// Whether a two-way row is followed by its mirror image. Only the whole file shows if it must be.
    pub(crate) mirrors: bool,
}

impl Outlet {
    pub(crate) fn send(&self, batch: Batch<Raw>) -> Result<(), Error> {
        self.sender.send(batch).map_err(|_| Error::bad("nobody takes the arcs"))
    }

    /// Sends arcs of any number.
    pub(crate) fn send_all(&self, arcs: impl Iterator<Item = (usize, usize, Amount)>) -> Result<(), Error> {
        let mut arcs = arcs.map(|(tail, head, cell)| (tail as u32, head as u32, cell)).peekable();
        while arcs.peek().is_some() {
            let (tails, heads, cells) = arcs.by_ref().take(BATCH).collect();
            self.send(Batch { tails, heads, capacities: Raw::Binary(cells) })?;
        }
        Ok(())
    }

    /// Refuses a file that lists a matrix by columns. Its arcs would not come in their order.
    pub(crate) fn by_columns(instead: &str) -> Error {
        Error::bad(format_args!("a matrix that is stored by columns cannot be streamed: save it {instead}"))
    }
}
