//! From what a user states to a [`Residual`] network, and back to flows.
//!
//! Each kind of [`Input`] scales its numbers, and picks the layout and the widths that suit it. A [`Contraction`] and
//! an [`Embedding`] are smaller or faster copies of a residual network that exists already.

mod arcs;
mod choose;
mod contraction;
mod edit;
mod embed;
mod flows;
mod grid;
mod hint;
mod input;
mod listed;
mod pair;
mod piece;
mod residual;

pub use arcs::Arcs;
pub use choose::laid_out;
pub use contraction::Contraction;
pub use embed::{Embedding, write_back};
pub use grid::{GridInput, GridUnits, Solved};
pub use input::Input;
pub use listed::Listed;
pub use pair::{Blank, Pair};
pub use piece::{Piece, Split, Sums};
pub use residual::{AnyDense, AnyLattice, AnySparse, Form, Residual};
