//! An edited matrix stays dense, and has the answer of a fresh solve.

use fastrand::Rng;
use preflow::{Capacity, Cut, Engine, Incremental, Network, Solver};
use preflow_tests::sharing;

use crate::forms::{Case, assert_same, for_each_case, list_of};

#[test]
fn edits_have_the_answer_of_a_fresh_solve() {
    fn check<C: Capacity>(case: Case<C>, rng: &mut Rng) {
        let Case { network, sources, sinks, side, .. } = &case;
        let solver = sharing().cut(rng.choice([Cut::Smallest, Cut::Largest]).unwrap());
        let Ok(mut edited) = Incremental::new(&solver, network, sources, sinks) else { return };
        let (mut arcs, was_dense): (Vec<_>, _) = (network.arcs().collect(), edited.stats().dense);
        let finite: Vec<_> =
            arcs.iter().map(|arc| arc.2).filter(|capacity| capacity.to_float().is_finite()).collect();
        for round in 0..8 {
            for _ in 0..rng.choice([1, 5, 200]).unwrap() {
                // The last arcs are the terminal weights, if there are any.
                let arc =
                    arcs.len() - 1 - if rng.bool() { rng.usize(..arcs.len()) } else { rng.usize(..2 * side) };
                arcs[arc].2 =
                    if round > 2 && rng.bool() { C::default() } else { *rng.choice(&finite).unwrap() };
                edited.set_capacity(arc, arcs[arc].2).unwrap();
                assert!(edited.arc(arc) == Some(arcs[arc]), "{case:?}");
            }
            let (u, v, capacity) = (rng.usize(..*side), rng.usize(..*side), *rng.choice(&finite).unwrap());
            let found = arcs.iter().position(|arc| {
                (arc.0, arc.1) == (u, v) || (network.is_undirected() && (arc.1, arc.0) == (u, v))
            });
            assert_eq!(edited.find_arc(u, v), found, "{case:?}");
            if (round > 3 && found.is_none()) || round == 7 {
                assert_eq!(edited.add_arc(u, v, capacity), Ok(arcs.len()));
                arcs.push((u, v, capacity));
            }
            let now = edited.network();
            assert!(now.arcs().eq(arcs.iter().copied()), "{case:?}");
            let fresh =
                solver.clone().engine(Engine::Ibfs).solve_between(&list_of(&now), sources, sinks).unwrap();
            edited.solve(&solver).unwrap();
            assert_same::<C>(edited.value(), fresh.value(), &case);
            let is_same_cut =
                (0..*side).all(|v| edited.is_on_source_side(v) == fresh.min_cut().is_on_source_side(v));
            assert!(is_same_cut || C::KIND.is_float(), "{case:?}");
            assert!(round == 7 || edited.stats().dense == was_dense, "{case:?}");
            if round % 3 == 1 {
                assert_eq!(edited.solution(&solver).unwrap().verify(&now), Ok(()), "{case:?}");
            }
        }
    }
    for_each_case!(7, check);
}

#[test]
fn what_rounding_takes_is_kept_up_as_vertices_change_sides() {
    // The unit is about 2⁻⁵⁴, so it misses all these cells, and the value shows whether they are counted.
    const SIDE: usize = 256;
    let (crumb, solver) = (2f64.powi(-60), Solver::new());
    let pull = |near: bool| Vec::from_iter((0..SIDE).map(|v| f64::from((v < SIDE / 2) == near)));
    let (mut source, sink) = (pull(true), pull(false));
    source[SIDE - 1] = 2f64.powi(-10);
    let network = Network::from_matrix(vec![crumb; SIDE * SIDE], SIDE)
        .unwrap()
        .with_terminal_weights(source, sink)
        .unwrap();
    let mut edited = Incremental::new(&solver, &network, &[SIDE], &[SIDE + 1]).unwrap();
    let crumbs = |edited: &Incremental<f64>| (edited.value() - 2f64.powi(-10)) / crumb;
    assert_eq!(crumbs(&edited), 128.0 * 128.0);

    edited.set_capacity(edited.find_arc(0, 200).unwrap(), 4.0 * crumb).unwrap();
    edited.set_capacity(edited.find_arc(200, 0).unwrap(), 9.0 * crumb).unwrap();
    edited.set_capacity(edited.find_arc(SIDE, 1).unwrap(), 0.0).unwrap();
    edited.set_capacity(edited.find_arc(SIDE, 2).unwrap(), 0.0).unwrap();
    assert_eq!(edited.solve(&solver).unwrap(), [1, 2]);
    assert_eq!(crumbs(&edited), 126.0 * 130.0 + 3.0);
}
