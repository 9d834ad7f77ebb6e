use preflow::{Cut, Solver};
use preflow_problems::{Error, closure};

use crate::{cases, subsets};

#[test]
fn a_closure_is_the_extreme_best_one_and_its_payments_prove_it() {
    cases(1000, |rng, solver| {
        let (count, scale) = (rng.u32(1..9), [1, 1 << 30, 1 << 60][rng.usize(0..3)]);
        let values: Vec<_> = (0..count).map(|_| rng.i64(-4..=4) * scale).collect();
        let needs: Vec<_> = (0..rng.usize(0..12)).map(|_| [rng.u32(0..count), rng.u32(0..count)]).collect();
        let worth = |set: &Vec<usize>| set.iter().map(|&item| i128::from(values[item])).sum::<i128>();
        let is_closed = |set: &Vec<usize>| {
            needs.iter().all(|need| !set.contains(&(need[0] as usize)) || set.contains(&(need[1] as usize)))
        };
        let floats: Vec<_> = values.iter().map(|&value| value as f64 / 8.0).collect();
        for (cut, sign) in [(Cut::Smallest, -1), (Cut::Largest, 1)] {
            let best = subsets(values.len())
                .filter(is_closed)
                .max_by_key(|set| (worth(set), sign * set.len() as i32))
                .unwrap();
            let solver = solver.clone().cut(cut);
            let found = closure(&solver, &values, &needs).unwrap();
            assert_eq!((found.value, &found.members), (worth(&best), &best));
            assert_eq!(closure(&solver, &floats, &needs).unwrap().value, worth(&best) as f64 / 8.0);

            let mut left: Vec<_> = values.iter().map(|&value| i128::from(value)).collect();
            for (need, payment) in needs.iter().zip(found.payments()) {
                assert!(payment >= 0);
                left[need[0] as usize] -= payment;
                left[need[1] as usize] += payment;
            }
            assert_eq!(left.iter().map(|&left| left.max(0)).sum::<i128>(), found.value);
        }
    });
}

#[test]
fn extreme_values_are_exact_or_refused() {
    let solver = Solver::new();
    assert_eq!(
        closure(&solver, &[i32::MAX, i32::MAX, i32::MIN], &[[0, 2], [1, 2]]).unwrap().value,
        i64::from(i32::MAX) - 1
    );
    assert_eq!(closure(&solver, &[9.0, 1.0, f64::NEG_INFINITY], &[[0, 2]]).unwrap().members, [1]);
    assert_eq!(closure(&solver, &[9, 1, i128::MIN], &[[0, 2]]).unwrap().members, [1]);
    assert_eq!(closure::<i32>(&solver, &[], &[]).unwrap().value, 0);
    assert!(
        matches!(closure(&solver, &[1.0, f32::NAN], &[]), Err(Error::Input(cause)) if cause.contains("item 1"))
    );
    assert!(matches!(
        closure(&solver, &[i128::MAX - 1; 2], &[]),
        Err(Error::Solver(preflow::Error::Overflow))
    ));
}
