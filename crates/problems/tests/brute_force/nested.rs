use std::collections::BTreeSet;

use preflow::{Cut, Ratio, Solver};
use preflow_problems::{closure, denoise, densest_subgraph, nested_closures};

use crate::{cases, subsets};

#[test]
fn each_shell_ends_the_closure_of_its_factor() {
    cases(600, |rng, solver| {
        let (count, scale) = (rng.u32(1..12), [1, 1 << 31, 1 << 58][rng.usize(0..3)]);
        let values: Vec<_> =
            (0..count).map(|_| rng.i128(-6..=6) * scale * i128::from(rng.u8(0..4) > 0)).collect();
        let needs: Vec<_> = (0..rng.usize(0..16)).map(|_| [rng.u32(0..count), rng.u32(0..count)]).collect();
        let needs = if rng.bool() { Vec::from_iter(BTreeSet::from_iter(needs)) } else { needs };
        let tenths: Vec<_> = (0..40).filter(|_| rng.bool()).collect();
        let factors: Vec<_> = tenths.iter().map(|&tenths| Ratio::from(tenths as f64 * 0.1)).collect();
        let solver = solver.clone().cut([Cut::Smallest, Cut::Largest][rng.usize(0..2)]);
        let shells = nested_closures(&solver, &values, &needs, &factors).unwrap();
        for (shell, &tenths) in tenths.iter().enumerate() {
            let priced: Vec<_> =
                values.iter().map(|&value| value * if value > 0 { tenths } else { 10 }).collect();
            let best = closure(&solver, &priced, &needs).unwrap();
            assert!(
                (0..values.len())
                    .filter(|&item| shells.first[item] as usize <= shell)
                    .eq(best.members.iter().copied())
            );
            assert_eq!(
                (shells.sizes[shell], Some(shells.values[shell])),
                (best.members.len(), Ratio::new(best.value, 10))
            );
            assert_eq!(shells.base_values[shell], best.members.iter().map(|&item| values[item]).sum());
        }
        let floats: Vec<_> = values.iter().map(|&value| value as f64 / 8.0).collect();
        assert_eq!(nested_closures(&solver, &floats, &needs, &factors).unwrap().first, shells.first);
    });
    let ruled_out = nested_closures(&Solver::new(), &[9.0, 1.0, f64::NEG_INFINITY], &[[0, 2]], &[1e9.into()]);
    assert_eq!(ruled_out.unwrap().first, [1, 0, 1]);
    for scale in [1.0, 1e-200, 1e200] {
        let values = [0.1 + 0.2 - 0.3, 10.0, -8.0, -1e30].map(|value| value * scale);
        let shells = nested_closures(&Solver::new(), &values, &[[1, 2]], &[0.1.into(), 2.into()]);
        assert_eq!(shells.unwrap().first, [0, 1, 1, 2]);
    }
}

#[test]
fn each_layer_is_the_largest_densest_set_of_what_is_left() {
    cases(400, |rng, solver| {
        let count = rng.usize(1..9);
        let edges: Vec<_> = (0..rng.usize(0..14)).map(|_| [0; 2].map(|_| rng.u32(0..count as u32))).collect();
        let most = [1, 3, 1 << 40][rng.usize(0..3)];
        let weights: Vec<_> = edges.iter().map(|_| rng.i64(i64::from(most == 1)..=most)).collect();
        let found = densest_subgraph(solver, count, &edges, (most > 1).then_some(&weights[..])).unwrap();
        let within = |set: &[usize]| -> i64 {
            edges
                .iter()
                .zip(&weights)
                .filter(|(ends, _)| ends.iter().all(|&end| set.contains(&(end as usize))))
                .map(|edge| edge.1)
                .sum()
        };
        let mut inner = Vec::new();
        for (layer, &density) in (0..).zip(&found.densities) {
            let rank = |set: &Vec<usize>| {
                let added = within(&[&set[..], &inner].concat()) - within(&inner);
                (Ratio::new(added.into(), set.len() as i128).unwrap(), set.len())
            };
            let sets = subsets(count).filter(|set| !set.is_empty() && set.iter().all(|v| !inner.contains(v)));
            let best = sets.max_by(|one, other| rank(one).partial_cmp(&rank(other)).unwrap()).unwrap();
            assert_eq!(rank(&best).0, density);
            assert!((0..count).filter(|&v| found.layers[v] == layer).eq(best.iter().copied()));
            assert!(layer > 0 || (density, &best) == (found.density, &found.members));
            inner.extend(best);
        }
        assert_eq!(inner.len(), count);
    });
}

/// The energy is convex, and its slope in any direction is a mixture of those in which a set moves as one.
#[test]
fn no_set_of_cells_gains_by_moving() {
    cases(300, |rng, solver| {
        let shape = [&[7][..], &[3, 3], &[2, 2, 2], &[1, 1]][rng.usize(0..4)];
        let (cells, unit, weight) =
            (shape.iter().product(), [1.0, 0.7][rng.usize(0..2)], f64::from(rng.u8(0..40)) / 10.0);
        let samples: Vec<_> = (0..cells).map(|_| f64::from(rng.i8(-9..9)) * unit).collect();
        let energy = |x: &[f64]| {
            let mut energy: f64 = x.iter().zip(&samples).map(|(x, sample)| (x - sample).powi(2) / 2.0).sum();
            for (axis, extent) in shape.iter().enumerate() {
                let step: usize = shape[axis + 1..].iter().product();
                let links = (0..cells).filter(|cell| cell / step % extent + 1 < *extent);
                energy += weight * links.map(|cell| (x[cell] - x[cell + step]).abs()).sum::<f64>();
            }
            energy
        };
        let found = denoise(solver, shape, &samples, weight).unwrap();
        for (set, step) in subsets(cells).flat_map(|set| [(set.clone(), 1e-6), (set, -1e-6)]) {
            let mut moved = found.clone();
            set.into_iter().for_each(|cell| moved[cell] += step);
            assert!(energy(&moved) >= energy(&found) - 1e-12);
        }
    });
}
