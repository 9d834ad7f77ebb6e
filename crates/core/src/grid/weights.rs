//! The input: a grid, as planes of weights.

use std::fmt::{self, Debug};
use std::ops::Range;
use std::sync::Arc;

use super::malformed;
use super::shape::{Offset, Shape};
use crate::amount::Tally;
use crate::capacity::Capacity;
use crate::network::Array;
use crate::{Error, Network};

/// A network on the cells of a row, an image or a volume. It stores no arcs, only their weights.
///
/// Each array has one weight for each cell, row by row, and is never copied: pass a reference to lend
/// it, or a `Vec` or `Arc` to hand it over. Cells are joined to any of their 2, 8 or 26 neighbours by
/// [`links`](Self::links) and [`arcs`](Self::arcs).
///
/// Weights follow the rules of [`Capacity`], except that with `i128` the flow between cells must stay
/// below 2⁹⁰.
#[derive(Clone)]
pub struct Grid<'a, C> {
    pub(super) shape: Shape,
    /// From the source, and to the sink.
    pub(super) terminals: [Plane<'a, C>; 2],
    /// By ascending delta.
    pub(super) pairs: Vec<Pair<'a, C>>,
    /// No weight between cells is larger.
    pub(super) largest: C,
}

/// One weight for each cell.
#[derive(Clone)]
pub(super) enum Plane<'a, C> {
    Given(Array<'a, C>),
    /// A copy, which edits have to make only once.
    Own(Arc<Vec<C>>),
}

impl<C> Plane<'_, C> {
    pub fn weights(&self) -> &[C] {
        match self {
            Self::Given(array) => (**array).as_ref(),
            Self::Own(weights) => weights,
        }
    }
}

/// The arcs both ways between each *lower* cell and the one `delta` further on.
#[derive(Clone)]
pub(super) struct Pair<'a, C> {
    pub offset: Offset,
    pub delta: usize,
    /// Up from the lower cell, and down to it. A weight stands that many places after the lower cell's.
    pub ways: [Option<(Plane<'a, C>, usize)>; 2],
}

impl<C: Capacity> Pair<'_, C> {
    /// The weights of one way, for a run of lower cells.
    pub fn weights(&self, way: usize, run: Range<usize>) -> Option<&[C]> {
        self.ways[way].as_ref().map(|(plane, shift)| &plane.weights()[*shift..][run])
    }

    pub fn weight(&self, way: usize, lower: usize) -> C {
        self.weights(way, lower..lower + 1).map_or_else(C::default, |weights| weights[0])
    }
}

impl<'a, C: Capacity> Grid<'a, C> {
    /// A grid of one to three axes, with the weights of each cell's arcs from the source and to the sink.
    ///
    /// # Errors
    ///
    /// A shape that is empty or has 2³¹ cells, an array of another length, or a negative or NaN weight.
    pub fn new(
        shape: &[usize],
        source: impl AsRef<[C]> + Send + Sync + 'a,
        sink: impl AsRef<[C]> + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        let shape = Shape::new(shape)?;
        survey(shape, source.as_ref(), [0; 3], "source weight")?;
        survey(shape, sink.as_ref(), [0; 3], "sink weight")?;
        let terminals = [Plane::Given(Arc::new(source)), Plane::Given(Arc::new(sink))];
        Ok(Self { shape, terminals, pairs: Vec::new(), largest: C::default() })
    }

    /// Joins each cell to its neighbour at `offset`, with the cell's weight as the capacity either way.
    /// In an image, `[0, 1]` is to the right and `[1, 0]` is below. A weight that leads out of the grid is
    /// not read.
    ///
    /// # Errors
    ///
    /// An offset that is no neighbour's or has weights already, an array of another length, or a negative
    /// or NaN weight.
    pub fn links(self, offset: &[isize], weights: impl AsRef<[C]> + Send + Sync + 'a) -> Result<Self, Error> {
        self.join(offset, Plane::Given(Arc::new(weights)), true)
    }

    /// As [`links`](Self::links), but only from each cell to its neighbour.
    ///
    /// # Errors
    ///
    /// Those of `links`.
    pub fn arcs(self, offset: &[isize], weights: impl AsRef<[C]> + Send + Sync + 'a) -> Result<Self, Error> {
        self.join(offset, Plane::Given(Arc::new(weights)), false)
    }

