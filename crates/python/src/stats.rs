//! What a solve did, as the arguments of `preflow.Stats`.

use preflow::Stats;
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub fn fields<'py>(py: Python<'py>, stats: &Stats) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("engine", stats.engine.name())?;
    fields.set_item("stages", stats.stages.iter().map(|stage| stage.name()).collect::<Vec<_>>())?;
    fields.set_item("reasons", stats.reasons.iter().map(ToString::to_string).collect::<Vec<_>>())?;
    fields.set_item("threads", stats.threads)?;
    fields.set_item("warm", stats.warm)?;
    fields.set_item("short_of_memory", stats.short_of_memory)?;
    fields.set_item("sweeps", stats.sweeps)?;
    fields.set_item("pushes", stats.pushes())?;
    fields.set_item("saturating_pushes", stats.saturating_pushes)?;
    fields.set_item("nonsaturating_pushes", stats.nonsaturating_pushes)?;
    fields.set_item("relabels", stats.relabels)?;
    fields.set_item("gaps", stats.gaps)?;
    fields.set_item("global_relabels", stats.global_relabels)?;
    fields.set_item("highest_height", stats.highest_height)?;
    fields.set_item("build_time", stats.build_time.as_secs_f64())?;
    fields.set_item("solve_time", stats.solve_time.as_secs_f64())?;
    Ok(fields)
}
