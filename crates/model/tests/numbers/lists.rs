//! The scale of a list or a matrix.

use preflow_base::{Machine, Pool, Solo, Team};
use preflow_model::cells::{Cells, Values};
use preflow_model::network::given;
use preflow_model::scale::{Attempt, Scaled, Verdict};
use preflow_model::{Amount, Error, Given, Network, Terminals};

use crate::support::*;

const ENDLESS: i128 = i128::MAX;

/// One thread reads all the cells in one run, four at a time.
fn scale_alone(given: Given<'_>) -> Result<Scaled, Error> {
    let terminals = Terminals::new(&[S], &[T], VERTICES).unwrap();
    Scaled::new(given, &terminals, Attempt::first(None), 1.0, Machine::new(&Solo, &Pool::default()))
}

fn cells_for(given: Given<'_>, attempt: Attempt, headroom: f64) -> (u32, Vec<i128>) {
    contents(scale_for(given, attempt, headroom).unwrap().graph(as_list(given)).cells)
}

fn cells(given: Given<'_>) -> (u32, Vec<i128>) {
    cells_for(given, Attempt::first(None), 1.0)
}

fn unit_size(arcs: &[(usize, usize, f64)]) -> f64 {
    scale(given(&list(arcs))).unwrap().unit.amount(1).to_f64()
}

fn judge(given: Given<'_>, units: i128, source_side: &[usize]) -> Result<Verdict, Error> {
    scale(given).unwrap().judge(given, units, &side(source_side), &Pair)
}

/// The same on one thread and on two.
fn hint(given: Given<'_>, flows: Values<'_>) -> Result<Vec<i128>, Error> {
    let [alone, shared] = [&Solo as &dyn Team, &Pair].map(|team| {
        let hint = scale(given).unwrap().hint(as_list(given), flows, Machine::new(team, &Pool::default()))?;
        Ok(contents(hint.view()).1)
    });
    assert_eq!(alone, shared);
    alone
}

#[test]
fn narrow_integers_serve_as_they_are() {
    let network = list(&[(S, A, 5), (A, T, i32::MAX)]);
    let (given, scaled) = (given(&network), scale(given(&network)).unwrap());
    assert_eq!(cells(given), (32, vec![5, i32::MAX.into()]));
    assert!(scaled.graph(as_list(given)).signed);
    assert_eq!(scaled.units(Amount::from(9)), Some(9));
    assert_eq!(judge(given, 5, &[S]), Ok(Verdict::exact(5.into())));
    assert_eq!(flows::<i32>(&scaled, given, None, &[5, 5]), [5, 5]);
}

#[test]
fn the_clamp_is_just_above_the_cheaper_terminal_cut() {
    // The cut is 800 + 300, and the clamp a thousandth and 2 more. Arcs that can carry nothing do not count.
    for [supply, demand] in [[800, ENDLESS], [900, 800]] {
        let network = list(&[(S, A, supply), (A, T, demand), (S, T, 300), (A, S, 5000), (T, A, 5000)]);
        let clamp = |goal: f64, headroom| {
            scale_for(given(&network), Attempt::first(Some(goal.into())), headroom).unwrap().unit.clamp
        };
        assert_eq!(cells(given(&network)), (32, vec![supply, demand.min(1103), 300, 1103, 1103]));
        assert_eq!(clamp(INF, 2.0), 2204);
        assert_eq!([100.0, -5.0, f64::NAN].map(|goal| clamp(goal, 1.0)), [102, 2, 1103]);
    }
}

#[test]
fn between_infinite_terminal_arcs_the_clamp_comes_from_an_inner_cut() {
    let arcs = [(S, A, ENDLESS), (A, C, 1 << 95), (C, B, 800), (S, B, 300), (B, A, 7), (B, T, ENDLESS)];
    let network = list(&arcs);
    assert_eq!(scale(given(&network)).unwrap().unit.clamp, 1103);
}

#[test]
fn cells_are_the_narrowest_that_hold_the_largest_capacity() {
    let (most_32, most_64) = (i128::from(u32::MAX), i128::from(i64::MAX));
    for (capacity, bits) in [(most_32, 32), (most_32 + 1, 64), (most_64, 64), (most_64 + 1, 128)] {
        let network = list(&[(S, T, 1), (S, T, capacity)]);
        assert_eq!(cells(given(&network)), (bits, vec![1, capacity]));
        // So the top bit of a cell is no sign.
        assert!(!scale(given(&network)).unwrap().graph(as_list(given(&network))).signed);
    }
}

