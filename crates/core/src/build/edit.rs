//! Changes one capacity of a list in place. Flow that no longer fits becomes an excess and a deficit.

use std::sync::Arc;

use preflow_model::graph::Given;
use preflow_model::scale::Scaled;
use preflow_model::{Amount, Role, Vertex};

use super::residual::{AnyDense, Form, Residual};
use crate::with_sparse;

impl Residual {
    /// Gives `cell` a new `capacity`, which `given` does not have yet. Heights lose their meaning. Returns the vertices
    /// that it disturbed. If a number would not fit, it changes nothing.
    pub fn edit(
        &mut self,
        scaled: &mut Scaled,
        given: Given<'_>,
        cell: usize,
        capacity: Amount,
    ) -> Option<[Vertex; 2]> {
        let ((u, v), old, new) =
            (given.ends(cell), scaled.graph(given).cells.get(cell), scaled.units(capacity)?);
        let (role, totals, ceiling) =
            (self.terminals.role(u, v), self.fold.totals, self.fold.clamp.ceiling::<i128>());
        let imbalance = self.deficit + (totals.supply - totals.demand).max(0);
        if imbalance + (new - old).abs().min(ceiling) > self.vertices().ledger.most() {
            return None;
        }
        let clamp = |capacity: i128| if role == Role::Direct { capacity } else { capacity.min(ceiling) };
        let mut change = clamp(new) - clamp(old);
        let spilt = match &mut self.form {
            Form::Dense(AnyDense::Bits64(state, _) | AnyDense::Bits128(state, _), summed) => {
                let cells = Arc::get_mut(summed.as_mut()?)?;
                let place = |u: Vertex, v: Vertex| u as usize * given.vertices + v as usize;
                let (before, back) = (cells.view().get(place(u, v)), cells.view().get(place(v, u)));
                let after = before + new - old;
                // Dense inner cells are not clamped, so lowering one can turn more flow into excess than the check
                // above has allowed for.
                let flow = if role == Role::Inner { state.flow(u, v, [before, back]) } else { 0 };
                if after > cells.view().limit() || flow - after > ceiling {
                    return None;
                }
                cells.set(place(u, v), after);
                change = clamp(after) - clamp(before);
                if role == Role::Inner {
                    state.set_flow(u, v, [after, back], flow.min(after));
                }
                (flow - after).max(0)
            }
            _ if role != Role::Inner => 0,
            Form::Sparse(sparse) => with_sparse!(sparse, (layout, _) => layout.adjust(u, v, change))?,
            Form::Lattice(_) => return None,
        };
        self.fold.totals.count(role, change);
        let shifts = match role {
            Role::Supply => [0, change],
            Role::Demand => [-change, 0],
            _ => [spilt, -spilt],
        };
        self.shift(u, shifts[0]);
        self.shift(v, shifts[1]);
        scaled.set(cell, new);
        Some([u, v])
    }
}
