//! The two extreme minimum cuts. Neither needs the flow, only the residual network.

use preflow_base::bits::block;
use preflow_base::{BitSet, Exclusive, Integer, Team};
use preflow_model::{Cut, Error, Terminals, Vertex};

use crate::layout::{Direction, Search};
use crate::search::{Query, Start};
use crate::state::Vertices;

/// The source side of a minimum cut, once no vertex is active.
///
/// The smallest is what the excesses reach, and the largest is what cannot reach a deficit.
pub fn source_side<L: Search>(
    layout: &L,
    vertices: &mut Vertices<L::Excess>,
    cut: Cut,
    terminals: &Terminals,
    team: &dyn Team,
) -> Result<BitSet, Error> {
    let (count, side) = (vertices.count() as Vertex, BitSet::new(vertices.count(), &vertices.pool)?);
    let Vertices::<L::Excess> { frontier, ledger, search_profile, .. } = vertices;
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
    frontier.search(layout, team, search_profile, query);

    for (index, (word, unseen)) in side.words().iter().zip(frontier.unseen.words()).enumerate() {
        let (found, all) = (word.get() & !unseen.get(), u64::MAX >> (64 - block(index, count).len()));
        word.set(if smallest { found } else { all & !found });
    }
    terminals.sources().iter().for_each(|&source| side.insert::<Exclusive>(source));
    terminals.sinks().iter().for_each(|&sink| _ = side.remove::<Exclusive>(sink));
    Ok(side)
}