#[test]
fn an_integer_value_is_exact_below_two_to_the_95() {
    let most = (1 << 95) - 1;
    assert_eq!(judge(given(&list(&[(S, T, most)])), most, &[S]), Ok(Verdict::exact(most.into())));
    assert_eq!(judge(given(&list(&[(S, T, most), (S, T, 1)])), most + 1, &[S]), Err(Error::Overflow));
    assert_eq!(scale(given(&list(&[(S, T, most + 1)]))).err(), Some(Error::Overflow));
}

#[test]
fn an_unbounded_network_is_refused_with_a_shortest_path() {
    let ends = [(C, T), (A, B), (B, C), (S, B), (B, S), (S, A)];
    let (floats, integers) =
        (list(&ends.map(|(u, v)| (u, v, INF))), list(&ends.map(|(u, v)| (u, v, ENDLESS))));
    for given in [given(&floats), given(&integers)] {
        assert!(matches!(scale(given), Err(Error::Unbounded { path, .. }) if path == [S, B, C, T]));
    }
}

#[test]
fn a_bad_cell_of_a_matrix_is_found_wherever_it_is() {
    let error = |given: Given<'_>| given.check_capacities().err();
    for cell in 0..VERTICES * VERTICES {
        let (u, v) = (cell / VERTICES, cell % VERTICES);
        for error in [error(given(&matrix(&[(u, v, -0.5)]))), error(given(&matrix(&[(u, v, -1_i128)])))] {
            assert!(matches!(error, Some(Error::NegativeCapacity { index, .. }) if index == cell));
        }
        let error = error(given(&matrix(&[(u, v, f32::NAN)])));
        assert!(matches!(error, Some(Error::NotANumber { index, .. }) if index == cell));
    }
    let all_bad = Network::from_matrix([-0.5; VERTICES * VERTICES], VERTICES).unwrap();
    assert!(matches!(error(given(&all_bad)), Some(Error::NegativeCapacity { index: 0, .. })));
}

#[test]
fn floats_get_the_finest_unit_in_which_all_supply_and_all_demand_fit() {
    assert_eq!(unit_size(&[(S, A, 0.75), (A, T, INF)]), two_to(-61));
    assert_eq!(unit_size(&[(S, A, 96.5), (A, T, INF)]), two_to(-54));
    for many in [(S, A, 0.75), (A, T, 0.75)] {
        assert_eq!(unit_size(&[(S, A, 0.75), (A, T, 0.75), many, many, many]), two_to(-59));
    }
    let network = list(&[(S, A, 0.75), (A, T, INF), (A, B, 1.75 * two_to(-61))]);
    let clamp = (0.75 * two_to(61) * 1.001) as i128;
    assert_eq!(cells(given(&network)), (64, vec![3 << 59, clamp, 1]));
    // Room for three times the value costs two bits.
    assert_eq!(cells_for(given(&network), Attempt::first(None), 3.0).1[0], 3 << 57);
}

#[test]
fn a_later_attempt_goes_by_the_cut_of_the_one_before() {
    let network = list(&[(S, A, 96.0), (A, B, 0.75), (B, T, 96.0)]);
    let narrow = after(Attempt::first(None), 0.75);
    for (attempt, bits, units) in [(narrow, 64, 3 << 59), (after(narrow, 0.75), 128, 3 << 92)] {
        let cells = cells_for(given(&network), attempt, 1.0);
        assert_eq!((cells.0, cells.1[1]), (bits, units));
    }
}

#[test]
fn the_second_attempt_is_wide_if_the_first_bound_was_already_tight() {
    // So much headroom leaves too few digits.
    let network = list(&[(S, T, 0.1)]);
    let (given, mut scaled) =
        (given(&network), scale_for(given(&network), Attempt::first(None), two_to(50)).unwrap());
    let verdict = scaled.judge(given, scaled.graph(as_list(given)).cells.get(0), &side(&[S]), &Solo);
    let Ok(Verdict::Again(second)) = verdict else { panic!("{verdict:?}") };
    assert_eq!(cells_for(given, second, 1.0).0, 128);
}

