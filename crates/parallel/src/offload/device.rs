//! What the coordinator asks of a device that runs sweeps, such as a GPU.
//!
//! Everything crosses as arrays of 32-bit words. A 64-bit number takes two, the low one first.

use preflow_core::state::Counters;
use preflow_model::Error;

/// Runs sweeps on the sparse layout.
pub trait Device: Send + Sync {
    /// Makes room for one network.
    fn reserve(&self, extent: Extent) -> Result<Box<dyn Resident + '_>, Error>;
}

/// The size of a network.
#[derive(Clone, Copy)]
pub struct Extent {
    /// Its vertices, which is also the height of a dead one.
    pub vertices: usize,
    /// Its arcs, two for each pair.
    pub arcs: usize,
    /// The most arcs of one vertex.
    pub degree: usize,
    /// The words of a residual capacity: 1 or 2.
    pub residual_words: usize,
}

/// A part of the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Array {
    /// The first arc of each vertex, and then the number of arcs.
    Firsts,
    /// Where each arc ends.
    Heads,
    /// The reverse of each arc.
    Reverses,
    /// The residual capacity of each arc.
    Residuals,
    /// Two words for each vertex.
    Excess,
    /// Writing them rewinds every current arc.
    Heights,
    /// The active vertices, in any order.
    Active,
}

/// A network on a device.
pub trait Resident {
    /// Replaces `array`.
    fn write(&mut self, array: Array, words: &[u32]) -> Result<(), Error>;

    /// Fetches `array`.
    fn read(&mut self, array: Array) -> Result<Vec<u32>, Error>;

    /// Runs up to so many `sweeps` without gaps, in one submission. It starts none once no vertex is active, or
    /// once their [work](Counters::work) has reached `allowance`.
    fn sweep(&mut self, sweeps: usize, allowance: u64) -> Result<Batch, Error>;

    /// What it has cost so far.
    fn stats(&self) -> DeviceStats;
}

/// What some sweeps have done.
pub struct Batch {
    /// Their operations.
    pub counters: Counters,
    /// The active vertices before each.
    pub widths: Vec<u32>,
    /// Those after the last.
    pub active: usize,
}

/// What a solve has asked of a GPU.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeviceStats {
    /// The name of the adapter.
    pub adapter: String,
    /// The submissions to its queue, for sweeps and for transfers.
    pub submissions: u64,
    /// The bytes sent to it.
    pub bytes_uploaded: u64,
    /// The bytes fetched from it.
    pub bytes_downloaded: u64,
}

impl DeviceStats {
    /// Adds the counts of an `earlier` solve.
    #[doc(hidden)]
    pub fn follow(&mut self, earlier: &Self) {
        self.adapter.clone_from(&earlier.adapter);
        self.submissions += earlier.submissions;
        self.bytes_uploaded += earlier.bytes_uploaded;
        self.bytes_downloaded += earlier.bytes_downloaded;
    }
}
