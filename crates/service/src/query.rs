//! The options of a job. They are the flags of `solve`, and clap parses them as such.

use clap::{CommandFactory, FromArgMatches, Parser};
use preflow_formats::{Decimal, Error, ReadOptions};
use preflow_options::{ArcOptions, LowerOptions, SolverOptions, TerminalOptions, thread_count};

/// The flags of `solve` that are missing here, because they are about files.
const ABOUT_FILES: [&str; 7] =
    ["output", "warm-start", "checkpoint", "checkpoint-every", "vertex-capacities", "scratch", "file"];

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Query {
    #[command(flatten)]
    pub terminals: TerminalOptions,
    #[command(flatten)]
    arcs: ArcOptions,
    #[command(flatten)]
    lower: LowerOptions,
    #[command(flatten)]
    pub solver: SolverOptions,
    /// Stop once this much gets through
    #[arg(long)]
    pub at_least: Option<Decimal>,
    /// Give the flow as paths too
    #[arg(long)]
    pub paths: bool,
    /// Give the arcs that matter too: those in every minimum cut or in some, and those whose widening raises the flow
    #[arg(long)]
    pub critical: bool,
    /// Leave out the cut and the flows
    #[arg(long)]
    pub value_only: bool,
    /// The most threads to use
    #[arg(long, value_parser = thread_count())]
    pub threads: Option<usize>,
    /// Changes nothing: a solution has its flows
    #[arg(long)]
    flows: bool,
    /// Changes nothing: a solution is JSON
    #[arg(long)]
    json: bool,
}

thread_local! {
    /// Building it costs more than a small job's solve.
    static COMMAND: std::cell::RefCell<clap::Command> = Query::command().into();
}

impl Query {
    pub fn parse(pairs: &[(String, String)]) -> Result<Self, Error> {
        COMMAND.with_borrow_mut(|command| {
            let flags = pairs.iter().filter_map(|(name, value)| flag(command, name, value).transpose());
            let flags = flags.collect::<Result<Vec<_>, _>>()?;
            let parsed =
                command.try_get_matches_from_mut(flags).and_then(|matches| Self::from_arg_matches(&matches));
            parsed.map_err(|error| {
                let text = error.to_string();
                let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
                Error::bad(cause.replace("'--", "'").split_whitespace().collect::<Vec<_>>().join(" "))
            })
        })
    }

    pub fn read_options(&self, most_bytes: Option<u64>) -> ReadOptions {
        ReadOptions { lower_column: self.lower.lower_column.clone(), most_bytes, ..self.arcs.read_options() }
    }

    /// Those that can change the solution, beyond what the network shows.
    pub fn decisive(&self) -> String {
        let goal = self.at_least.as_ref().map(Decimal::to_string).unwrap_or_default();
        let critical = if self.critical { " critical" } else { "" };
        format!("{} {} {} {goal}{critical}", self.solver.decisive(), self.paths, self.value_only)
    }
}

/// A parameter as a flag, or `None` for a switch that is off.
fn flag(command: &clap::Command, name: &str, value: &str) -> Result<Option<String>, Error> {
    let name = name.replace('_', "-");
    let is_named = |argument: &&clap::Arg| {
        argument.get_long() == Some(&name)
            || argument.get_short().is_some_and(|short| name.chars().eq([short]))
    };
    let Some((argument, long)) =
        command.get_arguments().find(is_named).and_then(|found| Some((found, found.get_long()?)))
    else {
        return Err(Error::bad(match ABOUT_FILES.contains(&&*name) {
            true => format!("the parameter {name:?} is about a file, and no request can name one"),
            false => format!("there is no parameter {name:?}; /openapi.json lists them"),
        }));
    };
    match (argument.get_action().takes_values(), &*value.to_ascii_lowercase()) {
        (true, _) => Ok(Some(format!("--{long}={value}"))),
        (false, "" | "true" | "1") => Ok(Some(format!("--{long}"))),
        (false, "false" | "0") => Ok(None),
        (false, _) => {
            Err(Error::bad(format_args!("the parameter {name:?} is {value:?}, but must be true or false")))
        }
    }
}
