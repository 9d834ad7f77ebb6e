//! A solved network that can be changed and solved again.

mod state;

use std::fmt::{self, Debug};
use std::time::Instant;

use preflow_core::bits::BitSet;
use preflow_core::network::Editable;
use preflow_core::{Pool, Terminals, Vertex};

use crate::solve::{Task, solve};
use crate::warm::net_flows;
use crate::{Amount, Capacity, Error, Network, Solution, Solver, Stats};
use state::{Resolved, State};

/// Owns a copy of a network with its flow and its cut, so that a solve after a few edits costs only
/// what they disturbed. The value and the cut are those of a fresh solve, with floats within the
/// error bound.
///
/// An edit that is refused changes nothing. After a solve that fails, the edits stand, the answers are
/// still those of the last solve that succeeded, and the next solve goes on from there.
///
/// ```
/// use preflow::{Incremental, Network, Solver};
///
/// let network = Network::from_arcs(4, [0, 1, 2], [1, 2, 3], [9u32, 5, 8])?;
/// let solver = Solver::new();
/// let mut pipes = Incremental::new(&solver, &network, &[0], &[3])?;
/// assert_eq!(pipes.value(), 5);
///
/// pipes.set_capacity(1, 20)?;
/// assert_eq!(pipes.solve(&solver)?, [2]); // vertex 2 has changed side
/// assert_eq!((pipes.value(), pipes.is_on_source_side(2)), (8, true));
/// # Ok::<(), preflow::Error>(())
/// ```
pub struct Incremental<C> {
    network: Editable<C>,
    sources: Vec<usize>,
    sinks: Vec<usize>,
    flow: Flow<C>,
    /// The last answer, for the first `solved_vertices`.
    answer: Resolved,
    side: BitSet,
    solved_vertices: usize,
    changed: Vec<usize>,
}

/// The flow so far.
enum Flow<C> {
    InPlace(Box<State>),
    /// The residual network has to be built anew, from this hint if there is one.
    Hint(Option<Vec<C>>),
}

impl<C: Capacity> Incremental<C> {
    /// Copies `network` and solves it. Its arcs are numbered as in [`Network::arcs`].
    ///
    /// # Errors
    ///
    /// Those of [`Solver::solve_between`], and a network with lower bounds or vertex capacities.
    pub fn new(
        solver: &Solver,
        network: &Network<'_, C>,
        sources: &[usize],
        sinks: &[usize],
    ) -> Result<Self, Error> {
        let mut new = Self {
            network: Editable::new(network)?,
            sources: sources.to_vec(),
            sinks: sinks.to_vec(),
            flow: Flow::Hint(None),
            answer: Resolved { value: Amount::default(), error: Amount::default(), stats: Stats::default() },
            side: BitSet::new(0, &Pool::default())?,
            solved_vertices: 0,
            changed: Vec::new(),
        };
        new.solve(solver)?;
        Ok(new)
    }

    /// Raises or lowers the capacity of any arc, in about constant time.
    ///
    /// A capacity that outgrows the integers in use, or lets the value more than double, can make the
    /// next solve cost as much as after [`add_arc`](Self::add_arc).
    ///
    /// # Errors
    ///
    /// An arc that does not exist, or a capacity that is negative or NaN.
    pub fn set_capacity(&mut self, arc: usize, capacity: C) -> Result<(), Error> {
        for cell in self.network.cells_for(arc, capacity)? {
            if let Flow::InPlace(state) = &mut self.flow
                && !state.edit(self.network.given(), cell, capacity.wide().into())
            {
                self.unload();
            }
            self.network.set(cell, capacity);
        }
        Ok(())
    }

    /// Adds an arc, and returns its number. However many are added, the next solve builds the residual
    /// network once more from the present flow, in linear time. An arc of capacity 0 that is there from
    /// the start costs nothing to raise.
    ///
    /// # Errors
    ///
    /// An end that does not exist, a capacity that is negative or NaN, or too many arcs.
    pub fn add_arc(&mut self, tail: usize, head: usize, capacity: C) -> Result<usize, Error> {
        self.network.check_new_arc(tail, head, capacity)?;
        self.unload();
        Ok(self.network.add_arc(tail, head, capacity))
    }

    /// Adds a vertex on the sink side, and returns it. The cost is that of [`add_arc`](Self::add_arc).
    ///
    /// # Errors
    ///
    /// Too many vertices.
    pub fn add_vertex(&mut self) -> Result<usize, Error> {
        self.unload();
        self.network.add_vertex()
    }

