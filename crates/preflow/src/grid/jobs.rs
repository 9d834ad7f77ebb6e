//! Runs the engines on a grid. Nothing here is generic over the user's weights, so the engines are
//! compiled in this crate and not in the user's.

use std::time::Instant;

use preflow_core::fold::Fold;
use preflow_core::grid::GridResidual;
use preflow_core::residual::Plan;
use preflow_core::scale::Unit;
use preflow_core::{Team, Vertex};

use crate::repair::{Plant, Repair, Upkeep};
use crate::solve::FindCut;
use crate::watch::Watch;
use crate::{Cut, Error, Solver, Stats};

/// When a solve began, and its [accounts](GridResidual::accounts).
type Begun = (Instant, (Fold, Unit));

/// The size of a grid of `cells`, to choose its threads by.
pub(super) fn size(cells: usize) -> usize {
    2 * cells
}

/// Returns the units that get through, and the mask.
pub(super) fn find_cut(
    solver: &Solver,
    residual: &mut GridResidual,
    team: &dyn Team,
    (start, (fold, unit)): Begun,
    stats: Stats,
) -> Result<(i128, Vec<bool>, Stats), Error> {
    let terminals = residual.terminals();
    let plan = Plan::new(&terminals, team, &solver.pool);
    let watch = Watch::new(&solver.limits, start, fold, unit, None);
    let found = residual.run(FindCut { solver, plan, watch, stats })?;
    let mask = residual.cells().map(|v| found.source_side.contains(v as Vertex)).collect();
    Ok((found.units, mask, found.stats))
}

pub(super) fn plant(residual: &mut GridResidual, cut: Cut) -> Upkeep {
    residual.run(Plant(cut))
}

/// Returns the flow that was sent, if the repair stayed local.
pub(super) fn repair(
    solver: &Solver,
    residual: &mut GridResidual,
    upkeep: &mut Upkeep,
    (start, (fold, unit)): Begun,
    stats: &mut Stats,
) -> Result<Option<i128>, Error> {
    let (size, terminals) = (size(residual.cells().len()), &residual.terminals());
    let watch = Watch::new(&solver.limits, start, fold, unit, None);
    residual.run(Repair { solver, size, terminals, upkeep, watch, stats })
}
