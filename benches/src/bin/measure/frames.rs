//! Segments the frames of a slowly moving picture, each from the flow of the one before.

use fastrand::Rng;
use preflow::{Network, Solver};
use serde_json::json;

use crate::Outcome;
use crate::warm::timed;

const SIDE: usize = 480;
const FRAMES: usize = 10;
/// In pixels for each frame.
const SPEED: f64 = 0.5;

/// A mottled disc that drifts over a still, grainy background. Brightness runs from 0 to 1.
fn picture(frame: usize) -> Vec<f64> {
    let grain = &mut Rng::with_seed(1);
    let pixel = |cell: usize| {
        let (x, y) = ((cell % SIDE) as f64, (cell / SIDE) as f64);
        let (across, down) = (x - 230.0 - SPEED * frame as f64, y - 240.0);
        let cover = (0.5 + (140.0 - across.hypot(down)) / 4.0).clamp(0.0, 1.0);
        let disc = 0.6 + 0.1 * (across / 17.0).sin() * (down / 23.0).cos();
        let background = 0.4 + 0.1 * (x / 31.0).cos() * (y / 13.0 + x / 50.0).sin();
        cover * disc + (1.0 - cover) * background + 0.1 * (grain.f64() - 0.5)
    };
    (0..SIDE * SIDE).map(pixel).collect()
}

/// Boykov and Jolly's network. Without `evidence` from brightness, only strokes have terminal arcs.
fn network(picture: &[f64], evidence: bool) -> Outcome<Network<'static, u32>> {
    let (sink, mut builder) = (picture.len() + 1, Network::builder(picture.len() + 2));
    for (cell, &brightness) in picture.iter().enumerate() {
        let (x, y) = (cell % SIDE, cell / SIDE);
        let stroke = f64::from(x.abs_diff(232) < 80 && y.abs_diff(240) < 80)
            - f64::from(x.abs_diff(240).max(y.abs_diff(240)) > 220);
        let pull = if evidence { 100.0 * (brightness - 0.5) } else { 10_000.0 * stroke };
        builder.add_arc(0, 1 + cell, pull as u32);
        builder.add_arc(1 + cell, sink, -pull as u32);
        for other in
            [(x + 1 < SIDE).then_some(cell + 1), (y + 1 < SIDE).then_some(cell + SIDE)].into_iter().flatten()
        {
            let link = 1 + (400.0 * (-(brightness - picture[other]).powi(2) / 0.005).exp()) as u32;
            builder.add_arc(1 + cell, 1 + other, link);
            builder.add_arc(1 + other, 1 + cell, link);
        }
    }
    Ok(builder.build()?)
}

/// Seconds for all frames but the first. Recovering the flows to start from is timed apart.
pub fn measure(evidence: bool) -> Outcome {
    let (solver, sink) = (Solver::new(), SIDE * SIDE + 1);
    let mut previous = solver.solve(&network(&picture(0), evidence)?, 0, sink)?;
    let (mut cold, mut warm, mut flows, mut phases) = (0.0, 0.0, 0.0, [0.0; 2]);
    for frame in 1..=FRAMES {
        let network = network(&picture(frame), evidence)?;
        let (cold_time, fresh) = timed(|| solver.solve(&network, 0, sink));
        let (flows_time, hint) = timed(|| previous.flows());
        let (warm_time, solution) = timed(|| solver.solve_warm(&network, &[0], &[sink], hint));
        (cold, warm, flows, previous) = (cold + cold_time, warm + warm_time, flows + flows_time, solution?);
        let fresh = fresh?;
        assert_eq!(previous.value(), fresh.value());
        phases
            .iter_mut()
            .zip([&fresh, &previous])
            .for_each(|(sum, solution)| *sum += solution.stats().solve_time.as_secs_f64());
    }
    Ok(json!({"cold": cold, "warm": warm, "flows": flows, "cold_phase": phases[0], "warm_phase": phases[1]}))
}
