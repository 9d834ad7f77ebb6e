//! The scale of a grid.

use preflow_base::Solo;
use preflow_model::grid::planes;
use preflow_model::scale::{Attempt, GridScale, Verdict, direct_flow};
use preflow_model::{Capacity, Error, Grid};

use crate::support::{INF, Pair, after, answer, two_to};

/// Two rows of two cells, with links of one `weight` in so many `directions`.
fn square<W: Capacity>(directions: usize, weight: W) -> Grid<'static, W> {
    let mut grid = Grid::new(&[2, 2], vec![W::default(); 4], vec![W::default(); 4]).unwrap();
    for offset in &[[0, 1], [1, 0], [1, 1], [1, -1]][..directions] {
        grid = grid.links(offset, vec![weight; 4]).unwrap();
    }
    grid
}

fn first<W: Capacity>(grid: &Grid<'_, W>) -> GridScale {
    GridScale::new(planes(grid), Attempt::first(None))
}

#[test]
fn integers_get_the_fewest_bits_that_hold_the_sum_at_one_cell() {
    // A cell with d neighbours holds d + 1 clamps of its own, and may get d more.
    for (directions, most_32) in [(1, 1_i128 << 28), (2, 1 << 27), (4, 1 << 26)] {
        let most_64 = most_32 << 32;
        for (weight, bits, clamp) in [
            (most_32, 32, most_32),
            (most_32 + 1, 64, most_64),
            (most_64, 64, most_64),
            (most_64 + 1, 128, 1 << 90),
            (i128::MAX, 128, 1 << 90),
        ] {
            let scale = first(&square(directions, weight));
            assert_eq!((scale.bits, scale.unit.clamp), (bits, clamp));
            assert_eq!(scale.arc::<i128, i128>(weight), weight.min(clamp));
            assert_eq!((scale.holds(clamp), scale.holds(clamp + 1)), (true, bits == 128));
        }
    }
    assert_eq!(first(&square(0, 0_i128)).unit.clamp, 1 << 28);
}

#[test]
fn a_terminal_weight_is_clamped_above_all_the_links_of_its_cell() {
    for (directions, most) in [(1, 3 << 28), (4, 9 << 26)] {
        let scale = first(&square(directions, 1_i128));
        for (source, sink, pull) in [(7, 2, 5), (most + 1, 2, most - 1), (i128::MAX, 2, most)] {
            assert_eq!(scale.pull::<i128, i128>(source, sink), pull);
            assert_eq!(scale.pull::<i128, i128>(sink, source), -pull);
        }
    }
}

#[test]
fn the_largest_float_link_nearly_fills_the_clamp() {
    let scale = first(&square(1, 0.75));
    assert_eq!((scale.bits, scale.unit.clamp, scale.arc::<f64, i128>(0.75)), (64, 1 << 60, 3 << 58));
    assert_eq!(scale.pull::<f64, i128>(0.25, 0.75), -1 << 59);
    assert_eq!(scale.pull::<f64, i128>(INF, 0.75), 3 << 60);
    assert!(scale.holds(INF));
    assert_eq!(first(&square(1, INF)).unit.amount(1).to_f64(), two_to(1024 - 60));
}

#[test]
fn attempts_stay_narrow_while_the_bound_halves() {
    let grid = square(1, INF);
    let scale = |attempt| {
        let scale = GridScale::new(planes(&grid), attempt);
        (scale.bits, scale.unit.amount(scale.unit.clamp).to_f64())
    };
    let second = after(Attempt::first(None), 12.0);
    assert_eq!(scale(second), (64, 16.0));
    assert_eq!(scale(after(second, 6.0)), (64, 8.0));
    assert_eq!(scale(after(second, 6.1)), (128, 8.0));
    assert_eq!(scale(after(after(second, 6.1), 0.75)), (128, 1.0));
    // The bound is a rounded sum, so the clamp keeps away from it.
    assert_eq!(scale(after(second, 3.999)), (64, 8.0));
}

