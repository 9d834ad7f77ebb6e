//! Synchronous parallel push-relabel for the `preflow` crate.
//!
//! **This crate is internal and has no stable interface.** Depend on `preflow` instead.
//!
//! The [`coordinator()`] runs the *sweeps* of a [`Sweeper`]. In the *scan* of a sweep the heights are frozen, every active
//! vertex pushes, and those with excess left propose a height. After a barrier, the *commit* adds
//! what each vertex received to its excess and applies the proposals. The state after a sweep does
//! not depend on the schedule: `docs/sweep.md` has the proof.
//!
//! On a lattice the same loop sweeps [`tiles()`]. Two more engines use the same threads: [`ibfs()`]
//! for grids that come as lists, and [`asynchronous()`]. The [`offload`] module runs the sweeps on a device.

mod asynchronous;
mod coordinator;
mod crew;
mod ibfs;
#[cfg(all(test, preflow_loom))]
mod models;
pub mod offload;
mod push;
mod relabel;
mod sweep;
mod tiles;

pub use asynchronous::asynchronous;
pub use coordinator::{Sweep, coordinator};
pub use crew::{Gathered, Threads};
pub use ibfs::ibfs;
pub use sweep::Sweeper;
pub use tiles::{Tiles, embedded_tiles, tiles};
