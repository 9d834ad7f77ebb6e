//! The span of a solve.

use tracing::Span;
use tracing::field::Empty;

use crate::settings::Settings;
use crate::{Capacity, Network};

pub(crate) fn of<C: Capacity>(
    settings: &Settings,
    network: &Network<'_, C>,
    sources: &[usize],
    sinks: &[usize],
) -> Span {
    let span = tracing::info_span!(
        "solve",
        vertices = network.vertex_count(),
        arcs = Empty,
        density = Empty,
        source = ?sources,
        sink = ?sinks,
        engine = settings.engine.name(),
        heuristics = match (settings.gaps, settings.global_relabels) {
            (true, true) => "gaps,global-relabels",
            (true, false) => "gaps",
            (false, true) => "global-relabels",
            (false, false) => "none",
        },
    );
    // Counting the arcs of a matrix can take as long as solving it.
    if !span.is_disabled() {
        let arcs = network.arc_count();
        span.record("arcs", arcs).record("density", arcs as f64 / (network.vertex_count() as f64).powi(2));
    }
    span
}
