//! A network with its terminals, in the terms of the file that it came from.

use std::fmt::Display;

use preflow::dynamic::AnyNetwork;
use preflow::{Amount, Violation};
use preflow_model::Wording;
use preflow_model::verify::describe;

use crate::{Decimal, Error, Fault, Names, NetworkView, Units};

/// A maximum flow problem.
pub struct Problem<N: ?Sized = AnyNetwork> {
    /// What the file calls the vertices.
    pub names: Names,
    /// What the network's amounts are in the file's numbers.
    pub units: Units,
    /// The sources.
    pub sources: Vec<usize>,
    /// The sinks.
    pub sinks: Vec<usize>,
    /// What each vertex of a circulation gives out beyond what it takes in, or nothing.
    pub supplies: Vec<Amount>,
    /// The network. It comes last, so that a `&Problem` passes for a `&ProblemView`.
    pub network: N,
}

/// A problem as the writers see it. Its network may be on disk, so it cannot be solved.
pub type ProblemView = Problem<dyn NetworkView>;

impl<N: ?Sized> Problem<N> {
    /// `[tail, head, amount]`.
    pub fn json_arc(&self, (tail, head, amount): (usize, usize, Amount)) -> impl Display {
        crate::json::triple(self.names.json(tail), self.names.json(head), self.units.show(amount))
    }
}

impl Problem {
    /// A number in the file's terms as an amount of the network, rounded up to a whole unit.
    pub fn goal(&self, goal: &Decimal) -> Amount {
        if self.network.is_float() { goal.to_f64().into() } else { goal.units_up(self.units.exponent).into() }
    }

    /// Why there is no answer, in the file's terms.
    pub fn failed(&self, error: &preflow::Error) -> Error {
        match error {
            preflow::Error::Overflow if !self.network.is_float() => Error::limit(format_args!(
                "the maximum flow has over 28 digits when counted in {}, the finest place of any capacity. \
                 --float solves it within a bound on the error",
                self.units.show(1i128.into())
            )),
            _ => Error::new(error.into(), self.error(error)),
        }
    }

    /// The same for another question about the network.
    pub fn unanswered(&self, error: preflow_problems::Error) -> Error {
        match error {
            preflow_problems::Error::Solver(error) if error != preflow::Error::Overflow => {
                self.failed(&error)
            }
            error => error.into(),
        }
    }

    /// Why an answer is wrong, in the file's terms.
    pub fn wrong(&self, violation: &Violation) -> Error {
        Error::new(Fault::NoAnswer, describe(violation, self))
    }
}

impl Wording for Problem {
    fn vertex(&self, vertex: usize) -> String {
        self.names.show(vertex).into_owned()
    }

    fn amount(&self, amount: Amount) -> String {
        self.units.tell(amount)
    }
}
