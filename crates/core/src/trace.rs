//! The moments at which a tracer may look at a running engine.

use crate::capacity::{Capacity, with_cells};
use crate::flows::use_slack;
use crate::fold::Clamp;
use crate::graph::{Graph, Shape};
use crate::residual::Plan;
use crate::terminals::Role;
use crate::{Height, Integer, Layout, Preflow};

/// What has just happened. Pushes have no moment of their own: they show as changes of flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    /// The residual network is built. With floats or lower bounds, a solve may start more than once.
    Start,
    /// A sweep or a discharge, if anything.
    Turn,
    /// A relabel, or all those of a sweep.
    Relabel,
    /// This level has emptied, and what stood above it has died.
    Gap(Height),
    /// A global relabel.
    GlobalRelabel,
    /// An engine has set the heights as it needs them.
    Reset,
    /// The engines have stopped.
    End,
}

/// Is shown each moment of a [`Preflow`].
pub type Hook<'h, L> = &'h (dyn Fn(Moment, &Preflow<'_, L>) + Sync);

impl<L: Layout> Preflow<'_, L> {
    /// The same state with fresh counters, for `hook` to look at.
    pub fn traced<'t>(&'t mut self, hook: Option<Hook<'t, L>>) -> Preflow<'t, L> {
        Preflow { hook, ..Preflow::new(self.layout, self.vertices) }
    }

    /// Whether anyone looks.
    pub fn is_traced(&self) -> bool {
        self.hook.is_some()
    }

    /// Shows the state, if anyone looks.
    #[inline(always)]
    pub fn trace(&self, moment: Moment) {
        if let Some(hook) = self.hook {
            std::hint::cold_path();
            hook(moment, self);
        }
    }

    /// The flow in each cell of `graph` as a textbook would have it, with the terminal arcs unfolded:
    /// those from a source are full, and those to a sink take all that has reached their tails.
    pub fn unfolded_flows(&self, graph: Graph<'_>, clamp: Clamp, plan: Plan<'_>) -> Vec<i128> {
        with_cells!(graph.cells, cells => self.unfold(graph, cells, clamp, plan))
    }

    fn unfold<C: Integer + Capacity>(
        &self,
        graph: Graph<'_>,
        cells: &[C],
        clamp: Clamp,
        plan: Plan<'_>,
    ) -> Vec<i128> {
        let mut inner = Vec::<C>::new();
        self.write_hint(graph, clamp, plan, &mut inner);
        let excess = |v| self.vertices.excess(v).get().wide();
        let mut deficits: Vec<_> = (0..graph.vertices as u32).map(|v| (-excess(v)).max(0)).collect();
        let mut flows = vec![0; cells.len()];
        // Backwards, so that of parallel arcs the first fill up first.
        for (cell, &capacity) in cells.iter().enumerate().rev() {
            let is_arc = capacity != C::ZERO || matches!(graph.shape, Shape::List { .. });
            let (flow, (u, v)) = (if is_arc { inner.pop() } else { None }, graph.ends(cell));
            flows[cell] = Integer::wide(match plan.terminals.role(u, v) {
                Role::Inner | Role::Idle => flow.unwrap_or_default(),
                Role::Direct => capacity,
                Role::Supply => Ord::min(capacity, clamp.ceiling()),
                Role::Demand => use_slack(Ord::min(capacity, clamp.ceiling()), &mut deficits[u as usize]),
            });
        }
        flows
    }
}
