//! A borrowed view of a network, without the user's capacity type.

use crate::graph::List;
use crate::matrix::Matrix;
use crate::{Amount, Error, Vertex};

/// A network's arrays.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the variants are named for what they hold")]
pub enum Given<'a> {
    List(List<'a>),
    Matrix(Matrix<'a>),
}

impl Given<'_> {
    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        match self {
            Self::List(list) => list.vertices,
            Self::Matrix(matrix) => matrix.vertices(),
        }
    }

    /// Its vertices and cells together.
    pub fn size(&self) -> usize {
        match self {
            Self::List(list) => list.vertices + list.cell_count(),
            Self::Matrix(matrix) => matrix.vertices().saturating_add(matrix.cell_count()),
        }
    }

    /// The tail and the head of a cell. Those of a matrix are numbered row by row, over all its vertices.
    pub fn ends(&self, cell: usize) -> (Vertex, Vertex) {
        match self {
            Self::List(list) => list.ends.get(cell),
            Self::Matrix(_) => ((cell / self.vertices()) as Vertex, (cell % self.vertices()) as Vertex),
        }
    }

    /// The capacity in a cell.
    pub fn capacity(&self, cell: usize) -> Amount {
        match (self, self.ends(cell)) {
            (Self::List(list), _) => list.capacity(cell),
            (Self::Matrix(matrix), (tail, head)) => matrix.amount(tail, head),
        }
    }

    /// Finds the first capacity that is negative or NaN, or that breaks a declared symmetry.
    pub fn check_capacities(&self) -> Result<(), Error> {
        match self {
            Self::List(list) => list.check_capacities(),
            Self::Matrix(matrix) => matrix.check(),
        }
    }
}
