//! The options that name no file. They are the command's flags, and the service's query parameters.

mod reading;
mod solver;

pub use reading::{ArcOptions, EDGE_LISTS, ListOptions, LowerOptions, TerminalOptions, TextOptions};
pub use solver::{Side, SolverOptions, bytes, duration, engine, solver, thread_count};
