//! Solves that start from a predicted flow, and that save their own as they go.

use std::time::Duration;

use crate::prepared::Hint;
use crate::solver::Wishes;
use crate::{Capacity, Error, Network, Solution, Solver};

impl Solver {
    /// As [`solve_between`](Self::solve_between), starting from a predicted flow on each arc.
    ///
    /// The `hint` may be anything: stale, over capacity, negative, not conserved. The value and the cut
    /// never depend on it. The better it is, the less work is left, and one that is worse than no flow
    /// costs only a pass over the arcs. A network with lower bounds or vertex capacities starts cold, and so does an
    /// undirected one whose type has no sign.
    ///
    /// # Errors
    ///
    /// Those of `solve_between`, and a hint of another length than [`Network::arcs`].
    ///
    /// # Example
    ///
    /// ```
    /// use preflow::{Network, Solver};
    ///
    /// let path = |capacities: [u32; 3]| Network::from_arcs(4, [0, 1, 2], [1, 2, 3], capacities);
    /// let solver = Solver::new();
    /// let today = solver.solve(&path([9, 5, 8])?, 0, 3)?;
    /// let tomorrow = solver.solve_warm(&path([9, 6, 7])?, &[0], &[3], today.flows())?;
    /// assert_eq!(tomorrow.value(), 6);
    /// # Ok::<(), preflow::Error>(())
    /// ```
    pub fn solve_warm<'a, C: Capacity>(
        &self,
        network: &Network<'a, C>,
        sources: &[usize],
        sinks: &[usize],
        hint: &[C],
    ) -> Result<Solution<'a, C>, Error> {
        self.run(network, [sources, sinks], Wishes { hint: Some(Hint::Arcs(hint)), ..Wishes::default() })
    }

    /// As [`solve_warm`](Self::solve_warm) for a matrix, where `hint` has a flow for each cell, row by row, as
    /// [`Solution::write_flows`] gives them. After those it has one for each terminal weight.
    ///
    /// # Errors
    ///
    /// Those of `solve_between`, a network that is no matrix, and a hint of another length.
    pub fn solve_warm_matrix<'a, C: Capacity>(
        &self,
        network: &Network<'a, C>,
        sources: &[usize],
        sinks: &[usize],
        hint: &[C],
    ) -> Result<Solution<'a, C>, Error> {
        self.run(network, [sources, sinks], Wishes { hint: Some(Hint::Cells(hint)), ..Wishes::default() })
    }

    /// As [`solve_warm`](Self::solve_warm), or without a `hint` as `solve_between`, with checkpoints.
    ///
    /// `save` is called on the solving thread each time that `every` has passed, and when a time limit
    /// or a cancel handle stops the solve. It gets a hint from which a later solve can go on. Saving
    /// changes no result.
    ///
    /// # Errors
    ///
    /// Those of `solve_warm`, and a network that it would start cold.
    pub fn solve_checkpointed<'a, C: Capacity>(
        &self,
        network: &Network<'a, C>,
        sources: &[usize],
        sinks: &[usize],
        hint: Option<&[C]>,
        every: Duration,
        mut save: impl FnMut(&[C]),
    ) -> Result<Solution<'a, C>, Error> {
        self.run(
            network,
            [sources, sinks],
            Wishes { goal: None, hint: hint.map(Hint::Arcs), checkpoints: Some((every, &mut save)) },
        )
    }
}
