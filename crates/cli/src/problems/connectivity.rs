//! `preflow connectivity`.

use clap::Args;
use preflow::dynamic::typed;
use preflow::{Amount, Capacity, Network, Solver};
use preflow_formats::{Error, NetworkView, Problem, ReadOptions, Units};
use preflow_model::Wording;
use preflow_problems::{Separator, arc_connectivity, global_min_cut, vertex_connectivity};

use super::{AnswerOptions, Arcs, SHOWN, arc_noun, note_capacities};
use crate::input::NetworkOptions;
use crate::output::{counted, write_some};
use crate::progress::Bar;

#[derive(Args)]
pub struct Connectivity {
    /// Remove vertices instead of arcs
    #[arg(long)]
    vertex: bool,
    /// Find the arcs of the least total capacity, and not the fewest
    #[arg(long, conflicts_with = "vertex")]
    weighted: bool,
    #[command(flatten)]
    answer: AnswerOptions,
    #[command(flatten)]
    network: NetworkOptions,
}

/// The value, and the arcs, the vertices and the side.
fn separator<C: Capacity>(
    command: &Connectivity,
    solver: &Solver,
    network: &Network<'static, C>,
) -> Result<(Amount, [Vec<usize>; 3]), preflow_problems::Error> {
    if command.weighted {
        let Separator { value, arcs, vertices, side, .. } = global_min_cut(solver, network)?;
        return Ok((C::amount(value), [arcs, vertices, side]));
    }
    let find = if command.vertex { vertex_connectivity } else { arc_connectivity };
    let Separator { value, arcs, vertices, side, .. } = find(solver, network)?;
    Ok(((value as i128).into(), [arcs, vertices, side]))
}

impl Connectivity {
    pub fn run(self) -> Result<(), Error> {
        let bar = Bar::new();
        let options =
            ReadOptions { counts_arcs: !self.weighted, all_pairs: true, ..self.network.read_options() };
        let problem @ Problem { network, names, units, .. } = &self.network.load(None, &options, &bar)?;
        if !self.weighted && !self.vertex {
            note_capacities(problem, "--weighted uses capacities", &bar);
        }
        let found = typed!(network, |network| separator(&self, &self.answer.solver(&bar), network));
        let (value, [arcs, vertices, side]) =
            found.map_err(|error| problem.unanswered(error).in_file(&self.network.file))?;
        let (size, arcs, noun) = (arcs.len() + vertices.len(), Arcs::new(problem, &arcs), arc_noun(problem));
        let value = if self.weighted { units.show(value) } else { Units::default().show(value) };
        self.answer.print(
            &bar,
            |object| {
                object.add("value", &value)?;
                match self.vertex {
                    true => object.add("separator", names.json_list(vertices.iter().copied()))?,
                    false => object.add("separator", arcs.json())?,
                };
                object.add("side", names.json_list(side.iter().copied()))?.end()
            },
            |out| {
                let (noun, side) = (if self.vertex { "vertex" } else { noun }, names.some_of(&side));
                writeln!(out, "Connectivity: {value}")?;
                if size == 0 {
                    let hint = if network.is_undirected() {
                        ""
                    } else {
                        "\n--undirected lets paths run against the arcs."
                    };
                    return writeln!(out, "No path leads from {side} to the rest.{hint}");
                } else if self.vertex && size + 1 == network.vertex_count() {
                    return writeln!(
                        out,
                        "Every vertex is joined to every other, so only removing all but one counts."
                    );
                }
                writeln!(out, "Removing {} leaves no path from {side} to the rest:", counted(size, noun))?;
                write_some(
                    out,
                    SHOWN,
                    vertices
                        .iter()
                        .map(|&vertex| names.show(vertex).into_owned())
                        .chain(arcs.lines(self.weighted)),
                )?;
                let enough = if self.weighted {
                    format!("a flow of {value}")
                } else {
                    format!("{} with no {noun} in common", counted(size, "path"))
                };
                writeln!(out, "Nothing less does: from any vertex to any other there is room for {enough}.")
            },
        )
    }
}
