//! What the page calls a vertex.

use preflow_formats::Problem;

const LONGEST_NAME: usize = 120;

pub fn name(problem: &Problem, vertex: usize) -> String {
    let name = problem.names.show(vertex);
    name.char_indices()
        .nth(LONGEST_NAME)
        .map_or_else(|| name.to_string(), |(end, _)| format!("{}…", &name[..end]))
}
