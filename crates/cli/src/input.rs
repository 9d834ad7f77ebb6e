//! The options that name a network and its terminals, which several commands share.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use preflow_formats::{Error, Input, Problem, ReadOptions};

use crate::progress::Bar;
use crate::reading::{EDGE_LISTS, ListOptions};

#[derive(Args)]
pub struct NetworkOptions {
    /// The network: DIMACS, an edge list, Matrix Market or .npy, plain or in gzip. `-` is standard input
    pub file: PathBuf,
    /// Take each arc for an edge, which carries flow either way
    #[arg(long)]
    undirected: bool,
    #[command(flatten)]
    list: ListOptions,
    /// Where arcs start, by name or by number from 1
    #[arg(long, value_name = "COLUMN", help_heading = EDGE_LISTS)]
    tail_column: Option<String>,
    /// Where arcs end
    #[arg(long, value_name = "COLUMN", help_heading = EDGE_LISTS)]
    head_column: Option<String>,
    /// The capacities
    #[arg(long, value_name = "COLUMN", help_heading = EDGE_LISTS)]
    capacity_column: Option<String>,
    /// Give every arc a capacity of 1
    #[arg(long, conflicts_with = "capacity_column", help_heading = EDGE_LISTS)]
    unit_capacities: bool,
}

#[derive(Args)]
pub struct TerminalOptions {
    /// A source, instead of the file's. Repeat it for several
    #[arg(short, long, value_name = "ID", allow_negative_numbers = true)]
    pub source: Vec<String>,
    /// A sink, instead of the file's. Repeat it for several
    #[arg(short = 't', long, value_name = "ID", allow_negative_numbers = true)]
    pub sink: Vec<String>,
}

#[derive(Args)]
pub struct ConstraintOptions {
    /// A table of vertices and the most that may pass through each
    #[arg(long, value_name = "FILE")]
    vertex_capacities: Option<PathBuf>,
    /// The least that each arc must carry
    #[arg(long, value_name = "COLUMN", help_heading = EDGE_LISTS)]
    lower_column: Option<String>,
}

/// A whole maximum flow problem.
#[derive(Args)]
pub struct InputOptions {
    #[command(flatten)]
    terminals: TerminalOptions,
    #[command(flatten)]
    network: NetworkOptions,
    #[command(flatten)]
    constraints: ConstraintOptions,
}

/// How long it took to get a problem.
#[derive(Clone, Copy)]
pub struct Loading {
    /// Until the file's own arrays were in memory.
    pub read: Duration,
    /// From there to a checked network.
    pub build: Duration,
}

impl NetworkOptions {
    pub fn read_options(&self) -> ReadOptions {
        let Self { undirected, unit_capacities, .. } = *self;
        let columns = [&self.tail_column, &self.head_column, &self.capacity_column].map(Clone::clone);
        ReadOptions { undirected, unit_capacities, columns, ..self.list.read_options() }
    }

    /// Without `terminals`, the problem need not have any.
    pub fn load(&self, terminals: Option<&TerminalOptions>, bar: &Bar) -> Result<Problem, Error> {
        let options = self.read_options();
        self.build(preflow_formats::read(&self.file, &options, bar)?, terminals, &options, bar)
    }

    pub fn build(
        &self,
        input: Input,
        terminals: Option<&TerminalOptions>,
        options: &ReadOptions,
        bar: &Bar,
    ) -> Result<Problem, Error> {
        let problem = match terminals {
            Some(TerminalOptions { source, sink }) => input.into_problem(source, sink, options, bar),
            None => input.into_network(options, bar),
        };
        problem.map_err(|error| error.in_file(&self.file))
    }
}

impl ConstraintOptions {
    /// Reads the network at `path` with these.
    pub fn read(&self, path: &Path, options: &ReadOptions, bar: &Bar) -> Result<Input, Error> {
        let options = ReadOptions { lower_column: self.lower_column.clone(), ..options.clone() };
        let mut input = preflow_formats::read(path, &options, bar)?;
        self.vertex_capacities
            .iter()
            .try_for_each(|path| input.read_vertex_capacities(path, &options, bar))?;
        Ok(input)
    }
}

impl InputOptions {
    pub fn file(&self) -> &Path {
        &self.network.file
    }

    pub fn load(&self, bar: &Bar) -> Result<(Problem, Loading), Error> {
        let (start, options) = (Instant::now(), self.network.read_options());
        let input = self.constraints.read(self.file(), &options, bar)?;
        let read = start.elapsed();
        let problem = self.network.build(input, Some(&self.terminals), &options, bar)?;
        Ok((problem, Loading { read, build: start.elapsed() - read }))
    }
}
