//! Changes one capacity in place. Flow that no longer fits becomes an excess and a deficit.

use super::{Form, Residual, with_vertices};
use crate::atomic::Signed;
use crate::terminals::Role;
use crate::{Terminals, Vertex, Vertices};

impl Residual {
    /// The total deficit. Takes a pass over the vertices.
    pub fn deficit(&self) -> i128 {
        with_vertices!(&self.form, vertices => vertices.imbalance().0)
    }

    /// Changes the capacity of a listed arc from `old` to `new`, and keeps the total `deficit` up to
    /// date. Heights lose their meaning. Returns false, and changes nothing, if a number would not fit.
    pub fn edit(
        &mut self,
        terminals: &Terminals,
        (u, v): (Vertex, Vertex),
        [old, new]: [i128; 2],
        deficit: &mut i128,
    ) -> bool {
        let (role, totals) = (terminals.role(u, v), &mut self.fold.totals);
        let imbalance = *deficit + (totals.supply - totals.demand).max(0);
        if imbalance + (new - old).abs().min(self.fold.clamp.ceiling())
            > with_vertices!(&self.form, vertices => most(vertices))
        {
            return false;
        }
        let clamp = |capacity: i128| {
            if role == Role::Direct { capacity } else { capacity.min(self.fold.clamp.ceiling()) }
        };
        let mut change = clamp(new) - clamp(old);
        let spilt = match &mut self.form {
            Form::Dense64(state, Some(cells), ..) | Form::Dense128(state, Some(cells), ..) => {
                let cell = |u: Vertex, v: Vertex| u as usize * state.vertices() + v as usize;
                let (before, back) = (cells.view().get(cell(u, v)), cells.view().get(cell(v, u)));
                let after = before + new - old;
                // Inner cells are not clamped here, so one can spill more than was allowed for above.
                let flow = if role == Role::Inner { state.flow(u, v, [before, back]) } else { 0 };
                if after > cells.view().limit() || flow - after > self.fold.clamp.ceiling() {
                    return false;
                }
                cells.set(cell(u, v), after);
                change = clamp(after) - clamp(before);
                if role == Role::Inner {
                    state.set_flow(u, v, [after, back], flow.min(after));
                }
                Some((flow - after).max(0))
            }
            Form::Dense64(..) | Form::Dense128(..) => None,
            _ if role != Role::Inner => Some(0),
            Form::Sparse(sparse) => crate::with_sparse!(sparse, (layout, _) => layout.adjust(u, v, change)),
        };
        let Some(spilt) = spilt else { return false };
        totals.count(role, change);
        let shifts = match role {
            Role::Supply => [0, change],
            Role::Demand => [-change, 0],
            _ => [spilt, -spilt],
        };
        for (v, shift) in [u, v].into_iter().zip(shifts).filter(|&(_, shift)| shift != 0) {
            let before = with_vertices!(&self.form, vertices => vertices.shift(v, shift));
            *deficit += before.min(0) - (before + shift).min(0);
        }
        true
    }
}

fn most<E: Signed>(_: &Vertices<E>) -> i128 {
    E::MAX.wide()
}
