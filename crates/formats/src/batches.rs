//! Reads a network that is too large to hold, a batch of arcs at a time.
//!
//! It takes two passes, since the terminals, the number of vertices and the unit of the capacities may show only
//! at the end of a file. The usual readers do both, and hand over their arcs instead of keeping them.

use std::path::Path;
use std::sync::mpsc::sync_channel;

use preflow::Amount;

use crate::network::Zones;
use crate::number::Column;
use crate::outlet::Raw;
pub use crate::outlet::{Batch, Outlet};
use crate::{Counted, Error, Input, Listener, Mark, Names, ReadOptions, Units};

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

/// The reader runs on this thread, and `take` on another.
fn pass(
    path: &Path,
    options: &ReadOptions,
    listener: &dyn Listener,
    mirrors: bool,
    take: impl FnMut(Batch<Raw>) -> Result<(), Error> + Send,
) -> Result<Input, Error> {
    let (sender, receiver) = sync_channel(2);
    std::thread::scope(|scope| {
        let taking = scope.spawn(|| receiver.into_iter().try_for_each(take));
        let input = crate::read(
            path,
            &ReadOptions { outlet: Some(Outlet { sender, mirrors }), ..options.clone() },
            listener,
        );
        taking.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(input)
    })
}

impl Outline {
    /// The first pass. It finds whatever is wrong with the file. Terminals that are named here replace its own.
    pub fn read(
        path: &Path,
        sources: &[String],
        sinks: &[String],
        options: &ReadOptions,
        listener: &dyn Listener,
    ) -> Result<Self, Error> {
        if path == "-" || path.metadata().is_ok_and(|data| !data.is_file() && !data.is_dir()) {
            return Err(
                Error::bad("the network is read twice, so it must be a file and not a pipe").in_file(path)
            );
        }
        let (mut arcs, mut exponents, mut is_float) = (0, None::<i32>, false);
        let mut input = pass(path, options, listener, false, |Batch { tails, capacities, .. }| {
            arcs += tails.len() as u64;
            let (exponent, floats) = match capacities {
                Raw::Text(Column::Decimal(cells)) => {
                    (cells.iter().filter_map(|cell| cell.exponent()).min(), options.float)
                }
                Raw::Text(cells) => ((cells.len() > 0).then_some(0), options.float),
                Raw::Binary(cells) => (Some(0), cells.iter().any(|cell| cell.to_i128().is_none())),
            };
            (exponents, is_float) = (exponents.into_iter().chain(exponent).min(), is_float || floats);
            Ok(())
        })?;
        input.name_terminals(sources, sinks).map_err(|error| error.in_file(path))?;
        let (undirected, mark, exponent) =
            (options.undirected || input.undirected, input.mark, exponents.unwrap_or(0));
        let (zones, mirrors, arcs) = (input.zones(), input.unmirrored > 0, arcs + input.unmirrored);
        let (sources, sinks) = (std::mem::take(&mut input.sources), std::mem::take(&mut input.sinks));
        Ok(Self {
            names: input.into_names(),
            sources,
            sinks,
            undirected,
            arcs,
            is_float,
            exponent,
            mark,
            mirrors,
            zones,
        })
    }

    /// The second pass. Returns what the integers among the capacities stand for.
    pub fn arcs(
        &self,
        path: &Path,
        options: &ReadOptions,
        progress: &dyn Listener,
        mut take: impl FnMut(Batch) -> Result<(), Error> + Send,
    ) -> Result<Units, Error> {
        let changed = || Error::bad("the file has changed while it was being read").in_file(path);
        let (mut units, mut arcs) = (Units::of(if self.is_float { 0 } else { self.exponent }), 0);
        let options = ReadOptions { decimal: self.mark, ..options.clone() };
        pass(path, &options, &Quiet(progress), self.mirrors, |Batch { tails, heads, mut capacities }| {
            if let Raw::Text(cells) = &mut capacities {
                self.zones.close(&tails, &heads, cells);
            }
            let capacities = match capacities {
                Raw::Text(cells) if self.is_float => cells.count(true)?.0,
                Raw::Text(Column::U32(cells)) if self.exponent == 0 => {
                    Counted::Exact(cells.into_iter().map(i128::from).collect())
                }
                Raw::Text(mut cells) => Counted::Exact(units.cells(std::mem::take(cells.decimals()), arcs)),
                Raw::Binary(cells) if self.is_float => {
                    Counted::Float(cells.into_iter().map(Amount::to_f64).collect())
                }
                Raw::Binary(cells) => Counted::Exact(
                    cells.into_iter().map(Amount::to_i128).collect::<Option<_>>().ok_or_else(changed)?,
                ),
            };
            arcs += tails.len();
            if tails.iter().chain(&heads).max().is_some_and(|&vertex| vertex as usize >= self.names.count()) {
                return Err(changed());
            }
            take(Batch { tails, heads, capacities })
        })?;
        if arcs as u64 == self.arcs { Ok(units) } else { Err(changed()) }
    }
}

/// The first pass has given the notices.
struct Quiet<'l>(&'l dyn Listener);

impl Listener for Quiet<'_> {
    fn progress(&self, bytes: u64, total: Option<u64>) {
        self.0.progress(bytes, total);
    }
}
