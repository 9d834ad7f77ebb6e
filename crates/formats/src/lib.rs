//! Readers and writers of networks and solutions, for the `preflow` command.
//!
//! **This crate is internal and has no stable interface.** The file formats are stable, and
//! `docs/formats.md` describes them.
//!
//! [`read`] turns a file into an [`Input`], which holds the file's own arrays. With its terminals that
//! becomes a [`Problem`]. Its answer is written as a [`report`] or a [`solution`] file, through a [`SolutionView`].
//! [`Pairs`], [`Projects`], [`Standings`] and [`images`] read the files that are not networks.
//!
//! Reading goes from `bytes` to `text`, to a `table` if the format has one, and to a `network`. Each of those
//! folders knows only the ones before it. Each format has a module on top of them. `detect` tells the format, and
//! `readings` what a table means.

pub mod batches;
mod bytes;
pub mod checkpoint;
mod detect;
pub mod dimacs;
mod documents;
mod edge_list;
mod error;
mod escape;
pub mod images;
pub mod json;
mod likelihood;
mod listener;
mod matrix;
mod matrix_market;
mod metis;
mod names;
mod network;
pub mod npy;
mod number;
mod open;
mod options;
mod outlet;
mod pairs;
mod projects;
mod readings;
pub mod report;
mod reserve;
pub mod solution;
mod spreadsheet;
mod standings;
mod table;
mod text;
mod tntp;

pub use bytes::mapping::Mapping;
pub use bytes::whole_file::{check_writable, is_standard_output, write_whole};
pub use bytes::{sealed, varint};
pub use edge_list::Plan;
pub use encoding_rs::Encoding;
pub use error::{Error, Fault};
pub use listener::Listener;
pub use names::Names;
pub use network::{Input, List, NetworkView, Problem, ProblemView, lists_both_ways};
pub use number::{Counted, Decimal, Mark, Units};
pub use open::{read, read_from};
pub use options::{Format, ReadOptions, Subject};
pub use pairs::Pairs;
pub use projects::Projects;
pub use solution::{Rounds, SolutionView};
pub use spreadsheet::write_groups;
pub use standings::Standings;
