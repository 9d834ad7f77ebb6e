//! What the command and the service share: the options that name no file, and the solve that they ask for.
//!
//! **This crate is internal and has no stable interface.** The options are stable. They are the command's flags,
//! and the service's query parameters.
//!
//! [`ArcOptions`] and its like say how to read a problem, and [`SolverOptions`] makes a solver. [`solve_from`]
//! runs that on the problem, and [`check()`] judges a solution file.

mod check;
mod reading;
mod solve;
mod solver;

pub use check::{Proof, check, check_text};
pub use reading::{ArcOptions, EDGE_LISTS, ListOptions, LowerOptions, TerminalOptions, TextOptions};
pub use solve::{Save, Solved, Start, solve, solve_from};
pub use solver::{Side, SolverOptions, bytes, duration, engine, solver, thread_count};
