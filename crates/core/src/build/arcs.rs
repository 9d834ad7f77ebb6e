//! A list or a matrix as an input.

use preflow_base::{BitSet, Machine, Team};
use preflow_model::cells::{OwnedCells, Values};
use preflow_model::graph::Graph;
use preflow_model::scale::{Attempt, Scaled, Unit, Units, Verdict};
use preflow_model::{Error, Given, Vertex};

use super::choose::Builder;
use super::input::Input;
use super::listed::Listed;
use super::residual::Residual;
use crate::layout::BuildOptions;

/// Edits may raise the value this much before the network has to be scaled again.
const HEADROOM: f64 = 2.0;

/// A list or a matrix, with its terminals.
#[derive(Clone, Copy)]
pub struct Arcs<'a> {
    /// The arrays. A matrix must be one that [`laid_out`](super::laid_out) has kept.
    pub given: Given<'a>,
    /// A flow to start from: one for each arc or for each cell of a matrix, in the type of the capacities.
    pub hint: Option<Values<'a>>,
    /// How to lay it out.
    pub options: BuildOptions<'a>,
}

impl<'a> Arcs<'a> {
    /// Integers that the engines take as they are, and no hint.
    pub fn whole(graph: Graph<'a>, options: BuildOptions<'a>) -> Self {
        Self { given: Given::List(graph.with(Values::Cells(graph.cells))), hint: None, options }
    }
}

impl Input for Arcs<'_> {
    type Scale = Scaled;

    fn size(&self) -> usize {
        self.given.size()
    }

    fn build(&self, attempt: Attempt, machine: Machine<'_>) -> Result<(Residual, Scaled), Error> {
        let Self { given, hint, options } = *self;
        let headroom = if options.editable { HEADROOM } else { 1.0 };
        let scaled = Scaled::new(given, options.terminals, attempt, headroom, machine)?;
        let (builder, unit) = (Builder { options, machine }, scaled.unit);
        let residual = match given {
            Given::List(list) => {
                let hint = hint.map(|hint| scaled.hint(list, hint, machine)).transpose()?;
                builder.of_list(scaled.graph(list), hint.as_ref().map(OwnedCells::view))?
            }
            Given::Matrix(matrix) => builder.dense(Units { matrix, unit }, hint)?,
        };
        Ok((residual, scaled))
    }

    fn unit(&self, scaled: &Scaled) -> Unit {
        scaled.unit
    }

    fn judge(
        &self,
        scaled: &mut Scaled,
        units: i128,
        side: &BitSet,
        team: &dyn Team,
    ) -> Result<Verdict, Error> {
        scaled.judge(self.given, units, side, team)
    }

    fn judge_again(
        &self,
        scaled: &mut Scaled,
        units: i128,
        side: &BitSet,
        moved: &[Vertex],
    ) -> Result<Verdict, Error> {
        scaled.judge_again(self.given, units, side, moved)
    }

    fn listed<'a>(&'a self, scaled: &'a Scaled) -> Option<Listed<'a>> {
        Some(Listed { given: self.given, scaled })
    }
}