#[test]
fn whole_floats_count_in_ones_while_they_fit() {
    let network = list(&[(S, A, 1100.0_f32), (A, T, f32::INFINITY), (A, B, 3.0)]);
    assert_eq!(cells(given(&network)), (32, vec![1100, 1103, 3]));
    for (capacity, size) in [(two_to(52) + 1.0, 1.0), (two_to(60), 1.0), (two_to(61), 2.0)] {
        assert_eq!(unit_size(&[(S, T, capacity)]), size);
    }
    assert_eq!(unit_size(&[(S, T, two_to(52) - 0.5)]), two_to(-9));
}

#[test]
fn a_fraction_or_a_large_capacity_is_noticed_wherever_it_is() {
    for place in 0..9 {
        for (capacity, units) in [(0.5, 1 << 56), (two_to(32), 1 << 32)] {
            let mut arcs = [(S, T, 1.0); 9];
            arcs[place].2 = capacity;
            let network = list(&arcs);
            assert_eq!(
                scale_alone(given(&network)).unwrap().graph(as_list(given(&network))).cells.get(place),
                units
            );
        }
    }
}

#[test]
fn an_upper_bound_allows_for_a_lost_unit_on_each_arc() {
    let upper = |capacity| {
        let scaled = scale(given(&list(&[(S, T, capacity), (A, B, 1.0), (B, A, 1.0)]))).unwrap();
        scaled.unit.bounds((0, 10)).upper.to_f64()
    };
    assert_eq!(upper(0.75), 13.0 * two_to(-61));
    assert_eq!(upper(two_to(60)), 10.0);
    assert_eq!(upper(two_to(61)), 26.0);
}

#[test]
fn the_value_is_the_real_capacity_of_the_cut() {
    // The unit is 2⁻⁶¹. The arc that enters the cut loses something too, which does not count.
    let crumb = two_to(-63);
    for build in [list, matrix] {
        let through = |narrowest: f64, units| {
            let network = build(&[(S, A, 0.75), (A, B, narrowest), (B, A, crumb), (B, T, 0.75)]);
            judge(given(&network), units, &[S, A])
        };
        assert_eq!(through(0.5, 1 << 60), answer(0.5, 0.0));
        let value = two_to(-20) + crumb;
        assert_eq!(through(value, 1 << 41), answer(value, crumb * 1.001 + value * f64::EPSILON));
        let value = two_to(-40) + crumb;
        assert!(matches!(through(value, 1 << 21), Ok(Verdict::Again(next)) if next.bound == Some(value)));
    }
    let network = list(&[(S, A, 0.75), (A, B, crumb as f32), (B, T, 0.75)]);
    assert!(
        matches!(judge(given(&network), 0, &[S, A]), Ok(Verdict::Again(next)) if next.bound == Some(crumb))
    );
}

#[test]
fn the_value_is_rounded_once() {
    // Floats near 0.75 are 256 units apart.
    let beside = |units: f64| {
        let network = list(&[(S, T, 0.75), (S, T, units * two_to(-61))]);
        judge(given(&network), (3 << 59) + units as i128, &[S])
    };
    assert_eq!(beside(128.0), answer(0.75, 0.75 * f64::EPSILON));
    let value = 0.75_f64.next_up();
    assert_eq!(beside(128.5), answer(value, two_to(-62) * 1.001 + value * f64::EPSILON));
}

#[test]
fn a_value_beyond_the_floats_is_an_overflow() {
    let network = list(&[(S, T, two_to(1023)), (S, T, two_to(1023))]);
    let units = cells(given(&network)).1.iter().sum();
    assert_eq!(judge(given(&network), units, &[S]), Err(Error::Overflow));
}

