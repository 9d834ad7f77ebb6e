//! How ranks talk: all at once, and each waits for all.

use serde::{Deserialize, Serialize};

/// From one region to another.
#[derive(Clone, Serialize, Deserialize)]
pub struct Parcel {
    pub from: usize,
    pub to: usize,
    pub bytes: Vec<u8>,
}

/// All that one rank tells another in an exchange.
#[derive(Clone, Serialize, Deserialize)]
pub struct Envelope {
    pub from: usize,
    pub to: usize,
    /// The same for every rank.
    pub note: Vec<i128>,
    pub parcels: Vec<Parcel>,
}

/// The ranks of a solve.
pub trait Peers {
    /// This one's number.
    fn rank(&self) -> usize;
    /// How many there are.
    fn ranks(&self) -> usize;
    /// Sends an envelope to each rank, and returns one from each, in their order.
    fn exchange(&mut self, envelopes: Vec<Envelope>) -> Vec<Envelope>;
    /// Waits until no rank needs this one any more.
    fn finish(&mut self) {}

    /// Whether `region` is this rank's.
    fn holds(&self, region: usize) -> bool {
        region % self.ranks() == self.rank()
    }
}

/// A single rank.
pub struct Alone;

impl Peers for Alone {
    fn rank(&self) -> usize {
        0
    }

    fn ranks(&self) -> usize {
        1
    }

    fn exchange(&mut self, envelopes: Vec<Envelope>) -> Vec<Envelope> {
        envelopes
    }
}

/// Delivers `parcels` to the ranks that hold their regions. Returns those for this rank, and each rank's `note`.
pub fn exchange(
    peers: &mut dyn Peers,
    note: Vec<i128>,
    parcels: Vec<Parcel>,
) -> (Vec<Parcel>, Vec<Vec<i128>>) {
    let (from, ranks) = (peers.rank(), peers.ranks());
    let mut envelopes: Vec<_> =
        (0..ranks).map(|to| Envelope { from, to, note: note.clone(), parcels: Vec::new() }).collect();
    parcels.into_iter().for_each(|parcel| envelopes[parcel.to % ranks].parcels.push(parcel));
    let (parcels, notes): (Vec<_>, _) =
        peers.exchange(envelopes).into_iter().map(|envelope| (envelope.parcels, envelope.note)).unzip();
    (parcels.into_iter().flatten().collect(), notes)
}

/// The same, with the sums of the ranks' `counts`.
pub fn exchange_sums<const N: usize>(
    peers: &mut dyn Peers,
    counts: [i128; N],
    parcels: Vec<Parcel>,
) -> (Vec<Parcel>, [i128; N]) {
    let (parcels, notes) = exchange(peers, counts.into(), parcels);
    (
        parcels,
        std::array::from_fn(|index| notes.iter().fold(0i128, |sum, note| sum.saturating_add(note[index]))),
    )
}
