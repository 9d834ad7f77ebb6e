//! What `solve` prints: a summary for a person, or JSON.

use std::io::{self, Write};

use preflow_formats::json::{Object, list, map};
use preflow_formats::{AnySolution, Decimal, Problem};
use serde_json::json;

use crate::input::Loading;
use crate::output::{counted, write_some};

/// A summary lists this many arcs of the cut.
const ARCS_SHOWN: usize = 10;

pub struct Report<'a> {
    pub problem: &'a Problem,
    pub solution: &'a dyn AnySolution,
    pub loading: Loading,
    pub goal: Option<&'a Decimal>,
    pub cut: bool,
    pub flows: bool,
    pub paths: bool,
}

impl Report<'_> {
    pub fn json(&self, out: &mut impl Write) -> io::Result<()> {
        let Self { problem: problem @ Problem { network, names, units, .. }, solution, loading, .. } = self;
        let mut object = Object::new(out);
        object.add("value", units.show(solution.value()))?;
        if network.is_float() {
            object.add("error_bound", solution.error_bound())?;
        }
        if self.goal.is_some() {
            object.add("reached", !solution.is_maximum())?;
        }
        if self.cut {
            object.add("source_side", names.json_list(solution.source_side()))?;
            object.add("cut_arcs", list(solution.cut_arcs().map(|(_, arc)| problem.json_arc(arc))))?;
            if network.vertex_capacities().next().is_some() {
                object.add("cut_vertices", names.json_list(solution.cut_vertices()))?;
            }
            if network.lower_bounds().next().is_some() {
                object.add("back_arcs", list(solution.back_arcs().map(|arc| problem.json_arc(arc))))?;
            }
        }
        if self.flows {
            object.add("flows", list(solution.flows().map(|flow| units.show(flow))))?;
        }
        if self.paths {
            let path = |(vertices, amount): (Vec<_>, _)| {
                map([
                    ("\"vertices\"", names.json_list(vertices).to_string()),
                    ("\"amount\"", units.show(amount).to_string()),
                ])
            };
            object.add("paths", list(solution.paths().map(path)))?;
        }
        let stats = solution.stats();
        let stats = json!({
            "engine": stats.engine.name(),
            "stages": stats.stages.iter().map(|engine| engine.name()).collect::<Vec<_>>(),
            "over_budget": stats.stages.len() > 1 && stats.stages.last() == Some(&preflow::Engine::Dinic),
            "threads": stats.threads,
            "warm": stats.warm,
            "layout": if stats.dense { "dense" } else { "sparse" },
            "seconds": {
                "read": loading.read.as_secs_f64(),
                "build": (loading.build + stats.build_time).as_secs_f64(),
                "solve": stats.solve_time.as_secs_f64(),
                "global_relabel": stats.global_relabel_time.as_secs_f64(),
                "cut": stats.cut_time.as_secs_f64(),
            },
            "sweeps": stats.sweeps,
            "sweep_widths": stats.sweep_widths,
            "pushes": stats.pushes(),
            "saturating_pushes": stats.saturating_pushes,
            "nonsaturating_pushes": stats.nonsaturating_pushes,
            "relabels": stats.relabels,
            "gaps": stats.gaps,
            "global_relabels": stats.global_relabels,
            "highest_height": stats.highest_height,
        });
        object.add("stats", stats)?.end()
    }

    pub fn summary(&self, out: &mut impl Write) -> io::Result<()> {
        let Self { problem: Problem { network, names, units, .. }, solution, loading, .. } = self;
        let (value, error) = (units.show(solution.value()), solution.error_bound().to_f64());
        match self.goal.filter(|_| !solution.is_maximum()) {
            Some(goal) => writeln!(out, "At least {goal} gets through: stopped at a flow of {value}")?,
            None if error > 0.0 => writeln!(out, "Maximum flow: {value}, within {error:.1e}")?,
            None => writeln!(out, "Maximum flow: {value}")?,
        }
        if self.cut {
            self.cut_summary(out)?;
        }
        if self.flows {
            writeln!(out, "Flows:")?;
            for (arc, ((tail, head, capacity), flow)) in network.arcs().zip(solution.flows()).enumerate() {
                let (flow, capacity) = (units.show(flow), units.show_capacity(arc, capacity));
                writeln!(out, "  {} -> {}: {flow} of {capacity}", names.show(tail), names.show(head))?;
            }
        }
        if self.paths {
            writeln!(out, "Paths:")?;
            for (vertices, amount) in solution.paths() {
                writeln!(out, "  {}: {}", names.join(vertices, " -> "), units.show(amount))?;
            }
        }
        let stats = solution.stats();
        let (read, solved) =
            (loading.read.as_secs_f64(), (loading.build + stats.build_time + stats.solve_time).as_secs_f64());
        writeln!(
            out,
            "Read in {read:.3} s, solved in {solved:.3} s by {} on {}",
            stats.engine,
            counted(stats.threads, "thread")
        )
    }

    fn cut_summary(&self, out: &mut impl Write) -> io::Result<()> {
        let Self { problem: Problem { network, names, units, .. }, solution, .. } = self;
        let (side, through) = (solution.source_side().count(), solution.cut_vertices().collect::<Vec<_>>());
        let mut cut = counted(solution.cut_arcs().count(), "arc");
        if !through.is_empty() {
            cut += &format!(" and {}", counted(through.len(), "vertex"));
        }
        writeln!(
            out,
            "Minimum cut: {cut}, with {side} of {} vertices on the source side",
            network.vertex_count()
        )?;
        let arc = |(tail, head, amount)| {
            format!("{} -> {}: {}", names.show(tail), names.show(head), units.show(amount))
        };
        let vertices = network.vertex_capacities().filter(|limit| through.binary_search(&limit.0).is_ok());
        let vertices =
            vertices.map(|(vertex, capacity)| format!("{}: {}", names.show(vertex), units.show(capacity)));
        let back = solution.back_arcs().map(|back| format!("less the lower bound of {}", arc(back)));
        write_some(out, ARCS_SHOWN, vertices.chain(solution.cut_arcs().map(|(_, cut)| arc(cut))).chain(back))
    }
}
