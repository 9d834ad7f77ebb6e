//! From a file's arcs and numbers to a network. The readers fill [`Arcs`], those become an
//! [`Input`], and with its terminals that becomes a [`Problem`].

mod arcs;
mod input;
mod make;
mod others;
mod problem;
mod view;
mod zones;

pub(crate) use arcs::{Arcs, pick_ends};
pub use input::{Input, lists_both_ways};
pub(crate) use make::{Ends, remake};
pub use problem::{Problem, ProblemView};
pub use view::{List, NetworkView};
pub(crate) use zones::Zones;
