//! How the regions of a rank take turns, and how their mail and their counts get to the others.

use std::mem::take;
use std::time::Instant;

use preflow::Stats;
use preflow_formats::Error;
use preflow_formats::Rounds;

use super::Driver;
use crate::peers::{Parcel, exchange_sums};
use crate::spool::disk_error;

impl Driver<'_> {
    /// Gives each region of this rank a turn.
    pub(super) fn each<T>(
        &mut self,
        mut turn: impl FnMut(&mut Self, usize) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        (0..self.regions.len())
            .map(|index| turn(self, index).and_then(|done| self.rest(index).map(|()| done)))
            .collect()
    }

    /// Ends the turn of a region.
    pub(super) fn rest(&mut self, index: usize) -> Result<(), Error> {
        let folder = self.task.scratch;
        if self.loaded.is_paged {
            self.regions[index].page_out(folder).map_err(|error| disk_error(folder, error))?;
        }
        self.pool.begin();
        Ok(())
    }

    pub(super) fn post(&mut self, parcels: Vec<Parcel>) {
        for parcel in parcels {
            self.rounds.bytes += parcel.bytes.len() as u64;
            match self.peers.holds(parcel.to) {
                true => self.mail[parcel.to / self.peers.ranks()].push(parcel),
                false => self.outgoing.push(parcel),
            }
        }
    }

    /// Delivers the outgoing mail, and returns the sums of the ranks' `counts`.
    pub(super) fn exchange<const N: usize>(&mut self, counts: [i128; N]) -> [i128; N] {
        let (parcels, sums) = exchange_sums(self.peers, counts, take(&mut self.outgoing));
        parcels.into_iter().for_each(|parcel| self.mail[parcel.to / self.peers.ranks()].push(parcel));
        self.rounds.exchanges += 1;
        sums
    }

    /// The counts of all ranks together.
    pub(super) fn totals(&mut self, start: Instant) -> (Stats, Rounds) {
        let (mut stats, mut rounds) = (self.engines.stats.clone(), self.rounds);
        let Stats {
            sweeps, saturating_pushes, nonsaturating_pushes, relabels, gaps, global_relabels, ..
        } = &mut stats;
        let mut short = u64::from(self.engines.stats.short_of_memory);
        let counts = [
            sweeps,
            saturating_pushes,
            nonsaturating_pushes,
            relabels,
            gaps,
            global_relabels,
            &mut rounds.bytes,
            &mut short,
        ];
        let sums = self.exchange(counts.each_ref().map(|count| (**count).into()));
        counts.into_iter().zip(sums).for_each(|(count, sum)| *count = sum as u64);
        stats.short_of_memory = short > 0;
        (stats.solve_time, stats.warm) = (start.elapsed(), rounds.resumed > 0);
        (stats.engine, stats.threads) = (self.task.engine, stats.threads.max(1));
        (stats, rounds)
    }
}
