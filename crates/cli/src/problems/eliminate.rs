//! `preflow eliminate`.

use std::path::PathBuf;

use clap::Args;
use preflow_formats::json::map;
use preflow_formats::{Error, Standings};
use preflow_options::TextOptions;
use preflow_problems::{Elimination, eliminated};

use super::AnswerOptions;
use crate::output::counted;
use crate::progress::Bar;

#[derive(Args)]
pub struct Eliminate {
    /// The number of teams, and then for each its name, wins, losses, games left, and games left against each team
    file: PathBuf,
    #[command(flatten)]
    answer: AnswerOptions,
    #[command(flatten)]
    text: TextOptions,
}

impl Eliminate {
    pub fn run(self) -> Result<(), Error> {
        let bar = Bar::new();
        let Standings { names, teams } = &Standings::read(&self.file, &self.text.read_options(), &bar)?;
        let found = eliminated(&self.answer.solver(&bar), teams)
            .map_err(|error| Error::from(error).in_file(&self.file))?;
        self.answer.print(
            &bar,
            |object| {
                let proofs = found
                    .iter()
                    .map(|out| (names.json(out.team), names.json_list(out.rivals.iter().copied())));
                object.add("eliminated", map(proofs))?.end()
            },
            |out| {
                writeln!(
                    out,
                    "{} of {} can no longer finish first.",
                    found.len(),
                    counted(teams.len(), "team")
                )?;
                found.iter().try_for_each(|Elimination { team, most_wins, rivals, rival_wins, .. }| {
                    let (team, count, rivals) =
                        (names.show(*team), rivals.len() as u64, names.join(rivals.iter().copied(), ", "));
                    write!(out, "  {team} can reach {most_wins} wins, but {rivals} ")?;
                    match count {
                        1 => writeln!(out, "has {rival_wins}."),
                        _ => writeln!(
                            out,
                            "will share {rival_wins}, so one gets {}.",
                            rival_wins.div_ceil(count)
                        ),
                    }
                })
            },
        )
    }
}
