//! Re-solves after edits and from hints, against cold solves.

use std::time::Instant;

use fastrand::Rng;
use preflow::{Incremental, Network, Solution, Solver};
use serde_json::json;

use crate::Outcome;

/// The time of `run`, beside its result.
pub fn timed<T>(run: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = run();
    (start.elapsed().as_secs_f64(), result)
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The fastest of three solves.
fn best<'a>(
    solve: impl Fn() -> Result<Solution<'a, u32>, preflow::Error>,
) -> Outcome<(f64, Solution<'a, u32>)> {
    let mut best = timed(&solve);
    for _ in 0..2 {
        best = std::cmp::min_by(best, timed(&solve), |one, other| one.0.total_cmp(&other.0));
    }
    Ok((best.0, best.1?))
}

/// The source is the first vertex and the sink is the last. All solves share a solver, and its memory.
pub fn measure(network: &Network<'_, u32>) -> Outcome {
    let (solver, sink, rng) = (Solver::new(), network.vertex_count() - 1, &mut Rng::with_seed(1));
    let (cold, solution) = best(|| solver.solve(network, 0, sink))?;
    let (exact, from_exact) = best(|| solver.solve_warm(network, &[0], &[sink], solution.flows()))?;
    let noise: Vec<_> = network.arcs().map(|(_, _, capacity)| rng.u32(..=capacity)).collect();
    let (nonsense, from_nonsense) = best(|| solver.solve_warm(network, &[0], &[sink], &noise))?;
    assert!(from_exact.value() == solution.value() && from_nonsense.value() == solution.value());

    let mut handle = Incremental::new(&solver, network, &[0], &[sink])?;
    let arcs = noise.len();
    let terminal: Vec<_> = network
        .arcs()
        .enumerate()
        .filter(|(_, (u, v, _))| *u == 0 || *v == sink)
        .map(|(arc, _)| arc)
        .collect();
    let mut rounds = |rounds: usize, edits: usize, percent: u64, among: Option<&[usize]>| -> Outcome<f64> {
        let mut times = Vec::new();
        for _ in 0..rounds {
            let edit = |_| {
                let arc = among.map_or(rng.usize(..arcs), |among| among[rng.usize(..among.len())]);
                let old = u64::from(handle.arc(arc).map_or(0, |arc| arc.2));
                (
                    arc,
                    rng.u64(old - old * percent / 100..=old + old * percent / 100).min(u32::MAX.into())
                        as u32,
                )
            };
            let edits: Vec<_> = (0..edits).map(edit).collect();
            let (time, outcome) = timed(|| {
                edits.iter().try_for_each(|&(arc, capacity)| handle.set_capacity(arc, capacity))?;
                handle.solve(&solver).map(drop)
            });
            outcome?;
            times.push(time);
        }
        Ok(median(times))
    };
    let (ten, ten_terminal, percent) =
        (rounds(41, 10, 100, None)?, rounds(41, 10, 100, Some(&terminal))?, rounds(5, arcs / 100, 10, None)?);
    assert_eq!(handle.value(), solver.solve(&handle.network(), 0, sink)?.value());
    let phases = [&solution, &from_exact].map(|solution| solution.stats().solve_time.as_secs_f64());
    Ok(json!({
        "cold": cold, "ten": ten, "ten_terminal": ten_terminal, "percent": percent, "exact": exact, "nonsense": nonsense,
        "cold_phase": phases[0], "exact_phase": phases[1],
    }))
}

/// The work from hints in which ever more of the exact flows are replaced by zero.
pub fn work_by_error(network: &Network<'_, u32>) -> Outcome {
    let (solver, sink, rng) = (Solver::new(), network.vertex_count() - 1, &mut Rng::with_seed(1));
    let work = |solution: &Solution<'_, u32>| (solution.stats().pushes() + solution.stats().relabels) as f64;
    let cold = solver.solve(network, 0, sink)?;
    let mut points = Vec::new();
    for share in [1e-5, 1e-4, 1e-3, 1e-2, 0.03, 0.1, 0.3, 1.0] {
        let hint: Vec<_> =
            cold.flows().iter().map(|&flow| if rng.f64() < share { 0 } else { flow }).collect();
        let total = |flows: &[u32]| flows.iter().map(|&flow| f64::from(flow)).sum::<f64>();
        let warm = solver.solve_warm(network, &[0], &[sink], &hint)?;
        assert_eq!(warm.value(), cold.value());
        points.push([1.0 - total(&hint) / total(cold.flows()), work(&warm) / work(&cold)]);
    }
    Ok(json!(points))
}
