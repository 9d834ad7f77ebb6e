//! A borrowed view of a network, without the user's capacity type.
//!
//! Everything behind this view is compiled once, in this workspace, and not in each user's crate.

use preflow_base::bits::members;
use preflow_base::{Integer, Kernel};

use crate::cells::{Cells, Values};
use crate::{Amount, Error, MAX_ARCS, MAX_VERTICES, Role, Terminals, Vertex, with_cells};

/// A network's arrays.
#[derive(Clone, Copy)]
pub struct Graph<'a, K = Cells<'a>> {
    /// The number of vertices.
    pub vertices: usize,
    /// What the cells are the capacities of.
    pub shape: Shape<'a>,
    /// The capacities.
    pub cells: K,
    /// Whether the top bit of a cell is a sign.
    pub signed: bool,
}

/// A network before its capacities are integers that the engines take.
pub type Given<'a> = Graph<'a, Values<'a>>;

/// How arcs are given.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    /// One cell for each listed arc.
    List {
        /// Where each arc starts.
        tails: &'a [Vertex],
        /// Where each arc ends.
        heads: &'a [Vertex],
    },
    /// One cell for each ordered pair of vertices, row by row.
    Matrix,
}

/// A list of arcs with a known cell type.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the fields are those of `Graph`")]
pub struct ArcList<'a, C> {
    pub vertices: usize,
    pub tails: &'a [Vertex],
    pub heads: &'a [Vertex],
    pub capacities: &'a [C],
}

impl<'a, C: Copy> ArcList<'a, C> {
    /// The number of arcs.
    #[allow(clippy::len_without_is_empty, reason = "nobody asks")]
    pub fn len(&self) -> usize {
        self.tails.len()
    }

    /// Some of the arcs.
    pub fn slice(&self, range: std::ops::Range<usize>) -> Self {
        let (tails, heads) = (&self.tails[range.clone()], &self.heads[range.clone()]);
        Self { vertices: self.vertices, tails, heads, capacities: &self.capacities[range] }
    }

    /// The tail, the head and the capacity of each arc.
    #[inline]
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Vertex, Vertex, C)> + ExactSizeIterator + use<'a, C> {
        self.tails.iter().zip(self.heads).zip(self.capacities).map(|((&u, &v), &capacity)| (u, v, capacity))
    }
}

/// A row-major matrix with a known cell type.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the fields are those of `Graph`")]
pub struct Matrix<'a, C> {
    pub vertices: usize,
    pub cells: &'a [C],
}

impl<'a, C: Copy> Matrix<'a, C> {
    /// The cells of the arcs that leave `u`.
    pub fn row(&self, u: usize) -> &'a [C] {
        &self.cells[u * self.vertices..][..self.vertices]
    }

    /// The cells in the rows of the sources and the columns of the sinks, each once.
    pub fn terminal_cells(self, terminals: &'a Terminals) -> impl Iterator<Item = (Vertex, Vertex, C)> {
        (0..self.vertices as Vertex).flat_map(move |u| {
            let (all, sinks) =
                if terminals.is_source(u) { (self.vertices, &[][..]) } else { (0, terminals.sinks()) };
            let heads = (0..all as Vertex).chain(sinks.iter().copied());
            heads.map(move |v| (u, v, self.row(u as usize)[v as usize]))
        })
    }
}

impl<C: Integer> Matrix<'_, C> {
    /// The tails, heads and capacities of its nonzero cells, row by row.
    pub fn list(self, kernel: Kernel) -> (Vec<Vertex>, Vec<Vertex>, Vec<C>) {
        let (mut arcs, mut bits) =
            (<(Vec<_>, Vec<_>, Vec<_>)>::default(), vec![0; self.vertices.div_ceil(64)]);
        for u in 0..self.vertices {
            kernel.nonzero(self.row(u), &mut bits);
            let heads = bits.iter().enumerate().flat_map(|(index, &word)| members(index, word));
            arcs.extend(heads.map(|v| (u as Vertex, v, self.row(u)[v as usize])));
        }
        arcs
    }
}

impl<C: Copy> Graph<'_, &[C]> {
    /// Calls `visit` with the role, the ends and the capacity of each supply, demand and direct arc.
    #[inline]
    pub fn terminal_arcs(&self, terminals: &Terminals, mut visit: impl FnMut(Role, Vertex, Vertex, C)) {
        let Self { vertices, cells, .. } = *self;
        let pick = |(u, v, capacity)| match terminals.role(u, v) {
            Role::Inner | Role::Idle => {}
            role => visit(role, u, v, capacity),
        };
        match self.shape {
            Shape::List { tails, heads } => {
                ArcList { vertices, tails, heads, capacities: cells }.iter().for_each(pick)
            }
            Shape::Matrix => Matrix { vertices, cells }.terminal_cells(terminals).for_each(pick),
        }
    }
}

