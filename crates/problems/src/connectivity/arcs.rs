//! Separators made of arcs.

use preflow::{Capacity, Network, Solver};
use preflow_model::Tally;
use preflow_model::cells::MOST_UNITS;

use super::sweep::{Sweep, spread};
use super::{Separator, links, turns};
use crate::Error;

/// Finds the fewest arcs without which some vertex cannot reach another. An arc counts once if its
/// capacity is above 0. The value is 0 if the network is not strongly connected.
///
/// # Errors
///
/// Fewer than two vertices, or a limit of the solver.
///
/// # Example
///
/// ```
/// use preflow::{Network, Solver};
///
/// // Two triangles, and a bridge from 2 to 3.
/// let (tails, heads) = ([0, 1, 2, 2, 3, 4, 5], [1, 2, 0, 3, 4, 5, 3]);
/// let network = Network::from_arcs(6, tails, heads, [1; 7])?.undirected();
/// let bridge = preflow_problems::arc_connectivity(&Solver::new(), &network)?;
/// assert_eq!((bridge.value, bridge.arcs), (1, vec![3]));
/// # Ok::<(), preflow_problems::Error>(())
/// ```
pub fn arc_connectivity<C: Capacity>(
    solver: &Solver,
    network: &Network<'_, C>,
) -> Result<Separator<usize>, Error> {
    let (arcs, side) = cheapest(solver, network, |_| 1i128)?;
    Ok(Separator { value: arcs.len(), arcs, vertices: Vec::new(), side })
}

/// The same for the arcs of the least total capacity.
///
/// # Errors
///
/// Those of [`arc_connectivity`], and a network in which every cut is infinite.
pub fn global_min_cut<C: Capacity>(
    solver: &Solver,
    network: &Network<'_, C>,
) -> Result<Separator<C::Sum>, Error> {
    let (arcs, side) = cheapest(solver, network, C::wide)?;
    let cut = network.arcs().enumerate().filter(|(arc, _)| arcs.binary_search(arc).is_ok());
    let value = C::sum(C::Wide::total(cut.map(|(_, (.., capacity))| capacity.wide())).into());
    Ok(Separator { value, arcs, vertices: Vec::new(), side })
}

/// The arcs of the cut, and its side.
fn cheapest<C: Capacity, W: Tally>(
    solver: &Solver,
    network: &Network<'_, C>,
    weigh: impl Fn(C) -> W,
) -> Result<(Vec<usize>, Vec<usize>), Error> {
    let (links, count) = (links(network)?, network.vertex_count());
    let links: Vec<_> =
        links.into_iter().map(|(tail, head, capacity)| (tail, head, weigh(capacity))).collect();
    let (mut value, mut side) = loneliest(&links, count);
    // The sweep needs a finite amount to ask for, and this one is above every cut that can be counted.
    let finite = W::total(links.iter().map(|link| link.2).filter(|&weight| weight < W::INFINITY));
    let most = if W::EPSILON > 0.0 { W::of(f64::MAX.into()) } else { W::of((MOST_UNITS / 2).into()) };
    let beyond = finite.plus(finite).plus(W::ONE).lesser(most);
    value = value.lesser(beyond);

    for &turned in turns(network) {
        let mut builder = Network::builder(count);
        links.iter().for_each(|&(u, v, weight)| {
            _ = if turned { builder.add_arc(v, u, weight) } else { builder.add_arc(u, v, weight) }
        });
        let mut sweep = Sweep::new(solver, builder, count, value)?;
        for vertex in spread(count).into_iter().skip(1) {
            if value > W::ZERO && sweep.starves(vertex, value)? {
                (value, side) = (sweep.value(), (0..count).map(|v| sweep.is_near(v) != turned).collect());
            }
            sweep.absorb(vertex)?;
        }
    }
    if value == most {
        return Err(preflow::Error::Overflow.into());
    } else if value == beyond {
        // Every cut is infinite, so a solve between any two vertices shows a path of infinite arcs.
        return Err(solver.solve(network, 0, 1).err().unwrap_or(preflow::Error::Overflow).into());
    }
    let crosses = |u: usize, v: usize| side[u] != side[v] && (side[u] || network.is_undirected());
    let arcs =
        network.arcs().enumerate().filter(|&(_, (u, v, capacity))| crosses(u, v) && capacity > C::default());
    Ok((arcs.map(|(arc, _)| arc).collect(), (0..count).filter(|&v| side[v]).collect()))
}

/// The cheapest cut around one vertex, and its side.
fn loneliest<W: Tally>(links: &[(usize, usize, W)], count: usize) -> (W, Vec<bool>) {
    let mut degrees = [vec![W::ZERO; count], vec![W::ZERO; count]];
    for &(tail, head, weight) in links {
        degrees[0][tail] = degrees[0][tail].plus(weight);
        degrees[1][head] = degrees[1][head].plus(weight);
    }
    let degrees = degrees.concat();
    let least =
        (0..2 * count).fold(0, |least, next| if degrees[next] < degrees[least] { next } else { least });
    (degrees[least], (0..count).map(|v| (v == least % count) == (least < count)).collect())
}
