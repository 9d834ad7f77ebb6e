use std::time::Instant;

use fastrand::Rng;
use preflow::{Network, Solver};
use preflow_problems::*;

use crate::{cases, subsets};

fn random_network(
    rng: &mut Rng,
    vertices: std::ops::Range<usize>,
    undirected: bool,
) -> Network<'static, i64> {
    let count = rng.usize(vertices);
    let mut builder = Network::builder(count);
    for _ in 0..rng.usize(0..=count * if undirected { 4 } else { 7 }) {
        builder.add_arc(rng.usize(0..count), rng.usize(0..count), rng.i64(0..6));
    }
    let network = builder.build().unwrap();
    if undirected { network.undirected() } else { network }
}

/// The arcs that leave `side` for a vertex that is not `removed`, with their capacities.
fn leaving(network: &Network<'_, i64>, side: &[usize], removed: &[usize]) -> Vec<(usize, i64)> {
    let leaves = |u, v| side.contains(&u) && !side.contains(&v) && !removed.contains(&v);
    let arcs = network
        .arcs()
        .enumerate()
        .filter(|&(_, (u, v, c))| c > 0 && (leaves(u, v) || (network.is_undirected() && leaves(v, u))));
    arcs.map(|(arc, (.., capacity))| (arc, capacity)).collect()
}

fn capacity(network: &Network<'_, i64>, side: &[usize]) -> i128 {
    leaving(network, side, &[]).iter().map(|&(_, capacity)| i128::from(capacity)).sum()
}

/// The vertices next to `side`.
fn border(network: &Network<'_, i64>, side: &[usize]) -> Vec<usize> {
    let others = |v| (0..network.vertex_count()).filter(|&other| other != v).collect::<Vec<_>>();
    (0..network.vertex_count()).filter(|&v| !leaving(network, side, &others(v)).is_empty()).collect()
}

fn sides(network: &Network<'_, i64>) -> impl Iterator<Item = Vec<usize>> {
    let count = network.vertex_count();
    subsets(count).filter(move |side| (1..count).contains(&side.len()))
}

#[test]
fn disjoint_paths_are_as_many_as_the_smallest_separator_has_parts() {
    cases(1000, |rng, solver| {
        let undirected = rng.bool();
        let network = random_network(rng, 2..8, undirected);
        let cuts = || sides(&network).filter(|side| side.contains(&0) && !side.contains(&1));
        let arcs: Vec<_> = network.arcs().collect();
        let joins = |arc: usize, u, v| {
            arcs[arc].2 > 0
                && ((arcs[arc].0, arcs[arc].1) == (u, v)
                    || (undirected && (arcs[arc].1, arcs[arc].0) == (u, v)))
        };
        let by_arcs = arc_disjoint_paths(solver, &network, &[0], &[1]).unwrap();
        let by_vertices = vertex_disjoint_paths(solver, &network, &[0], &[1]).unwrap();
        assert_eq!(Some(by_arcs.paths.len()), cuts().map(|side| leaving(&network, &side, &[]).len()).min());
        assert!(by_arcs.cut_vertices.is_empty() && by_vertices.cut_arcs.iter().all(|&arc| joins(arc, 0, 1)));
        let mut inner: Vec<_> = by_vertices.paths.concat().into_iter().filter(|&v| v > 1).collect();
        inner.sort_unstable();
        assert!(inner.windows(2).all(|two| two[0] != two[1]));
        for found in [by_arcs, by_vertices] {
            let mut free: Vec<_> = (0..arcs.len()).collect();
            for path in &found.paths {
                assert_eq!((path[0], path[path.len() - 1]), (0, 1));
                path.windows(2).for_each(|step| {
                    _ = free.remove(free.iter().position(|&arc| joins(arc, step[0], step[1])).unwrap())
                });
            }
            assert_eq!(found.paths.len(), found.cut_arcs.len() + found.cut_vertices.len());
            assert!(cuts().any(|side| {
                leaving(&network, &side, &found.cut_vertices)
                    .iter()
                    .all(|(arc, _)| found.cut_arcs.contains(arc))
            }));
        }
    });
}

