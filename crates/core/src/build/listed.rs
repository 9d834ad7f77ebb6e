//! The arcs that a residual network was built from.

use preflow_model::graph::{Given, Graph};
use preflow_model::scale::Scaled;

/// The arcs of a list or a matrix. The dense layout reads its cells from here, and flows come in this order.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    /// As the user gave them.
    pub given: Given<'a>,
    /// Their units.
    pub scaled: &'a Scaled,
}

impl<'a> Listed<'a> {
    /// As the layout was built from them.
    pub fn graph(self) -> Graph<'a> {
        self.scaled.graph(self.given)
    }
}
