//! Times preflow on one network, with several sets of options that take turns.

use std::time::{Duration, Instant};

use preflow::{Engine, Error, Solver};
use serde_json::{Map, Value, json};

use crate::Outcome;
use crate::subject::Subject;

const RUNS: usize = 3;
/// A variant is given up once it takes this many times as long as the first, and over a second and a half.
const PATIENCE: f64 = 5.0;
const LEAST_PATIENCE: Duration = Duration::from_millis(1500);

#[derive(Clone, Copy)]
struct Best {
    seconds: f64,
    flows: f64,
}

/// Each run has a new solver, so it pays for fresh memory and threads as a first solve does.
pub fn solver(variant: &str) -> Outcome<Solver> {
    variant.split(',').try_fold(Solver::new(), |solver, option| {
        Ok(match option.split_once('=').unwrap_or((option, "")) {
            ("threads", count) => solver.threads(count.parse()?),
            ("shared", _) => solver.shared_relabel(true),
            ("no-gaps", _) => solver.gaps(false),
            ("no-global-relabels", _) => solver.global_relabels(false),
            ("flows", _) => solver,
            _ => solver
                .engine(*Engine::ALL.iter().find(|engine| engine.name() == option).ok_or("no such option")?),
        })
    })
}

pub fn measure(subject: &Subject, variants: &[String]) -> Outcome {
    let (mut value, mut peak, input) = (None, Value::Null, status_bytes("VmRSS:"));
    let mut bests = vec![Best { seconds: f64::INFINITY, flows: f64::INFINITY }; variants.len()];
    for run in 0..RUNS {
        for (index, variant) in variants.iter().enumerate() {
            let fastest = bests.iter().fold(f64::INFINITY, |fastest, best| fastest.min(best.seconds));
            // One slow run proves nothing: the first to touch fresh memory may wait long for it.
            if run > 1 && bests[index].seconds > 2.5 * fastest {
                continue;
            }
            let limit = Duration::try_from_secs_f64(PATIENCE * bests[0].seconds).unwrap_or(Duration::MAX);
            let (solver, start) = (solver(variant)?.time_limit(limit.max(LEAST_PATIENCE)), Instant::now());
            let network = subject.network()?;
            let solution = match solver.solve(&network, 0, network.vertex_count() - 1) {
                Err(Error::TimeLimit(_)) => continue,
                outcome => outcome?,
            };
            let (best, solved) = (&mut bests[index], Instant::now());
            best.seconds = best.seconds.min((solved - start).as_secs_f64());
            if value.is_none() {
                peak = json!(status_bytes("VmHWM:"));
            }
            if variant.ends_with("flows") {
                solution.flows();
                best.flows = best.flows.min(solved.elapsed().as_secs_f64());
            }
            if value.is_none() {
                solution.verify(&network)?;
            }
            assert_eq!(*value.get_or_insert(solution.value()), solution.value(), "{variant}");
        }
    }
    let times = |time: fn(&Best) -> f64| -> Map<_, _> {
        variants.iter().zip(&bests).map(|(variant, best)| (variant.clone(), json!(time(best)))).collect()
    };
    let (seconds, flows) = (times(|best| best.seconds), times(|best| best.flows));
    Ok(json!({"value": value, "seconds": seconds, "flows": flows, "input_bytes": input, "peak_bytes": peak}))
}

/// A size of this process, on Linux.
pub fn status_bytes(key: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(key))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
