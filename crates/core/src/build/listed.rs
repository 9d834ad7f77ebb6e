//! The arcs that a residual network was built from.

use preflow_model::Given;
use preflow_model::graph::Graph;
use preflow_model::scale::{Scaled, Units};

/// The arcs of a list or a matrix. The dense layout reads its cells from here, and flows come in this order.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    /// As the user gave them.
    pub given: Given<'a>,
    /// Their units.
    pub scaled: &'a Scaled,
}

impl<'a> Listed<'a> {
    /// A list, as the layout was built from it.
    pub fn graph(self) -> Option<Graph<'a>> {
        let Given::List(list) = self.given else { return None };
        Some(self.scaled.graph(list))
    }

    /// A matrix, likewise. Its layout is the dense one.
    pub fn matrix(self) -> Option<Units<'a>> {
        let Given::Matrix(matrix) = self.given else { return None };
        Some(Units { matrix, unit: self.scaled.unit })
    }
}
