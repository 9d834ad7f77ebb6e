//! Each answer against brute force on small seeded cases, and each proof checked.

mod closure;
mod elimination;
mod labelling;
mod matching;
mod nested;
mod networks;

use fastrand::Rng;
use preflow::Solver;

/// Runs `check` on seeded cases, with one thread and with three in turn.
fn cases(count: u64, check: impl Fn(&mut Rng, &Solver)) {
    let solvers = [1, 3].map(|threads| Solver::new().threads(threads));
    for seed in 0..count {
        println!("seed {seed}");
        check(&mut Rng::with_seed(seed), &solvers[seed as usize % 2]);
    }
}

/// Every subset of `0..count`, ascending.
fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1u32 << count).map(move |bits| (0..count).filter(|index| bits >> index & 1 == 1).collect())
}
