//! Segments the frames of a slowly moving picture, each from the flow of the one before.

use fastrand::Rng;
use preflow::{Grid, Solver};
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

/// Boykov and Jolly's grid. Without `evidence` from brightness, only strokes have terminal weights.
fn grid(picture: &[f64], evidence: bool) -> Outcome<Grid<'static, u32>> {
    let pull = |cell: usize| {
        let (x, y) = (cell % SIDE, cell / SIDE);
        let stroke = f64::from(x.abs_diff(232) < 80 && y.abs_diff(240) < 80)
            - f64::from(x.abs_diff(240).max(y.abs_diff(240)) > 220);
        if evidence { 100.0 * (picture[cell] - 0.5) } else { 10_000.0 * stroke }
    };
    let link = |cell: usize, delta: usize| {
        let step = picture[cell] - picture.get(cell + delta).unwrap_or(&0.0);
        1.0 + 400.0 * (-step.powi(2) / 0.005).exp()
    };
    let plane = |weight: &dyn Fn(usize) -> f64| {
        (0..picture.len()).map(|cell| weight(cell) as u32).collect::<Vec<_>>()
    };
    Ok(Grid::new(&[SIDE; 2], plane(&pull), plane(&|cell| -pull(cell)))?
        .links(&[0, 1], plane(&|cell| link(cell, 1)))?
        .links(&[1, 0], plane(&|cell| link(cell, SIDE)))?)
}

/// Seconds for the whole calls on all frames but the first, best of five: cold and warm, on all cores and on one.
pub fn measure(evidence: bool) -> Outcome {
    let grids = (0..=FRAMES).map(|frame| grid(&picture(frame), evidence)).collect::<Outcome<Vec<_>>>()?;
    let mut best = [[f64::INFINITY; 2]; 2];
    for (solver, best) in [Solver::new(), Solver::new().threads(1)].iter().zip(&mut best) {
        for _ in 0..5 {
            let (mut earlier, mut cold, mut warm) = (solver.solve_grid(&grids[0])?, 0.0, 0.0);
            for grid in &grids[1..] {
                let (cold_time, fresh) = timed(|| solver.solve_grid(grid));
                let (warm_time, solution) = timed(|| solver.solve_grid_warm(grid, &earlier));
                (cold, warm, earlier) = (cold + cold_time, warm + warm_time, solution?);
                assert_eq!(earlier.mask(), fresh?.mask());
            }
            *best = [best[0].min(cold), best[1].min(warm)];
        }
    }
    Ok(json!({"all": best[0], "one": best[1]}))
}
