//! The residual network of a grid, in the width that suits it.

use std::ops::Range;

use super::build::{Hint, build, direct_flow};
use super::shape::{Offset, Shape};
use super::{Grid, GridVerdict, Lattice, Scale, malformed};
use crate::amount::Amount;
use crate::atomic::Signed;
use crate::capacity::Capacity;
use crate::fold::Fold;
use crate::residual::Job;
use crate::scale::Unit;
use crate::{Atomic, Error, Pool, Preflow, Solo, Team, Terminals, Vertices};

/// A lattice with its heights and excess. It borrows nothing: each call is handed the [`Grid`] that it
/// was built from.
pub struct GridResidual {
    pub(super) form: Form,
    pub(super) scale: Scale,
    shape: Shape,
    offsets: Vec<Offset>,
    /// The total demand, in units.
    pub(super) demand: i128,
    /// What flows through one cell alone. `None` after an edit of floats, whose sums cannot be undone.
    pub(super) direct: Option<Amount>,
}

pub(super) enum Form {
    Bits32(Lattice<i32>, Vertices<i32>),
    Bits64(Lattice<i64>, Vertices<i64>),
    Bits128(Lattice<i128>, Vertices<i128>),
}

/// Evaluates `$body` with the lattice and the vertices of `$form`, whatever their type.
macro_rules! with_form {
    ($form:expr, ($lattice:pat, $vertices:pat) => $body:expr) => {
        match $form {
            Form::Bits32($lattice, $vertices) => $body,
            Form::Bits64($lattice, $vertices) => $body,
            Form::Bits128($lattice, $vertices) => $body,
        }
    };
}
pub(super) use with_form;

impl GridResidual {
    /// The network of no flow, or of as much of the flows of `hint` as fits.
    pub fn new<C: Capacity>(
        grid: &Grid<'_, C>,
        scale: Scale,
        hint: Option<Hint<'_, C>>,
        team: &dyn Team,
        pool: &Pool,
    ) -> Result<Self, Error> {
        if let Some((earlier, _)) = hint.filter(|(earlier, _)| earlier.shape != grid.shape) {
            return Err(malformed(format_args!(
                "a grid of shape {:?} cannot start from one of shape {:?}",
                grid.shape(),
                earlier.shape()
            )));
        }
        let (form, demand) =
            match scale.bits {
                32 => build(grid, &scale, hint, team, pool)
                    .map(|built| (Form::Bits32(built.0, built.1), built.2)),
                64 => build(grid, &scale, hint, team, pool)
                    .map(|built| (Form::Bits64(built.0, built.1), built.2)),
                _ => build(grid, &scale, hint, team, pool)
                    .map(|built| (Form::Bits128(built.0, built.1), built.2)),
            }?;
        let offsets = grid.pairs.iter().map(|pair| pair.offset).collect();
        Ok(Self {
            form,
            scale,
            shape: grid.shape,
            offsets,
            demand,
            direct: Some(direct_flow(grid, team).into()),
        })
    }

    /// Runs `job` on the network, with fresh counters.
    pub fn run<J: Job>(&mut self, job: J) -> J::Output {
        with_form!(&mut self.form, (lattice, vertices) => job.run(&mut Preflow::new(lattice, vertices)))
    }

    /// The vertices that are cells, in their order.
    pub fn cells(&self) -> Range<usize> {
        with_form!(&self.form, (lattice, _) => lattice.cells.clone())
    }

    /// Two vertices of the margin, which stand for the source and the sink.
    pub fn terminals(&self) -> Terminals {
        Terminals::new(&[0], &[1], self.cells().start).expect("a margin has more than two vertices")
    }

    /// The total deficit. Takes a pass over the cells.
    pub fn deficit(&self) -> i128 {
        with_form!(&self.form, (_, vertices) => vertices.imbalance().0)
    }

    /// What became of the terminal arcs, and what a unit stands for.
    pub fn accounts<C: Capacity>(&mut self, grid: &Grid<'_, C>) -> (Fold, Unit) {
        let direct = self.direct(grid);
        // Sums of units must stay in range even if the direct flow does not.
        let whole = direct.to_i128().map_or(0, |direct| direct.min(crate::scale::MOST_UNITS));
        (Fold::unclamped(whole, self.demand), self.scale.unit(grid, direct))
    }

    /// Judges a maximum flow that leaves this total `deficit`, and whose cut is `mask`.
    pub fn judge<C: Capacity>(&mut self, grid: &Grid<'_, C>, deficit: i128, mask: &[bool]) -> GridVerdict {
        let direct = self.direct(grid);
        self.scale.judge(grid, direct, self.demand - deficit, mask)
    }

    fn direct<C: Capacity>(&mut self, grid: &Grid<'_, C>) -> Amount {
        *self.direct.get_or_insert_with(|| direct_flow(grid, &Solo).into())
    }

    /// Whether `grid` has the shape and the neighbours that this was built with.
    pub(super) fn fits<C>(&self, grid: &Grid<'_, C>) -> bool {
        self.shape == grid.shape && grid.pairs.iter().map(|pair| &pair.offset).eq(&self.offsets)
    }

    /// The link of pair `index`. A lattice may have one more than its grid, at the front.
    pub(super) fn link(&self, index: usize) -> usize {
        with_form!(&self.form, (lattice, _) => lattice.links.len()) - self.offsets.len() + index
    }

    /// Calls `visit` with each of a `run` of lower cells of pair `index`, and the units that flow up from it.
    #[inline]
    pub(super) fn flows<C: Capacity>(
        &self,
        grid: &Grid<'_, C>,
        index: usize,
        run: Range<usize>,
        mut visit: impl FnMut(usize, i128),
    ) {
        fn each<C: Capacity, E: Signed>(
            (residuals, weights): (&[Atomic<E>], Option<&[C]>),
            scale: &Scale,
            mut visit: impl FnMut(usize, i128),
        ) {
            for (place, residual) in residuals.iter().enumerate() {
                let capacity = weights.map_or(E::ZERO, |weights| scale.arc(weights[place]));
                visit(place, (capacity - residual.get()).wide());
            }
        }
        let (link, weights) = (self.link(index), grid.pairs[index].weights(0, run.clone()));
        with_form!(&self.form, (lattice, _) => {
            let residuals = &lattice.links[link].up[lattice.cells.start..][run.clone()];
            each((residuals, weights), &self.scale, |place, flow| visit(run.start + place, flow));
        });
    }

    /// What flows up from one lower cell.
    pub(super) fn flow<C: Capacity>(&self, grid: &Grid<'_, C>, index: usize, lower: usize) -> Amount {
        let mut units = 0;
        self.flows(grid, index, lower..lower + 1, |_, flow| units = flow);
        self.scale.amount(units)
    }
}
