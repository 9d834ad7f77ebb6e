//! A residual network in the layout and the widths that suit it.

mod any_sparse;
mod blank;
mod choose;
mod edit;
mod recover;

pub use any_sparse::AnySparse;
pub use blank::Blank;
pub use choose::{LayoutKind, Plan};
pub use recover::FlowList;

use crate::capacity::{Cells, OwnedCells};
use crate::dense::{Dense, DenseState};
use crate::fold::Fold;
use crate::graph::Graph;
use crate::hint::Balances;
use crate::{Layout, Preflow, Vertices, with_sparse};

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

/// Dense forms are named by the bits of an excess.
enum Form {
    Sparse(AnySparse),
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
            Form::Sparse(sparse) => $crate::with_sparse!(sparse, (_, $vertices) => $body),
            Form::Dense64(.., $vertices) => $body,
            Form::Dense128(.., $vertices) => $body,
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
            Form::Sparse(sparse) => {
                with_sparse!(sparse, (layout, vertices) => job.run(&mut Preflow::new(layout, vertices)))
            }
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
            Form::Sparse(_) => LayoutKind::Sparse,
        }
    }
}
