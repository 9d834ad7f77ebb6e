//! `preflow paths`.

use clap::Args;
use preflow::dynamic::typed;
use preflow_formats::json::list;
use preflow_formats::{Error, Problem, ReadOptions};
use preflow_options::{Side, TerminalOptions};
use preflow_problems::{DisjointPaths, arc_disjoint_paths, vertex_disjoint_paths};

use super::{AnswerOptions, Arcs, SHOWN, arc_noun, note_capacities};
use crate::input::NetworkOptions;
use crate::output::{counted, write_some};
use crate::progress::Bar;

#[derive(Args)]
pub struct Paths {
    #[command(flatten)]
    terminals: TerminalOptions,
    /// Let the paths share no vertex either, but for their ends
    #[arg(long)]
    vertex_disjoint: bool,
    /// Which separator to give, by the size of the side of the source
    #[arg(long, value_enum, default_value_t = Side::Smallest)]
    cut: Side,
    #[command(flatten)]
    answer: AnswerOptions,
    #[command(flatten)]
    network: NetworkOptions,
}

impl Paths {
    pub fn run(self) -> Result<(), Error> {
        let (bar, vertex_disjoint) = (Bar::new(), self.vertex_disjoint);
        let options = ReadOptions { counts_arcs: true, ..self.network.read_options() };
        let problem @ Problem { network, names, .. } =
            &self.network.load(Some(&self.terminals), &options, &bar)?;
        note_capacities(problem, "`solve --paths` uses capacities", &bar);
        let found = typed!(network, |network| {
            let find = if vertex_disjoint { vertex_disjoint_paths } else { arc_disjoint_paths };
            find(&self.answer.solver(&bar).cut(self.cut.into()), network, &problem.sources, &problem.sinks)
        });
        let DisjointPaths { paths, cut_arcs, cut_vertices: vertices, .. } =
            found.map_err(|error| problem.unanswered(error).in_file(&self.network.file))?;
        let arcs = Arcs::new(problem, &cut_arcs);
        self.answer.print(
            &bar,
            |object| {
                object
                    .add("value", paths.len())?
                    .add("paths", list(paths.iter().map(|path| names.json_list(path.iter().copied()))))?;
                object
                    .add("cut_arcs", arcs.json())?
                    .add("cut_vertices", names.json_list(vertices.iter().copied()))?
                    .end()
            },
            |out| {
                if paths.is_empty() {
                    return writeln!(out, "No path leads from a source to a sink.");
                }
                let shared = if vertex_disjoint { "vertex" } else { arc_noun(problem) };
                writeln!(out, "{} with no {shared} in common:", counted(paths.len(), "path"))?;
                write_some(out, SHOWN, paths.iter().map(|path| names.join(path.iter().copied(), " -> ")))?;
                writeln!(out, "There are no more, because every path passes one of these:")?;
                write_some(
                    out,
                    SHOWN,
                    vertices.iter().map(|&vertex| names.show(vertex).into_owned()).chain(arcs.lines(false)),
                )
            },
        )
    }
}
