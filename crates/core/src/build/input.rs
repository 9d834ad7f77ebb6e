//! What a solve needs of a problem, whatever its kind.

use preflow_base::{BitSet, Machine, Solo, Team};
use preflow_model::scale::{Attempt, Unit, Verdict};
use preflow_model::{Error, Vertex};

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

    /// Lets `drain` settle a hint on a changed form of the residual network, if that saves work, and changes it back.
    fn settle(&self, _: &mut Residual, _: Machine<'_>, _drain: &mut dyn FnMut(&mut Residual)) {}

    /// What a value in units stands for.
    fn unit(&self, scale: &Self::Scale) -> Unit;

    /// Judges a maximum flow of `units`, whose cut has the source `side`.
    fn judge(
        &self,
        scale: &mut Self::Scale,
        units: i128,
        side: &BitSet,
        team: &dyn Team,
    ) -> Result<Verdict, Error>;

    /// The same after edits, where just the vertices that have `moved` are on another side. They ascend.
    fn judge_again(
        &self,
        scale: &mut Self::Scale,
        units: i128,
        side: &BitSet,
        _moved: &[Vertex],
    ) -> Result<Verdict, Error> {
        self.judge(scale, units, side, &Solo)
    }

    /// Its arcs, if they are a list or a matrix.
    fn listed<'a>(&'a self, scale: &'a Self::Scale) -> Option<Listed<'a>>;
}
