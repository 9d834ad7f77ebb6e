//! Changes one weight in place. Flow that no longer fits becomes an excess and a deficit.

use std::sync::Arc;

use super::residual::{Form, with_form};
use super::weights::{Plane, bad_weight, is_weight};
use super::{Grid, GridResidual, Lattice, malformed};
use crate::amount::Tally;
use crate::atomic::Signed;
use crate::capacity::Capacity;
use crate::{Error, Vertex};

/// A change of a grid that has been checked against it.
#[derive(Clone, Copy)]
pub struct Edit<C>(Change<C>);

#[derive(Clone, Copy)]
enum Change<C> {
    Terminals { cell: usize, weights: [C; 2] },
    Arc { pair: usize, way: usize, lower: usize, weight: C },
}

impl<C: Capacity> Edit<C> {
    /// Gives `cell` new `weights` from the source and to the sink.
    pub fn terminals(grid: &Grid<'_, C>, cell: usize, weights: [C; 2]) -> Result<Self, Error> {
        check(grid, cell, "source weight", weights[0])?;
        check(grid, cell, "sink weight", weights[1])?;
        Ok(Self(Change::Terminals { cell, weights }))
    }

    /// Gives a new `weight` to the arc from `cell` to its neighbour at `offset`, and to the arc back.
    pub fn arcs(grid: &Grid<'_, C>, cell: usize, given: &[isize], weight: C) -> Result<[Self; 2], Error> {
        check(grid, cell, "new weight", weight)?;
        let offset = grid.shape.offset(given)?;
        let way = usize::from(offset < [0; 3]);
        let upward = offset.map(|step| if way == 0 { step } else { -step });
        let exists = grid.shape.runs(offset, cell..cell + 1).next().is_some();
        let Some(pair) = grid.pairs.iter().position(|pair| exists && pair.offset == upward) else {
            return Err(malformed(format_args!(
                "{} is joined to no neighbour at {given:?}",
                grid.shape.place(cell)
            )));
        };
        let lower = cell - way * grid.pairs[pair].delta;
        Ok([way, 1 - way].map(|way| Self(Change::Arc { pair, way, lower, weight })))
    }

    /// Changes the grid. A plane that the caller has lent is copied first.
    pub fn apply(self, grid: &mut Grid<'_, C>) {
        let cells = grid.cell_count();
        match self.0 {
            Change::Terminals { cell, weights } => {
                grid.terminals.iter_mut().zip(weights).for_each(|(plane, weight)| own(plane)[cell] = weight);
            }
            Change::Arc { pair, way, lower, weight } => {
                let zeros = || (Plane::Own(Arc::new(vec![C::default(); cells])), 0);
                let (plane, shift) = grid.pairs[pair].ways[way].get_or_insert_with(zeros);
                own(plane)[lower + *shift] = weight;
                grid.largest = if weight > grid.largest { weight } else { grid.largest };
            }
        }
    }
}

fn check<C: Capacity>(grid: &Grid<'_, C>, cell: usize, what: &str, weight: C) -> Result<(), Error> {
    if cell >= grid.cell_count() {
        return Err(malformed(format_args!("there is no cell {cell}: the grid has {}", grid.cell_count())));
    }
    if is_weight(weight) { Ok(()) } else { Err(bad_weight(grid.shape, cell, what, weight)) }
}

fn own<'p, C: Clone>(plane: &'p mut Plane<'_, C>) -> &'p mut [C] {
    if let Plane::Given(_) = plane {
        *plane = Plane::Own(Arc::new(plane.weights().to_vec()));
    }
    let Plane::Own(weights) = plane else { unreachable!("it has just been copied") };
    Arc::make_mut(weights).as_mut_slice()
}

/// Copies the terminal weights now, so that the first edit of one is as quick as the others.
pub fn own_terminals<C: Clone>(grid: &mut Grid<'_, C>) {
    grid.terminals.iter_mut().for_each(|plane| _ = own(plane));
}

impl GridResidual {
    /// Makes an `edit` that `grid` does not have yet, and keeps the total `deficit` up to date. Heights
    /// lose their meaning. Returns the vertices that it disturbed, or `None` if a number would not fit.
    pub fn edit<C: Capacity>(
        &mut self,
        grid: &Grid<'_, C>,
        edit: Edit<C>,
        deficit: &mut i128,
    ) -> Option<[Vertex; 2]> {
        let (first, scale) = (self.cells().start, self.scale);
        let shifts = match edit.0 {
            Change::Terminals { cell, weights: new } => {
                let old = grid.terminal_weights().map(|weights| weights[cell]);
                let [before, after] = [old, new].map(|[source, sink]| scale.pull::<C, i128>(source, sink));
                self.demand += before.min(0) - after.min(0);
                let [was, is] = [old, new].map(|[source, sink]| source.wide().lesser(sink.wide()));
                let exact = self.direct.and_then(|direct| direct.to_i128());
                self.direct =
                    exact.map(|direct| (direct - i128::of(was.into())).plus(i128::of(is.into())).into());
                [(first + cell, after - before), (first + cell, 0)]
            }
            Change::Arc { weight, .. } if !scale.holds(weight) => return None,
            Change::Arc { pair, way, lower, weight } => {
                let [old, new] =
                    [grid.pairs[pair].weight(way, lower), weight].map(|weight| scale.arc::<C, i128>(weight));
                let (link, lower) = (self.link(pair), first + lower);
                let back =
                    with_form!(&mut self.form, (lattice, _) => lattice.adjust(link, way, lower, new - old));
                [(lower, back), (lower + grid.pairs[pair].delta, -back)]
            }
        };
        for (v, shift) in shifts {
            let before = with_form!(&self.form, (_, vertices) => vertices.shift(v as Vertex, shift));
            *deficit += before.min(0) - (before + shift).min(0);
        }
        Some(shifts.map(|(v, _)| v as Vertex))
    }
}

impl<E: Signed> Lattice<E> {
    /// Adds `change` to the capacity of one way. Returns by how much that lessens the flow up.
    fn adjust(&mut self, link: usize, way: usize, lower: usize, change: i128) -> i128 {
        let link = &mut self.links[link];
        let total = link.total[lower].wide() + change;
        let wanted = link.up[lower].get().wide() + if way == 0 { change } else { 0 };
        link.total[lower] = E::narrow(total);
        link.up[lower].set(E::narrow(wanted.clamp(0, total)));
        wanted.clamp(0, total) - wanted
    }
}
