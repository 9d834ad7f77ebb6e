//! `preflow generate`.

use std::path::PathBuf;

use clap::Args;
use preflow_formats::{Error, dimacs, npy, write_whole};
use preflow_generate::Family;
use preflow_model::MAX_ARCS;

use crate::output::print;

#[derive(Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
pub struct Generate {
    #[command(subcommand)]
    family: Family,
    /// The same seed gives the same network
    #[arg(long, global = true, default_value_t = 1)]
    seed: u64,
    /// Write to this file: a matrix if the name ends in .npy, and otherwise DIMACS [default: standard output]
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Generate {
    pub fn run(self) -> Result<(), Error> {
        let size = self.family.size();
        if size > MAX_ARCS as u128 {
            return Err(Error::limit(format_args!(
                "about {size} vertices and arcs are over the limit of {MAX_ARCS}"
            )));
        }
        let generated = self.family.generate(self.seed);
        let (network, terminals) = (generated.network()?, generated.terminals());
        let comment = format!("{:?}, seed {}", self.family, self.seed);
        match &self.output {
            None => print(|out| dimacs::write(&network, terminals, &comment, out)),
            Some(path) if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("npy")) => {
                let cells = generated
                    .matrix()
                    .ok_or_else(|| Error::bad("only the dense families can be written as .npy"))?;
                write_whole(path, |out| Ok(npy::write(cells, network.vertex_count(), out)?))
            }
            Some(path) => write_whole(path, |out| Ok(dimacs::write(&network, terminals, &comment, out)?)),
        }
    }
}
