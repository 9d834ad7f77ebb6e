//! The residual network of the `preflow` crate: heights and excess, the layouts of arcs, and how they are built.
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
//! An engine sees a [`Preflow`], which is a [`state`] and a [`layout`]. [`build`] makes both from what a user
//! stated, and reads the flows back.

pub mod build;
mod cut;
mod fixing;
mod global_relabel;
mod heuristics;
pub mod layout;
mod monitor;
mod preflow;
mod sample;
mod search;
mod snapshot;
pub mod state;

pub use fixing::fix_vertices;
pub use global_relabel::global_relabel;
pub use heuristics::Heuristics;
pub use monitor::{Monitor, Unwatched};
pub use preflow::{Moment, Preflow};
pub use sample::Sample;
pub use snapshot::Snapshot;
