//! An answer as the writers see it.

use preflow::{Amount, AtLeast, Capacity, CriticalArc, CutArc, MinCut, Path, Solution, Stats};
use serde::Serialize;

use crate::{Error, List};

/// What a solve in regions has taken.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Rounds {
    /// The processes.
    pub ranks: usize,
    /// The regions.
    pub regions: usize,
    /// The pairs of neighbours that lie in two regions.
    pub boundary: u64,
    /// The times that the regions pushed to each other, until the cut was known.
    pub rounds: u64,
    /// Those of them that a checkpoint had saved.
    pub resumed: u64,
    /// The times that all regions waited for each other's messages, which the searches add to.
    pub exchanges: u64,
    /// The size of those messages.
    pub bytes: u64,
}

/// A [`Solution`] or a [`preflow::Flow`]. The second has no cut, so the lists of that are empty.
pub trait SolutionView {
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
    /// [`Solution::critical_arcs`].
    fn critical_arcs(&self) -> Result<Vec<CriticalArc<Amount>>, Error> {
        Err(Error::bad("critical arcs are not found in a solve by regions"))
    }
    /// What a solve in regions has taken.
    fn rounds(&self) -> Option<Rounds> {
        None
    }
}

/// Evaluates `$body` for either kind of answer.
macro_rules! either {
    ($answer:expr, $name:ident => $body:expr) => {
        match $answer {
            AtLeast::Reached($name) => $body,
            AtLeast::Short($name) => $body,
        }
    };
}

fn maximum<'s, C: Capacity>(answer: &'s AtLeast<'static, C>) -> Option<&'s Solution<'static, C>> {
    if let AtLeast::Short(solution) = answer { Some(solution) } else { None }
}

fn cut<'s, C: Capacity>(answer: &'s AtLeast<'static, C>) -> impl Iterator<Item = MinCut<'s, C>> {
    maximum(answer).map(Solution::min_cut).into_iter()
}

impl<C: Capacity> SolutionView for AtLeast<'static, C> {
    fn is_maximum(&self) -> bool {
        maximum(self).is_some()
    }

    fn value(&self) -> Amount {
        C::amount(either!(self, answer => answer.value()))
    }

    fn error_bound(&self) -> Amount {
        C::amount(maximum(self).map(Solution::error_bound).unwrap_or_default())
    }

    fn source_side(&self) -> List<'_, usize> {
        Box::new(cut(self).flat_map(MinCut::source_side))
    }

    fn cut_arcs(&self) -> List<'_, (usize, (usize, usize, Amount))> {
        let plain = |arc: CutArc<C>| (arc.index, (arc.tail, arc.head, arc.capacity.wide().into()));
        Box::new(cut(self).flat_map(MinCut::arcs).map(plain))
    }

    fn cut_vertices(&self) -> List<'_, usize> {
        Box::new(cut(self).flat_map(MinCut::vertices))
    }

    fn back_arcs(&self) -> List<'_, (usize, usize, Amount)> {
        Box::new(
            cut(self)
                .flat_map(MinCut::back_arcs)
                .map(|arc| (arc.tail, arc.head, arc.lower_bound.wide().into())),
        )
    }

    fn paths(&self) -> List<'_, (Vec<usize>, Amount)> {
        let plain = |path: Path<C>| (path.vertices, path.amount.wide().into());
        match self {
            AtLeast::Reached(flow) => Box::new(flow.paths().map(plain)),
            AtLeast::Short(solution) => Box::new(solution.paths().map(plain)),
        }
    }

    fn flows(&self) -> List<'_, Amount> {
        Box::new(either!(self, answer => answer.flows()).iter().map(|flow| flow.wide().into()))
    }

    fn critical_arcs(&self) -> Result<Vec<CriticalArc<Amount>>, Error> {
        let solution =
            maximum(self).ok_or(Error::bad("a flow that has stopped early has no critical arcs"))?;
        Ok(solution.critical_arcs()?.into_iter().map(CriticalArc::untyped).collect())
    }

    fn stats(&self) -> &Stats {
        either!(self, answer => answer.stats())
    }
}
