//! What a solve needs of a problem, whatever its kind.

use preflow_base::{BitSet, Machine, Team};
use preflow_model::Error;
use preflow_model::graph::{Given, Graph};
use preflow_model::scale::{Attempt, Scaled, Unit, Verdict};

use super::residual::Residual;

/// A problem that a residual network can be built from.
pub trait Input {
    /// How its numbers became units. Like the residual network, this borrows nothing.
    type Scale;

    /// About its vertices and arcs together, to choose the threads by.
    fn size(&self) -> usize;

    /// Builds the residual network, with every height 0.
    fn build(&self, attempt: Attempt, machine: Machine<'_>) -> Result<(Residual, Self::Scale), Error>;

    /// What a value in units stands for.
    fn unit(&self, scale: &Self::Scale) -> Unit;

    /// Judges a maximum flow of `units`, whose cut has the source `side`.
    fn judge(
        &self,
        scale: &Self::Scale,
        units: i128,
        side: &BitSet,
        team: &dyn Team,
    ) -> Result<Verdict, Error>;

    /// Its arcs, if they are a list or a matrix.
    fn listed<'a>(&'a self, scale: &'a Self::Scale) -> Option<Listed<'a>>;
}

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
