//! From the weights of a grid to its planes of residuals.

use super::discharge::LANES;
use super::lattice::Link;
use super::shape::Shape;
use super::verify::Sum;
use super::{Grid, GridResidual, Lattice, Scale};
use crate::amount::Tally;
use crate::atomic::Signed;
use crate::capacity::Capacity;
use crate::network::MAX_VERTICES;
use crate::vertices::Ledger;
use crate::{Atomic, Error, Pool, Team, Vertex, Vertices};

/// The cells of one task. It is fixed, so that sums of floats do not depend on the team.
const PIECE: usize = 1 << 16;

/// A grid that has been solved, whose flows are the ones to start from.
pub(super) type Hint<'h, C> = (&'h Grid<'h, C>, &'h GridResidual);

/// The residual network of no flow, or of the flows of `hint`, and the total demand.
pub(super) fn build<C: Capacity, E: Signed>(
    grid: &Grid<'_, C>,
    scale: &Scale,
    hint: Option<Hint<'_, C>>,
    team: &dyn Team,
    pool: &Pool,
) -> Result<(Lattice<E>, Vertices<E>, i128), Error> {
    let mut deltas: Vec<_> = grid.pairs.iter().map(|pair| pair.delta).collect();
    if deltas.first() != Some(&1) {
        deltas.insert(0, 1);
    }
    let mut lattice = Lattice::closed(grid.shape, grid.cell_count(), &deltas, pool)?;
    let (cells, count, links) = (lattice.cells.clone(), lattice.current.len(), &mut lattice.links);
    let mut ledger = Ledger::planar(count, pool)?;
    let demand = fold_terminals(grid, scale, &mut ledger.plane()[cells.clone()], team);
    let unused = links.len() - grid.pairs.len();
    for (index, link) in links[unused..].iter_mut().enumerate() {
        let (up, total) = (&mut Atomic::plain(&mut link.up)[cells.clone()], &mut link.total[cells.clone()]);
        fill_link(grid, index, scale, [up, total], team);
        if let Some(hint) = hint {
            send_hint(grid, index, scale, hint, [up, total, &mut ledger.plane()[cells.clone()]]);
        }
    }
    let margins = (0..cells.start as Vertex).chain(cells.end as Vertex..count as Vertex);
    let vertices = Vertices::new(ledger, margins, pool)?;
    Ok((lattice, vertices, demand))
}

impl<E: Signed> Lattice<E> {
    /// So many `cells`, with links of no capacity. The `deltas` ascend from 1.
    pub(super) fn closed(shape: Shape, cells: usize, deltas: &[usize], pool: &Pool) -> Result<Self, Error> {
        // A search shifts whole words, and may touch one beyond the last that a link reaches.
        let margin = (deltas[deltas.len() - 1] + LANES).next_multiple_of(64) + 64;
        let cells = margin..margin + cells;
        let count = cells.end.next_multiple_of(64) + margin;
        if count > MAX_VERTICES {
            return Err(Error::TooManyVertices { vertices: count });
        }
        pool.expect(count as u64 * ((1 + 2 * deltas.len()) * size_of::<E>() + 12) as u64)?;
        let link = |&delta| Ok(Link { delta, up: pool.zeroed(count)?, total: pool.zeroed(count)? });
        let links = deltas.iter().map(link).collect::<Result<_, Error>>()?;
        Ok(Self { shape, cells, links, current: pool.zeroed(count)? })
    }
}

/// What flows from the source through one cell to the sink, which the excess leaves out.
pub(super) fn direct_flow<C: Capacity>(grid: &Grid<'_, C>, team: &dyn Team) -> C::Wide {
    let [source, sink] = grid.terminal_weights();
    let parts = team.map(source.chunks(PIECE).zip(sink.chunks(PIECE)), |(source, sink)| {
        let mut sum = Sum::ZERO;
        source.iter().zip(sink).for_each(|(source, sink)| sum.add(source.wide().lesser(sink.wide())));
        sum.total()
    });
    let mut sum = Sum::ZERO;
    parts.into_iter().for_each(|part| sum.add(part));
    sum.total()
}

/// Returns the total demand.
fn fold_terminals<C: Capacity, E: Signed>(
    grid: &Grid<'_, C>,
    scale: &Scale,
    excess: &mut [E],
    team: &dyn Team,
) -> i128 {
    let [source, sink] = grid.terminal_weights();
    let pieces = excess.chunks_mut(PIECE).zip(source.chunks(PIECE).zip(sink.chunks(PIECE)));
    let demands = team.map(pieces, |(excess, (source, sink))| {
        let mut demand = 0;
        for (excess, (&source, &sink)) in excess.iter_mut().zip(source.iter().zip(sink)) {
            *excess = scale.pull(source, sink);
            demand -= (*excess).min(E::ZERO).wide();
        }
        demand
    });
    demands.into_iter().sum()
}

fn fill_link<C: Capacity, E: Signed>(
    grid: &Grid<'_, C>,
    index: usize,
    scale: &Scale,
    [up, total]: [&mut [E]; 2],
    team: &dyn Team,
) {
    let pair = &grid.pairs[index];
    let pieces = (0..).step_by(PIECE).zip(up.chunks_mut(PIECE).zip(total.chunks_mut(PIECE)));
    team.map(pieces, |(first, (up, total))| {
        for run in grid.shape.runs(pair.offset, first..first + up.len()) {
            let here = run.start - first..run.end - first;
            let (up, total) = (&mut up[here.clone()], &mut total[here]);
            let [ups, downs] = [0, 1].map(|way| pair.weights(way, run.clone()).unwrap_or_default());
            up.iter_mut().zip(ups).for_each(|(up, &weight)| *up = scale.arc(weight));
            total.copy_from_slice(up);
            total.iter_mut().zip(downs).for_each(|(total, &weight)| *total += scale.arc(weight));
        }
    });
}

/// Sends as much of each hinted flow as fits.
fn send_hint<C: Capacity, E: Signed>(
    grid: &Grid<'_, C>,
    index: usize,
    scale: &Scale,
    (earlier, residual): Hint<'_, C>,
    [up, total, excess]: [&mut [E]; 3],
) {
    let pair = &grid.pairs[index];
    let Some(twin) = earlier.pairs.iter().position(|other| other.offset == pair.offset) else { return };
    for run in grid.shape.runs(pair.offset, 0..up.len()) {
        residual.flows(earlier, twin, run, |lower, flow| {
            let room = (up[lower] - total[lower]).wide()..=up[lower].wide();
            let flow =
                E::narrow(scale.convert::<C>(flow, &residual.scale).min(*room.end()).max(*room.start()));
            up[lower] -= flow;
            excess[lower] -= flow;
            excess[lower + pair.delta] += flow;
        });
    }
}
