//! Readers and writers of networks and solutions, for the `preflow` command.
//!
//! **This crate is internal and has no stable interface.** The file formats are stable, and
//! `docs/formats.md` describes them.
//!
//! [`read`] turns a file into an [`Input`], which holds the file's own arrays. With its terminals that
//! becomes a [`Problem`], which can be solved, and checked against a [`solution`] file.
//! [`Pairs`], [`Projects`], [`Standings`] and [`images`] read the files that are not networks.

mod any;
mod arcs;
pub mod batches;
pub mod checkpoint;
mod descriptor;
pub mod dimacs;
mod edge_list;
mod error;
mod escape;
pub mod flags;
mod format;
pub mod images;
mod input;
pub mod json;
mod keyed;
mod mapping;
mod matrix_market;
mod names;
pub mod npy;
mod number;
mod open;
mod options;
mod others;
mod pairs;
mod problem;
mod projects;
pub mod report;
mod reserve;
pub mod sealed;
pub mod solution;
mod standings;
mod stream;
pub mod varint;
mod whole_file;

pub use any::{AnyNetwork, AnySolution, Start, Visitor};
pub use encoding_rs::Encoding;
pub use error::{Error, Fault};
pub use format::Format;
pub use input::{Input, lists_both_ways};
pub use mapping::Mapping;
pub use names::Names;
pub use number::{Counted, Decimal, Mark, Units};
pub use open::{read, read_from};
pub use options::{Listener, ReadOptions, Subject};
pub use pairs::Pairs;
pub use problem::Problem;
pub use projects::Projects;
pub use standings::Standings;
pub use whole_file::{check_writable, is_standard_output, write_whole};
