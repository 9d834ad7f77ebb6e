//! The ways to store residual arcs, and what an engine may ask of them.
//!
//! An arc is *open* if it has residual capacity, and *admissible* if it is open and descends by exactly 1. Each
//! vertex has a *current arc*, and the arcs before it are not admissible.
//!
//! A layout implements the capabilities that it has, and an engine names those that it needs in its bounds. The
//! operations are whole ones, such as "push along every admissible arc of this vertex", so that a layout can
//! vectorise and prefetch without the algorithm showing it.

use preflow_model::Terminals;

mod arcs;
mod batch;
mod capabilities;
pub mod dense;
pub mod lattice;
pub mod sparse;
pub(crate) mod survey;

pub use arcs::{Direction, Neighbour, Step};
pub use capabilities::{Adjacency, Layout, Order, Push, ReadFlows, Search, Walk};

/// The layouts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutKind {
    /// [`sparse`].
    Sparse,
    /// [`dense`].
    Dense,
    /// [`lattice`].
    Lattice,
}

/// How to lay out a list or a matrix.
#[derive(Clone, Copy)]
pub struct BuildOptions<'a> {
    /// The sources and sinks.
    pub terminals: &'a Terminals,
    /// Overrides the choice by density, where the numbers allow.
    pub layout: Option<LayoutKind>,
    /// Whether a list whose arcs are a grid's may become a lattice, unless it has a hint or is editable.
    pub finds_grids: bool,
    /// Whether capacities will change, so that empty arcs must be kept.
    pub editable: bool,
    /// The most supply, and demand, that is added after the build.
    pub reserve: i128,
}

impl<'a> BuildOptions<'a> {
    /// For one solve, in the layout that the density suggests.
    pub fn new(terminals: &'a Terminals) -> Self {
        Self { terminals, layout: None, finds_grids: false, editable: false, reserve: 0 }
    }
}
