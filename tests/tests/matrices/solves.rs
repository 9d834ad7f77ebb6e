//! Each way to solve a matrix stays dense, and agrees with its list.

use std::collections::HashMap;
use std::time::Duration;

use fastrand::Rng;
use preflow::{AtLeast, Capacity, Cut, Engine, Error, Solver};
use preflow_model::{Kind, Tally};
use preflow_problems::{cut_tree, global_min_cut};
use preflow_tests::sharing;

use crate::forms::{Case, FORMS, Form, assert_same, case, cell_flows, for_each_case, list_of};

fn sparse() -> Solver {
    Solver::new().engine(Engine::Ibfs)
}

#[test]
fn a_matrix_has_the_answer_of_its_list() {
    fn check<C: Capacity>(case: Case<C>, rng: &mut Rng) {
        let (Case { network, sources, sinks, .. }, cut) =
            (&case, rng.choice([Cut::Smallest, Cut::Largest]).unwrap());
        let solver = sharing()
            .cut(cut)
            .engine(rng.choice([Engine::Auto, Engine::Parallel, Engine::Parallel]).unwrap());
        let (ours, theirs) = match (
            solver.solve_between(network, sources, sinks),
            sparse().cut(cut).solve_between(&list_of(network), sources, sinks),
        ) {
            (Ok(ours), Ok(theirs)) => (ours, theirs),
            (ours, theirs) => return assert_eq!(ours.err(), theirs.err(), "{case:?}"),
        };
        assert!(ours.stats().dense || (case.form, C::KIND) == (Form::Parallel, Kind::U64), "{case:?}");
        assert_same::<C>(ours.value(), theirs.value(), &case);
        assert!(C::KIND.is_float() || ours.min_cut().mask() == theirs.min_cut().mask(), "{case:?}");
        assert_eq!((ours.verify(network), theirs.verify(network)), (Ok(()), Ok(())), "{case:?}");
        let alone = solver.threads(1).solve_between(network, sources, sinks).unwrap();
        assert!(alone.flows() == ours.flows() && alone.value() == ours.value(), "{case:?}");

        let (cells, mut between) = (cell_flows(&case, &ours), HashMap::new());
        let nonzero =
            |flows: &[C]| Vec::from_iter(flows.iter().copied().filter(|&flow| flow != C::default()));
        assert!(nonzero(&cells) == nonzero(ours.flows()), "{case:?}");
        for ((u, v, _), flow) in network.arcs().zip(ours.flows()) {
            let sum = between.entry((u.min(v), u.max(v))).or_insert(C::Wide::ZERO);
            *sum = *sum + flow.wide().greater(-flow.wide());
            let runs = |u, v| ours.flow(u, v) > C::Sum::default();
            assert!(!C::SIGNED || *flow == C::default() || runs(u, v) == (*flow > C::default()), "{case:?}");
        }
        for ((u, v), sum) in between {
            assert!(
                C::Wide::of(C::amount(ours.flow(u, v))) + Tally::of(C::amount(ours.flow(v, u))) == sum,
                "{case:?}"
            );
        }
    }
    (1..4).for_each(|seed| for_each_case!(seed, check));
}

