//! Checks a solution file against its problem.

use std::io::Read;
use std::path::Path;

use preflow::Solver;
use preflow_model::scale::TOLERANCE;

use super::place::per_arc;
use super::recorded::{Purpose, Recorded, Written};
use crate::any::remake;
use crate::open::open_text;
use crate::{Error, Fault, Listener, Problem};

/// What a solution file that passed has shown.
#[derive(Clone, Debug)]
pub struct Proof {
    /// The value of a maximum flow.
    pub value: String,
    /// Whether the file has flows. If not, it proves no lower bound, and a solve has supplied one.
    pub has_flows: bool,
    /// Whether the file has a cut.
    pub has_cut: bool,
    /// Whether the capacities are floats, so that sums were compared within a tolerance.
    pub is_float: bool,
}

/// Checks the solution file at `path`. A wrong solution is a [`Fault::NoAnswer`].
pub fn check(path: &Path, problem: Problem, listener: &dyn Listener) -> Result<Proof, Error> {
    open_text(path, None, listener)
        .and_then(|text| check_text(text, problem, listener))
        .map_err(|error| error.in_file(path))
}

/// Checks a solution in UTF-8.
pub fn check_text(text: impl Read, mut problem: Problem, listener: &dyn Listener) -> Result<Proof, Error> {
    let Recorded { value, source_side, mut cut_vertices, flows, ends, from_zero } =
        Recorded::read(text, &problem, Purpose::Proof)?;
    if from_zero {
        listener.notice("the flows number their vertices from 0, as Boost does, and are read so");
    }
    preflow_model::Terminals::new(&problem.sources, &problem.sinks, problem.network.vertex_count())
        .map_err(|error| problem.failed(&error))?;
    // The verifier keeps a sum and a list of neighbours for each vertex.
    preflow_model::expect_memory(64 * problem.network.vertex_count() as u64)?;
    let is_float = problem.network.is_float();
    let finest = flows.iter().flatten().chain([&value]).filter_map(Written::exponent).min();
    if let Some(finest) = finest.filter(|&finest| !is_float && finest < problem.units.exponent) {
        // Another solver may split a flow more finely than any capacity.
        let factor = 10i128.saturating_pow(problem.units.exponent.abs_diff(finest));
        problem.network = remake(&*problem.network, factor, problem.network.is_undirected())?;
        problem.units.exponent = finest;
    }
    let (problem, unit) = (&problem, (!is_float).then_some(problem.units.exponent));
    let value = value.amount(unit)?;
    let flows = flows
        .map(|flows| flows.into_iter().map(|flow| flow.amount(unit)).collect::<Result<Vec<_>, _>>())
        .transpose()?;
    let flows = match (flows, ends) {
        (Some(flows), Some(ends)) if is_float => Some(per_arc::<f64>(&ends, flows, problem, Purpose::Proof)?),
        (Some(flows), Some(ends)) => Some(per_arc::<i128>(&ends, flows, problem, Purpose::Proof)?),
        (flows, _) => flows,
    };
    let source_side = source_side.map(|members| {
        let mut side = vec![false; problem.network.vertex_count()];
        members.into_iter().for_each(|vertex| side[vertex] = true);
        side
    });
    cut_vertices.sort_unstable();
    cut_vertices.dedup();
    let terminals = [&problem.sources[..], &problem.sinks];
    problem
        .network
        .check(
            terminals,
            value,
            flows.as_deref(),
            source_side.as_deref().map(|side| (side, &cut_vertices[..])),
        )
        .map_err(|violation| problem.wrong(&violation))?;

    let shown = problem.units.show(value).to_string();
    // Floats that run in circles, far beyond the value, have rounding errors that could hide anything.
    let circles = is_float && flows.iter().flatten().any(|flow| flow.to_f64().abs() > 2.0 * value.to_f64());
    if flows.is_none() || circles {
        let solution = problem.solve(&Solver::new())?;
        solution.verify().map_err(|violation| problem.wrong(&violation))?;
        let found = solution.value();
        if found != value
            && !(is_float && (found.to_f64() - value.to_f64()).abs() <= 2.0 * TOLERANCE * found.to_f64())
        {
            let cause = format_args!(
                "the value is given as {shown}, but the maximum flow is {}",
                problem.units.show(found)
            );
            return Err(Error::new(Fault::NoAnswer, cause));
        }
    }
    Ok(Proof { value: shown, has_flows: flows.is_some(), has_cut: source_side.is_some(), is_float })
}
