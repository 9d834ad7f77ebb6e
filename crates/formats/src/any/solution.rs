//! An answer of any capacity type.

use preflow::{Amount, AtLeast, Capacity, CutArc, MinCut, Network, Path, Solution, Stats, Violation};

use super::List;
use crate::report::Rounds;

/// A [`Solution`] or a [`preflow::Flow`]. The second has no cut, so the lists of that are empty.
pub trait AnySolution {
    /// Whether it is a maximum flow with a cut, and not one that stopped at its goal.
    fn is_maximum(&self) -> bool;
    /// [`Solution::value`].
    fn value(&self) -> Amount;
    /// [`Solution::error_bound`].
    fn error_bound(&self) -> Amount;
    /// [`MinCut::source_side`].
    fn source_side(&self) -> List<'_, usize>;
    /// [`MinCut::arcs`], as index and then tail, head and capacity.
    fn cut_arcs(&self) -> List<'_, (usize, (usize, usize, Amount))>;
    /// [`MinCut::vertices`].
    fn cut_vertices(&self) -> List<'_, usize>;
    /// [`MinCut::back_arcs`], as tail, head and lower bound.
    fn back_arcs(&self) -> List<'_, (usize, usize, Amount)>;
    /// [`Solution::paths`], as vertices and amount.
    fn paths(&self) -> List<'_, (Vec<usize>, Amount)>;
    /// [`Solution::flows`].
    fn flows(&self) -> List<'_, Amount>;
    /// [`Solution::stats`].
    fn stats(&self) -> &Stats;
    /// What a solve in regions has taken.
    fn rounds(&self) -> Option<Rounds> {
        None
    }
    /// [`Solution::verify`], against the network that was solved.
    fn verify(&self) -> Result<(), Violation>;
}

pub(super) struct Solved<C: Capacity>(pub Network<'static, C>, pub AtLeast<'static, C>);

/// Evaluates `$body` for either kind of answer.
macro_rules! either {
    ($answer:expr, $name:ident => $body:expr) => {
        match &$answer {
            AtLeast::Reached($name) => $body,
            AtLeast::Short($name) => $body,
        }
    };
}

impl<C: Capacity> Solved<C> {
    fn maximum(&self) -> Option<&Solution<'static, C>> {
        if let AtLeast::Short(solution) = &self.1 { Some(solution) } else { None }
    }

    fn cut(&self) -> impl Iterator<Item = MinCut<'_, C>> {
        self.maximum().map(Solution::min_cut).into_iter()
    }
}

impl<C: Capacity> AnySolution for Solved<C> {
    fn is_maximum(&self) -> bool {
        self.maximum().is_some()
    }

    fn value(&self) -> Amount {
        C::amount(either!(self.1, answer => answer.value()))
    }

    fn error_bound(&self) -> Amount {
        C::amount(self.maximum().map(Solution::error_bound).unwrap_or_default())
    }

    fn source_side(&self) -> List<'_, usize> {
        Box::new(self.cut().flat_map(MinCut::source_side))
    }

    fn cut_arcs(&self) -> List<'_, (usize, (usize, usize, Amount))> {
        let plain = |arc: CutArc<C>| (arc.index, (arc.tail, arc.head, arc.capacity.wide().into()));
        Box::new(self.cut().flat_map(MinCut::arcs).map(plain))
    }

    fn cut_vertices(&self) -> List<'_, usize> {
        Box::new(self.cut().flat_map(MinCut::vertices))
    }

    fn back_arcs(&self) -> List<'_, (usize, usize, Amount)> {
        Box::new(
            self.cut()
                .flat_map(MinCut::back_arcs)
                .map(|arc| (arc.tail, arc.head, arc.lower_bound.wide().into())),
        )
    }

    fn paths(&self) -> List<'_, (Vec<usize>, Amount)> {
        let plain = |path: Path<C>| (path.vertices, path.amount.wide().into());
        match &self.1 {
            AtLeast::Reached(flow) => Box::new(flow.paths().map(plain)),
            AtLeast::Short(solution) => Box::new(solution.paths().map(plain)),
        }
    }

    fn flows(&self) -> List<'_, Amount> {
        Box::new(either!(self.1, answer => answer.flows()).iter().map(|flow| flow.wide().into()))
    }

    fn stats(&self) -> &Stats {
        either!(self.1, answer => answer.stats())
    }

    fn verify(&self) -> Result<(), Violation> {
        self.maximum().map_or(Ok(()), |solution| solution.verify(&self.0))
    }
}