#[test]
fn no_hint_changes_the_answer_and_an_exact_one_leaves_little_to_do() {
    fn check<C: Capacity>(case: Case<C>, rng: &mut Rng) {
        let (Case { network, sources, sinks, .. }, solver) = (&case, sharing().engine(Engine::Parallel));
        let Ok(cold) = solver.solve_between(network, sources, sinks) else { return };
        let mut shuffled = cold.flows().to_vec();
        rng.shuffle(&mut shuffled);
        let nonsense =
            (0..shuffled.len()).map(|_| C::of_float(rng.choice([f64::NAN, -3.0, 1e99, 0.5, 2.0]).unwrap()));
        let spoilt = cold
            .flows()
            .iter()
            .enumerate()
            .map(|(arc, &flow)| if arc % 97 == 0 { shuffled[arc] } else { flow });
        let hints = [
            cold.flows().to_vec(),
            cell_flows(&case, &cold),
            spoilt.collect(),
            shuffled.clone(),
            nonsense.collect(),
        ];
        for (index, hint) in hints.iter().enumerate() {
            let solve = if index == 1 { Solver::solve_warm_matrix } else { Solver::solve_warm };
            let warm = solve(&solver, network, sources, sinks, hint).unwrap();
            assert_same::<C>(warm.value(), cold.value(), &case);
            assert_eq!((warm.verify(network), warm.stats().dense), (Ok(()), cold.stats().dense), "{case:?}");
            if index < 2 && (C::SIGNED || !network.is_undirected()) && cold.stats().pushes() > 1000 {
                assert!(warm.stats().warm, "{case:?}");
            }
        }
        let short = solver.solve_warm(network, sources, sinks, &[C::default()]);
        assert!(matches!(short, Err(Error::HintLength { flows: 1, .. })), "{case:?}");
    }
    for_each_case!(4, check);
}

#[test]
fn goals_checkpoints_cycles_and_pairs_work_on_any_matrix() {
    fn check<C: Capacity>(case: Case<C>, rng: &mut Rng) {
        let (Case { network, sources, sinks, side, .. }, solver) = (&case, sharing());
        let Ok(whole) = solver.clone().acyclic(true).solve_between(network, sources, sinks) else { return };
        assert_eq!(whole.verify(network), Ok(()), "{case:?}");
        let half = C::sum((C::amount(whole.value()).to_f64() / 2.0).into());
        let AtLeast::Reached(part) = solver.at_least(network, sources, sinks, half).unwrap() else {
            panic!("{case:?}")
        };
        let carried: f64 = part.paths().map(|path| path.amount.to_float()).sum();
        assert!((carried - C::amount(part.value()).to_f64()).abs() <= 1e-5 * carried, "{case:?}");

        let (mut saved, sweeps) = (Vec::new(), solver.clone().engine(Engine::Parallel));
        match sweeps
            .solve_checkpointed(network, sources, sinks, None, Duration::ZERO, |hint| saved = hint.to_vec())
        {
            Ok(_) => assert_same::<C>(
                solver.solve_warm(network, sources, sinks, &saved).unwrap().value(),
                whole.value(),
                &case,
            ),
            Err(error) => assert!(matches!(error, Error::Unsupported { .. }) && !C::SIGNED, "{case:?}"),
        }

        let pairs: Vec<_> = (0..3).map(|_| (rng.usize(..side / 2), rng.usize(side / 2..*side))).collect();
        match (solver.solve_pairs(network, &pairs), sparse().solve_pairs(&list_of(network), &pairs)) {
            (Ok(ours), Ok(theirs)) => ours
                .iter()
                .zip(theirs)
                .for_each(|(ours, theirs)| assert_same::<C>(ours.value(), theirs.value(), &case)),
            (ours, theirs) => assert_eq!(ours.err(), theirs.err(), "{case:?}"),
        }
    }
    for_each_case!(5, check);
}

#[test]
fn cut_trees_and_global_cuts_are_those_of_the_list() {
    fn check<C: Capacity>(case: Case<C>) {
        let (solver, list) = (Solver::new(), list_of(&case.network));
        let [ours, theirs] = [&case.network, &list].map(|network| global_min_cut(&solver, network).unwrap());
        assert_same::<C>(ours.value, theirs.value, &case);
        let [ours, theirs] = [&case.network, &list].map(|network| cut_tree(&solver, network).unwrap());
        (1..case.side).for_each(|v| {
            assert_same::<C>(ours.value(v - 1, v).unwrap(), theirs.value(v - 1, v).unwrap(), &case)
        });
    }
    let rng = &mut Rng::with_seed(6);
    for form in FORMS {
        check(case(rng, form, |x| (x.powi(40) * 255.0) as u8, 9));
        check(case(rng, form, |x| x.powi(40) as f32, f32::NAN));
    }
}
