//! The engines, for one region of a larger network. **This has no stable interface.**

use std::time::Instant;

use preflow_core::fold::Fold;
use preflow_core::scale::Unit;
use preflow_core::sparse::Sparse;
use preflow_core::{Layout, Preflow};

pub use crate::auto::Occasion;
use crate::solve::{drain, on_team, threads_for};
use crate::watch::Watch;
use crate::{Error, Solver, Stats};

/// A layout whose engines this crate has compiled, so that no other has to.
pub trait Drain: Layout + Sized {
    /// Runs the engine of `solver` until no vertex is active. `size` counts the live vertices and their arcs.
    /// The bounds in an error mean nothing.
    fn drain(
        preflow: &mut Preflow<'_, Self>,
        solver: &Solver,
        size: usize,
        occasion: Occasion,
    ) -> Result<Stats, Error>;
}

macro_rules! drain {
    ($($residual:ty: $excess:ty),*) => {$(
        impl Drain for Sparse<$residual, $excess> {
            fn drain(preflow: &mut Preflow<'_, Self>, solver: &Solver, size: usize, occasion: Occasion) -> Result<Stats, Error> {
                let mut watch = Watch::new(&solver.limits, Instant::now(), Fold::unclamped(0, 0), Unit::ONE, None);
                on_team(threads_for(solver, size).as_ref(), |team| {
                    let mut stats = Stats { engine: solver.engine, threads: team.size(), ..Stats::default() };
                    drain(solver, preflow, occasion, team, &mut watch, &mut stats)?;
                    stats.count(preflow);
                    Ok(stats)
                })
            }
        }
    )*};
}
drain!(u32: i32, u32: i64, u64: i64, i128: i128);