#[test]
fn an_edit_gets_units_only_if_the_scale_can_hold_it() {
    let network = list(&[(S, A, 1100), (A, T, ENDLESS)]);
    let mut scaled = scale(given(&network)).unwrap();
    assert_eq!([7, ENDLESS].map(|capacity| scaled.units(capacity.into())), [Some(7), Some(1103)]);
    scaled.set(given(&network), 1, 7.into(), 7);
    assert_eq!(contents(scaled.graph(as_list(given(&network))).cells).1, [1100, 7]);

    let most = i128::from(u32::MAX);
    let scaled = scale(given(&list(&[(S, T, most)]))).unwrap();
    assert_eq!([most, most + 1].map(|capacity| scaled.units(capacity.into())), [Some(most), None]);

    let exact = scale(given(&list(&[(S, T, 1100.0)]))).unwrap();
    assert_eq!([7.0, 7.5, INF].map(|capacity| exact.units(capacity.into())), [Some(7), None, Some(1103)]);
    let rounded = scale(given(&list(&[(S, T, 0.75)]))).unwrap();
    assert_eq!(rounded.units((7.5 * two_to(-61)).into()), Some(7));
}

#[test]
fn flows_come_back_in_the_given_type_with_the_cut_full() {
    // The unit is 2⁻⁶¹, so the crumbs are rounded to nothing.
    let crumb = two_to(-70);
    let arcs = [(S, A, 0.75), (S, B, crumb), (A, T, 0.5), (A, B, 0.5), (B, T, crumb), (B, A, 0.25)];
    let (network, units, cut) = (list(&arcs), &[1 << 60, 0, 1 << 60, 1 << 58, 0, 1 << 58], side(&[S, A, B]));
    let scaled = scale(given(&network)).unwrap();
    assert_eq!(flows::<f64>(&scaled, given(&network), None, units), [0.5, 0.0, 0.5, 0.125, 0.0, 0.125]);
    assert_eq!(
        flows::<f64>(&scaled, given(&network), Some(&cut), units),
        [0.5, 0.0, 0.5, 0.125, crumb, 0.125]
    );
    for flow in [5, 1 << 40, (1 << 90) + 1] {
        let network = list(&[(S, T, 0), (S, T, flow + 1)]);
        let scaled = scale(given(&network)).unwrap();
        assert_eq!(flows::<i128>(&scaled, given(&network), None, &[0, flow]), [0, flow]);
    }
}

#[test]
fn no_flow_exceeds_a_capacity_that_has_been_lowered() {
    let (before, now) = (list(&[(S, T, 7.0_f32)]), list(&[(S, T, 5.0_f32)]));
    assert_eq!(flows::<f32>(&scale(given(&before)).unwrap(), given(&now), None, &[7]), [5.0]);
}

#[test]
fn a_hint_is_brought_within_its_arcs() {
    let flows = Values::Cells(Cells::U32(&[3, 9, u32::MAX]));
    assert_eq!(hint(given(&list(&[(S, T, 5_i32); 3])), flows), Ok(vec![3, 5, 0]));
    assert_eq!(hint(given(&list(&[(S, T, 5_u32); 3])), flows), Ok(vec![3, 5, 5]));
    for most in [5, 1 << 40, 1 << 90] {
        let flows = Values::I128(&[3, ENDLESS, -1]);
        assert_eq!(hint(given(&list(&[(S, T, most); 3])), flows), Ok(vec![3, most, 0]));
    }
    let flows = Values::F32(&[2.4, 2.6, 9.0, -1.0, f32::NAN]);
    assert_eq!(hint(given(&list(&[(S, T, 5.0_f32); 5])), flows), Ok(vec![2, 3, 5, 0, 0]));
    // The second arc is clamped.
    let network = list(&[(S, A, 1100.0), (A, T, INF)]);
    assert_eq!(hint(given(&network), Values::F64(&[1100.0, 5000.0])), Ok(vec![1100, 1103]));
}

#[test]
fn a_hint_has_one_flow_for_each_arc() {
    let arcs = [(S, T, 0.0), (S, A, 5.0), (A, T, 5.0), (A, B, 5.0), (C, B, 5.0)];
    let listed = list(&arcs);
    let (five, four) = (Values::F64(&[9.0, 1.0, 2.0, 3.0, 4.0]), Values::F64(&[1.0, 2.0, 3.0, 4.0]));
    assert_eq!(hint(given(&listed), five), Ok(vec![0, 1, 2, 3, 4]));
    assert!(matches!(hint(given(&listed), four), Err(Error::HintLength { flows: 4, arcs: 5, .. })));
}
