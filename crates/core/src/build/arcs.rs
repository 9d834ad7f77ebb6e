//! A list or a matrix as an input.

use preflow_base::{BitSet, Machine, Team};
use preflow_model::Error;
use preflow_model::cells::{OwnedCells, Values};
use preflow_model::graph::{Given, Graph};
use preflow_model::scale::{Attempt, Scaled, Unit, Verdict};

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
    /// The arrays.
    pub given: Given<'a>,
    /// A flow to start from: one for each arc, in the type of the capacities.
    pub hint: Option<Values<'a>>,
    /// How to lay it out.
    pub options: BuildOptions<'a>,
}

impl<'a> Arcs<'a> {
    /// Integers that the engines take as they are, and no hint.
    pub fn whole(graph: Graph<'a>, options: BuildOptions<'a>) -> Self {
        Self { given: graph.with(Values::Cells(graph.cells)), hint: None, options }
    }
}

impl Input for Arcs<'_> {
    type Scale = Scaled;

    fn size(&self) -> usize {
        self.given.vertices + self.given.cell_count()
    }

    fn build(&self, attempt: Attempt, machine: Machine<'_>) -> Result<(Residual, Scaled), Error> {
        let Self { given, hint, options } = *self;
        let headroom = if options.editable { HEADROOM } else { 1.0 };
        let scaled = Scaled::new(given, options.terminals, attempt, headroom, machine)?;
        let hint = hint.map(|hint| scaled.hint(given, hint, machine)).transpose()?;
        let builder = Builder { options, hint: hint.as_ref().map(OwnedCells::view), machine };
        Ok((builder.build(scaled.graph(given))?, scaled))
    }

    fn unit(&self, scaled: &Scaled) -> Unit {
        scaled.unit
    }

    fn judge(&self, scaled: &Scaled, units: i128, side: &BitSet, team: &dyn Team) -> Result<Verdict, Error> {
        scaled.judge(self.given, units, side, team)
    }

    fn listed<'a>(&'a self, scaled: &'a Scaled) -> Option<Listed<'a>> {
        Some(Listed { given: self.given, scaled })
    }
}
