//! Networks, residual layouts and searches for the `preflow` crate.
//!
//! **This crate is internal and has no stable interface.** Depend on `preflow` instead.
//!
//! The terminals never appear in a residual network. Their arcs are folded into a signed excess,
//!
//! ```text
//! excess(v) = cap(s, v) - cap(v, t) + inflow(v) - outflow(v)
//! ```
//!
//! and a vertex whose excess is negative has a *deficit*. Heights are *valid* when every deficit
//! stands at 0 and no residual arc descends by more than 1, so a height never exceeds the distance
//! to a deficit. A minimum cut is known once no residual path leads from an excess to a deficit.
//!
//! Data goes one way: [`Network`] → integers, by [`scale`] → [`Residual`] → an engine, which sees a [`Preflow`].

pub mod adjacency;
pub mod amount;
pub mod atomic;
pub mod bits;
pub mod buffer;
pub mod capacity;
pub mod census;
pub mod contraction;
pub mod counters;
pub mod cut;
pub mod dense;
pub mod device;
pub mod error;
pub mod flows;
pub mod fold;
pub mod forest;
mod global_relabel;
pub mod graph;
pub mod grid;
mod heuristics;
mod hint;
pub mod layout;
mod levels;
pub mod memory;
pub mod monitor;
pub mod network;
pub mod paths;
pub mod plain;
pub mod prefetch;
pub mod preflow;
pub mod profile;
pub mod residual;
pub mod scale;
mod search;
pub mod snapshot;
pub mod sparse;
pub mod team;
pub mod terminals;
pub mod trace;
pub mod verify;
pub mod vertices;

pub use adjacency::Adjacency;
pub use atomic::{Access, Atomic, Exclusive, Integer, Shared};
pub use buffer::{Buffer, Pool};
pub use counters::Counters;
pub use error::Error;
pub use heuristics::Heuristics;
pub use layout::Layout;
pub use monitor::Monitor;
pub use network::Network;
pub use preflow::Preflow;
pub use residual::Residual;
pub use team::{PerWorker, Solo, Team};
pub use terminals::Terminals;
pub use vertices::{Heights, Vertices};

/// A vertex, counted from 0.
pub type Vertex = u32;

/// A lower bound on the distance to a deficit. It needs the range of a [`Vertex`].
pub type Height = u32;
