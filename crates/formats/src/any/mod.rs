//! Networks and solutions whose capacity type is known only once a file has been read.

mod make;
mod solution;

pub(crate) use make::{Ends, remake};
pub use solution::AnySolution;

use std::any::Any;
use std::time::Duration;

use preflow::{Amount, AtLeast, Capacity, Network, Solver, Violation};
use preflow_model::Tally;
use preflow_model::verify::Claim;

type List<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// Takes the flow of a checkpoint.
pub type Save<'s> = dyn FnMut(&mut dyn Iterator<Item = Amount>) + 's;

/// What a solve starts from, and where it stops. `G` is the type of the goal.
pub enum Start<'s, G> {
    /// From nothing, until a goal if there is one.
    Cold(Option<G>),
    /// As in [`Solver::solve_checkpointed`].
    Warm {
        /// A flow for each arc.
        hint: Option<&'s [Amount]>,
        /// How often to save, and how.
        checkpoints: Option<(Duration, &'s mut Save<'s>)>,
    },
}

/// A [`Network`] of any capacity type.
pub trait AnyNetwork: Any + Send + Sync {
    /// [`Network::vertex_count`].
    fn vertex_count(&self) -> usize;
    /// [`Network::arc_count`].
    fn arc_count(&self) -> usize;
    /// [`Network::is_undirected`].
    fn is_undirected(&self) -> bool;
    /// Whether the capacities are floats.
    fn is_float(&self) -> bool;
    /// [`Network::arcs`].
    fn arcs(&self) -> List<'_, (usize, usize, Amount)>;
    /// [`Network::lower_bounds`].
    fn lower_bounds(&self) -> List<'_, Amount>;
    /// [`Network::vertex_capacities`].
    fn vertex_capacities(&self) -> List<'_, (usize, Amount)>;
    /// [`Solver::solve_between`] or one of its variants.
    fn solve(
        &self,
        solver: &Solver,
        sources: &[usize],
        sinks: &[usize],
        start: Start<'_, Amount>,
    ) -> Result<Box<dyn AnySolution>, preflow::Error>;
    /// Checks that `value` is the most that can flow, by the `flows` and the `cut` that are given: its
    /// source side and its vertices. Flows without a cut must leave no augmenting path.
    fn check(
        &self,
        terminals: [&[usize]; 2],
        value: Amount,
        flows: Option<&[Amount]>,
        cut: Option<(&[bool], &[usize])>,
    ) -> Result<(), Violation>;
}

/// Code that is generic over the capacity type. It stands in for a generic closure.
pub trait Visitor {
    /// What it returns.
    type Output;

    /// Runs on the network.
    fn visit<C: Capacity>(self, network: &Network<'static, C>) -> Self::Output;
}

impl dyn AnyNetwork {
    /// Shows `visitor` the network in its own type.
    pub fn accept<V: Visitor>(&self, visitor: V) -> V::Output {
        macro_rules! each {
            ($($type:ty),*) => {$(
                if let Some(network) = (self as &dyn Any).downcast_ref::<Network<'static, $type>>() {
                    return visitor.visit(network);
                }
            )*};
        }
        each!(u32, i32, u64, i64, i128, f32, f64);
        unreachable!("these are all the capacity types")
    }
}

impl<C: Capacity> AnyNetwork for Network<'static, C> {
    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn arc_count(&self) -> usize {
        self.arc_count()
    }

    fn is_undirected(&self) -> bool {
        self.is_undirected()
    }

    fn is_float(&self) -> bool {
        C::EPSILON > 0.0
    }

    fn arcs(&self) -> List<'_, (usize, usize, Amount)> {
        Box::new(self.arcs().map(|(tail, head, capacity)| (tail, head, capacity.wide().into())))
    }

    fn lower_bounds(&self) -> List<'_, Amount> {
        Box::new(self.lower_bounds().iter().map(|bound| bound.wide().into()))
    }

    fn vertex_capacities(&self) -> List<'_, (usize, Amount)> {
        Box::new(self.vertex_capacities().iter().map(|&(vertex, capacity)| (vertex, capacity.wide().into())))
    }

    fn solve(
        &self,
        solver: &Solver,
        sources: &[usize],
        sinks: &[usize],
        start: Start<'_, Amount>,
    ) -> Result<Box<dyn AnySolution>, preflow::Error> {
        let answer = match start {
            // A goal that the type of a value cannot hold is never reached.
            Start::Cold(Some(goal)) if C::amount(C::sum(goal)) == goal => {
                solver.at_least(self, sources, sinks, C::sum(goal))?
            }
            Start::Cold(_) => AtLeast::Short(solver.solve_between(self, sources, sinks)?),
            Start::Warm { hint, checkpoints } => {
                let hint: Option<Vec<_>> =
                    hint.map(|hint| hint.iter().map(|&flow| C::narrow(Tally::of(flow))).collect());
                AtLeast::Short(match (hint.as_deref(), checkpoints) {
                    (hint, Some((every, save))) => {
                        let save = |flows: &[C]| save(&mut flows.iter().map(|flow| flow.wide().into()));
                        solver.solve_checkpointed(self, sources, sinks, hint, every, save)?
                    }
                    (Some(hint), None) => solver.solve_warm(self, sources, sinks, hint)?,
                    (None, None) => solver.solve_between(self, sources, sinks)?,
                })
            }
        };
        Ok(Box::new(solution::Solved(self.clone(), answer)))
    }

    fn check(
        &self,
        terminals: [&[usize]; 2],
        value: Amount,
        flows: Option<&[Amount]>,
        cut: Option<(&[bool], &[usize])>,
    ) -> Result<(), Violation> {
        let [sources, sinks] =
            terminals.map(|terminals| terminals.iter().map(|&v| v as u32).collect::<Vec<_>>());
        let claim = Claim::<C, _>::new(self, &sources, &sinks, Tally::of(value))?;
        // The flows of `f32` capacities may be written with only the digits of that type.
        let read = |&flow: &Amount| {
            if self.is_float() { C::narrow(Tally::of(flow)).wide() } else { Tally::of(flow) }
        };
        flows.map_or(Ok(()), |flows| claim.check_flows(flows.iter().map(read)))?;
        match (cut, flows) {
            (Some((side, vertices)), _) => claim.check_cut(|vertex| side[vertex], vertices),
            (None, Some(flows)) => claim.check_maximal(&flows.iter().map(read).collect::<Vec<_>>()),
            (None, None) => Ok(()),
        }
    }
}
