//! Bipartite matching with quotas.

use preflow::{Cut, Network, Solver};

use crate::error::{Error, check_ends};

/// The most pairs that the quotas allow, with two proofs of that. All lists ascend.
///
/// Every pair that was offered has an end in the cover, or is itself in `pair_cover`. So no matching has
/// more pairs than the cover's quotas and `pair_cover` together, and this one has as many.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matching {
    /// The chosen pairs, by their positions.
    pub pairs: Vec<usize>,
    /// The left vertices of a minimum vertex cover.
    pub left_cover: Vec<usize>,
    /// Its right vertices.
    pub right_cover: Vec<usize>,
    /// The chosen pairs that it does not touch. There are none unless both sides have quotas above 1.
    pub pair_cover: Vec<usize>,
    /// The left vertices that some largest matching leaves short. Outside `pair_cover` they have
    /// no partners but `right_cover`, and those are too few by all that the left side lacks.
    pub oversubscribed: Vec<usize>,
}

/// Chooses the most of the `[left, right]` `pairs` such that no vertex is in more than its quota. The
/// two sides are numbered apart. A pair is chosen once at most, however often it is listed.
///
/// # Errors
///
/// A vertex without a quota, or a limit of the solver.
///
/// # Example
///
/// ```
/// // Three workers, of whom two can only do job 0.
/// let pairs = [[0, 0], [1, 0], [2, 0], [2, 1]];
/// let matching = preflow_problems::matching(&preflow::Solver::new(), &pairs, &[1; 3], &[1; 2])?;
/// assert_eq!(matching.pairs.len(), 2);
/// assert_eq!((matching.oversubscribed, matching.right_cover), (vec![0, 1], vec![0]));
/// # Ok::<(), preflow_problems::Error>(())
/// ```
pub fn matching(
    solver: &Solver,
    pairs: &[[u32; 2]],
    left_quotas: &[u32],
    right_quotas: &[u32],
) -> Result<Matching, Error> {
    let (lefts, rights) = (left_quotas.len(), right_quotas.len());
    check_ends("pair", pairs, [lefts, rights])?;
    let (source, sink, arcs) = (lefts + rights, lefts + rights + 1, pairs.len() + lefts + rights);
    preflow_model::expect_memory(16 * arcs as u64)?;
    let node = |vertex: usize| vertex as u32;
    let tails = pairs
        .iter()
        .map(|pair| pair[0])
        .chain((0..lefts).map(|_| node(source)))
        .chain((lefts..source).map(node));
    let heads = pairs.iter().map(|pair| pair[1].wrapping_add(node(lefts))).chain((0..lefts).map(node));
    let heads = heads.chain((0..rights).map(|_| node(sink)));
    let capacities = [&pair_capacities(pairs, left_quotas, right_quotas), left_quotas, right_quotas].concat();
    let network =
        Network::from_arcs(sink + 1, tails.collect::<Vec<_>>(), heads.collect::<Vec<_>>(), capacities)?;

    let solution = solver.clone().cut(Cut::Smallest).solve(&network, source, sink)?;
    let (flows, reached) = (solution.flows(), |v: usize| solution.min_cut().is_on_source_side(v));
    let chosen: Vec<_> = (0..pairs.len()).filter(|&pair| flows[pair] > 0).collect();
    let crosses =
        |&pair: &usize| reached(pairs[pair][0] as usize) && !reached(lefts + pairs[pair][1] as usize);
    let (oversubscribed, left_cover) = (0..lefts).partition(|&v| reached(v));
    Ok(Matching {
        pair_cover: chosen.iter().copied().filter(crosses).collect(),
        pairs: chosen,
        left_cover,
        right_cover: (0..rights).filter(|&v| reached(lefts + v)).collect(),
        oversubscribed,
    })
}

/// A pair with an end of quota 1 cannot be used twice anyway. It gets more than it can carry, which
/// keeps it out of the cut. Any other gets 1, and its repeats nothing.
fn pair_capacities(pairs: &[[u32; 2]], left_quotas: &[u32], right_quotas: &[u32]) -> Vec<u32> {
    let mut capacities = vec![2; pairs.len()];
    if [left_quotas, right_quotas].iter().all(|quotas| quotas.iter().any(|&quota| quota > 1)) {
        let is_repeatable =
            |[left, right]: [u32; 2]| left_quotas[left as usize].min(right_quotas[right as usize]) > 1;
        let mut repeatable: Vec<_> =
            pairs.iter().copied().zip(0..).filter(|&(pair, _)| is_repeatable(pair)).collect();
        repeatable.sort_unstable();
        for repeats in repeatable.chunk_by(|one, other| one.0 == other.0) {
            repeats
                .iter()
                .for_each(|&(_, index): &(_, usize)| capacities[index] = u32::from(index == repeats[0].1));
        }
    }
    capacities
}
