use std::collections::HashSet;

use preflow::Solver;
use preflow_problems::{Error, matching};

use crate::{cases, subsets};

#[test]
fn a_matching_is_largest_and_both_proofs_hold() {
    cases(1500, |rng, solver| {
        let (sizes, most) = ([rng.u32(1..5), rng.u32(1..5)], [rng.u32(1..4), rng.u32(1..4)]);
        let quotas =
            [0, 1].map(|side| (0..sizes[side]).map(|_| rng.u32(0..=5).min(most[side])).collect::<Vec<_>>());
        let pairs: Vec<_> = (0..rng.usize(0..10)).map(|_| sizes.map(|size| rng.u32(0..size))).collect();
        let is_allowed = |chosen: &Vec<usize>| {
            let load = |side: usize, v| chosen.iter().filter(|&&pair| pairs[pair][side] == v).count() as u32;
            chosen.iter().map(|&pair| pairs[pair]).collect::<HashSet<_>>().len() == chosen.len()
                && [0, 1]
                    .iter()
                    .all(|&side| (0..sizes[side]).all(|v| load(side, v) <= quotas[side][v as usize]))
        };
        let found = matching(solver, &pairs, &quotas[0], &quotas[1]).unwrap();
        assert!(is_allowed(&found.pairs));
        assert_eq!(
            Some(found.pairs.len()),
            subsets(pairs.len()).filter(is_allowed).map(|chosen| chosen.len()).max()
        );

        let total =
            |side: usize, group: &[usize]| group.iter().map(|&v| quotas[side][v] as usize).sum::<usize>();
        let is_excused = |pair: &[u32; 2]| {
            found.right_cover.contains(&(pair[1] as usize))
                || found.pair_cover.iter().any(|&other| pairs[other] == *pair)
        };
        let offered = total(1, &found.right_cover) + found.pair_cover.len();
        assert!(pairs.iter().all(|pair| found.left_cover.contains(&(pair[0] as usize)) || is_excused(pair)));
        assert_eq!(total(0, &found.left_cover) + offered, found.pairs.len());
        assert!(
            pairs.iter().all(|pair| !found.oversubscribed.contains(&(pair[0] as usize)) || is_excused(pair))
        );
        assert_eq!(
            total(0, &found.oversubscribed) - offered,
            quotas[0].iter().sum::<u32>() as usize - found.pairs.len()
        );
        assert!(found.pair_cover.is_empty() || most.iter().all(|&most| most > 1));
    });
}

#[test]
fn a_vertex_without_a_quota_is_refused() {
    let refusal = matching(&Solver::new(), &[[0, 0], [0, 2]], &[1], &[1, 1]);
    assert_eq!(refusal, Err(Error::Input("pair 1 is [0, 2], but its ends must be below [1, 2]".into())));
}