    /// Solves the network as it is now, and returns the vertices that have changed side, ascending.
    ///
    /// Local edits are repaired on the calling thread, with no pass over the network, except that floats
    /// with fractions need one for the value. If the repair spreads, the engine of `solver` takes over.
    ///
    /// # Errors
    ///
    /// Those of [`Solver::solve_between`].
    pub fn solve(&mut self, solver: &Solver) -> Result<&[usize], Error> {
        self.changed.clear();
        if let Flow::InPlace(state) = &mut self.flow
            && let Some(answer) = state.solve(solver, self.network.given(), &self.side, &mut self.changed)?
        {
            self.answer = answer;
            self.changed.sort_unstable();
        } else {
            self.changed.drain(..).for_each(|v| self.side.flip(v as Vertex));
            self.rebuild(solver)?;
        }
        Ok(&self.changed)
    }

    fn hint(&mut self) -> Option<Vec<C>> {
        let mut flows = match &mut self.flow {
            Flow::Hint(hint) => hint.clone()?,
            Flow::InPlace(state) => {
                let mut flows = Vec::new();
                state.write_hint(self.network.given(), &mut flows);
                flows
            }
        };
        flows.resize(self.network.given().cell_count(), C::default());
        Some(flows)
    }

    /// Keeps only the flow.
    fn unload(&mut self) {
        if let Flow::InPlace(_) = self.flow {
            self.flow = Flow::Hint(self.hint());
        }
    }

    fn rebuild(&mut self, solver: &Solver) -> Result<(), Error> {
        let start = Instant::now();
        self.unload();
        let given = self.network.given();
        let hint = match &mut self.flow {
            Flow::Hint(Some(flows)) => {
                flows.resize(given.cell_count(), C::default());
                Some(C::values(flows))
            }
            _ => None,
        };
        let task = Task::new(given, Terminals::new(&self.sources, &self.sinks, given.vertices)?, start);
        let solved = solve(solver, Task { hint, editable: true, ..task })?;
        let (found, state) = (solved.found, solved.state.into_inner().expect("no flows have been asked for"));
        self.flow = Flow::InPlace(Box::new(State::new(state, solved.terminals, given, solver.cut)));
        self.answer = Resolved { value: solved.value, error: solved.error, stats: found.stats };
        let has_changed = |&v: &usize| self.is_on_source_side(v) != found.source_side.contains(v as Vertex);
        self.changed = (0..given.vertices).filter(has_changed).collect();
        (self.side, self.solved_vertices) = (found.source_side, given.vertices);
        Ok(())
    }

    /// As [`Solution::value`], at the last solve.
    pub fn value(&self) -> C::Sum {
        C::sum(self.answer.value)
    }

    /// As [`Solution::error_bound`], at the last solve.
    pub fn error_bound(&self) -> C::Sum {
        C::sum(self.answer.error)
    }

    /// Whether `vertex` was on the source side at the last solve. Takes constant time.
    pub fn is_on_source_side(&self, vertex: usize) -> bool {
        vertex < self.solved_vertices && self.side.contains(vertex as Vertex)
    }

    /// What the last solve did. A repair has no `stages`.
    pub fn stats(&self) -> &Stats {
        &self.answer.stats
    }

    /// The tail, the head and the present capacity of `arc`.
    pub fn arc(&self, arc: usize) -> Option<(usize, usize, C)> {
        self.network.arc(arc)
    }

    /// A copy of the network as it is now.
    pub fn network(&self) -> Network<'static, C> {
        self.network.network()
    }

    /// A whole solution of that network, with flows and cut arcs. It is solved from the present flow,
    /// which after a [`solve`](Self::solve) takes linear time.
    ///
    /// # Errors
    ///
    /// Those of [`Solver::solve_between`].
    pub fn solution(&mut self, solver: &Solver) -> Result<Solution<'static, C>, Error> {
        let (network, hint) = (self.network(), self.hint().unwrap_or_default());
        solver.solve_warm(
            &network,
            &self.sources,
            &self.sinks,
            &if network.is_undirected() { net_flows(&hint) } else { hint },
        )
    }
}

impl<C: Capacity> Debug for Incremental<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Incremental")
            .field("arcs", &self.network.arc_count())
            .field("value", &self.value())
            .finish_non_exhaustive()
    }
}
