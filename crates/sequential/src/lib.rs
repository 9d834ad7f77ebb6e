//! The sequential engines of the `preflow` crate.
//!
//! **This crate is internal and has no stable interface.** Depend on `preflow` instead.
//!
//! Each engine takes any valid [`Preflow`](preflow_core::Preflow) and returns `Continue` once no
//! vertex is active. If its monitor stops it, it returns `Break` and leaves a valid state.
//!
//! A [`Repair`] keeps the cut of a solved network up to date under edits. It shares its [`forest`] with the
//! incremental search of the parallel crate.

mod buckets;
mod dinic;
mod fifo;
pub mod forest;
mod highest_label;
mod partial_augment;
mod pseudoflow;
mod push;
mod repair;
mod reports;

pub use dinic::dinic;
pub use fifo::fifo;
pub use highest_label::{Discharge, PartialAugment, highest_label};
pub use pseudoflow::pseudoflow;
pub use repair::Repair;
