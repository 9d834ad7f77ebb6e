//! Solves that start from a predicted flow, and that save their own as they go.

use std::time::{Duration, Instant};

use preflow_core::amount::Tally;
use preflow_core::error::raise;
use preflow_core::fold::Clamp;
use preflow_core::graph::Given;
use preflow_core::residual::{FlowList, Plan};
use preflow_core::scale::Scaled;
use preflow_core::{Layout, Preflow};

use crate::{Capacity, Error, Network, Solution, Solver};

impl Solver {
    /// As [`solve_between`](Self::solve_between), starting from a predicted flow on each arc.
    ///
    /// The `hint` may be anything: stale, over capacity, negative, not conserved. The value and the cut
    /// never depend on it. The better it is, the less work is left, and one that is worse than no flow
    /// costs only a pass over the arcs. A network with lower bounds or vertex capacities starts cold.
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
        self.run(network, [sources, sinks], None, Some(hint), None)
    }

    /// As [`solve_warm`](Self::solve_warm), or without a `hint` as `solve_between`, with checkpoints.
    ///
    /// `save` is called on the solving thread each time that `every` has passed, and when a time limit
    /// or a cancel handle stops the solve. It gets a hint from which a later solve can go on. Saving
    /// changes no result.
    ///
    /// # Errors
    ///
    /// Those of `solve_warm`, and a network with lower bounds or vertex capacities.
    pub fn solve_checkpointed<'a, C: Capacity>(
        &self,
        network: &Network<'a, C>,
        sources: &[usize],
        sinks: &[usize],
        hint: Option<&[C]>,
        every: Duration,
        mut save: impl FnMut(&[C]),
    ) -> Result<Solution<'a, C>, Error> {
        let mut save = |write: Write<'_>| {
            let mut flows = Vec::new();
            write(&mut flows);
            save(&if network.is_undirected() { net_flows(&flows) } else { flows });
        };
        self.run(network, [sources, sinks], None, hint, Some((every, &mut save)))
    }
}

/// The signed flow of each edge, from those of its two arcs.
pub(crate) fn net_flows<C: Capacity>(flows: &[C]) -> Vec<C> {
    flows
        .as_chunks()
        .0
        .iter()
        .map(|[along, against]: &[C; 2]| C::narrow(along.wide() - against.wide()))
        .collect()
}

/// The reverse of that. The negative one of each two counts as no flow.
pub(crate) fn arc_flows<C: Capacity>(flows: &[C], edges: usize) -> Result<Vec<C>, Error> {
    if flows.len() != edges {
        return Err(raise::hint_length(flows.len(), edges));
    }
    Ok(flows.iter().flat_map(|&flow| [flow, C::narrow(flow.wide().negated())]).collect())
}

/// Writes the present flows.
type Write<'w> = &'w dyn Fn(&mut dyn FlowList);
pub(crate) type Save<'s> = dyn FnMut(Write<'_>) + 's;

pub(crate) struct Checkpoints<'c> {
    pub every: Duration,
    pub save: &'c mut Save<'c>,
}

/// Takes the checkpoints of one residual network.
pub(crate) struct Saver<'s> {
    every: Duration,
    last: Instant,
    save: &'s mut Save<'s>,
    given: Given<'s>,
    scaled: &'s Scaled,
    plan: Plan<'s>,
}

impl<'s> Saver<'s> {
    pub fn new(
        every: Duration,
        save: &'s mut Save<'s>,
        given: Given<'s>,
        scaled: &'s Scaled,
        plan: Plan<'s>,
    ) -> Self {
        Self { every, last: Instant::now(), save, given, scaled, plan }
    }

    pub fn is_due(&self) -> bool {
        self.last.elapsed() >= self.every
    }

    pub fn save<L: Layout>(&mut self, preflow: &Preflow<'_, L>, clamp: Clamp) {
        let Self { given, scaled, plan, .. } = *self;
        (self.save)(&|out| {
            scaled.flows(given, None, |out| preflow.write_hint(scaled.graph(given), clamp, plan, out), out)
        });
        self.last = Instant::now();
    }
}
