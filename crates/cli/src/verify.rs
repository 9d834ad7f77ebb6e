//! `preflow verify`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use preflow_formats::Error;
use preflow_options::{Proof, check};

use crate::input::InputOptions;
use crate::output::print;
use crate::progress::Bar;

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    input: InputOptions,
    /// The solution: JSON or DIMACS, ours or another solver's. `-` is standard input
    solution: PathBuf,
}

impl Verify {
    pub fn run(self) -> Result<(), Error> {
        if self.input.file() == "-" && self.solution.as_os_str() == "-" {
            return Err(Error::bad("the network and the solution cannot both come from standard input"));
        }
        let bar = Bar::new();
        let (problem, _) = self.input.load(&bar)?;
        let Proof { value, has_flows, has_cut, is_float } = check(&self.solution, problem, &bar)?;
        bar.clear();
        let within = if is_float { ", within the rounding of floats" } else { "" };
        let reason = match (has_flows, has_cut) {
            (true, true) => "The flows are feasible, and the cut has the same capacity.",
            (true, false) => "The flows are feasible, and leave no augmenting path.",
            (false, true) => {
                "The file has no flows. Its cut proves that no more can flow, but not that this much can.\n\
                 A fresh solve found and checked a flow of that value."
            }
            (false, false) => {
                "The file has no flows and no cut, so it proves nothing by itself.\n\
                 A fresh solve found and checked a flow and a cut of that value."
            }
        };
        print(|out| writeln!(out, "Verified: the maximum flow is {value}{within}.\n{reason}"))
    }
}
