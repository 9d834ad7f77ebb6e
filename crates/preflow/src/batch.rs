//! Many solves at once, one to a thread.

use std::fmt::{self, Debug};
use std::time::Instant;

use preflow_core::network::{directed, given, is_constrained};
use preflow_core::residual::{Blank, Plan};
use preflow_core::scale::Unit;
use preflow_core::{Solo, Terminals, Vertex};

use crate::solve::{FindCut, Found};
use crate::watch::Watch;
use crate::{Amount, Capacity, Error, MinCut, Network, Solution, Solver, Stats};

/// The value and the minimum cut between two vertices. See [`Solver::solve_pairs`].
pub struct PairCut<'a, C> {
    network: Network<'a, C>,
    value: Amount,
    found: Found,
}

impl<C: Capacity> PairCut<'_, C> {
    /// As [`Solution::value`].
    pub fn value(&self) -> C::Sum {
        C::sum(self.value)
    }

    /// As [`Solution::min_cut`].
    pub fn min_cut(&self) -> MinCut<'_, C> {
        MinCut::new(&self.network, &self.found)
    }
}

impl<C: Capacity> Debug for PairCut<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PairCut").field("value", &self.value()).finish_non_exhaustive()
    }
}

impl Solver {
    /// Solves each network from its source to its sink, as [`solve`](Self::solve) would. The threads
    /// share out the networks, which is the way to use them on small ones.
    ///
    /// # Errors
    ///
    /// Threads that cannot be started. Each solve has a result of its own, and its own time limit.
    #[allow(clippy::type_complexity, reason = "an alias would hide what is returned")]
    pub fn solve_each<'a, C: Capacity>(
        &self,
        problems: &[(Network<'a, C>, usize, usize)],
    ) -> Result<Vec<Result<Solution<'a, C>, Error>>, Error> {
        let alone = self.clone().threads(1);
        self.threads.with_team(|team| {
            team.map(problems, |(network, source, sink)| alone.solve(network, *source, *sink))
        })
    }

    /// Finds the value and the cut for each `(source, sink)`. The threads share out the pairs.
    ///
    /// The residual network is built once and copied for each pair. With floats, infinity, lower bounds
    /// or vertex capacities it depends on the pair, and is built for each.
    ///
    /// # Errors
    ///
    /// Those of [`solve`](Self::solve), for the first pair that has one.
    ///
    /// # Example
    ///
    /// ```
    /// use preflow::{Network, Solver};
    ///
    /// let ring = Network::from_arcs(3, [0, 1, 2], [1, 2, 0], [5i32, 3, 1])?.undirected();
    /// let cuts = Solver::new().solve_pairs(&ring, &[(0, 1), (1, 2)])?;
    /// assert_eq!((cuts[0].value(), cuts[1].value()), (6, 4));
    /// # Ok::<(), preflow::Error>(())
    /// ```
    pub fn solve_pairs<'a, C: Capacity>(
        &self,
        network: &Network<'a, C>,
        pairs: &[(usize, usize)],
    ) -> Result<Vec<PairCut<'a, C>>, Error> {
        let (alone, directed) = (self.clone().threads(1), directed(network)?);
        let cuts = self.threads.with_team(|team| {
            let is_shared = pairs.len() > 1 && network.vertex_count() > 1 && !is_constrained(network);
            let build = || Blank::new(given(&directed), self.engine.layout(), &Solo, &self.pool);
            let blank = is_shared.then(build).transpose()?.flatten();
            let cut = |&(source, sink): &(usize, usize)| match &blank {
                Some(blank) => alone.cut_between(blank, network.vertex_count(), source, sink),
                None => alone
                    .solve(network, source, sink)
                    .map(|solution| (solution.solved.value, solution.solved.found)),
            };
            team.map(pairs, cut).into_iter().collect::<Result<Vec<_>, _>>()
        })??;
        Ok(cuts
            .into_iter()
            .map(|(value, found)| PairCut { network: network.clone(), value, found })
            .collect())
    }

    fn cut_between(
        &self,
        blank: &Blank<'_>,
        vertices: usize,
        source: usize,
        sink: usize,
    ) -> Result<(Amount, Found), Error> {
        let (start, terminals) = (Instant::now(), Terminals::new(&[source], &[sink], vertices)?);
        let (mut residual, graph) = blank.between(source as Vertex, sink as Vertex, &self.pool)?;
        let watch = Watch::new(&self.limits, start, residual.fold(), Unit::ONE, None);
        let plan = Plan::new(&terminals, &Solo, &self.pool);
        let found = residual.run(graph, FindCut { solver: self, plan, watch, stats: Stats::default() })?;
        Ok((found.units.into(), found))
    }
}
