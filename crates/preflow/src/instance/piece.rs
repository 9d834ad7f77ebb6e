//! Solves one residual network of a parametric solve.

use std::time::Instant;

use preflow_base::{BitSet, Machine};
use preflow_core::build::Residual;
use preflow_model::Error;
use preflow_model::scale::Unit;

use super::runner::Runner;
use super::watch::Watch;
use crate::settings::Settings;
use crate::strategy::Start;

/// The source side of its cut. The time limit counts from when the whole solve `began`.
pub(crate) fn cut_piece(
    residual: &mut Residual,
    settings: &Settings,
    machine: Machine<'_>,
    began: Instant,
) -> Result<BitSet, Error> {
    let mut watch = Watch::new(&settings.limits, began, residual.fold, Unit::ONE, None);
    let mut runner = Runner::new(settings, machine, None);
    // A new λ has changed the excess everywhere, so the engines for mending a hint are no quicker.
    _ = runner.drain(residual, Start::Cold, &mut watch)?;
    match watch.verdict {
        // The bounds of one piece say nothing of the whole.
        Some(Error::Cancelled(_)) => Err(Error::Cancelled(preflow_model::raise::no_bounds())),
        Some(_) => Err(Error::TimeLimit(preflow_model::raise::no_bounds())),
        None => runner.source_side(residual, Some(settings.cut)),
    }
}
