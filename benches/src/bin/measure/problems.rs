//! The reductions, each on the problem that a network stands for.

use std::time::Instant;

use preflow::{Network, Solver};
use preflow_problems::{closure, cut_tree, matching};
use serde_json::json;

use crate::Outcome;

/// The value is one that a peer can confirm: the maximum flow, or the weight of the tree.
pub fn measure(kind: &str, network: &Network<'_, u32>) -> Outcome {
    let sink = network.vertex_count() - 1;
    let inner = network.arcs().filter(|&(tail, head, _)| tail != 0 && head != sink);
    let inner: Vec<_> = inner.map(|(tail, head, _)| [tail as u32 - 1, head as u32 - 1]).collect();
    match kind {
        "match" => {
            let lefts = network.arcs().filter(|arc| arc.0 == 0).count();
            let pairs: Vec<_> = inner.iter().map(|&[left, right]| [left, right - lefts as u32]).collect();
            let quotas = [lefts, sink - 1 - lefts].map(|count| vec![1; count]);
            best_of_three(|solver| Ok(matching(solver, &pairs, &quotas[0], &quotas[1])?.pairs.len() as u64))
        }
        "closure" => {
            let mut values = vec![0; sink - 1];
            network
                .arcs()
                .filter(|arc| arc.0 == 0)
                .for_each(|(_, block, gain)| values[block - 1] += gain as i32);
            network
                .arcs()
                .filter(|arc| arc.1 == sink)
                .for_each(|(block, _, cost)| values[block - 1] -= cost as i32);
            let gains: i64 = values.iter().map(|&value| i64::from(value.max(0))).sum();
            best_of_three(|solver| Ok((gains - closure(solver, &values, &inner)?.value) as u64))
        }
        "cut-tree" => best_of_three(|solver| Ok(cut_tree(solver, network)?.edges().map(|edge| edge.2).sum())),
        _ => Err("no such problem".into()),
    }
}

/// Each run has a new solver, as a first call would.
fn best_of_three(solve: impl Fn(&Solver) -> Outcome<u64>) -> Outcome {
    let (mut seconds, mut value) = (f64::INFINITY, 0);
    for _ in 0..3 {
        let start = Instant::now();
        value = solve(&Solver::new())?;
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    Ok(json!({"seconds": seconds, "value": value}))
}
