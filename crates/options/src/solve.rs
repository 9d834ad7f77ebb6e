//! Solves a problem in the capacity type that its file has led to.

use std::ops::Deref;
use std::time::Duration;

use preflow::dynamic::{Family, Member, Typed, typed};
use preflow::{Amount, AtLeast, Capacity, Network, Solver, Violation};
use preflow_formats::{Decimal, Error, Problem, SolutionView};
use preflow_model::Tally;

/// Takes the flow of a checkpoint.
pub type Save<'s> = dyn FnMut(&mut dyn Iterator<Item = Amount>) + 's;

/// What a solve starts from, and where it stops.
pub enum Start<'s> {
    /// From nothing, until a goal if there is one.
    Cold(Option<&'s Decimal>),
    /// As in [`Solver::solve_checkpointed`].
    Warm {
        /// A flow for each arc.
        hint: Option<&'s [Amount]>,
        /// How often to save, and how.
        checkpoints: Option<(Duration, &'s mut Save<'s>)>,
    },
}

struct Answers;

impl Family for Answers {
    type Of<C: Capacity> = AtLeast<'static, C>;
}

/// The answer to a problem. It is read through its [`SolutionView`].
pub struct Solved(Typed<Answers>);

impl Solved {
    /// [`preflow::Solution::verify`]. A flow that stopped at its goal claims no maximum, and passes.
    pub fn verify(&self, problem: &Problem) -> Result<(), Error> {
        let verdict = typed!(&self.0, |answer: C| match (answer, C::member(&problem.network)) {
            (AtLeast::Reached(_), _) => Ok(()),
            (AtLeast::Short(solution), Some(network)) => solution.verify(network),
            (AtLeast::Short(_), None) => Err(Violation::OtherNetwork),
        });
        verdict.map_err(|violation| problem.wrong(&violation))
    }
}

impl Deref for Solved {
    type Target = dyn SolutionView;

    // Inlined, it would have every crate that calls it compile the views of all types again.
    #[inline(never)]
    fn deref(&self) -> &Self::Target {
        typed!(&self.0, |answer| answer)
    }
}

/// Finds a maximum flow.
pub fn solve(problem: &Problem, solver: &Solver) -> Result<Solved, Error> {
    solve_from(problem, solver, Start::Cold(None))
}

/// The same from a hint, or only until a goal.
pub fn solve_from(problem: &Problem, solver: &Solver, start: Start<'_>) -> Result<Solved, Error> {
    typed!(&problem.network, |network: C| solve_typed(problem, network, solver, start).map(C::wrap))
        .map(Solved)
        .map_err(|error| problem.failed(&error))
}

/// `network` is that of the `problem`.
fn solve_typed<C: Capacity>(
    problem @ Problem { sources, sinks, .. }: &Problem,
    network: &Network<'static, C>,
    solver: &Solver,
    start: Start<'_>,
) -> Result<AtLeast<'static, C>, preflow::Error> {
    Ok(match start {
        Start::Cold(goal) => match goal.map(|goal| problem.goal(goal)) {
            // A goal that the type of a value cannot hold is never reached.
            Some(goal) if C::amount(C::sum(goal)) == goal => {
                solver.at_least(network, sources, sinks, C::sum(goal))?
            }
            _ => AtLeast::Short(solver.solve_between(network, sources, sinks)?),
        },
        Start::Warm { hint, checkpoints } => {
            let hint: Option<Vec<_>> =
                hint.map(|hint| hint.iter().map(|&flow| C::narrow(Tally::of(flow))).collect());
            AtLeast::Short(match (hint.as_deref(), checkpoints) {
                (hint, Some((every, save))) => {
                    let save = |flows: &[C]| save(&mut flows.iter().map(|flow| flow.wide().into()));
                    solver.solve_checkpointed(network, sources, sinks, hint, every, save)?
                }
                (Some(hint), None) => solver.solve_warm(network, sources, sinks, hint)?,
                (None, None) => solver.solve_between(network, sources, sinks)?,
            })
        }
    })
}
