//! What a solve needs of a problem, whatever its kind.

use preflow_base::{BitSet, Machine, Team};
use preflow_model::Error;
use preflow_model::scale::{Attempt, Unit, Verdict};

use super::listed::Listed;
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