impl<'a, K> Graph<'a, K> {
    /// The same arcs with other capacities.
    pub fn with<L>(&self, cells: L) -> Graph<'a, L> {
        Graph { vertices: self.vertices, shape: self.shape, cells, signed: self.signed }
    }

    /// Whether every cell is an arc. In a matrix only the nonzero ones are.
    pub fn is_list(&self) -> bool {
        matches!(self.shape, Shape::List { .. })
    }

    /// The tail and the head of a cell.
    pub fn ends(&self, index: usize) -> (Vertex, Vertex) {
        match self.shape {
            Shape::List { tails, heads } => (tails[index], heads[index]),
            Shape::Matrix => ((index / self.vertices) as Vertex, (index % self.vertices) as Vertex),
        }
    }

    fn refuse(&self, index: usize, is_nan: bool) -> Result<(), Error> {
        let (tail, head) = (self.ends(index).0 as usize, self.ends(index).1 as usize);
        Err(if is_nan {
            Error::NotANumber { index, tail, head }
        } else {
            Error::NegativeCapacity { index, tail, head }
        })
    }
}

impl<T: Copy + Default + PartialOrd> Graph<'_, &[T]> {
    /// Finds the first capacity that is negative or not a number.
    pub(crate) fn check_values(&self) -> Result<(), Error> {
        let is_valid = |value: T| value >= T::default();
        let Some(index) = first_where(self.cells, |value| !is_valid(value)) else { return Ok(()) };
        self.refuse(index, self.cells[index].partial_cmp(&T::default()).is_none())
    }
}

impl Graph<'_> {
    /// Finds the first negative capacity.
    pub fn check_signs(&self) -> Result<(), Error> {
        let negative = self.signed.then(|| with_cells!(self.cells, cells => first_where(cells, has_top_bit)));
        negative.flatten().map_or(Ok(()), |index| self.refuse(index, false))
    }
}

impl Given<'_> {
    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        match self.cells {
            Values::Cells(cells) => with_cells!(cells, cells => cells.len()),
            Values::I128(values) => values.len(),
            Values::F32(values) => values.len(),
            Values::F64(values) => values.len(),
        }
    }

    /// The capacity in a cell.
    pub fn capacity(&self, cell: usize) -> Amount {
        match self.cells {
            Values::Cells(cells) => cells.get(cell).into(),
            Values::I128(values) => values[cell].into(),
            Values::F32(values) => f64::from(values[cell]).into(),
            Values::F64(values) => values[cell].into(),
        }
    }

    /// Checks the shape, and for a list also every arc.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let (vertices, cells) = (self.vertices, self.cell_count());
        if vertices > MAX_VERTICES {
            return Err(Error::TooManyVertices { vertices });
        }
        let Shape::List { tails, heads } = self.shape else {
            let square = vertices.checked_mul(vertices) == Some(cells);
            return if square { Ok(()) } else { Err(Error::NotSquare { cells, vertices }) };
        };
        if tails.len() != cells || heads.len() != cells {
            return Err(Error::LengthMismatch { tails: tails.len(), heads: heads.len(), capacities: cells });
        }
        if cells > MAX_ARCS {
            return Err(Error::TooManyArcs { arcs: cells });
        }
        for ends in [tails, heads] {
            if let Some(arc) = first_where(ends, |v| v >= vertices as Vertex) {
                return Err(Error::VertexOutOfRange { arc, vertex: ends[arc] as usize, vertices });
            }
        }
        self.check_capacities()
    }

    pub(crate) fn check_capacities(&self) -> Result<(), Error> {
        match self.cells {
            Values::Cells(cells) => self.with(cells).check_signs(),
            Values::I128(values) => self.with(values).check_values(),
            Values::F32(values) => self.with(values).check_values(),
            Values::F64(values) => self.with(values).check_values(),
        }
    }
}

/// Whether `cell` is negative, if it came from a signed type.
#[inline(always)]
pub fn has_top_bit<C: Integer>(cell: C) -> bool {
    cell > C::narrow(C::MAX.wide() / 2)
}

/// `Iterator::position`, in chunks without an early exit so that it vectorises.
fn first_where<T: Copy>(items: &[T], holds: impl Fn(T) -> bool) -> Option<usize> {
    const CHUNK: usize = 1024;
    let chunk =
        items.chunks(CHUNK).position(|chunk| chunk.iter().fold(false, |any, &item| any | holds(item)))?;
    (chunk * CHUNK..items.len()).find(|&index| holds(items[index]))
}