#[test]
fn a_separator_is_the_smallest_and_separates() {
    cases(1000, |rng, solver| {
        let undirected = rng.bool();
        let network = random_network(rng, 2..9, undirected);
        let count = network.vertex_count();
        let arcs =
            |side: &[usize]| leaving(&network, side, &[]).into_iter().map(|(arc, _)| arc).collect::<Vec<_>>();
        let fewest = arc_connectivity(solver, &network).unwrap();
        assert_eq!(Some(fewest.value), sides(&network).map(|side| arcs(&side).len()).min());
        assert!(fewest.arcs == arcs(&fewest.side) && (1..count).contains(&fewest.side.len()));
        let cheapest = global_min_cut(solver, &network).unwrap();
        assert_eq!(Some(cheapest.value), sides(&network).map(|side| capacity(&network, &side)).min());
        assert!(
            cheapest.arcs == arcs(&cheapest.side) && cheapest.value == capacity(&network, &cheapest.side)
        );

        let found = vertex_connectivity(solver, &network).unwrap();
        let borders = sides(&network).map(|side| (border(&network, &side).len(), side.len()));
        assert_eq!(
            found.value,
            borders
                .filter(|(border, side)| border + side < count)
                .map(|(border, _)| border)
                .min()
                .unwrap_or(count - 1)
        );
        assert!(found.value == found.vertices.len() && !found.side.is_empty());
        assert!(leaving(&network, &found.side, &found.vertices).is_empty());
        assert!(found.side.len() + found.value < count || found.value == count - 1);
    });
}

/// Clusters that are joined more weakly than any vertex, so that only the sweep can find the separator.
#[test]
fn a_weak_joint_between_clusters_is_found() {
    cases(40, |rng, solver| {
        let (size, joints) = (rng.usize(8..70), rng.usize(0..5));
        let mut names: Vec<_> = (0..2 * size).collect();
        rng.shuffle(&mut names);
        let mut builder = Network::builder(2 * size);
        for (first, v, step) in (0..2 * size).flat_map(|v| (1..4).map(move |step| (v / size * size, v, step)))
        {
            builder.add_arc(names[v], names[first + (v + step) % size], 0.3);
        }
        (0..joints).for_each(|joint| _ = builder.add_arc(names[joint], names[size + joint], 0.3));
        let network: Network<'_, f64> = builder.build().unwrap().undirected();
        assert_eq!(arc_connectivity(solver, &network).unwrap().value, joints);
        assert_eq!(vertex_connectivity(solver, &network).unwrap().value, joints);
        assert!((global_min_cut(solver, &network).unwrap().value - 0.3 * joints as f64).abs() < 1e-12);
    });
}

#[test]
fn infinite_arcs_are_never_cut() {
    let path =
        |capacities: [i128; 3]| Network::from_arcs(4, [0, 1, 2], [1, 2, 3], capacities).unwrap().undirected();
    assert_eq!(global_min_cut(&Solver::new(), &path([i128::MAX, 7, i128::MAX])).unwrap().arcs, [1]);
    let refusal = global_min_cut(&Solver::new(), &path([i128::MAX; 3]));
    assert!(matches!(refusal, Err(Error::Solver(preflow::Error::Unbounded { .. }))));
    let refusal = global_min_cut(&Solver::new(), &path([i128::MAX, 1 << 100, i128::MAX]));
    assert_eq!(refusal, Err(Error::Solver(preflow::Error::Overflow)));
}

#[test]
fn a_cut_tree_has_a_minimum_cut_for_every_pair() {
    cases(500, |rng, solver| {
        let network = random_network(rng, 1..8, true);
        let (tree, count) = (cut_tree(solver, &network).unwrap(), network.vertex_count());
        assert_eq!(
            (tree.edges().count(), tree.value(0, 0), tree.source_side(0, count)),
            (count - 1, None, None)
        );
        for (u, v) in (0..count * count).map(|pair| (pair / count, pair % count)).filter(|(u, v)| u != v) {
            let parts = |side: &Vec<usize>| side.contains(&u) && !side.contains(&v);
            let (least, side) = (
                sides(&network).filter(parts).map(|side| capacity(&network, &side)).min(),
                tree.source_side(u, v).unwrap(),
            );
            assert!(tree.value(u, v) == least && parts(&side) && Some(capacity(&network, &side)) == least);
        }
    });
}

