//! The grid layout: images and volumes, whose arcs are implied by their shape.
//!
//! Cells are numbered row by row, so a neighbour is always the same distance away in memory, and each
//! direction is a plane of numbers. A link that would leave the grid is simply closed. A margin of dead
//! vertices at both ends of every plane lets any cell look at all its neighbours without a test.
//!
//! A [`Grid`] becomes a [`GridResidual`], which holds a [`Lattice`]. Every engine runs on that cell by
//! cell, and [`Tiles`] sweeps it eight cells at a time. An [`Embedding`] does that for a list of arcs.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod build;
mod discharge;
mod edit;
mod embed;
mod lanes;
mod lattice;
mod residual;
mod scale;
mod search;
mod shape;
mod tiles;
mod verify;
mod weights;

pub use edit::{Edit, own_terminals};
pub use embed::Embedding;
pub use lattice::Lattice;
pub use residual::GridResidual;
pub use scale::{GridVerdict, Scale};
pub use tiles::Tiles;
pub use verify::verify;
pub use weights::Grid;

use crate::Error;

/// An [`Error::Grid`].
fn malformed(cause: impl ToString) -> Error {
    Error::Grid { cause: cause.to_string() }
}
