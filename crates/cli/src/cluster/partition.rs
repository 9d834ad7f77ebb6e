//! `preflow partition`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use preflow_cluster::MOST_REGIONS;
use preflow_formats::{Error, check_writable, is_standard_output, write_whole};
use preflow_options::TerminalOptions;

use crate::input::NetworkOptions;
use crate::output::{counted, print};
use crate::progress::Bar;

#[derive(Args)]
pub struct Partition {
    #[command(flatten)]
    terminals: TerminalOptions,
    #[command(flatten)]
    network: NetworkOptions,
    /// The number of regions, as a rule that of the ranks
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_REGIONS as i64))]
    parts: u16,
    /// Where to write the region of each vertex, one to a line
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

impl Partition {
    pub fn run(self) -> Result<(), Error> {
        let (Self { terminals, network, parts, output }, bar) = (self, Bar::new());
        check_writable(&output, &network.file)?;
        let is_named = !terminals.source.is_empty() || !terminals.sink.is_empty();
        let problem = network.load(is_named.then_some(&terminals), &network.read_options(), &bar)?;
        let (regions, parted) = preflow_cluster::partition(&problem, parts.into())?;
        bar.clear();
        write_whole(&output, |out| Ok(regions.iter().try_for_each(|region| writeln!(out, "{region}"))?))?;
        if is_standard_output(&output) {
            return Ok(());
        }
        print(|out| {
            writeln!(
                out,
                "The boundaries of {1} part {0} of neighbours",
                counted(parted, "pair"),
                counted(parts.into(), "region")
            )
        })
    }
}
