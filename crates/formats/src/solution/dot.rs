//! A solution as a picture, in the language of Graphviz.

use std::io::{self, Write};

use super::solved_arcs;
use crate::{Problem, ProblemView, SolutionView};

pub(super) fn write(
    problem: &ProblemView,
    solution: &dyn SolutionView,
    out: &mut impl Write,
) -> io::Result<()> {
    let Problem { network, names, units, sources, sinks, .. } = problem;
    let what = if solution.is_maximum() { "Maximum flow" } else { "Flow" };
    writeln!(out, "digraph {{\n  rankdir=LR;\n  label=\"{what}: {}\";", units.show(solution.value()))?;

    let mut terminals = [&sources[..], sinks].concat();
    terminals.sort_unstable();
    let (mut side, mut cut) = (solution.source_side().peekable(), solution.cut_vertices().peekable());
    for vertex in 0..network.vertex_count() {
        // Graphviz reads both backslash sequences and HTML entities in a label.
        let label = names.show(vertex).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let fill =
            if side.next_if_eq(&vertex).is_some() { ", style=filled, fillcolor=lightblue" } else { "" };
        let ring = if terminals.binary_search(&vertex).is_ok() { ", peripheries=2" } else { "" };
        let cut = if cut.next_if_eq(&vertex).is_some() { ", color=red, penwidth=3" } else { "" };
        writeln!(out, "  v{vertex} [label=\"{label}\"{fill}{ring}{cut}];")?;
    }
    for arc in solved_arcs(problem, solution) {
        // An edge points the way that its flow runs.
        let flow = units.show(arc.flow).to_string();
        let (tail, head, flow) =
            flow.strip_prefix('-').map_or((arc.tail, arc.head, &*flow), |flow| (arc.head, arc.tail, flow));
        let capacity = units.show_capacity(arc.index, arc.capacity);
        let idle = if network.is_undirected() && flow == "0" { ", dir=none" } else { "" };
        let cut = if arc.in_cut { ", color=red, fontcolor=red, penwidth=3" } else { "" };
        writeln!(out, "  v{tail} -> v{head} [label=\"{flow} / {capacity}\"{idle}{cut}];")?;
    }
    writeln!(out, "}}")
}
