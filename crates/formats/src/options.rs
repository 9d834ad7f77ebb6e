//! What a user can say about a file.

use crate::outlet::Outlet;
use crate::{Encoding, Mapping, Mark};

/// A format of networks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `p max`, and a line for each arc.
    Dimacs,
    /// A table with a row for each arc.
    EdgeList,
    /// A sparse or a full matrix, in text.
    MatrixMarket,
    /// A NumPy array.
    Npy,
}

/// What a file is read as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Subject {
    /// A network with capacities.
    #[default]
    Network,
    /// One that is expected to have lower bounds or supplies.
    Circulation,
    /// Pairs of a left and a right vertex, so that a matrix need not be square.
    Pairs,
}

/// Whatever is `None` is found out from the content.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// What the file is read as.
    pub subject: Subject,
    /// The format.
    pub format: Option<Format>,
    /// The encoding of text that has no byte-order mark.
    pub encoding: Option<&'static Encoding>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
    /// Whether numbers in text become `f64`, instead of being solved exactly.
    pub float: bool,
    /// Whether every arc is an edge.
    pub undirected: bool,

    /// The most bytes that the file may have, once it is unpacked.
    pub most_bytes: Option<u64>,
    /// Lets a matrix be read in place.
    pub mapping: Option<Mapping>,
    /// Takes the arcs, so that the reader keeps none.
    pub outlet: Option<Outlet>,

    /// What separates the columns of an edge list. A space stands for any run of blanks.
    pub delimiter: Option<u8>,
    /// The lines to ignore at its start.
    pub skip: u64,
    /// Whether its first row is an arc, whatever it looks like.
    pub no_header: bool,
    /// The columns of the tail, the head and the capacity, by name or by number from 1.
    pub columns: [Option<String>; 3],
    /// That of the lower bounds.
    pub lower_column: Option<String>,
    /// Whether every capacity is 1.
    pub unit_capacities: bool,
}

impl ReadOptions {
    /// The most arcs that a file may promise.
    pub(crate) fn most_arcs(&self) -> usize {
        if self.outlet.is_some() { isize::MAX as usize } else { preflow_model::MAX_ARCS }
    }
}
