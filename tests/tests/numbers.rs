//! Floats, infinity and 128-bit capacities.

use preflow::{Capacity, Cut, Engine, Error, Network, Solver};
use preflow_generate::Family;
use preflow_tests::{Case, cases, edmonds_karp, seeded, sharing};
use proptest::prelude::*;
use proptest::sample::select;

/// The arcs of `case`, with the capacity that `capacity` makes of each index and old capacity.
fn network<C: Capacity>(case: &Case, capacity: impl Fn(usize, u64) -> C) -> Network<'static, C> {
    let mut builder = Network::builder(case.vertices);
    case.arcs
        .iter()
        .enumerate()
        .for_each(|(arc, &(tail, head, old))| _ = builder.add_arc(tail, head, capacity(arc, old)));
    builder.build().unwrap()
}

fn as_matrix<C: Capacity>(network: &Network<'_, C>) -> Network<'static, C> {
    let n = network.vertex_count();
    let mut cells = vec![C::default(); n * n];
    network.arcs().for_each(|(tail, head, capacity)| cells[tail * n + head] = capacity);
    Network::from_matrix(cells, n).unwrap()
}

/// The least capacity of any cut, by trying them all.
fn least_cut(case: &Case, network: &Network<'_, f64>) -> f64 {
    let sides =
        (0..1u32 << case.vertices).filter(|side| side >> case.source & 1 == 1 && side >> case.sink & 1 == 0);
    let capacity =
        |side: u32| network.arcs().filter(|&(u, v, _)| side >> u & 1 > side >> v & 1).map(|arc| arc.2).sum();
    sides.map(capacity).fold(f64::INFINITY, f64::min)
}

fn assert_infinite_path<C: Capacity>(case: &Case, network: &Network<'_, C>, path: &[usize], infinity: C) {
    assert_eq!((path[0], path[path.len() - 1]), (case.source, case.sink));
    assert!(path.windows(2).all(|step| network.arcs().any(|arc| arc == (step[0], step[1], infinity))));
}

fn wild_floats() -> impl Strategy<Value = Vec<f64>> {
    let special =
        select(&[0.0, -0.0, 0.1, 0.2, 0.3, 1e-3, 1e300, 5e-324, f64::MIN_POSITIVE, f64::MAX, f64::INFINITY]);
    let spread = |most: i32| {
        (0.0..1.0, -most..most).prop_map(|(digits, exponent): (f64, i32)| digits * 10f64.powi(exponent))
    };
    prop::collection::vec(prop_oneof![special, spread(2), spread(12), spread(300)], 1..40)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn floats_of_any_size_stay_within_their_bound(
        case in cases().prop_filter("few enough cuts to try", |case| case.vertices < 10),
        floats in wild_floats(),
        engine in select(Engine::ALL),
    ) {
        let list = network(&case, |arc, _| floats[arc % floats.len()]);
        for network in [as_matrix(&list), list] {
            let least = least_cut(&case, &network);
            match sharing().engine(engine).solve(&network, case.source, case.sink) {
                Err(Error::Unbounded { path, .. }) => assert_infinite_path(&case, &network, &path, f64::INFINITY),
                Err(error) => prop_assert!(error == Error::Overflow && least > f64::MAX / 2.0),
                Ok(solution) => {
                    let (value, bound, summing) = (solution.value(), solution.error_bound(), least * 1e-14);
                    prop_assert!(bound <= 1e-9 * value && (value - least).abs() <= bound + summing, "{value} is not {least}");
                    prop_assert!((solution.min_cut().arcs().map(|arc| arc.capacity).sum::<f64>() - value).abs() <= summing);
                    prop_assert!(solution.min_cut().arcs().all(|arc| solution.flows()[arc.index] == arc.capacity));
                    prop_assert!(network.arcs().zip(solution.flows()).all(|(arc, flow)| (0.0..=arc.2).contains(flow)));
                    solution.verify(&network).unwrap();
                }
            }
        }
    }

    #[test]
    fn floats_that_need_no_rounding_are_solved_exactly(case in cases(), exponent in -100..90, cut in select(&[Cut::Smallest, Cut::Largest])) {
        let case = Case { arcs: case.arcs.iter().map(|&(u, v, capacity)| (u, v, capacity % 1000)).collect(), ..case };
        let (reference, network) = (edmonds_karp(&case), network(&case, |_, old| old as f32 * 2f32.powi(exponent)));
        let solution = sharing().cut(cut).solve(&network, case.source, case.sink).unwrap();
        prop_assert_eq!((solution.value(), solution.error_bound()), (reference.value as f64 * 2f64.powi(exponent), 0.0));
        prop_assert!(solution.min_cut().source_side().eq(reference.source_side(cut).iter().copied()));
        solution.verify(&network).unwrap();
    }

    #[test]
    fn wide_integers_are_exact(case in cases(), factor in select(&[1, 999_983]), engine in select(Engine::ALL)) {
        let dense = case.as_matrix().0;
        for (case, matrix) in [(&case, false), (&dense, true)] {
            let (reference, list) = (edmonds_karp(case), network(case, |_, old| i128::from(old) * factor));
            let network = if matrix { as_matrix(&list) } else { list };
            let solution = sharing().engine(engine).solve(&network, case.source, case.sink).unwrap();
            prop_assert_eq!(solution.value(), reference.value * factor);
            prop_assert!(solution.min_cut().source_side().eq(reference.source_side(Cut::Smallest).iter().copied()));
            solution.verify(&network).unwrap();
        }
    }

    #[test]
    fn infinity_acts_as_more_than_everything(case in cases(), cut in select(&[Cut::Smallest, Cut::Largest])) {
        const HUGE: u64 = 1 << 40;
        let arcs = case.arcs.iter().map(|&(u, v, capacity)| (u, v, if capacity % 4 == 1 { HUGE } else { capacity % 100 }));
        let case = Case { arcs: arcs.collect(), ..case };
        let (reference, network) = (edmonds_karp(&case), network(&case, |_, old| if old == HUGE { i128::MAX } else { old.into() }));
        match sharing().cut(cut).solve(&network, case.source, case.sink) {
            Err(Error::Unbounded { path, .. }) => assert_infinite_path(&case, &network, &path, i128::MAX),
            outcome => {
                let solution = outcome.unwrap();
                prop_assert_eq!(solution.value(), reference.value);
                prop_assert!(solution.min_cut().source_side().eq(reference.source_side(cut).iter().copied()));
                solution.verify(&network).unwrap();
            }
        }
    }
}

#[test]
fn a_tiny_cut_is_found_between_huge_arcs() {
    let network = Network::from_arcs(5, [0, 1, 2, 3], [1, 2, 3, 4], [1e300, 1e150, 1e-3, 1e300]).unwrap();
    let solution = Solver::new().solve(&network, 0, 4).unwrap();
    assert_eq!((solution.value(), solution.error_bound(), solution.flows()), (1e-3, 0.0, &[1e-3; 4][..]));
}

#[test]
fn many_crumbs_behind_many_infinite_arcs_take_the_wide_path() {
    let (count, mut builder) = (150_000, Network::builder(2));
    for _ in 0..count {
        let (near, far) = (builder.add_vertex(), builder.add_vertex());
        [(0, near, f64::INFINITY), (near, far, 0.1), (far, 1, f64::INFINITY)]
            .into_iter()
            .for_each(|(u, v, c)| _ = builder.add_arc(u, v, c));
    }
    let solution = Solver::new().solve(&builder.build().unwrap(), 0, 1).unwrap();
    assert!(solution.value() == 15_000.0 && solution.error_bound() < 1e-11, "{}", solution.error_bound());
}

#[test]
fn float_answers_do_not_depend_on_the_threads() {
    for family in [Family::DenseKernel { points: 400 }, Family::Hubs { vertices: 12_000, degree: 8 }] {
        let generated = family.generate(1);
        let (whole, (source, sink)) = (generated.network().unwrap(), generated.terminals());
        let mut builder = Network::builder(whole.vertex_count());
        whole.arcs().for_each(|(u, v, capacity)| _ = builder.add_arc(u, v, f64::from(capacity).sqrt()));
        let list = builder.build().unwrap();
        let network = if generated.matrix().is_some() { as_matrix(&list) } else { list };
        let [one, three] =
            [1, 3].map(|threads| Solver::new().threads(threads).solve(&network, source, sink).unwrap());
        assert!(
            (one.value(), one.error_bound(), one.flows())
                == (three.value(), three.error_bound(), three.flows())
        );
        three.verify(&network).unwrap();
    }
}

#[test]
fn what_cannot_be_counted_is_refused() {
    fn two_arcs<C: Capacity>(capacities: [C; 2]) -> Result<C::Sum, Error> {
        Ok(Solver::new().solve(&Network::from_arcs(2, [0, 0], [1, 1], capacities)?, 0, 1)?.value())
    }
    assert_eq!(two_arcs([1i128 << 94, (1 << 94) - 1]), Ok((1 << 95) - 1));
    assert_eq!(two_arcs([1i128 << 94, 1 << 94]), Err(Error::Overflow));
    assert_eq!(two_arcs([i128::MAX - 1, 0]), Err(Error::Overflow));
    assert_eq!(two_arcs([f64::MAX, f64::MAX]), Err(Error::Overflow));
    assert_eq!(two_arcs([f32::MAX, f32::MAX]), Ok(2.0 * f64::from(f32::MAX)));
    assert!(matches!(two_arcs([1.0, f64::NAN]), Err(Error::NotANumber { index: 1, .. })));
    assert!(matches!(two_arcs([-1i128, 1]), Err(Error::NegativeCapacity { index: 0, .. })));
    let matrix = Network::from_matrix([0.0, 1.0, f32::NAN, 0.0], 2).unwrap();
    assert!(matches!(Solver::new().solve(&matrix, 0, 1), Err(Error::NotANumber { tail: 1, head: 0, .. })));
}

#[test]
fn a_float_answer_fails_on_a_network_that_is_slightly_different() {
    let path = |middle| Network::from_arcs(4, [0, 1, 2], [1, 2, 3], [5.0, middle, 4.0]).unwrap();
    let solution = Solver::new().solve(&path(0.3), 0, 3).unwrap();
    assert!(
        solution.verify(&path(0.3 + 1e-8)).is_err() && solution.verify(&path(0.3f64.next_down())).is_err()
    );
}
