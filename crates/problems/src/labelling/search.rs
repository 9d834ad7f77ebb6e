//! What the searches by moves have in common.

use preflow::Solver;

use crate::Error;

/// A kind of move, with the labels as they stand.
pub(super) trait Search {
    /// The moves in a cycle.
    fn count(&self) -> usize;

    /// Makes the best move of this number, and says whether that has changed a label.
    fn step(&mut self, solver: &Solver, number: usize) -> Result<bool, Error>;

    fn labels(&self) -> &[u32];
}