#[test]
fn bounds_have_the_direct_flow_and_allow_for_rounding() {
    fn bounds<W: Capacity>(grid: &Grid<'_, W>, attempt: Attempt, direct: f64, upper: i128) -> [f64; 2] {
        let unit = GridScale::new(planes(grid), attempt).of_value(planes(grid), direct.into());
        let bounds = unit.bounds((1, upper));
        [bounds.lower.to_f64(), bounds.upper.to_f64()]
    }
    let first = Attempt::first(None);
    assert_eq!(bounds(&square(2, 5_i128), first, 10.0, 1 << 40), [11.0, two_to(40) + 10.0]);
    assert_eq!(bounds(&square(2, i128::MAX), first, 10.0, 1 << 90), [11.0, INF]);
    // The unit is 1. Each of the 4 cells may lose one on its terminal arcs, and one in each direction.
    assert_eq!(bounds(&square(2, two_to(58)), first, 0.5, 100), [1.5, 112.5]);
    assert_eq!(bounds(&square(2, two_to(58)), first, 0.5, 1 << 61), [1.5, two_to(61)]);
    assert_eq!(bounds(&square(2, INF), after(first, two_to(58)), 0.5, 1 << 59), [1.5, INF]);
}

#[test]
fn an_integer_value_is_exact_or_an_overflow() {
    let judge = |weight: i128, direct: i128, units| {
        let grid = square(1, weight);
        first(&grid).judge(planes(&grid), (direct.into(), units), |_| false)
    };
    let exact = |value: i128| Ok(Verdict::exact(value.into()));
    assert_eq!(judge(5, 3, 1 << 40), exact((1 << 40) + 3));
    assert_eq!(judge(5, (1 << 95) - 2, 1), exact((1 << 95) - 1));
    assert_eq!(judge(5, (1 << 95) - 2, 2), Err(Error::Overflow));
    assert_eq!(judge(5, i128::MAX, 2), Err(Error::Overflow));
    assert_eq!(judge(i128::MAX, 3, (1 << 90) - 1), exact((1 << 90) + 2));
    assert_eq!(judge(i128::MAX, 3, 1 << 90), Err(Error::Overflow));
}

#[test]
fn a_float_value_is_the_real_capacity_of_the_cut() {
    // The unit is 2⁻⁶⁰. With only the middle cell inside, the cut is 1 + 2 + 4 at the terminals, and 0.5 + 0.25.
    let grid = Grid::new(&[3], [1.0, 64.0, 4.0], [64.0, 2.0, 64.0]).unwrap();
    let grid = grid.arcs(&[1], [0.125, 0.5, 0.0]).unwrap().arcs(&[-1], [0.0, 0.25, 0.0625]).unwrap();
    let direct = direct_flow(planes(&grid), &Solo);
    assert_eq!(direct.to_f64(), 7.0);
    let judge = |lost: i128| first(&grid).judge(planes(&grid), (direct, (3 << 58) - lost), |cell| cell == 1);
    assert_eq!(judge(0), answer(7.75, 31.0 * f64::EPSILON));
    assert_eq!(judge(1 << 32), answer(7.75, two_to(-28) + 31.0 * f64::EPSILON));
    assert!(matches!(judge(1 << 33), Ok(Verdict::Again(Attempt { bound: Some(7.75), .. }))));

    let endless = square(1, INF);
    let verdict = first(&endless).judge(planes(&endless), (0.0.into(), 1 << 60), |cell| cell == 0);
    assert_eq!(verdict, Err(Error::Overflow));
}

#[test]
fn the_direct_flow_keeps_what_a_plain_sum_drops() {
    let direct = |weights: Vec<f64>| {
        let grid = Grid::new(&[weights.len()], weights.clone(), weights).unwrap();
        direct_flow(planes(&grid), &Pair).to_f64()
    };
    // Floats above 2⁵³ are 2 apart.
    let large = two_to(53);
    assert_eq!(direct(vec![large, 1.0, 1.0, 1.0, 1.0]), large + 4.0);
    assert_eq!(direct(vec![0.75, large, 0.75]), large + 2.0);
    assert_eq!(direct(vec![1.0, INF, 1.0]), INF);

    let giants = Grid::new(&[3], vec![1_i128 << 126; 3], vec![i128::MAX; 3]).unwrap();
    assert_eq!(direct_flow(planes(&giants), &Pair).to_f64(), INF);
}
