//! What a user of the `preflow` crate states, and what can be said of it without solving it: networks and grids,
//! the [scaling](scale) of their numbers to integers, and the [verifier](verify) of answers.
//!
//! **This crate is internal and has no stable interface.** Depend on `preflow` instead.

mod amount;
mod capacity;
pub mod cells;
pub mod components;
mod editable;
mod ends;
mod error;
mod given;
pub mod graph;
pub mod grid;
mod kind;
pub mod matrix;
pub mod network;
pub mod parametric;
pub mod paths;
pub mod scale;
mod terminals;
pub mod verify;
mod wording;

pub use amount::Amount;
pub use capacity::{Capacity, FlowList, Tally, edge_flow};
pub use editable::Editable;
pub use error::{Bounds, Error, Obstacle, expect_memory, raise};
pub use given::Given;
pub use grid::Grid;
pub use kind::Kind;
pub use network::Network;
pub use terminals::{Cut, Role, Terminals};
pub use wording::Wording;

/// A vertex, counted from 0.
pub type Vertex = u32;

/// The most vertices that a network can have.
pub const MAX_VERTICES: usize = i32::MAX as usize;
/// The most arcs that a list can have: both directions of each must be numbered in 32 bits.
pub const MAX_ARCS: usize = i32::MAX as usize;