    fn join(mut self, given: &[isize], plane: Plane<'a, C>, both_ways: bool) -> Result<Self, Error> {
        let offset = self.shape.offset(given)?;
        let largest = survey(self.shape, plane.weights(), offset, &format!("weight towards {given:?}"))?;
        let Some(delta) = self.shape.delta(offset) else { return Ok(self) };
        let (way, delta) = (usize::from(delta < 0), delta.unsigned_abs());
        let offset = offset.map(|step| if way == 0 { step } else { -step });
        let found = self.pairs.binary_search_by_key(&(delta, offset), |pair| (pair.delta, pair.offset));
        let index = found.unwrap_or_else(|index| {
            self.pairs.insert(index, Pair { offset, delta, ways: [None, None] });
            index
        });
        for side in (0..2).filter(|&side| both_ways || side == way) {
            if self.pairs[index].ways[side].replace((plane.clone(), way * delta)).is_some() {
                return Err(malformed(format_args!("the weights along {given:?} are given twice")));
            }
        }
        self.largest = if largest > self.largest { largest } else { self.largest };
        Ok(self)
    }

    /// The extent along each axis.
    pub fn shape(&self) -> &[usize] {
        self.shape.as_given()
    }

    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.shape.cells()
    }

    /// The same network as a list of its nonzero arcs, for its flows or for another solver. The cells keep
    /// their numbers, and the source and the sink are the two vertices after them.
    ///
    /// # Errors
    ///
    /// More arcs than a [`Network`] or the memory can hold.
    pub fn network(&self) -> Result<Network<'static, C>, Error> {
        let (cells, [source, sink]) = (self.cell_count(), self.terminal_weights());
        crate::memory::expect((cells * (2 + 2 * self.pairs.len()) * (8 + size_of::<C>())) as u64, 0)?;
        let mut builder = Network::builder(cells + 2);
        let mut add = |tail, head, weight| {
            if weight != C::default() {
                builder.add_arc(tail, head, weight);
            }
        };
        for cell in 0..cells {
            add(cells, cell, source[cell]);
            add(cell, cells + 1, sink[cell]);
        }
        for pair in &self.pairs {
            for lower in self.lower_cells(pair) {
                add(lower, lower + pair.delta, pair.weight(0, lower));
                add(lower + pair.delta, lower, pair.weight(1, lower));
            }
        }
        builder.build()
    }

    pub(super) fn terminal_weights(&self) -> [&[C]; 2] {
        [self.terminals[0].weights(), self.terminals[1].weights()]
    }

    pub(super) fn lower_cells(&self, pair: &Pair<'_, C>) -> impl Iterator<Item = usize> + use<C> {
        self.shape.runs(pair.offset, 0..self.cell_count()).flatten()
    }
}

/// Whether `weight` is neither negative nor NaN.
#[inline(always)]
pub(super) fn is_weight<C: Capacity>(weight: C) -> bool {
    weight >= C::default()
}

/// The error for a `weight` that is not one.
pub(super) fn bad_weight<C: Capacity>(shape: Shape, cell: usize, what: &str, weight: C) -> Error {
    let fault = if weight.wide().approx().is_nan() { "NaN" } else { "negative" };
    malformed(format_args!("the {what} of {} is {fault}", shape.place(cell)))
}

/// Checks the weights of the cells that have a neighbour at `offset`, and returns the largest.
fn survey<C: Capacity>(shape: Shape, weights: &[C], offset: Offset, what: &str) -> Result<C, Error> {
    if weights.len() != shape.cells() {
        return Err(malformed(format_args!(
            "each of {} cells needs a {what}, but there are {}",
            shape.cells(),
            weights.len()
        )));
    }
    let mut largest = C::default();
    for run in shape.runs(offset, 0..weights.len()) {
        let mut valid = true;
        for &weight in &weights[run.clone()] {
            valid &= is_weight(weight);
            largest = if weight > largest { weight } else { largest };
        }
        if let Some(cell) =
            (!valid).then(|| run.into_iter().find(|&cell| !is_weight(weights[cell]))).flatten()
        {
            return Err(bad_weight(shape, cell, what, weights[cell]));
        }
    }
    Ok(largest)
}

impl<C: Capacity> Debug for Grid<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let neighbours = 2 * self.pairs.len();
        f.debug_struct("Grid")
            .field("shape", &self.shape())
            .field("neighbours", &neighbours)
            .finish_non_exhaustive()
    }
}
