//! The top of the page, which needs no script: the value, the sides and the bottleneck.

use std::cmp::Ordering;

use preflow::Amount;
use preflow_formats::{NetworkView, Problem, SolutionView};

use super::name::name;
use super::page::escape;
use crate::output::counted;

/// So many arcs of the cut are in view, and so many on the page, whose size they would otherwise decide.
pub const IN_VIEW: usize = 12;
const LISTED: usize = 500;

pub fn html(problem: &Problem, solution: &dyn SolutionView) -> String {
    let Problem { network, units, .. } = problem;
    let (value, error) = (units.show(solution.value()), solution.error_bound().to_f64());
    let size =
        format!("{} and {}", counted(network.vertex_count(), "vertex"), counted(network.arc_count(), "arc"));
    let route = format!(
        "From {} to {}, in a network of {size}.",
        some(problem, &problem.sources),
        some(problem, &problem.sinks)
    );
    if !solution.is_maximum() {
        return format!(
            "<h1>At least <span id=\"value\">{value}</span> gets through</h1>\n\
             <p>{route} The solve stopped at the amount that was asked for, so there is no cut.</p>"
        );
    }
    let within = if error > 0.0 {
        format!(" The value is within {error:.1e} of the true maximum.")
    } else {
        String::new()
    };
    let (inside, through) = (solution.source_side().count(), solution.cut_vertices().count());
    let (count, rows) = bottleneck(problem, solution);
    let noun = |count| if count == 1 { "vertex" } else { "vertices" };
    let outside = network.vertex_count() - inside - through;
    let figures = [
        (inside, format!("{} on the source side", noun(inside))),
        (
            count,
            format!(
                "{} in the cut",
                if through > 0 {
                    "arcs and vertices"
                } else if count == 1 {
                    "arc"
                } else {
                    "arcs"
                }
            ),
        ),
        (outside, format!("{} on the sink side", noun(outside))),
    ];
    let [source, cut, sink] = figures.map(|(count, what)| format!("<li><b>{count}</b> {what}</li>"));
    format!(
        "<h1>The maximum flow is <span id=\"value\">{value}</span></h1>\n<p>{route}{within}</p>\n\
         <ul class=\"figures\">{source}{cut}{sink}</ul>\n<h2>The bottleneck</h2>\n{}",
        tables(count, &rows) + &forced_back(problem, solution)
    )
}

pub fn named(problem: &Problem, vertex: usize) -> String {
    format!("<bdi>{}</bdi>", escape(&name(problem, vertex)))
}

fn some(problem: &Problem, vertices: &[usize]) -> String {
    let names =
        vertices.iter().take(IN_VIEW).map(|&vertex| named(problem, vertex)).collect::<Vec<_>>().join(", ");
    if vertices.len() > IN_VIEW { format!("{names} and {} more", vertices.len() - IN_VIEW) } else { names }
}

/// The size of the cut, and a row for each of its widest arcs and vertices.
fn bottleneck(problem: &Problem, solution: &dyn SolutionView) -> (usize, Vec<String>) {
    let through: Vec<_> = solution.cut_vertices().collect();
    let vertices =
        problem.network.vertex_capacities().filter(|limit| through.binary_search(&limit.0).is_ok());
    let vertices = vertices.map(|(vertex, capacity)| (vertex, None, capacity));
    let arcs = solution.cut_arcs().map(|(_, (tail, head, capacity))| (tail, Some(head), capacity));
    let (mut count, mut widest) = (0, Vec::new());
    let trim = |widest: &mut Vec<(usize, Option<usize>, Amount)>| {
        widest.sort_by(|one, other| other.2.partial_cmp(&one.2).unwrap_or(Ordering::Equal));
        widest.truncate(LISTED);
    };
    for part in vertices.chain(arcs) {
        count += 1;
        widest.push(part);
        if widest.len() > 8 * LISTED {
            trim(&mut widest);
        }
    }
    trim(&mut widest);
    let row = |(tail, head, capacity): (usize, Option<usize>, Amount)| {
        let head = head.map_or("(through it)".into(), |head| named(problem, head));
        format!(
            "<tr><td>{}</td><td>{head}</td><td>{}</td></tr>\n",
            named(problem, tail),
            problem.units.show(capacity)
        )
    };
    (count, widest.into_iter().map(row).collect())
}

fn tables(count: usize, rows: &[String]) -> String {
    let table = |rows: &[String]| {
        format!(
            "<table class=\"cut\"><thead><tr><th>From</th><th>To</th><th>Capacity</th></tr></thead>\n<tbody>{}</tbody></table>",
            rows.concat()
        )
    };
    let (first, rest) = rows.split_at(rows.len().min(IN_VIEW));
    let lead = "<p>Every path from the source to the sink uses one of these, and all of them are full.</p>";
    match count.saturating_sub(IN_VIEW) {
        _ if count == 0 => "<p>No arc leads from the source side to the sink side.</p>".into(),
        0 => format!("{lead}\n{}", table(first)),
        more if count <= LISTED => format!(
            "{lead}\n{}<details><summary>{more} more</summary>{}</details>",
            table(first),
            table(rest)
        ),
        more => format!(
            "{lead}\n{}<details><summary>The widest {} of {more} more</summary>{}\
             <p><code>preflow solve --json</code> lists them all.</p></details>",
            table(first),
            rest.len(),
            table(rest)
        ),
    }
}

fn forced_back(problem: &Problem, solution: &dyn SolutionView) -> String {
    match solution.back_arcs().map(|(.., bound)| bound).reduce(super::drawing::plus) {
        Some(total) => format!(
            "<p>Lower bounds force {} back across the cut, which the value lacks.</p>",
            problem.units.show(total)
        ),
        None => String::new(),
    }
}
