//! Maximum flow and minimum cut by multi-core push-relabel.
//!
//! Describe a [`Network`], hand it to a [`Solver`], and read the [`Solution`]:
//!
//! ```
//! use preflow::{Network, Solver};
//!
//! let capacities: [u32; 16] = [
//!     0, 3, 4, 0,
//!     0, 0, 1, 2,
//!     0, 0, 0, 3,
//!     0, 0, 0, 0,
//! ];
//! let network = Network::from_matrix(&capacities, 4)?;
//! let solution = Solver::new().threads(2).solve(&network, 0, 3)?;
//!
//! assert_eq!(solution.value(), 5);
//! assert!(solution.min_cut().source_side().eq([0, 1, 2]));
//! assert_eq!(solution.flows().len(), network.arc_count());
//! solution.verify(&network)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Sparse networks come as [arcs](Network::from_arcs), [triples](Network::from_triples),
//! [rows](Network::from_csr) or [links](Network::from_links).
//! For matrices of other types and orders, symmetric ones and slices, see [`MatrixView`].
//! To solve a network again after a change, see [`Incremental`] and [`Solver::solve_warm`].
//! For many small solves, see [`Solver::solve_each`] and [`Solver::solve_pairs`].
//! For images and volumes, see [`Grid`] and [`Solver::solve_grid`].
//! For the cuts at every value of a parameter, see [`Parametric`] and [`Solver::breakpoints`].
//!
//! With the cargo feature `tracing`, each solve of a network is a span of that crate, named `solve`. The features
//! `ndarray` and `half` let a [`MatrixView`] take those crates' types, and `petgraph` adds `Network::from_petgraph`.
//!
//! # Promises
//!
//! - **Exact or refused.** No sum wraps, and floats come with a bound on their error. See [`Capacity`].
//! - **One cut.** Every engine returns the minimum cut with the smallest source side, or on request
//!   the largest. Both are unique.
//! - **Same bits.** Flows and counters do not depend on the number of threads or the instruction set,
//!   except with [`Engine::Async`]. They do not depend on the free memory either, unless
//!   [`Stats::short_of_memory`] says so.
//! - **Plain flows.** Nothing flows into a source, out of a sink, on a loop, or in both directions
//!   between two vertices, unless lower bounds require it. Longer cycles go with [`Solver::acyclic`].

mod at_least;
mod batch;
mod constrained;
mod critical;
#[doc(hidden)]
pub mod dynamic;
mod engine;
mod flows;
mod grid;
mod incremental;
mod instance;
mod min_cut;
mod parametric;
mod prepared;
mod progress;
#[doc(hidden)]
pub mod region;
mod settings;
mod solution;
mod solver;
#[cfg(feature = "tracing")]
mod span;
mod stats;
mod strategy;
#[doc(hidden)]
pub mod trace;
mod warm;

pub use at_least::{AtLeast, Flow};
pub use batch::PairCut;
pub use critical::CriticalArc;
pub use engine::{Engine, UnknownEngine};
pub use grid::{GridSolution, IncrementalGrid};
pub use incremental::Incremental;
pub use min_cut::{CutArc, MinCut};
pub use parametric::NestedCuts;
pub use preflow_model::matrix::{Cell, MatrixView};
pub use preflow_model::network::NetworkBuilder;
pub use preflow_model::parametric::{Parametric, Ratio};
pub use preflow_model::paths::Path;
pub use preflow_model::verify::Violation;
pub use preflow_model::{Amount, Bounds, Capacity, Cut, Error, Grid, Network, Obstacle};
pub use preflow_parallel::offload::DeviceStats;
pub use progress::{CancelHandle, Progress};
pub use solution::Solution;
pub use solver::Solver;
pub use stats::Stats;
pub use strategy::Reason;
