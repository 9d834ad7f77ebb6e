//! The answer to a solve that may stop early.

use crate::{Capacity, Path, Solution, Stats};

/// Whether an amount gets through. See [`Solver::at_least`](crate::Solver::at_least).
#[derive(Debug)]
pub enum AtLeast<'a, C: Capacity> {
    /// It does, by this flow.
    Reached(Flow<'a, C>),
    /// It does not: the maximum is less, and the cut shows why.
    Short(Solution<'a, C>),
}

/// A flow that need not be maximum.
#[derive(Debug)]
pub struct Flow<'a, C: Capacity>(pub(crate) Solution<'a, C>);

impl<C: Capacity> Flow<'_, C> {
    /// What it delivers. That may be more than was asked for.
    pub fn value(&self) -> C::Sum {
        self.0.value()
    }

    /// As [`Solution::flows`].
    pub fn flows(&self) -> &[C] {
        self.0.flows()
    }

    /// As [`Solution::paths`].
    pub fn paths(&self) -> impl Iterator<Item = Path<C>> + use<C> {
        self.0.paths()
    }

    /// What the solve did.
    pub fn stats(&self) -> &Stats {
        self.0.stats()
    }
}
