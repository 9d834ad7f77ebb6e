//! A unit by itself, and the verdict on an attempt.

use preflow_model::scale::{Attempt, Unit, Verdict};
use preflow_model::{Amount, Error};

use crate::support::{INF, TINIEST, after, answer, two_to};

#[test]
fn floats_round_towards_zero_and_are_clamped_either_way() {
    let quarter = Unit::power(-2).clamped(7);
    assert!(quarter.is_float());
    assert_eq!(quarter.measure(2.125), 8.5);
    for (amount, units) in [(0.24, 0), (0.25, 1), (1.49, 5), (1.75, 7), (2.0, 7), (INF, 7), (f64::NAN, 0)] {
        for (amount, units) in [(amount, units), (-amount, -units)] {
            assert_eq!(quarter.units::<f64, i32>(amount), units, "{amount}");
            assert_eq!(quarter.units::<f64, i128>(amount), units.into(), "{amount}");
        }
    }
    assert_eq!(Unit::power(-2).units::<f64, i128>(two_to(80)), 1 << 82);
}

#[test]
fn integers_are_only_clamped() {
    assert!(!Unit::ONE.is_float());
    assert_eq!((Unit::ONE.measure(2.5), Unit::ONE.loss(2.5)), (2.5, 0.0));
    let odd = (1 << 90) + 1;
    assert_eq!(Unit::ONE.units::<i128, i128>(odd), odd);
    assert_eq!(Unit::ONE.amount(odd).to_i128(), Some(odd));
    for (amount, units) in [(6, 6), (7, 7), (8, 7), (i128::MAX, 7), (-6, -6), (-8, -7)] {
        assert_eq!(Unit::ONE.clamped(7).units::<i128, i128>(amount), units);
    }
}

#[test]
fn a_unit_may_be_as_small_or_as_large_as_a_float() {
    for (exponent, size) in [(-2000, TINIEST), (-1074, TINIEST), (-3, 0.125), (5, 32.0), (1022, two_to(1022))]
    {
        let unit = Unit::power(exponent);
        assert_eq!(unit.amount(3).to_f64(), 3.0 * size);
        assert_eq!(unit.measure(3.0 * size), 3.0);
    }
}

#[test]
fn the_loss_is_what_the_whole_units_leave_over() {
    for (capacity, loss) in [(0.125, 0.125), (0.25, 0.0), (1.3125, 0.0625), (two_to(80), 0.0), (INF, 0.0)] {
        assert_eq!(Unit::power(-2).loss(capacity), loss, "{capacity}");
    }
    assert_eq!(Unit::power(0).loss(two_to(52) - 0.5), 0.5);
    // Its measure is too small for a float.
    assert_eq!(Unit::power(100).loss(TINIEST), TINIEST);
}

#[test]
fn a_flow_is_converted_only_between_different_units() {
    let (quarter, four, odd) = (Unit::power(-2), Unit::power(2), (1 << 60) + 1);
    assert_eq!(quarter.convert::<f64>(3, four), 48);
    assert_eq!(four.convert::<f64>(-47, quarter), -2);
    assert_eq!(quarter.convert::<f64>(odd, quarter), odd);
    assert_eq!(Unit::ONE.convert::<i128>(odd, Unit::ONE), odd);
}

#[test]
fn a_goal_rounds_up() {
    for (goal, units) in [(0.0, 0), (TINIEST, 1), (8.0, 2), (8.1, 3), (INF, i128::MAX), (f64::NAN, i128::MAX)]
    {
        assert_eq!(Unit::power(2).at_least(goal.into()), units, "{goal}");
    }
    assert_eq!(Unit::ONE.at_least(Amount::from(9)), 9);
}

#[test]
fn an_upper_bound_at_the_clamp_says_nothing() {
    for (upper, real) in [(6, 1.5), (7, INF), (8, INF)] {
        let bounds = Unit::power(-2).clamped(7).bounds((1, upper));
        assert_eq!((bounds.lower.to_f64(), bounds.upper.to_f64()), (0.25, real));
    }
}

#[test]
fn an_answer_may_lose_half_the_tolerance() {
    let first = Attempt::first(None);
    assert_eq!(first.judge(4.0, 2e-9, 3e-9), answer(4.0, 3e-9));
    assert_eq!(first.judge(0.0, 0.0, 0.0), answer(0.0, 0.0));
    let verdict = first.judge(4.0, 2e-9_f64.next_up(), 3e-9);
    assert!(matches!(verdict, Ok(Verdict::Again(Attempt { bound: Some(4.0), .. }))));
    assert_eq!(first.judge(INF, 0.0, 0.0), Err(Error::Overflow));
    assert_eq!(after(after(first, 4.0), 3.0).bound, Some(3.0));
}
