//! The examples in `--help`, and `preflow completions`.

use std::io::Write;

use clap::{Args, Command};
use clap_complete::Shell;
use preflow_formats::Error;

use crate::output::print;

/// Each belongs to the command that it starts with.
const EXAMPLES: &[&str] = &[
    "solve pipes.max",
    "solve canals.csv -s spring -t town -t farm --flows",
    "solve pipes.max --threads 2 --output pipes.json",
    "verify pipes.max pipes.json",
    "explain pipes.max --engine parallel --output pipes.html",
    "match shifts.csv",
    "match job-days.csv --left-quotas job-lengths.csv --right-quota 2",
    "closure projects.csv needs.csv",
    "closure projects.csv needs.csv --factors 0.5:3:0.25 --output shells.csv",
    "paths cables.csv -s Oslo -t Alta --undirected",
    "connectivity cables.csv --undirected --vertex",
    "cut-tree cables.csv -s Oslo -t Alta",
    "densest cables.csv --weighted",
    "feasible canals.csv --supplies water.csv",
    "eliminate league.txt",
    "segment photo.png --seeds strokes.png --output mask.png",
    "denoise photo.png --weight 15 --output smooth.png",
    "generate rmf --side 32 --frames 64 --output rmf.max",
    "bench rmf.max --threads 1,2,4",
    "partition rmf.max --parts 4 --output parts",
    "cluster rmf.max --local 4 --partition parts",
    "cluster rmf.max --hosts hosts.txt --rank 1 --checkpoint saved",
    "serve",
    "serve --database postgres://preflow@localhost/jobs --threads 0",
    "worker --database postgres://preflow@localhost/jobs",
    "completions bash > ~/.local/share/bash-completion/completions/preflow",
];

pub fn with_examples(program: Command) -> Command {
    program.mut_subcommands(|command| {
        let own = EXAMPLES.iter().filter(|example| example.split(' ').next() == Some(command.get_name()));
        let examples: String = own.map(|example| format!("\n  preflow {example}")).collect();
        command.after_help(format!("Examples:{examples}"))
    })
}

#[derive(Args)]
pub struct Completions {
    /// The shell that is to read it
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut program: Command) -> Result<(), Error> {
        // The generator panics if it cannot write.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "preflow", &mut script);
        print(|out| out.write_all(&script))
    }
}
