//! Brings the regions' results to rank 0, which holds region 0.

use preflow_formats::Error;

use crate::peers::{Parcel, Peers, exchange, exchange_sums};
use crate::spool::Spool;

/// How many blocks of flows a rank sends in one exchange.
const BLOCKS_AT_ONCE: usize = 64;

/// From those of this rank's regions to those of all.
pub fn sides(peers: &mut dyn Peers, own: &[Vec<u64>]) -> Vec<Vec<u64>> {
    let parcel = |(from, side): (usize, &Vec<u64>)| Parcel {
        from,
        to: 0,
        bytes: side.iter().copied().flat_map(u64::to_le_bytes).collect(),
    };
    let parcels = (peers.rank()..).step_by(peers.ranks()).zip(own).map(parcel).collect();
    let (mut parcels, _) = exchange(peers, Vec::new(), parcels);
    parcels.sort_unstable_by_key(|parcel| parcel.from);
    parcels
        .iter()
        .map(|parcel| parcel.bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
        .collect()
}

/// Likewise, a few blocks at a time. `flows` has a list for each of the `regions`.
pub fn flows(peers: &mut dyn Peers, mut flows: Spool, regions: usize) -> Result<Spool, Error> {
    if peers.rank() > 0 {
        let own = (peers.rank()..regions).step_by(peers.ranks());
        let mut blocks =
            own.flat_map(|from| flows.blocks(from).map(move |bytes| Parcel { from, to: 0, bytes }));
        loop {
            let parcels: Vec<_> = blocks.by_ref().take(BLOCKS_AT_ONCE).collect();
            flows.check()?;
            if exchange_sums(peers, [parcels.len() as i128], parcels).1 == [0] {
                break;
            }
        }
    } else {
        while let (parcels, [1..=i128::MAX]) = exchange_sums(peers, [0], Vec::new()) {
            parcels
                .iter()
                .try_for_each(|parcel| flows.add(parcel.from, |bytes| bytes.extend(&parcel.bytes)))?;
        }
    }
    Ok(flows)
}
