//! A residual network without terminals, of which each pair of terminals gets a copy.
//!
//! The source and the sink stay inner vertices, with an excess and a deficit that are too large to be
//! used up. So one layout serves every pair.

use preflow_base::{BitSet, Integer, Machine, Team};
use preflow_model::cells::{Cells, MOST_UNITS, Values};
use preflow_model::graph::{Given, Graph};
use preflow_model::scale::{Attempt, Scaled, Unit, Verdict};
use preflow_model::{Error, Terminals, with_cells};

use super::arcs::Arcs;
use super::input::Input;
use super::listed::Listed;
use super::residual::{AnyDense, AnySparse, Form, Residual};
use crate::layout::{BuildOptions, LayoutKind};
use crate::state::{Fold, Totals};

/// The layout of a network that no flow has touched.
pub struct Blank<'g> {
    graph: Graph<'g>,
    residual: Residual,
    /// The capacity out of each vertex, and into it.
    degrees: Vec<[i128; 2]>,
}

impl<'g> Blank<'g> {
    /// `None` if the capacities must be scaled, which depends on the terminals.
    pub fn new(
        given: Given<'g>,
        layout: Option<LayoutKind>,
        machine: Machine<'_>,
    ) -> Result<Option<Self>, Error> {
        let graph = given.with(match given.cells {
            Values::Cells(cells) => cells,
            Values::I128(cells) if cells.iter().all(|cell| (0..=MOST_UNITS).contains(cell)) => {
                Cells::I128(cells)
            }
            _ => return Ok(None),
        });
        machine.pool.expect(size_of::<[i128; 2]>() as u64 * graph.vertices as u64)?;
        let mut degrees = vec![[0; 2]; graph.vertices];
        with_cells!(graph.cells, cells => for (index, cell) in cells.iter().enumerate() {
            let (tail, head) = graph.ends(index);
            degrees[tail as usize][0] += cell.wide();
            degrees[head as usize][1] += cell.wide();
        });
        let reserve = 1 + degrees.iter().map(|degree| degree[0]).max().unwrap_or(0);
        if reserve > MOST_UNITS {
            return Ok(None);
        }
        let terminals = Terminals::none();
        let input = Arcs::whole(graph, BuildOptions { layout, reserve, ..BuildOptions::new(&terminals) });
        Ok(Some(Self { graph, residual: input.build(Attempt::first(None), machine)?.0, degrees }))
    }

    /// The problem of one source and one sink.
    pub fn between<'p>(&'p self, terminals: &'p Terminals) -> Pair<'p> {
        Pair { blank: self, arcs: Arcs::whole(self.graph, BuildOptions::new(terminals)) }
    }
}

/// One pair of terminals in a [`Blank`]. It has a cut to give, but no flows.
pub struct Pair<'p> {
    blank: &'p Blank<'p>,
    arcs: Arcs<'p>,
}

impl Input for Pair<'_> {
    type Scale = Scaled;

    fn size(&self) -> usize {
        self.arcs.size()
    }

    fn build(&self, attempt: Attempt, machine: Machine<'_>) -> Result<(Residual, Scaled), Error> {
        macro_rules! copy {
            ($form:expr, $($variant:path),*) => {
                match $form {
                    $($variant(layout, vertices) => $variant(layout.copy(machine.pool)?, vertices.blank()?),)*
                }
            };
        }
        use AnySparse::{Bits32x32, Bits32x64, Bits64x64, Bits128};
        let (Blank { residual, degrees, .. }, terminals) = (self.blank, self.arcs.options.terminals);
        let form = match &residual.form {
            Form::Sparse(sparse) => Form::Sparse(copy!(sparse, Bits32x32, Bits32x64, Bits64x64, Bits128)),
            Form::Dense(dense, summed) => {
                Form::Dense(copy!(dense, AnyDense::Bits64, AnyDense::Bits128), summed.clone())
            }
            Form::Lattice(_) => unreachable!("it was built from arcs"),
        };
        let (source, sink) = (terminals.sources()[0], terminals.sinks()[0]);
        let plenty = 1 + degrees[source as usize][0].min(degrees[sink as usize][1]);
        let copy = Residual::new(form, Fold { totals: Totals::balanced(plenty), ..residual.fold }, terminals);
        copy.vertices().shift(source, plenty);
        copy.vertices().shift(sink, -plenty);
        Ok((copy, Scaled::new(self.arcs.given, terminals, attempt, 1.0, machine)?))
    }

    fn unit(&self, _: &Scaled) -> Unit {
        Unit::ONE
    }

    fn judge(&self, _: &Scaled, units: i128, _: &BitSet, _: &dyn Team) -> Result<Verdict, Error> {
        Ok(Verdict::exact(units.into()))
    }

    fn listed<'a>(&'a self, scaled: &'a Scaled) -> Option<Listed<'a>> {
        self.arcs.listed(scaled)
    }
}
