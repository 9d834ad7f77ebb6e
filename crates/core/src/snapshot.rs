//! A copy of a preflow's whole state, and the invariants that every engine must keep.

use preflow_model::Vertex;

use crate::Preflow;
use crate::layout::{Direction, Walk};
use crate::state::Height;

/// The state of a [`Preflow`], in a form that does not depend on the layout or the widths.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    /// The height of each vertex.
    pub heights: Vec<Height>,
    /// The excess of each vertex.
    pub excess: Vec<i128>,
    /// Tail, head and residual capacity of each open arc, sorted.
    pub open: Vec<(Vertex, Vertex, i128)>,
}

impl Snapshot {
    /// Copies the state, between two operations.
    pub fn of<L: Walk>(Preflow { layout, vertices, .. }: &Preflow<'_, L>) -> Self {
        let all = 0..vertices.count() as Vertex;
        let open = all.clone().flat_map(|v| layout.steps(v, Direction::Forward));
        let mut open: Vec<_> = open.map(|step| (step.tail, step.head, layout.exact_residual(step))).collect();
        open.sort_unstable();
        Self {
            heights: all.clone().map(|v| vertices.heights.get(v)).collect(),
            excess: all.map(|v| vertices.balance(v)).collect(),
            open,
        }
    }

    /// Panics unless the heights are valid, and pushes alone can have led here from `earlier`.
    pub fn assert_follows(&self, earlier: &Self) {
        for (v, (&excess, &height)) in self.excess.iter().zip(&self.heights).enumerate() {
            assert!(excess >= 0 || height == 0, "vertex {v} has a deficit at height {height}");
        }
        for &(u, v, residual) in &self.open {
            assert!(residual > 0, "the open arc {u} -> {v} has residual {residual}");
            assert!(
                self.heights[u as usize] <= self.heights[v as usize] + 1,
                "the arc {u} -> {v} is too steep"
            );
        }
        assert_eq!(self.pair_totals(), earlier.pair_totals(), "a pair of arcs gained or lost capacity");
        assert_eq!(self.balances(), earlier.balances(), "excess is not conserved");
    }

    /// The residual capacity between each two vertices, both ways together.
    fn pair_totals(&self) -> std::collections::BTreeMap<(Vertex, Vertex), i128> {
        let mut totals = std::collections::BTreeMap::new();
        self.open
            .iter()
            .for_each(|&(u, v, residual)| *totals.entry((u.min(v), u.max(v))).or_default() += residual);
        totals
    }

    /// A push takes the same from the excess of its tail and from the arcs that leave it, and gives
    /// that to both at its head. So their difference never changes.
    fn balances(&self) -> Vec<i128> {
        let mut balances = self.excess.clone();
        self.open.iter().for_each(|&(u, _, residual)| balances[u as usize] -= residual);
        balances
    }
}
