//! Reads a network that is too large to hold, a batch of arcs at a time.
//!
//! The terminals, the number of vertices and the unit of the capacities may show only at the end of a file. So the usual
//! readers hand over drafts of their arcs, which the caller stores. Once the file has ended, those become batches.

mod record;

use std::path::Path;
use std::sync::mpsc::sync_channel;

use preflow::Amount;

use crate::network::{Zones, pick_ends};
use crate::number::Column;
pub use crate::outlet::Outlet;
use crate::outlet::{Draft, Raw};
use crate::{Counted, Error, Listener, Mark, Names, ReadOptions, Units};
use record::Record;

/// Some arcs, in the order of the file.
pub struct Batch {
    /// Where they start.
    pub tails: Vec<u32>,
    /// Where they end.
    pub heads: Vec<u32>,
    /// What they can carry.
    pub capacities: Counted,
}

/// All about a network but its arcs.
pub struct Outline {
    /// What the file calls the vertices.
    pub names: Names,
    /// The sources.
    pub sources: Vec<usize>,
    /// The sinks.
    pub sinks: Vec<usize>,
    /// Whether each arc is an edge.
    pub undirected: bool,
    /// The number of arcs.
    pub arcs: u64,
    /// Whether the capacities are floats.
    pub is_float: bool,
    exponent: i32,
    mark: Option<Mark>,
    mirrors: bool,
    zones: Zones,
}

impl Outline {
    /// Reads the file, and gives `store` the bytes of each draft, on another thread. Terminals that are named here replace
    /// those of the file.
    pub fn read(
        path: &Path,
        [sources, sinks]: [&[String]; 2],
        options: &ReadOptions,
        listener: &dyn Listener,
        store: &mut (dyn FnMut(&[u8]) -> Result<(), Error> + Send),
    ) -> Result<Self, Error> {
        let (mut arcs, mut exponent, mut is_float, mut bytes) = (0, None::<i32>, false, Vec::new());
        let take = |draft: Draft| {
            let (finest, floats) = match &draft.capacities {
                Raw::Text(Column::Decimal(cells)) => {
                    (cells.iter().filter_map(|cell| cell.exponent()).min(), options.float)
                }
                Raw::Text(cells) => ((cells.len() > 0).then_some(0), options.float),
                Raw::Binary(cells) => (Some(0), cells.iter().any(|cell| cell.to_i128().is_none())),
            };
            arcs += draft.tails.len() as u64;
            exponent = exponent.into_iter().chain(finest).min();
            is_float |= floats;
            bytes.clear();
            draft.put(&mut bytes);
            store(&bytes)
        };
        let (sender, receiver) = sync_channel(2);
        let mut input = std::thread::scope(|scope| {
            let taking = scope.spawn(|| receiver.into_iter().try_for_each(take));
            let input =
                crate::read(path, &ReadOptions { outlet: Some(Outlet(sender)), ..options.clone() }, listener);
            taking.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(input)
        })?;
        input.name_terminals(sources, sinks).map_err(|error| error.in_file(path))?;
        Ok(Self {
            undirected: options.undirected || input.undirected,
            arcs: arcs + input.unmirrored,
            is_float,
            exponent: exponent.filter(|_| !is_float).unwrap_or(0),
            mark: input.mark,
            mirrors: input.unmirrored > 0,
            zones: input.zones(),
            sources: std::mem::take(&mut input.sources),
            sinks: std::mem::take(&mut input.sinks),
            names: input.into_names(),
        })
    }

    /// Gives `take` the arcs of the `stored` drafts, of which each block has one or more. Returns what the integers among
    /// the capacities stand for.
    pub fn arcs(
        &self,
        stored: &mut dyn Iterator<Item = Vec<u8>>,
        take: &mut dyn FnMut(Batch) -> Result<(), Error>,
    ) -> Result<Units, Error> {
        let (mut units, mut arcs) = (Units::of(self.exponent), 0);
        for block in stored {
            let mut bytes = &block[..];
            while let Some(draft) = Draft::take(&mut bytes) {
                let batch = self.finish(draft, &mut units, arcs)?;
                arcs += batch.tails.len();
                take(batch)?;
            }
        }
        if arcs as u64 != self.arcs {
            return Err(Error::bad("some of the arcs cannot be read back from the disk"));
        }
        Ok(units)
    }

    /// Applies all that the end of the file has shown to a draft, whose arcs are numbered from `first`.
    fn finish(&self, draft: Draft, units: &mut Units, first: usize) -> Result<Batch, Error> {
        let Draft { mut tails, mut heads, mut capacities, waiting, two_way } = draft;
        if let Raw::Text(cells) = &mut capacities {
            waiting.settle(self.mark, &mut [cells]);
            if self.mirrors {
                let mut order: Vec<_> = (0..tails.len() as u32).chain(two_way).collect();
                order.sort_unstable();
                ((tails, heads), *cells) = (pick_ends(&tails, &heads, &order), cells.pick(&order));
            }
            self.zones.close(&tails, &heads, cells);
        }
        let capacities = match capacities {
            Raw::Text(cells) if self.is_float => cells.count(true)?.0,
            Raw::Text(Column::U32(cells)) if self.exponent == 0 => {
                Counted::Exact(cells.into_iter().map(i128::from).collect())
            }
            Raw::Text(mut cells) => Counted::Exact(units.cells(std::mem::take(cells.decimals()), first)),
            Raw::Binary(cells) if self.is_float => {
                Counted::Float(cells.into_iter().map(Amount::to_f64).collect())
            }
            Raw::Binary(cells) => Counted::Exact(cells.into_iter().filter_map(Amount::to_i128).collect()),
        };
        Ok(Batch { tails, heads, capacities })
    }
}
