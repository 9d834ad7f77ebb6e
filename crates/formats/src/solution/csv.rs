//! A solution as a table for a spreadsheet.

use std::io::{self, Write};

use super::solved_arcs;
use crate::{Problem, ProblemView, SolutionView};

pub(super) fn write(
    problem: &ProblemView,
    solution: &dyn SolutionView,
    out: &mut impl Write,
) -> io::Result<()> {
    let Problem { names, units, .. } = problem;
    // Excel takes a file without this mark for the local code page.
    if names.labels().any(|label| !label.is_ascii()) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    // An apostrophe keeps a spreadsheet from running a name as a formula.
    let text = |vertex| match names.show(vertex) {
        name if name.starts_with(['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠']) => {
            format!("'{name}")
        }
        name => name.into_owned(),
    };
    // Every name is quoted, or a semicolon in one would start a new cell where that is the delimiter.
    let mut table = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(out);
    table.write_record(["tail", "head", "capacity", "flow", "in_cut"])?;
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
