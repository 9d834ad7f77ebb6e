//! The options of a solve and of its printing, which `solve`, `explain` and `cluster` share.

use std::path::Path;

use clap::Args;
use preflow::Solver;
use preflow_formats::report::{Loading, Report};
use preflow_formats::solution::Destination;
use preflow_formats::{
    Decimal, Error, Fault, Problem, ProblemView, SolutionView, check_writable, is_standard_output,
};
use preflow_options::{Solved, SolverOptions, Start, solve_from, thread_count};

use crate::input::InputOptions;
use crate::output::print;
use crate::progress::Bar;
use crate::summary::summary;
use crate::warm::WarmOptions;

#[derive(Args)]
pub struct SolveOptions {
    #[command(flatten)]
    pub input: InputOptions,
    /// Stop once this much gets through. If it cannot, show the maximum and end with status 1
    #[arg(long, value_name = "AMOUNT", conflicts_with_all = ["warm_start", "checkpoint"])]
    at_least: Option<Decimal>,
    #[command(flatten)]
    pub print: PrintOptions,
    #[command(flatten)]
    warm: WarmOptions,
    #[command(flatten)]
    pub solver: SolverOptions,
    /// The most threads to use. The answer does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
}

#[derive(Args)]
pub struct PrintOptions {
    /// Print the flow on each arc too
    #[arg(long)]
    pub flows: bool,
    /// Print the flow as paths from a source to a sink too, without its cycles
    #[arg(long)]
    pub paths: bool,
    /// Print the arcs that matter too: those in every minimum cut or in some, and those whose widening raises the flow
    #[arg(long, conflicts_with = "value_only")]
    pub critical: bool,
    /// Leave out the cut and the flows
    #[arg(long)]
    pub value_only: bool,
    /// Print JSON instead of a summary
    #[arg(long)]
    json: bool,
}

impl SolveOptions {
    pub fn solver(&self) -> Solver {
        self.solver.solver().threads(self.threads.unwrap_or(0))
    }

    /// Refuses an `output` that cannot be written, or would replace a file that the command needs. A warm start
    /// may be replaced, since a newer solution serves as well.
    pub fn check_output(&self, output: &Path) -> Result<(), Error> {
        let mut needed = self.input.files().chain(self.warm.checkpoint.as_deref());
        needed.try_for_each(|input| check_writable(output, input))
    }

    pub fn solve(&self, problem: &Problem, solver: Solver, bar: &Bar) -> Result<Solved, Error> {
        let solution = match &self.at_least {
            Some(goal) => solve_from(problem, &bar.watch(solver), Start::Cold(Some(goal))),
            None => self.warm.solve(problem, bar.watch(solver), self.input.file(), bar),
        };
        bar.clear();
        solution.map_err(|error| error.in_file(self.input.file()))
    }

    /// Prints the answer, and fails if it is short of the goal.
    pub fn report(
        &self,
        problem: &Problem,
        solution: &dyn SolutionView,
        loading: Loading,
        output: Option<&Path>,
    ) -> Result<(), Error> {
        let goal = self.at_least.as_ref();
        self.print.print(problem, solution, loading, goal, output)?;
        let Some(goal) = goal.filter(|_| solution.is_maximum()) else { return Ok(()) };
        let cause =
            format_args!("only {} gets through, and not {goal}", problem.units.show(solution.value()));
        Err(Error::new(Fault::NoAnswer, cause).in_file(self.input.file()))
    }
}

impl PrintOptions {
    /// Standard output has no ending to choose a format by, so there `--json` does.
    pub fn destination<'p>(&self, output: &'p Path, input: &Path) -> Result<Destination<'p>, Error> {
        let destination = Destination::new(output, input, self.value_only)?;
        let is_nameless = is_standard_output(output) && output.extension().is_none();
        Ok(if self.json && is_nameless { destination.json() } else { destination })
    }

    /// Prints the answer, unless the `output` file has gone to standard output.
    pub fn print(
        &self,
        problem: &ProblemView,
        solution: &dyn SolutionView,
        loading: Loading,
        goal: Option<&Decimal>,
        output: Option<&Path>,
    ) -> Result<(), Error> {
        if output.is_some_and(is_standard_output) {
            return Ok(());
        }
        let [cut, flows, paths] =
            [solution.is_maximum(), self.flows, self.paths].map(|wanted| wanted && !self.value_only);
        let critical = (self.critical && cut).then(|| solution.critical_arcs()).transpose()?;
        let report =
            Report { problem, solution, loading, goal, cut, flows, paths, critical: critical.as_deref() };
        print(|out| if self.json { report.json(out) } else { summary(&report, out) })
    }
}
