//! Ishikawa's network. Each vertex becomes a column, whose vertex `k` is on the source side if the label is above `k`.

use preflow::Solver;

use super::cut::{Choice, Split};
use super::scaled::{Scaled, Whole};
use crate::Error;

/// `bends` are the places where a link's columns are joined.
pub(super) fn solve<W: Whole>(
    solver: &Solver,
    energy: &Scaled<'_, W>,
    bends: &[[usize; 2]],
) -> Result<Vec<u32>, Error> {
    let (vertices, levels) = (energy.vertices, energy.labels - 1);
    let links = energy.links.count().saturating_mul(bends.len()).saturating_add(vertices * levels);
    if vertices * levels + 2 > preflow_model::MAX_VERTICES {
        return Err(preflow_model::raise::too_many_vertices(vertices * levels + 2).into());
    } else if links > preflow_model::MAX_ARCS / 4 {
        return Err(preflow_model::raise::too_many_arcs(links.saturating_mul(2)).into());
    }
    preflow_model::expect_memory(24 * (links + vertices * levels) as u64)?;
    let rise = |level: usize| {
        energy.costs(level + 1).iter().zip(energy.costs(level)).map(|(&above, &below)| (above - below).into())
    };
    let mut choice = Choice::<i64>::new((0..levels).flat_map(rise).collect());

    // Both labels climb from 0 together. What a bend adds beyond that is paid only where one is ahead of the other.
    let cost = |one: usize, other: usize| -> i64 { energy.pair_cost(one, other).into() };
    let bend =
        |[a, b]: [usize; 2]| (cost(a + 1, b) + cost(a, b + 1) - cost(a, b) - cost(a + 1, b + 1)).max(0);
    let diagonal = |level: usize| {
        [
            [0, cost(level, level + 1) - cost(level, level)],
            [cost(level + 1, level) - cost(level, level), cost(level + 1, level + 1) - cost(level, level)],
        ]
    };
    energy.links.each(|link, [one, other]| {
        let weight: i64 = energy.weights[link].into();
        let mut join =
            |[a, b]: [usize; 2], split| choice.join([a * vertices + one, b * vertices + other], split);
        (0..levels).for_each(|level| {
            join([level; 2], Split::new(diagonal(level).map(|row| row.map(|cost| weight * cost)), 0))
        });
        for &[a, b] in bends.iter().filter(|[a, b]| a != b) {
            let arc = weight * bend([a, b]);
            join([a, b], Split { shares: [0; 2], arcs: if a > b { [arc, 0] } else { [0, arc] } });
        }
    });
    // A column must be cut only once.
    let infinity =
        choice.prices.iter().try_fold(1i64, |sum, &price| sum.checked_sub(price.min(0))).unwrap_or(i64::MAX);
    (vertices..vertices * levels).for_each(|upper| {
        choice.join([upper - vertices, upper], Split { shares: [0; 2], arcs: [0, infinity] })
    });

    let (solution, chosen) = choice.solve(solver)?;
    if solution.value() >= infinity.into() {
        return Err(preflow::Error::Overflow.into());
    }
    let mut labels = vec![0; vertices];
    chosen.into_iter().for_each(|vertex| labels[vertex % vertices] += 1);
    Ok(labels)
}
