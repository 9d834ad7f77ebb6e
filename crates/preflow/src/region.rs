//! One region of a larger network, for the crate that solves in regions. **This has no stable interface.**

use std::time::Instant;

use preflow_base::{Machine, Pool, Solo};
use preflow_core::build::{AnySparse, Arcs, Form, Input};
use preflow_core::layout::sparse::AnyArcs;
use preflow_core::layout::{BuildOptions, Direction, LayoutKind};
use preflow_core::state::{AnyVertices, Profile};
use preflow_core::with_sparse;
use preflow_model::graph::Graph;
use preflow_model::scale::{Attempt, Scaled, Unit};
use preflow_model::{Error, Terminals, Vertex};

use crate::instance::{Instance, Watch, mend, plant, rerun};
use crate::{Solver, Stats};

use preflow_sequential::Repair;

pub use crate::strategy::Start;

/// A sparse residual network without terminals, whose owner moves excess in and out.
pub struct Part(Instance<Scaled>);

impl Part {
    /// No vertex has any excess yet, and each has room for `reserve`, either way.
    pub fn new(graph: Graph<'_>, reserve: i128, pool: &Pool) -> Result<Self, Error> {
        let terminals = Terminals::none();
        let options =
            BuildOptions { layout: Some(LayoutKind::Sparse), reserve, ..BuildOptions::new(&terminals) };
        let (residual, scale) =
            Arcs::whole(graph, options).build(Attempt::first(None), Machine::new(&Solo, pool))?;
        Ok(Self(Instance { residual, scale, side: None }))
    }

    /// The layout and the vertices, for loops that need their types.
    #[inline]
    pub fn sparse(&self) -> &AnySparse {
        let Form::Sparse(sparse) = &self.0.residual.form else { unreachable!("it was built so") };
        sparse
    }

    /// The arcs.
    #[inline]
    pub fn arcs(&self) -> &dyn AnyArcs {
        with_sparse!(self.sparse(), (layout, _) => layout)
    }

    /// The vertices.
    #[inline]
    pub fn vertices(&self) -> &AnyVertices {
        self.0.residual.vertices()
    }

    /// What reaches a deficit, once that has been [planted](Self::plant).
    #[inline]
    pub fn side(&self) -> Option<&Repair> {
        self.0.side.as_ref()
    }

    /// All three, to change.
    #[inline]
    pub fn open(&mut self) -> (&mut dyn AnyArcs, &mut AnyVertices, &mut Option<Repair>) {
        let Form::Sparse(sparse) = &mut self.0.residual.form else { unreachable!("it was built so") };
        with_sparse!(sparse, (layout, vertices) => (layout, vertices, &mut self.0.side))
    }

    /// Finds what reaches a deficit.
    pub fn plant(&mut self) {
        self.0.side = Some(plant(&mut self.0.residual, None, Direction::Backward));
    }

    /// Brings that up to date, and says whether so many `visits` were enough. Also returns what that took.
    pub fn mend(&mut self, visits: u64) -> (bool, Stats) {
        let Instance { residual, side, .. } = &mut self.0;
        let is_mended = side.as_mut().and_then(|side| mend(residual, None, side, Some(visits))).is_some();
        (
            is_mended,
            Stats::default()
                .with_counts(std::mem::take(&mut residual.vertices_mut().counters), Profile::default()),
        )
    }

    /// Runs the engine of `solver` on the vertices that are to be live, until none is active. `size` counts them and
    /// their arcs. The bounds in an error mean nothing.
    pub fn run(
        &mut self,
        solver: &Solver,
        is_live: &dyn Fn(Vertex) -> bool,
        size: usize,
        start: Start,
    ) -> Result<Stats, Error> {
        let watch = Watch::new(&solver.0.limits, Instant::now(), self.0.residual.fold, Unit::ONE, None);
        rerun(&mut self.0.residual, None, is_live, start, (&solver.0, size), watch)
    }
}
