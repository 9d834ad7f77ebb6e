//! Solution files: writing one, and reading one back as a claim or as a hint.

mod claimed;
mod csv;
mod dimacs;
mod dot;
mod hint;
mod json;
mod place;
mod read;
mod recorded;
mod view;

use std::path::Path;

use preflow::Amount;

pub use claimed::Claimed;
pub use hint::read_hint;
pub(crate) use json::{add_flows, begin_json};
pub use view::{Rounds, SolutionView};

use crate::{Error, Names, ProblemView, check_writable, write_whole};

/// The version of the formats that are read back. Every release reads all earlier ones.
const VERSION: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Json,
    Dimacs,
    Csv,
    Dot,
}

/// Where a solution is to be written, and how.
pub struct Destination<'p> {
    path: &'p Path,
    format: Format,
    value_only: bool,
}

impl<'p> Destination<'p> {
    /// Refuses, before the work is done, a `path` that cannot be written or that is the `input` itself.
    pub fn new(path: &'p Path, input: &Path, value_only: bool) -> Result<Self, Error> {
        let format = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => Format::Json,
            Some("csv") => Format::Csv,
            Some("dot") => Format::Dot,
            _ => Format::Dimacs,
        };
        if value_only && matches!(format, Format::Csv | Format::Dot) {
            return Err(Error::bad("this format lists the arcs, which --value-only leaves out").in_file(path));
        }
        check_writable(path, input)?;
        Ok(Self { path, format, value_only })
    }

    /// Writes JSON, whatever the name.
    pub fn json(self) -> Self {
        Self { format: Format::Json, ..self }
    }

    /// Refuses, before the solve, names that the format cannot hold.
    pub fn check(&self, names: &Names) -> Result<(), Error> {
        match self.format {
            Format::Dimacs if !self.value_only => {
                dimacs::check_names(names).map_err(|error| error.in_file(self.path))
            }
            _ => Ok(()),
        }
    }

    /// Writes `solution`, whole or not at all.
    pub fn write(&self, problem: &ProblemView, solution: &dyn SolutionView) -> Result<(), Error> {
        self.check(&problem.names)?;
        write_whole(self.path, |out| {
            Ok(match self.format {
                Format::Json => json::write(problem, solution, self.value_only, out),
                Format::Dimacs => dimacs::write(problem, solution, self.value_only, out),
                Format::Csv => csv::write(problem, solution, out),
                Format::Dot => dot::write(problem, solution, out),
            }?)
        })
    }
}

/// An arc with what the solution says about it.
struct SolvedArc {
    index: usize,
    tail: usize,
    head: usize,
    capacity: Amount,
    flow: Amount,
    in_cut: bool,
}

fn solved_arcs<'s>(
    problem: &'s ProblemView,
    solution: &'s dyn SolutionView,
) -> impl Iterator<Item = SolvedArc> + 's {
    let mut cut = solution.cut_arcs().map(|(index, _)| index).peekable();
    problem.network.arcs().zip(solution.flows()).enumerate().map(
        move |(index, ((tail, head, capacity), flow))| SolvedArc {
            index,
            tail,
            head,
            capacity,
            flow,
            in_cut: cut.next_if_eq(&index).is_some(),
        },
    )
}

fn check_version(version: u64) -> Result<(), Error> {
    match version {
        1..=VERSION => Ok(()),
        _ => Err(Error::bad(format_args!(
            "the solution has format version {version}, and this preflow reads up to {VERSION}"
        ))),
    }
}
