//! The answer to a solve.

use std::fmt::{self, Debug};
use std::sync::OnceLock;

use parking_lot::Mutex;
use preflow_model::network::{given, net_flows};
use preflow_model::paths::Decomposition;
use preflow_model::scale::Scaled;
use preflow_model::verify::Claim;
use preflow_model::{Capacity, Network, Tally, Terminals};
use preflow_parallel::Threads;

use crate::instance::{Answer, Instance};
use crate::settings::Settings;
use crate::{MinCut, Path, Stats, Violation};

/// A maximum flow and a minimum cut. It shares the arrays of its [`Network`].
pub struct Solution<'a, C> {
    network: Network<'a, C>,
    /// What was solved: the same, or two arcs for each edge.
    directed: Network<'a, C>,
    terminals: Terminals,
    pub(crate) answer: Answer,
    /// Kept until the flows are recovered from it.
    pending: Mutex<Option<Pending>>,
    flows: OnceLock<Vec<C>>,
    /// The stats, if computing the flows has changed them.
    later_stats: OnceLock<Stats>,
}

struct Pending {
    instance: Instance<Scaled>,
    /// `None` if the solve ran on the calling thread.
    threads: Option<Threads>,
    acyclic: bool,
}

impl<'a, C: Capacity> Solution<'a, C> {
    /// From an instance of this `size`, which has been solved with these `settings`.
    pub(crate) fn new(
        [network, directed]: [Network<'a, C>; 2],
        terminals: Terminals,
        (instance, answer): (Instance<Scaled>, Answer),
        settings: &Settings,
        size: usize,
    ) -> Self {
        let pending =
            Pending { instance, threads: settings.threads_for(size).cloned(), acyclic: settings.acyclic };
        let (pending, (flows, later_stats)) = (Mutex::new(Some(pending)), Default::default());
        Self { network, directed, terminals, answer, pending, flows, later_stats }
    }

    /// From an answer whose flows are known already.
    pub(crate) fn with_flows(
        network: Network<'a, C>,
        terminals: Terminals,
        answer: Answer,
        flows: Vec<C>,
    ) -> Self {
        let (directed, (pending, later_stats)) = (network.clone(), Default::default());
        Self { network, directed, terminals, answer, pending, flows: flows.into(), later_stats }
    }

    /// The value of the flow, which is also the capacity of the cut.
    pub fn value(&self) -> C::Sum {
        C::sum(self.answer.value)
    }

    /// How far [`value`](Self::value) can be from the true maximum: 0 for integers, and for floats at
    /// most 10⁻⁹ of the value. Float flows are conserved within that and their own rounding.
    pub fn error_bound(&self) -> C::Sum {
        C::sum(self.answer.error)
    }

    /// The minimum cut that [`Solver::cut`](crate::Solver::cut) asked for.
    pub fn min_cut(&self) -> MinCut<'_, C> {
        MinCut::new(&self.network, &self.answer)
    }

    /// The flow on each arc, in the order of [`Network::arcs`]. Of parallel arcs, the first fill first.
    /// On an edge of an undirected network, a negative flow runs from the head to the tail.
    ///
    /// Some flow may run in a cycle, unless [`Solver::acyclic`](crate::Solver::acyclic) is set.
    ///
    /// The first call computes them. That is a second solve, which returns the excess that did not get through,
    /// and a pass over the arcs. On a matrix it can take several times as long as the cut did.
    pub fn flows(&self) -> &[C] {
        self.flows.get_or_init(|| {
            let Pending { instance, threads, acyclic } = self.pending.lock().take().expect("this runs once");
            // If the threads can no longer be had, the calling one does the work.
            let (gathered, mut flows) =
                (threads.and_then(|threads| threads.gather().ok()).unwrap_or_default(), Vec::new());
            if instance.into_flows(given(&self.directed), &self.answer, gathered.team(), &mut flows) {
                self.later_stats.get_or_init(|| Stats { short_of_memory: true, ..self.answer.stats.clone() });
            }
            drop(gathered);
            let flows = if self.network.is_undirected() { net_flows(&flows) } else { flows };
            if acyclic { self.without_cycles(flows) } else { flows }
        })
    }

    fn decompose(&self, flows: &[C]) -> Decomposition<C> {
        let flows = self.network.arcs().zip(flows).map(|((tail, head, _), flow)| (tail, head, flow.wide()));
        Decomposition::acyclic(self.network.vertex_count(), flows)
    }

    fn without_cycles(&self, mut flows: Vec<C>) -> Vec<C> {
        let acyclic = self.decompose(&flows);
        flows.fill(C::default());
        acyclic.flows().for_each(|(arc, flow)| flows[arc] = C::narrow(flow));
        flows
    }

    /// The flow as paths from a source to a sink, whose amounts add up to the value. Flow that runs in
    /// a cycle is left out.
    ///
    /// The paths depend on the [`flows`](Self::flows) alone: each starts at the lowest source that has
    /// flow left, and takes the first arcs that have. They take O(nm) time at worst.
    ///
    /// ```
    /// use preflow::{Network, Solver};
    ///
    /// let network = Network::from_arcs(3, [0, 1, 0], [1, 2, 2], [4, 3, 2])?;
    /// let solution = Solver::new().solve(&network, 0, 2)?;
    /// let paths: Vec<_> = solution.paths().map(|path| (path.vertices, path.amount)).collect();
    /// assert_eq!(paths, [(vec![0, 1, 2], 3), (vec![0, 2], 2)]);
    /// # Ok::<(), preflow::Error>(())
    /// ```
    pub fn paths(&self) -> impl Iterator<Item = Path<C>> + use<C> {
        self.decompose(self.flows()).into_paths(self.terminals.clone())
    }

    /// What the solve did.
    pub fn stats(&self) -> &Stats {
        self.later_stats.get().unwrap_or(&self.answer.stats)
    }

    /// Proves the answer right for `network`: the flows are feasible, and their value is the capacity
    /// of the cut. Takes linear time once the flows are known, and shares no code with the engines.
    ///
    /// # Errors
    ///
    /// The first thing that does not hold.
    pub fn verify(&self, network: &Network<'_, C>) -> Result<(), Violation> {
        if network.vertex_count() != self.network.vertex_count() {
            return Err(Violation::OtherNetwork);
        }
        let (terminals, value) = (&self.terminals, &self.answer.value);
        let claim = Claim::new(network, terminals.sources(), terminals.sinks(), Tally::of(*value))?;
        claim.check_flows(self.flows().iter().map(|flow| flow.wide()))?;
        claim.check_cut(|vertex| self.min_cut().is_on_source_side(vertex), &self.answer.cut_vertices)
    }
}

impl<C: Capacity> Debug for Solution<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("value", &self.value())
            .field("stats", self.stats())
            .finish_non_exhaustive()
    }
}
