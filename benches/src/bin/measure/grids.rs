//! The grid layout and the segmenter, on arrays that `benches/peers/grids.py` writes.

use std::path::Path;

use preflow::{Grid, IncrementalGrid, Solver};
use preflow_problems::{Image, Segmenter, Stroke};
use serde_json::json;

use crate::Outcome;
use crate::solves::{solver, status_bytes};
use crate::warm::timed;

/// The file holds planes of 32-bit weights: from the source, to the sink, and the links along each axis.
pub fn measure(file: &Path, shape: &[usize], options: &str) -> Outcome {
    let bytes = std::fs::read(file)?;
    let planes: Vec<&[u32]> = bytemuck::cast_slice(&bytes).chunks(shape.iter().product()).collect();
    let solve = || -> Outcome<_> {
        let mut grid = Grid::new(shape, planes[0], planes[1])?;
        for (axis, &weights) in planes[2..].iter().enumerate() {
            let offset: Vec<_> = (0..shape.len()).map(|other| isize::from(other == axis)).collect();
            grid = grid.links(&offset, weights)?;
        }
        Ok((solver(options)?.solve_grid(&grid)?, grid))
    };
    let peak_bytes = || status_bytes("VmHWM:").ok_or("the system does not tell the peak of memory");
    let before = peak_bytes()?;
    let mut seconds = f64::INFINITY;
    for _ in 0..2 {
        seconds = seconds.min(timed(solve).0);
    }
    let (last, outcome) = timed(solve);
    let ((solution, grid), bytes) = (outcome?, peak_bytes()? - before);
    solution.verify(&grid)?;
    let bytes_per_cell = bytes as f64 / grid.cell_count() as f64;
    Ok(json!({"seconds": seconds.min(last), "value": solution.value(), "bytes_per_cell": bytes_per_cell}))
}

/// The file holds a picture in RGB, then a byte for each pixel: 1 on the object's strokes, 2 on the
/// background's, and from 3 on the strokes that follow one by one, the odd ones on the object.
pub fn strokes(file: &Path, shape: &[usize]) -> Outcome {
    let (bytes, solver) = (std::fs::read(file)?, Solver::new());
    let (samples, marks) = bytes.split_at(3 * shape.iter().product::<usize>());
    let kind =
        |mark: &u8| [Stroke::Unmarked, Stroke::Object, Stroke::Background].get(usize::from(*mark)).copied();
    let strokes: Vec<_> = marks.iter().map(|mark| kind(mark).unwrap_or_default()).collect();
    let (weighing, grid) = timed(|| Segmenter::new().grid(&Image::new(shape, samples)?, &strokes));
    let grid = grid?;
    let (solving, solution) = timed(|| Solver::new().solve_grid(&grid));
    drop(solution?);
    let (preparing, cut) = timed(|| IncrementalGrid::new(&solver, &grid));
    let (mut cut, mut later) = (cut?, Vec::new());
    for mark in 3..=marks.iter().copied().max().unwrap_or(0) {
        let cells: Vec<_> = (0..marks.len()).filter(|&cell| marks[cell] == mark).collect();
        let (source, sink) = if mark % 2 == 1 { (u32::MAX, 0) } else { (0, u32::MAX) };
        let (seconds, changed) = timed(|| {
            cells.iter().try_for_each(|&cell| cut.set_terminals(cell, source, sink))?;
            cut.solve(&solver).map(<[_]>::len)
        });
        later.push(json!({"seconds": seconds, "painted": cells.len(), "changed": changed?}));
    }
    assert_eq!(cut.mask(), solver.solve_grid(cut.grid())?.mask());
    Ok(
        json!({"cold": weighing + solving, "weighing": weighing, "editable": weighing + preparing, "strokes": later}),
    )
}
