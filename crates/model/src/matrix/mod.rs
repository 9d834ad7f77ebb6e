//! Capacity matrices, which are read where they lie, in whatever type and order.
//!
//! Users make a [`MatrixView`], and everything behind that reads a [`Matrix`], which has no type parameter.

pub(crate) mod cell;
mod cells;
mod check;
mod pulls;
mod scan;
mod view;

pub use cell::{Cell, Stored};
pub use cells::{Edges, Matrix};
pub use pulls::Pulls;
pub(crate) use view::{Flat, matrix_of, widen};
pub use view::{MatrixView, Store, stored};
