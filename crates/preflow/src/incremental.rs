//! A solved network that can be changed and solved again.

use std::fmt::{self, Debug};

use preflow_core::build::Arcs;
use preflow_core::layout::BuildOptions;
use preflow_model::network::{Editable, net_flows};
use preflow_model::scale::Scaled;
use preflow_model::{Capacity, Error, Network, Terminals, Vertex};

use crate::instance::{Answer, Instance, Request};
use crate::{Solution, Solver, Stats};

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
    terminals: Terminals,
    flow: Flow<C>,
    /// The last answer. Vertices that were added since are beyond its side.
    answer: Answer,
    changed: Vec<usize>,
}

/// The flow so far.
enum Flow<C> {
    InPlace(Box<Instance<Scaled>>),
    /// The residual network has to be built anew, from this hint.
    Hint(Vec<C>),
}

/// `network` as it is now.
fn input<'a, C: Capacity>(network: &'a Editable<C>, terminals: &'a Terminals, solver: &Solver) -> Arcs<'a> {
    let options =
        BuildOptions { layout: solver.0.engine.layout(), editable: true, ..BuildOptions::new(terminals) };
    Arcs { given: network.given(), hint: None, options }
}

/// Solves `input`, and readies it for edits.
fn solve<C>(input: Arcs<'_>, solver: &Solver) -> Result<(Flow<C>, Answer), Error> {
    let (mut instance, answer) = Instance::solve(&input, &solver.0, Request::new())?;
    instance.keep_up(&input, solver.0.cut);
    Ok((Flow::InPlace(Box::new(instance)), answer))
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
        let (network, terminals) =
            (Editable::new(network)?, Terminals::new(sources, sinks, network.vertex_count())?);
        let (flow, answer) = solve(input(&network, &terminals, solver), solver)?;
        Ok(Self { network, terminals, flow, answer, changed: Vec::new() })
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
        let is_new = self.arc(arc).is_some_and(|(.., old)| old != capacity);
        for cell in self.network.cells_for(arc, capacity)? {
            if is_new
                && let Flow::InPlace(instance) = &mut self.flow
                && !instance.edit(|residual, scaled| {
                    residual.edit(scaled, self.network.given(), cell, capacity.wide().into())
                })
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
        if let Flow::InPlace(instance) = &mut self.flow
            && let input = input(&self.network, &self.terminals, solver)
            && let Some(changed) = instance.solve_again(&input, &solver.0, &mut self.answer)?
        {
            self.changed = changed.into_iter().map(|v| v as usize).collect();
            return Ok(&self.changed);
        }
        self.unload();
        let (hint, vertices) = (self.hint(), self.network.given().vertices);
        self.terminals.grow_to(vertices);
        let input = Arcs { hint: Some(C::values(&hint)), ..input(&self.network, &self.terminals, solver) };
        let (flow, answer) = solve(input, solver)?;
        self.changed = (0..vertices)
            .filter(|&v| self.is_on_source_side(v) != answer.side.contains(v as Vertex))
            .collect();
        (self.flow, self.answer) = (flow, answer);
        Ok(&self.changed)
    }

    fn hint(&mut self) -> Vec<C> {
        let mut flows = Vec::new();
        match &mut self.flow {
            Flow::Hint(hint) => flows.clone_from(hint),
            Flow::InPlace(instance) => instance.write_hint(self.network.given(), &mut flows),
        }
        flows.resize(self.network.given().cell_count(), C::default());
        flows
    }

    /// Keeps only the flow.
    fn unload(&mut self) {
        if let Flow::InPlace(_) = self.flow {
            self.flow = Flow::Hint(self.hint());
        }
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
        vertex < 64 * self.answer.side.words().len() && self.answer.side.contains(vertex as Vertex)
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
        let (network, hint) = (self.network(), self.hint());
        let [sources, sinks] = [self.terminals.sources(), self.terminals.sinks()]
            .map(|ends| Vec::from_iter(ends.iter().map(|&v| v as usize)));
        solver.solve_warm(
            &network,
            &sources,
            &sinks,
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
