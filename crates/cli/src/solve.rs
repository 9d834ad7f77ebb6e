//! `preflow solve`.

use std::path::PathBuf;

use clap::Args;
use preflow_formats::solution::Destination;
use preflow_formats::{Decimal, Error, Fault, Start};

use crate::input::InputOptions;
use crate::options::{SolverOptions, thread_count};
use crate::output::print;
use crate::progress::Bar;
use crate::report::Report;
use crate::warm::WarmOptions;

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    input: InputOptions,
    /// Stop once this much gets through. If it cannot, show the maximum and end with status 1
    #[arg(long, value_name = "AMOUNT", conflicts_with_all = ["warm_start", "checkpoint"])]
    at_least: Option<Decimal>,
    /// Print the flow on each arc too
    #[arg(long)]
    flows: bool,
    /// Print the flow as paths from a source to a sink too, without its cycles
    #[arg(long)]
    paths: bool,
    /// Leave out the cut and the flows
    #[arg(long)]
    value_only: bool,
    /// Print JSON instead of a summary
    #[arg(long)]
    json: bool,
    /// Write a solution file: by the ending of its name .json, .csv or .dot, and otherwise DIMACS
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    warm: WarmOptions,
    #[command(flatten)]
    solver: SolverOptions,
    /// The most threads to use. The answer does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
}

impl Solve {
    pub fn run(self) -> Result<(), Error> {
        let destination = self
            .output
            .as_ref()
            .map(|path| Destination::new(path, self.input.file(), self.value_only))
            .transpose()?;
        let bar = Bar::new();
        let (problem, loading) = self.input.load(&bar)?;
        destination.iter().try_for_each(|destination| destination.check(&problem))?;
        let solver = bar.watch(self.solver.solver().threads(self.threads.unwrap_or(0)));
        let goal = self.at_least.as_ref();
        let solution = match goal {
            Some(_) => problem.solve_from(&solver, Start::Cold(goal)),
            None => self.warm.solve(&problem, solver, self.input.file(), &bar),
        };
        let solution = solution.map_err(|error| error.in_file(self.input.file()))?;
        bar.clear();

        destination.iter().try_for_each(|destination| destination.write(&problem, &*solution))?;
        if self.output.as_ref().is_none_or(|path| path != "-") {
            let (cut, flows) = (!self.value_only && solution.is_maximum(), self.flows && !self.value_only);
            let paths = self.paths && !self.value_only;
            let report = Report { problem: &problem, solution: &*solution, loading, goal, cut, flows, paths };
            print(|out| if self.json { report.json(out) } else { report.summary(out) })?;
        }
        match goal.filter(|_| solution.is_maximum()) {
            Some(goal) => {
                let cause = format_args!(
                    "only {} gets through, and not {goal}",
                    problem.units.show(solution.value())
                );
                Err(Error::new(Fault::NoAnswer, cause).in_file(self.input.file()))
            }
            None => Ok(()),
        }
    }
}
