//! Cuts a large matrix of similarities in place: `cargo run --release -p preflow --example dense_matrix`.

use std::time::Instant;

use preflow::{Network, Solver};

const POINTS: usize = 4000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Points on a line, in two groups with a gap between them. The nearer two are, the more alike.
    let place = |point: usize| (point + if point < POINTS / 2 { 0 } else { 400 }) as f32 / 200.0;
    let cells: Vec<f32> = (0..POINTS * POINTS)
        .map(|cell| (-(place(cell / POINTS) - place(cell % POINTS)).powi(2)).exp())
        .collect();

    let start = Instant::now();
    let network = Network::from_matrix(&cells, POINTS)?;
    let solution = Solver::new().solve(&network, 0, POINTS - 1)?;
    println!("{} cells in {:.1?}: a cut of {:.3}", cells.len(), start.elapsed(), solution.value());
    println!("{} points are on the side of the first", solution.min_cut().source_side().count());
    Ok(solution.verify(&network)?)
}