#[test]
fn a_larger_cut_tree_is_right_and_the_same_on_any_number_of_threads() {
    cases(6, |rng, solver| {
        let network = random_network(rng, 60..400, true);
        let tree = cut_tree(solver, &network).unwrap();
        assert_eq!(tree, cut_tree(&Solver::new().threads(2), &network).unwrap());
        for (u, v, value) in tree.edges() {
            assert_eq!(solver.solve(&network, u, v).unwrap().value(), value);
            assert_eq!(capacity(&network, &tree.source_side(u, v).unwrap()), value);
        }
    });
}

#[test]
fn a_circulation_exists_unless_some_set_overflows() {
    cases(3000, |rng, solver| {
        let undirected = rng.u8(0..4) == 0;
        let network = random_network(rng, 1..6, undirected);
        let bounds: Vec<_> = network
            .arcs()
            .map(|(.., most)| if undirected || rng.bool() { 0 } else { rng.i64(0..=most) })
            .collect();
        let network = network.with_lower_bounds(bounds.clone()).unwrap();
        let mut supplies: Vec<_> = (0..network.vertex_count()).map(|_| rng.i64(-3..=3)).collect();
        supplies[0] -= supplies.iter().sum::<i64>() + i64::from(rng.u8(0..9) == 0) * rng.i64(-1..=1);
        // What must enter a set beyond what can leave it.
        let overflow = |set: &[usize]| {
            let entering =
                network.arcs().zip(&bounds).filter(|((u, v, _), _)| !set.contains(u) && set.contains(v));
            i128::from(entering.map(|(_, bound)| bound).chain(set.iter().map(|&v| &supplies[v])).sum::<i64>())
                - capacity(&network, set)
        };
        let total = i128::from(supplies.iter().sum::<i64>());
        match feasible(solver, &network, &supplies).unwrap() {
            Feasibility::Flows(flows) => {
                let mut left = supplies.clone();
                for (((u, v, most), &least), flow) in network.arcs().zip(&bounds).zip(flows) {
                    assert!((if undirected { -most } else { least }..=most).contains(&flow));
                    left[u] -= flow;
                    left[v] += flow;
                }
                assert!(left.iter().all(|&left| left == 0));
            }
            Feasibility::Impossible(obstacle) => {
                let short = obstacle.must.to_i128().unwrap() - obstacle.can.to_i128().unwrap();
                let others: Vec<_> = (0..supplies.len()).filter(|v| !obstacle.vertices.contains(v)).collect();
                assert!(short > 0 && obstacle.vertices.iter().all(|&v| v < supplies.len()));
                assert_eq!(
                    short,
                    if obstacle.overflows { overflow(&obstacle.vertices) } else { overflow(&others) - total }
                );
                assert!(total != 0 || subsets(supplies.len()).map(|set| overflow(&set)).max() == Some(short));
            }
        }
    });
}

#[test]
fn floats_that_balance_but_for_rounding_are_feasible() {
    let network = Network::from_arcs(3, [0, 1], [2, 2], [1.0, 1.0]).unwrap();
    assert!(matches!(feasible(&Solver::new(), &network, &[0.1, 0.2, -0.3]), Ok(Feasibility::Flows(_))));
    assert!(matches!(
        feasible(&Solver::new(), &network, &[0.1, 0.2, -0.300001]),
        Ok(Feasibility::Impossible(_))
    ));
}

#[test]
fn a_deadline_stops_a_series_of_solves() {
    let (network, late) =
        (random_network(&mut Rng::with_seed(1), 20..21, true), Solver::new().deadline(Instant::now()));
    assert_eq!(cut_tree(&late, &network), Err(Error::TimeLimit));
    assert_eq!(vertex_connectivity(&late, &network), Err(Error::TimeLimit));
}
