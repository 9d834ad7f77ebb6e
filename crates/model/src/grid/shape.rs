//! The geometry of a grid.

use std::ops::Range;

use crate::raise::malformed_grid as malformed;
use crate::{Error, MAX_VERTICES};

/// A step to a neighbour: −1, 0 or 1 along each of three axes.
pub type Offset = [isize; 3];

/// The extent along three axes. A grid with fewer has the last ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// Slices, rows and columns.
    pub extents: [usize; 3],
    axes: usize,
}

impl Shape {
    /// Checks the extents that a user gave.
    pub fn new(shape: &[usize]) -> Result<Self, Error> {
        if !(1..=3).contains(&shape.len()) || shape.contains(&0) {
            return Err(malformed(format_args!(
                "a grid has one to three axes, none of them empty, but the shape is {shape:?}"
            )));
        }
        let vertices = shape.iter().fold(1, |cells: usize, &extent| cells.saturating_mul(extent));
        if vertices > MAX_VERTICES {
            return Err(Error::TooManyVertices { vertices });
        }
        let mut extents = [1; 3];
        extents[3 - shape.len()..].copy_from_slice(shape);
        Ok(Self { extents, axes: shape.len() })
    }

    /// Those extents.
    pub fn as_given(&self) -> &[usize] {
        &self.extents[3 - self.axes..]
    }

    /// The number of cells.
    pub fn cells(self) -> usize {
        self.extents.iter().product()
    }

    /// Checks an offset that a user gave.
    pub fn offset(self, given: &[isize]) -> Result<Offset, Error> {
        if given.len() != self.axes || given.iter().map(|step| step.unsigned_abs()).max() != Some(1) {
            return Err(malformed(format_args!(
                "an offset is -1, 0 or 1 for each of the {} axes and not all 0, but one is {given:?}",
                self.axes
            )));
        }
        let mut offset = [0; 3];
        offset[3 - self.axes..].copy_from_slice(given);
        Ok(offset)
    }

    /// How many cells further on the neighbour is, or `None` if no cell has one there.
    pub fn delta(self, offset: Offset) -> Option<isize> {
        let fits = offset.iter().zip(self.extents).all(|(&step, extent)| step == 0 || extent > 1);
        fits.then(|| {
            offset.iter().zip(self.extents).fold(0, |delta, (step, extent)| delta * extent as isize + step)
        })
    }

    fn position(self, cell: usize) -> [usize; 3] {
        let [_, rows, columns] = self.extents;
        [cell / columns / rows, cell / columns % rows, cell % columns]
    }

    /// The index of `cell` along each given axis, for a message.
    pub fn place(self, cell: usize) -> String {
        format!("cell {:?}", &self.position(cell)[3 - self.axes..])
    }

    /// Those of `cells` that have a neighbour at `offset`, as one range for each row.
    pub fn runs(self, offset: Offset, cells: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let columns = self.extents[2];
        let inside = move |axis: usize| {
            usize::from(offset[axis] < 0)..self.extents[axis] - usize::from(offset[axis] > 0)
        };
        (cells.start / columns..cells.end.div_ceil(columns)).filter_map(move |row| {
            let (first, [z, y, _]) = (row * columns, self.position(row * columns));
            let run = cells.start.max(first + inside(2).start)..cells.end.min(first + inside(2).end);
            (inside(0).contains(&z) && inside(1).contains(&y) && !run.is_empty()).then_some(run)
        })
    }
}
