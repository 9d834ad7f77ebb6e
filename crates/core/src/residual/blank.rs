//! A residual network without terminals, of which each pair of terminals gets a copy.
//!
//! The source and the sink stay inner vertices, with an excess and a deficit that are too large to be
//! used up. So one layout serves every pair.

use super::{Form, LayoutKind, Plan, Residual, matrix_cells, with_vertices};
use crate::capacity::{Cells, Values, with_cells};
use crate::fold::{Fold, Totals};
use crate::graph::{Given, Graph};
use crate::scale::MOST_UNITS;
use crate::{Error, Integer, Pool, Team, Terminals, Vertex};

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
        team: &dyn Team,
        pool: &Pool,
    ) -> Result<Option<Self>, Error> {
        let graph = given.with(match given.cells {
            Values::Cells(cells) => cells,
            Values::I128(cells) if cells.iter().all(|cell| (0..=MOST_UNITS).contains(cell)) => {
                Cells::I128(cells)
            }
            _ => return Ok(None),
        });
        pool.expect(size_of::<[i128; 2]>() as u64 * graph.vertices as u64)?;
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
        let residual = Plan { layout, reserve, ..Plan::new(&Terminals::none(), team, pool) }.build(graph)?;
        Ok(Some(Self { graph, residual, degrees }))
    }

    /// A residual network from `source` to `sink`, and the graph to run it with. It has no flows to give.
    pub fn between(&self, source: Vertex, sink: Vertex, pool: &Pool) -> Result<(Residual, Graph<'_>), Error> {
        let mut graph: Graph<'_> = self.graph;
        let form = match &self.residual.form {
            Form::Sparse(sparse) => Form::Sparse(sparse.copy(pool)?),
            Form::Dense64(state, _, like) => Form::Dense64(state.copy(pool)?, None, like.blank(pool)?),
            Form::Dense128(state, _, like) => Form::Dense128(state.copy(pool)?, None, like.blank(pool)?),
        };
        if let Form::Dense64(_, summed, _) | Form::Dense128(_, summed, _) = &self.residual.form {
            graph.cells = matrix_cells(summed, graph);
        }
        let plenty = 1 + self.degrees[source as usize][0].min(self.degrees[sink as usize][1]);
        with_vertices!(&form, vertices => _ = (vertices.shift(source, plenty), vertices.shift(sink, -plenty)));
        Ok((
            Residual::new(form, Fold { totals: Totals::balanced(plenty), ..self.residual.fold }, None),
            graph,
        ))
    }
}
