//! The `preflow` command. It is a library so that the Python package can bring it too.
//!
//! **The library is internal and has no stable interface.** The command has one.

mod bench;
#[cfg(feature = "cluster")]
mod cluster;
mod explain;
mod features;
mod generate;
mod help;
mod input;
mod output;
mod problems;
mod progress;
mod projection;
mod solve;
mod solve_options;
mod summary;
mod verify;
mod warm;

use std::ffi::OsString;
use std::io::Write;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

const EXIT_STATUSES: &str = "Exit status: 0 solved or verified, 1 no such answer, 2 bad usage or input, 3 a limit was reached, 130 interrupted.";

/// Maximum flow and minimum cut by multi-core push-relabel.
#[derive(Parser)]
#[command(name = "preflow", version, after_help = EXIT_STATUSES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find a maximum flow and a minimum cut
    Solve(solve::Solve),
    /// Check a solution file against its network
    Verify(verify::Verify),
    /// Solve, and write a web page that shows the answer and how it was found
    Explain(explain::Explain),
    /// Pair up two sides, such as workers and jobs
    Match(problems::Match),
    /// Choose the most valuable projects or blocks, with all that they need
    Closure(problems::Closure),
    /// Find the most paths that share nothing
    Paths(problems::Paths),
    /// Find the fewest arcs or vertices that hold a network together
    Connectivity(problems::Connectivity),
    /// Find the minimum cuts of all pairs, as a Gomory-Hu tree
    CutTree(problems::CutTree),
    /// Find the densest part of a graph, and the layers round it
    Densest(problems::Densest),
    /// Meet lower and upper bounds, supplies and demands, or show why that is impossible
    Feasible(problems::Feasible),
    /// Find the teams of a league that can no longer finish first
    Eliminate(problems::Eliminate),
    /// Cut an object out of a picture or a volume, from a few brush strokes
    Segment(problems::Segment),
    /// Take the noise out of a picture or a volume, and keep its edges
    Denoise(problems::Denoise),
    /// Write a network of a known family
    Generate(generate::Generate),
    /// Compare thread counts on one network
    Bench(bench::Bench),
    /// Solve a network in regions, on several machines or processes
    #[cfg(feature = "cluster")]
    Cluster(cluster::Cluster),
    /// Cut a network into regions with few arcs between them, for `cluster`
    #[cfg(feature = "cluster")]
    Partition(cluster::Partition),
    /// Accept jobs over HTTP, and solve them
    #[cfg(feature = "service")]
    Serve(preflow_service::Serve),
    /// Solve the jobs that servers have put in a database
    #[cfg(feature = "service")]
    Worker(preflow_service::Worker),
    /// Print a script that makes a shell complete these commands and their options
    Completions(help::Completions),
}

/// Runs the command, and returns its exit status. After help or a mistake in the `arguments`, it ends the process.
pub fn run(arguments: Vec<OsString>) -> u8 {
    let matches = help::with_examples(Arguments::command()).try_get_matches_from(arguments);
    let matches = matches.unwrap_or_else(|error| features::explained(error).exit());
    let outcome = match Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command {
        Command::Solve(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Match(command) => command.run(),
        Command::Closure(command) => command.run(),
        Command::Paths(command) => command.run(),
        Command::Connectivity(command) => command.run(),
        Command::CutTree(command) => command.run(),
        Command::Densest(command) => command.run(),
        Command::Feasible(command) => command.run(),
        Command::Eliminate(command) => command.run(),
        Command::Segment(command) => command.run(),
        Command::Denoise(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Bench(command) => command.run(),
        #[cfg(feature = "cluster")]
        Command::Cluster(command) => command.run(),
        #[cfg(feature = "cluster")]
        Command::Partition(command) => command.run(),
        #[cfg(feature = "service")]
        Command::Serve(command) => command.run(),
        #[cfg(feature = "service")]
        Command::Worker(command) => command.run(),
        Command::Completions(command) => command.run(Arguments::command()),
    };
    let Err(error) = outcome else { return 0 };
    // If standard error is closed too, the status still tells.
    _ = writeln!(std::io::stderr(), "preflow: {error}");
    error.fault().status()
}
