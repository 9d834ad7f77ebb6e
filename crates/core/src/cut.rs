//! The two extreme minimum cuts. Neither needs the flow, only the residual network.

use crate::bits::BitSet;
use crate::layout::Direction;
use crate::levels::block;
use crate::search::{Query, Start};
use crate::{Error, Exclusive, Integer, Layout, Pool, Preflow, Team, Terminals, Vertex};

/// Which of the minimum cuts to return. Both are unique, so they do not depend on the engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cut {
    /// The minimum cut whose source side has the fewest vertices.
    #[default]
    Smallest,
    /// The minimum cut whose source side has the most vertices.
    Largest,
}

impl<L: Layout> Preflow<'_, L> {
    /// Every vertex but the sinks.
    pub fn all_but_sinks(&self, terminals: &Terminals, pool: &Pool) -> Result<BitSet, Error> {
        let side = BitSet::new(self.vertices.count(), pool)?;
        let vertices = 0..self.vertices.count() as Vertex;
        vertices.filter(|&v| !terminals.is_sink(v)).for_each(|v| side.insert::<Exclusive>(v));
        Ok(side)
    }

    /// The source side of a minimum cut, once no vertex is active.
    ///
    /// The smallest is what the excesses reach, and the largest is what cannot reach a deficit.
    pub fn source_side(
        &mut self,
        cut: Cut,
        terminals: &Terminals,
        team: &dyn Team,
        pool: &Pool,
    ) -> Result<BitSet, Error> {
        let count = self.vertices.count() as Vertex;
        let side = BitSet::new(count as usize, pool)?;
        let (search, _, ledger, _) = self.vertices.searching();
        let smallest = cut == Cut::Smallest;
        let start = |index| {
            let start = block(index, count).fold(Start::default(), |start, v| {
                let (excess, zero) = (ledger.excess(v).get(), L::Excess::ZERO);
                start.with(v, if smallest { excess > zero } else { excess < zero }, excess == zero)
            });
            side.words()[index].set(start.roots | start.candidates);
            start
        };
        let direction = if smallest { Direction::Forward } else { Direction::Backward };
        let query = Query { direction, start, floor: |_| 0, visit: |_, _| {} };
        search.run(self.layout, team, query);

        for (index, (word, unseen)) in side.words().iter().zip(search.unseen().words()).enumerate() {
            let (found, all) = (word.get() & !unseen.get(), u64::MAX >> (64 - block(index, count).len()));
            word.set(if smallest { found } else { all & !found });
        }
        terminals.sources().iter().for_each(|&source| side.insert::<Exclusive>(source));
        terminals.sinks().iter().for_each(|&sink| _ = side.remove::<Exclusive>(sink));
        Ok(side)
    }
}
