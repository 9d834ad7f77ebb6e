//! A residual network in the layout and the widths that suit it.

mod blank;
mod choose;
mod edit;
mod recover;
mod region;

pub use blank::Blank;
pub use choose::{LayoutKind, Plan};
pub use recover::FlowList;
pub use region::AnySparse;

use crate::capacity::{Cells, OwnedCells};
use crate::dense::{Dense, DenseState};
use crate::fold::Fold;
use crate::graph::Graph;
use crate::hint::Balances;
use crate::sparse::Sparse;
use crate::{Layout, Preflow, Vertices};

/// Code that is generic over the layout. It stands in for a generic closure.
pub trait Job {
    /// What it returns.
    type Output;

    /// Runs on the network.
    fn run<L: Layout>(self, preflow: &mut Preflow<'_, L>) -> Self::Output;
}

/// A residual network with its heights and excess. It borrows nothing: each call is handed the
/// [`Graph`] that it was built from.
pub struct Residual {
    form: Form,
    fold: Fold,
    /// Whether it began with a flow.
    warm: bool,
}

/// Sparse forms are named by the bits of a residual and of an excess.
enum Form {
    Sparse32x32(Sparse<u32, i32>, Vertices<i32>),
    Sparse32x64(Sparse<u32, i64>, Vertices<i64>),
    Sparse64x64(Sparse<u64, i64>, Vertices<i64>),
    Sparse128(Sparse<i128, i128>, Vertices<i128>),
    Dense64(DenseState, Option<Summed>, Vertices<i64>),
    Dense128(DenseState, Option<Summed>, Vertices<i128>),
}

/// The matrix that a dense list of arcs was summed into.
type Summed = OwnedCells;

fn matrix_cells<'a>(summed: &'a Option<Summed>, graph: Graph<'a>) -> Cells<'a> {
    summed.as_ref().map_or(graph.cells, Summed::view)
}

/// Evaluates `$body` with the vertices of `$form`, whatever their type.
macro_rules! with_vertices {
    ($form:expr, $vertices:ident => $body:expr) => {
        match $form {
            Form::Sparse32x32(_, $vertices) => $body,
            Form::Sparse32x64(_, $vertices)
            | Form::Sparse64x64(_, $vertices)
            | Form::Dense64(.., $vertices) => $body,
            Form::Sparse128(_, $vertices) | Form::Dense128(.., $vertices) => $body,
        }
    };
}
use with_vertices;

impl Residual {
    fn new(form: Form, fold: Fold, balances: Option<Balances>) -> Self {
        let warm = balances.is_some();
        if let Some(balances) = balances {
            with_vertices!(&form, vertices => balances.apply(vertices));
        }
        Self { form, fold, warm }
    }

    /// Whether a hint was given and was good enough to start from.
    pub fn is_warm(&self) -> bool {
        self.warm
    }

    /// Runs `job` on the network, with fresh counters.
    pub fn run<J: Job>(&mut self, graph: Graph<'_>, job: J) -> J::Output {
        match &mut self.form {
            Form::Sparse32x32(layout, vertices) => job.run(&mut Preflow::new(layout, vertices)),
            Form::Sparse32x64(layout, vertices) => job.run(&mut Preflow::new(layout, vertices)),
            Form::Sparse64x64(layout, vertices) => job.run(&mut Preflow::new(layout, vertices)),
            Form::Sparse128(layout, vertices) => job.run(&mut Preflow::new(layout, vertices)),
            Form::Dense64(state, summed, vertices) => match matrix_cells(summed, graph) {
                Cells::U32(cells) => job.run(&mut Preflow::new(&mut Dense::new(state, cells), vertices)),
                cells => job.run(&mut Preflow::new(&mut Dense::new(state, cells.typed::<u64>()), vertices)),
            },
            Form::Dense128(state, summed, vertices) => {
                let cells = matrix_cells(summed, graph).typed::<u64>();
                job.run(&mut Preflow::new(&mut Dense::new(state, cells), vertices))
            }
        }
    }

    /// What became of the terminal arcs.
    pub fn fold(&self) -> Fold {
        self.fold
    }

    /// The layout in use.
    pub fn layout(&self) -> LayoutKind {
        match self.form {
            Form::Dense64(..) | Form::Dense128(..) => LayoutKind::Dense,
            _ => LayoutKind::Sparse,
        }
    }
}
