//! A file's own arrays, before they become a network.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use preflow::dynamic::{AnyNetwork, Member, typed};
use preflow_base::Solo;
use preflow_model::Given;
use preflow_model::network::{check_capacities, given, widened};

use super::make::{Ends, remake};
use super::others::{Built, Others};
use super::zones::Zones;
use crate::number::Column;
use crate::table::keyed::{self, SUPPLY, VERTEX_CAPACITY};
use crate::{Decimal, Error, Listener, Mark, Names, NetworkView, Problem, ReadOptions, Units};

enum Arrays {
    List(Ends, Column),
    /// A matrix is a network as it is.
    Matrix(AnyNetwork),
}

/// What a file says.
pub struct Input {
    arrays: Arrays,
    names: Names,
    /// The sources that it names.
    pub sources: Vec<usize>,
    /// The sinks.
    pub sinks: Vec<usize>,
    /// Whether the file says that its arcs are edges.
    pub(crate) undirected: bool,
    /// The rows and the columns, if the file has a matrix.
    pub(crate) shape: Option<[usize; 2]>,
    /// So many first vertices are zones, through which no flow may pass.
    pub zones: usize,
    /// The mirror images of two-way rows that an outlet has not been sent.
    pub(crate) unmirrored: u64,
    pub(crate) others: Others,
    /// The decimal mark, if it has shown.
    pub(crate) mark: Option<Mark>,
}

impl Input {
    fn new(arrays: Arrays, names: Names) -> Self {
        let (sources, sinks, others) = Default::default();
        Self {
            arrays,
            names,
            sources,
            sinks,
            undirected: false,
            shape: None,
            zones: 0,
            unmirrored: 0,
            others,
            mark: None,
        }
    }

    pub(crate) fn of_list(ends: Ends, capacities: Column, names: Names) -> Self {
        Self::new(Arrays::List(ends, capacities), names)
    }

    pub(crate) fn of_matrix(network: AnyNetwork) -> Self {
        let names = Names::numbered(0, network.vertex_count());
        Self::new(Arrays::Matrix(network), names)
    }

    /// What the file calls its vertices.
    pub fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn into_names(self) -> Names {
        self.names
    }

    /// Adds the vertex capacities of the table at `path`.
    pub fn read_vertex_capacities(
        &mut self,
        path: &Path,
        options: &ReadOptions,
        listener: &dyn Listener,
    ) -> Result<(), Error> {
        self.others.limits = keyed::read(path, 1, &VERTEX_CAPACITY, &self.names, options, listener)?
            .of_vertices(&self.names, path)?;
        Ok(())
    }

    /// Replaces the supplies by those of the table at `path`.
    pub fn read_supplies(
        &mut self,
        path: &Path,
        options: &ReadOptions,
        listener: &dyn Listener,
    ) -> Result<(), Error> {
        let rank = 1 + usize::from(!self.others.limits.entries.is_empty());
        self.others.supplies = keyed::read(path, rank, &SUPPLY, &self.names, options, listener)?
            .of_vertices(&self.names, path)?;
        Ok(())
    }

    /// Makes the network. Terminals that are named here replace those of the file.
    pub fn into_problem(
        mut self,
        sources: &[String],
        sinks: &[String],
        options: &ReadOptions,
        listener: &dyn Listener,
    ) -> Result<Problem, Error> {
        self.name_terminals(sources, sinks)?;
        self.into_network(options, listener)
    }

    pub(crate) fn name_terminals(&mut self, sources: &[String], sinks: &[String]) -> Result<(), Error> {
        for (named, terminals, what, flag) in
            [(sources, &mut self.sources, "source", "-s"), (sinks, &mut self.sinks, "sink", "-t")]
        {
            if !named.is_empty() {
                *terminals = named
                    .iter()
                    .map(|name| self.names.vertex_called(name, what))
                    .collect::<Result<_, _>>()?;
            } else if terminals.is_empty() {
                return Err(Error::bad(format_args!("no {what} is given: name one with {flag}")));
            }
        }
        Ok(())
    }

    /// The zones, of which only the terminals and those with a supply or a demand have a use for their arcs.
    pub(crate) fn zones(&self) -> Zones {
        let ends = self.sources.iter().map(|&source| (source, false));
        let ends = ends.chain(self.sinks.iter().map(|&sink| (sink, true)));
        Zones::new(self.zones, ends.chain(self.others.supplies.entries.iter().copied()))
    }

    /// [`into_problem`](Self::into_problem) for a question that needs no terminals.
    pub fn into_network(self, options: &ReadOptions, listener: &dyn Listener) -> Result<Problem, Error> {
        let zones = self.zones();
        let Self { arrays, names, sources, sinks, others, .. } = self;
        let undirected = options.undirected || self.undirected;
        let Built { mut network, units, supplies } = match arrays {
            Arrays::Matrix(network) if others.is_empty() => {
                Built { network, units: Units::default(), supplies: Vec::new() }
            }
            Arrays::Matrix(network) => {
                others.build(Ends::of(&network)?, cells_of(&network)?, undirected, network.is_float())?
            }
            Arrays::List(ends, mut cells) => {
                zones.close(&ends.tails, &ends.heads, &mut cells);
                others.build(ends, cells, undirected, options.float)?
            }
        };
        if undirected && lists_both_ways(&network) {
            listener.notice(
                "every edge is listed in both directions, so as an undirected network it counts twice",
            );
        }
        if undirected && !network.is_undirected() {
            typed!(&network, |network| check_capacities(network))?;
            network = as_edges(&network).map_or_else(|| remake(&network, 1, true), Ok)?;
        }
        Ok(Problem { network, names, units, sources, sinks, supplies })
    }
}

/// A matrix as an undirected network in place, if a type with a sign holds its cells.
fn as_edges(network: &AnyNetwork) -> Option<AnyNetwork> {
    fn edges<W: Member>(network: &AnyNetwork) -> Option<AnyNetwork> {
        typed!(network, |network| widened::<_, W>(network)).map(|network| W::wrap(network.undirected()))
    }
    if network.is_float() {
        edges::<f64>(network)
    } else {
        edges::<i32>(network).or_else(|| edges::<i64>(network))
    }
}

/// The cells of a matrix as if they had been read from text.
fn cells_of(network: &AnyNetwork) -> Result<Column, Error> {
    let mut cells = Column::default();
    for (tail, head, capacity) in network.arcs() {
        let Some((false, cell)) = Decimal::parse(&capacity.to_string(), Mark::Point) else {
            return Err(Error::bad(format_args!(
                "the capacity from vertex {tail} to vertex {head} is negative or NaN"
            )));
        };
        cells.push_decimal(cell);
    }
    Ok(cells)
}

/// Whether the arcs up and the arcs down are the same, which for a list a sum of hashes tells.
pub fn lists_both_ways(network: &AnyNetwork) -> bool {
    if let Given::Matrix(matrix) = typed!(network, |network| given(network)) {
        return matrix.is_symmetric(&Solo) && network.arcs().any(|(tail, head, _)| tail != head);
    }
    let mut sums = [0u64; 2];
    for (tail, head, capacity) in network.arcs().filter(|(tail, head, _)| tail != head) {
        let edge = (tail.min(head), tail.max(head), capacity.to_i128(), capacity.to_f64().to_bits());
        let sum = &mut sums[usize::from(tail < head)];
        *sum = sum.wrapping_add(BuildHasherDefault::<DefaultHasher>::new().hash_one(edge));
    }
    sums[0] == sums[1] && sums[0] != 0
}
