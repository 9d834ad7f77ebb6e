//! A solution as a table for a spreadsheet.

use std::io::{self, Write};

use super::solved_arcs;
use crate::{Problem, ProblemView, SolutionView, spreadsheet};

pub(super) fn write(
    problem: &ProblemView,
    solution: &dyn SolutionView,
    out: &mut impl Write,
) -> io::Result<()> {
    let Problem { names, units, .. } = problem;
    let mut table = spreadsheet::start(names, &["tail", "head", "capacity", "flow", "in_cut"], out)?;
    let text = |vertex| spreadsheet::name(names, vertex);
    for arc in solved_arcs(problem, solution) {
        let (capacity, flow) =
            (units.show_capacity(arc.index, arc.capacity).to_string(), units.show(arc.flow).to_string());
        table.write_record([
            text(arc.tail),
            text(arc.head),
            capacity,
            flow,
            u8::from(arc.in_cut).to_string(),
        ])?;
    }
    table.flush()
}
