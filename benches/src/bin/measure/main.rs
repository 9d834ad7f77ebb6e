//! The measurements behind `benches/compare`. Each command prints JSON.
//!
//! A network is one of the names that `list` prints, or a file. `:shuffled` after either renumbers it.

mod frames;
mod grids;
mod peer;
mod problems;
mod small;
mod solves;
mod subject;
mod warm;

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Parser;
use preflow::Network;
use preflow_benches::{GIANTS, TENTHS, TREES, WORKLOADS};
use serde_json::{Value, json};

use subject::Subject;

type Outcome<T = Value> = Result<T, Box<dyn Error>>;

#[derive(Parser)]
enum Command {
    /// The names of the networks
    List,
    /// Write vertices, arcs, tails, heads and capacities, as 32-bit words
    Export { name: String, file: PathBuf },
    /// Time preflow with each list of options, such as `parallel,shared,threads=1`
    Solve { name: String, variants: Vec<String> },
    /// Time petgraph's Dinic on an exported file
    Petgraph { file: PathBuf },
    /// Race petgraph on networks of 50 vertices
    Small,
    /// Time edits in place and hints
    Warm { name: String },
    /// Count the work from ever worse hints
    Hints { name: String },
    /// Time warm starts on a moving picture, with `strokes` or `evidence` at the terminals
    Frames { kind: String },
    /// Time `match`, `closure` or `cut-tree`
    Problem { kind: String, name: String },
    /// Time a grid from its planes of weights, with options as for `solve`
    Grid { file: PathBuf, options: String, shape: Vec<usize> },
    /// Time the segmentation of a picture, and further strokes
    Strokes { file: PathBuf, shape: Vec<usize> },
    /// Time the DIMACS reader
    Read { name: String },
}

fn main() -> Outcome<()> {
    let names = |list: &[(&'static str, _)]| list.iter().map(|(name, _)| *name).collect::<Vec<_>>();
    let figures = match Command::parse() {
        Command::List => {
            json!({"workloads": names(WORKLOADS), "tenths": names(TENTHS), "giants": names(GIANTS), "trees": names(TREES)})
        }
        Command::Export { name, file } => with_network(&name, |network| export(network, &file))?,
        Command::Solve { name, variants } => solves::measure(&Subject::new(&name)?, &variants)?,
        Command::Petgraph { file } => peer::measure(&file)?,
        Command::Small => small::measure()?,
        Command::Warm { name } => with_network(&name, warm::measure)?,
        Command::Problem { kind, name } => with_network(&name, |network| problems::measure(&kind, network))?,
        Command::Hints { name } => with_network(&name, warm::work_by_error)?,
        Command::Frames { kind } => frames::measure(kind == "evidence")?,
        Command::Grid { file, options, shape } => grids::measure(&file, &shape, &options)?,
        Command::Strokes { file, shape } => grids::strokes(&file, &shape)?,
        Command::Read { name } => with_network(&name, read)?,
    };
    println!("{figures}");
    Ok(())
}

fn with_network(name: &str, measure: impl FnOnce(&Network<'_, u32>) -> Outcome) -> Outcome {
    measure(&Subject::new(name)?.network()?)
}

fn export(network: &Network<'_, u32>, file: &Path) -> Outcome {
    let arcs = network.arcs().filter(|&(tail, head, _)| tail != head);
    let (tails, heads, capacities): (Vec<_>, Vec<_>, Vec<_>) =
        arcs.map(|(tail, head, capacity)| (tail as u32, head as u32, capacity)).collect();
    let (sizes, mut out) = (vec![network.vertex_count() as u32, tails.len() as u32], File::create(file)?);
    let figures = json!({"vertices": sizes[0], "arcs": sizes[1]});
    [sizes, tails, heads, capacities]
        .iter()
        .try_for_each(|words| out.write_all(bytemuck::cast_slice(words)))?;
    Ok(figures)
}

fn read(network: &Network<'_, u32>) -> Outcome {
    let file = tempfile::NamedTempFile::new()?;
    let mut out = BufWriter::new(file.as_file());
    preflow_formats::dimacs::write(network, (0, network.vertex_count() - 1), "benchmark", &mut out)?;
    out.flush()?;
    let mut seconds = f64::INFINITY;
    for _ in 0..5 {
        let start = Instant::now();
        let _input = preflow_formats::read(file.path(), &Default::default(), &())?;
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    Ok(json!({"bytes": file.as_file().metadata()?.len(), "seconds": seconds}))
}
