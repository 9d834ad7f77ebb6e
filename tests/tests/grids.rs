//! The grid layout against the sparse one.

use fastrand::Rng;
use preflow::{
    CancelHandle, Capacity, Cut, Engine, Error, Grid, GridSolution, IncrementalGrid, Solver, Stats, Violation,
};
use preflow_base::{Kernel, Machine, Pool, Signed, Solo};
use preflow_core::build::{Form, GridInput, Input};
use preflow_core::layout::lattice::Lattice;
use preflow_core::state::{Counters, Height};
use preflow_core::{Heuristics, Preflow, Unwatched, with_lattice};
use preflow_model::grid::planes;
use preflow_model::scale::Attempt;
use preflow_tests::sharing;

/// Rows, columns, strips and tiles that do not come out even.
const SHAPES: &[&[usize]] = &[
    &[1],
    &[2],
    &[200],
    &[1, 77],
    &[77, 1],
    &[2, 2],
    &[40, 2],
    &[21, 3],
    &[13, 7],
    &[9, 8],
    &[7, 9],
    &[5, 65],
    &[3, 131],
    &[2, 2, 2],
    &[5, 1, 6],
    &[6, 5, 1],
    &[4, 3, 5],
    &[3, 5, 17],
];

/// All offsets, or those along the axes.
fn offsets(axes: usize, diagonals: bool) -> Vec<Vec<isize>> {
    let all = (0..3isize.pow(axes as u32))
        .map(|code| (0..axes as u32).map(|axis| code / 3isize.pow(axis) % 3 - 1).collect());
    let steps = |offset: &Vec<isize>| offset.iter().filter(|&&step| step != 0).count();
    all.filter(|offset| steps(offset) == 1 || (diagonals && steps(offset) > 1)).collect()
}

/// Each pair of directions has links, arcs one way or both, or nothing.
fn random_grid<C: Capacity>(
    rng: &mut Rng,
    shape: &[usize],
    weight: impl Fn(&mut Rng) -> C,
) -> Grid<'static, C> {
    let plane = |rng: &mut Rng, percent| -> Vec<C> {
        (0..shape.iter().product())
            .map(|_| if rng.u32(..100) < percent { weight(rng) } else { C::default() })
            .collect()
    };
    let terminals = [3, 40, 100][rng.usize(..3)];
    let mut grid = Grid::new(shape, plane(rng, terminals), plane(rng, terminals)).unwrap();
    for offset in offsets(shape.len(), rng.bool()).into_iter().filter(|offset| *offset > vec![0; shape.len()])
    {
        let opposite: Vec<_> = offset.iter().map(|step| -step).collect();
        grid = match rng.u32(..8) {
            0 => Ok(grid),
            1 => grid.arcs(&offset, plane(rng, 90)),
            2 => grid.arcs(&opposite, plane(rng, 90)),
            3 | 4 => grid.arcs(&offset, plane(rng, 90)).unwrap().arcs(&opposite, plane(rng, 90)),
            5 => grid.links(&opposite, plane(rng, 90)),
            _ => grid.links(&offset, plane(rng, 90)),
        }
        .unwrap();
    }
    grid
}

/// The value and the mask by the sparse layout.
fn reference<C: Capacity>(grid: &Grid<'_, C>, cut: Cut) -> Result<(C::Sum, Vec<bool>), Error> {
    let (network, cells) = (grid.network().unwrap(), grid.cell_count());
    let solution = Solver::new().engine(Engine::Ibfs).cut(cut).solve(&network, cells, cells + 1)?;
    assert!(!solution.stats().dense);
    Ok((solution.value(), (0..cells).map(|cell| solution.min_cut().is_on_source_side(cell)).collect()))
}

fn check<C: Capacity>(grid: &Grid<'_, C>, cut: Cut, solution: Result<GridSolution<'_, C>, Error>) {
    solution.iter().for_each(|solution| solution.verify(grid).unwrap());
    let found = solution.map(|solution| (solution.value(), solution.mask().to_vec()));
    assert_eq!(found, reference(grid, cut), "{grid:?}");
}

fn rounds(seed: u64, count: usize, mut round: impl FnMut(&mut Rng, &[usize], Solver, Cut)) {
    let rng = &mut Rng::with_seed(seed);
    for shape in SHAPES.iter().cycle().take(count) {
        let engine = if rng.bool() { Engine::Tiles } else { Engine::ALL[rng.usize(..Engine::ALL.len())] };
        let cut = [Cut::Smallest, Cut::Largest][rng.usize(..2)];
        round(rng, shape, sharing().engine(engine).cut(cut), cut);
    }
}

fn check_type<C: Capacity>(seed: u64, weight: impl Fn(&mut Rng) -> C) {
    rounds(seed, 180, |rng, shape, solver, cut| {
        let (grid, other) = (random_grid(rng, shape, &weight), random_grid(rng, shape, &weight));
        check(&grid, cut, solver.solve_grid(&grid));
        if let Ok(earlier) = solver.solve_grid(&other) {
            check(&grid, cut, solver.solve_grid_warm(&grid, &earlier));
        }
    });
}

#[test]
fn every_engine_and_width_agrees_with_the_sparse_layout_cold_and_warm() {
    check_type(1, |rng| rng.u32(..10));
    check_type(2, |rng| (1 << 25) - rng.i32(0..3));
    check_type(3, |rng| u32::MAX >> rng.u32(..32));
    check_type(4, |rng| u64::MAX >> rng.u32(..8));
    check_type(5, |rng| if rng.u32(..8) == 0 { i128::MAX } else { rng.i128(0..100) });
    check_type(6, |rng| if rng.u32(..8) == 0 { f64::INFINITY } else { f64::from(rng.u8(..)) / 8.0 });
}

#[test]
fn floats_of_any_size_are_within_their_bound() {
    rounds(7, 180, |rng, shape, solver, cut| {
        let (spread, middle) = ([1, 30, 200][rng.usize(..3)], rng.i32(-100..100));
        let grid = random_grid(rng, shape, |rng| rng.f64() * 10f64.powi(middle + rng.i32(-spread..spread)));
        let (solution, (value, _)) = (solver.solve_grid(&grid).unwrap(), reference(&grid, cut).unwrap());
        solution.verify(&grid).unwrap();
        assert!(solution.error_bound() <= 1e-9 * value && (solution.value() - value).abs() <= 2e-9 * value);
    });
}

#[test]
fn grids_of_many_tiles_give_the_same_bits_on_any_threads() {
    let rng = &mut Rng::with_seed(8);
    for shape in [&[203, 261][..], &[18, 37, 67], &[50_001], &[9001, 5]] {
        let grid = random_grid(rng, shape, |rng| rng.u32(..30));
        for engine in [Engine::Auto, Engine::Parallel] {
            let [one, three] = [1, 3]
                .map(|threads| Solver::new().engine(engine).threads(threads).solve_grid(&grid).unwrap());
            let counters = |stats: &Stats| {
                (stats.sweeps, stats.pushes(), stats.saturating_pushes, stats.relabels, stats.stages.clone())
            };
            assert_eq!((counters(one.stats()), three.stats().threads), (counters(three.stats()), 3));
            assert_eq!(one.mask(), three.mask());
            check(&grid, Cut::Smallest, Ok(three));
        }
    }
}

#[test]
fn a_path_that_winds_through_every_cell_is_found() {
    let side = 201;
    let turn =
        |cell: usize| u32::from(cell % side == if (cell / side).is_multiple_of(2) { side - 1 } else { 0 });
    let plane = |weight: &dyn Fn(usize) -> u32| (0..side * side).map(weight).collect::<Vec<_>>();
    let grid = Grid::new(
        &[side, side],
        plane(&|cell| u32::from(cell == 0)),
        plane(&|cell| u32::from(cell + 1 == side * side)),
    );
    let grid = grid.unwrap().links(&[0, 1], plane(&|_| 1)).unwrap().links(&[1, 0], plane(&turn)).unwrap();
    for solver in [Solver::new(), Solver::new().engine(Engine::Tiles).global_relabels(false)] {
        check(&grid, Cut::Smallest, solver.solve_grid(&grid));
    }
}

fn check_edits<C: Capacity>(seed: u64, start: impl Fn(&mut Rng) -> C, weight: impl Fn(&mut Rng) -> C) {
    rounds(seed, 72, |rng, shape, solver, cut| {
        let grid = random_grid(rng, shape, &start);
        let (mut edited, offsets) =
            (IncrementalGrid::new(&solver, &grid).unwrap(), offsets(shape.len(), true));
        for _ in 0..6 {
            for _ in 0..[1, 5, 400][rng.usize(..3)] {
                let (cell, offset) = (rng.usize(..grid.cell_count()), &offsets[rng.usize(..offsets.len())]);
                let outcome = match rng.u32(..3) {
                    0 => edited.set_terminals(cell, weight(rng), weight(rng)),
                    1 => edited.set_arc(cell, offset, weight(rng)),
                    _ => edited.set_link(cell, offset, weight(rng)),
                };
                assert!(
                    outcome.err().is_none_or(|error| error.to_string().contains("is joined to no neighbour"))
                );
            }
            let before = edited.mask().to_vec();
            let changed = edited.solve(&solver).map(<[_]>::to_vec);
            let flipped: Vec<_> =
                (0..before.len()).filter(|&cell| before[cell] != edited.mask()[cell]).collect();
            assert_eq!(flipped, changed.clone().unwrap_or_default());
            assert_eq!(
                changed.map(|_| (edited.value(), edited.mask().to_vec())),
                reference(edited.grid(), cut)
            );
        }
    });
}

#[test]
fn edits_in_place_give_the_answer_of_a_fresh_solve() {
    check_edits(9, |rng| rng.u32(..10), |rng| rng.u32(..10));
    check_edits(10, |rng| rng.u64(..10), |rng| if rng.u32(..50) == 0 { u64::MAX } else { rng.u64(..10) });
    check_edits(
        11,
        |rng| rng.i128(0..10),
        |rng| if rng.u32(..30) == 0 { i128::MAX } else { rng.i128(0..10) },
    );
    check_edits(12, |rng| f32::from(rng.u8(..)) / 4.0, |rng| f32::from(rng.u16(..)) / 64.0);
}

#[test]
fn an_edit_changes_the_arc_that_it_names() {
    let grid =
        Grid::new(&[2, 2], [0u32, 0, 9, 0], [0, 9, 0, 0]).unwrap().arcs(&[1, -1], [0, 7, 0, 0]).unwrap();
    let mut edited = IncrementalGrid::new(&Solver::new(), &grid).unwrap();
    assert_eq!(edited.value(), 0);
    edited.set_arc(2, &[-1, 1], 4).unwrap();
    edited.solve(&Solver::new()).unwrap();
    assert_eq!(edited.value(), 4);
    let arcs: Vec<_> = edited.grid().network().unwrap().arcs().collect();
    assert_eq!(arcs, [(1, 5, 9), (4, 2, 9), (1, 2, 7), (2, 1, 4)]);
    assert_eq!(grid.network().unwrap().arc_count(), 3);
}

#[test]
fn bad_grids_are_refused_with_the_place() {
    let grid = || Grid::new(&[2, 3], [1.0; 6], [0.0; 6]).unwrap();
    let message = |outcome: Result<Grid<'_, f64>, Error>| outcome.unwrap_err().to_string();
    assert_eq!(
        message(Grid::new(&[2, 3], [0.0; 6], [0.0; 5])),
        "each of 6 cells needs a sink weight, but there are 5"
    );
    assert!(message(Grid::new(&[2, 0], [0.0; 0], [0.0; 0])).contains("none of them empty"));
    assert!(message(Grid::new(&[usize::MAX, 2], [0.0], [0.0])).contains("more than the limit"));
    assert!(message(grid().links(&[0, 2], [0.0; 6])).contains("but one is [0, 2]"));
    assert!(
        message(grid().arcs(&[0, 1], [0.0; 6]).unwrap().links(&[0, -1], [0.0; 6])).contains("given twice")
    );
    let holes = [1.0, 1.0, f64::NAN, 1.0, 1.0, -1.0];
    assert_eq!(message(grid().links(&[1, 0], holes)), "the weight towards [1, 0] of cell [0, 2] is NaN");
    assert_eq!(
        message(grid().links(&[-1, 0], holes)),
        "the weight towards [-1, 0] of cell [1, 2] is negative"
    );
    assert!(grid().links(&[0, 1], holes).is_ok());

    let (solution, row) =
        (Solver::new().solve_grid(&grid()).unwrap(), Grid::new(&[6], [1.0; 6], [2.0; 6]).unwrap());
    assert!(
        Solver::new().solve_grid_warm(&row, &solution).unwrap_err().to_string().contains("of shape [2, 3]")
    );
    assert_eq!(solution.verify(&row), Err(Violation::OtherNetwork));
    let dearer = Grid::new(&[2, 3], [1.0; 6], [2.0; 6]).unwrap();
    assert!(matches!(solution.verify(&dearer), Err(Violation::CutCapacity { .. })));
}

#[test]
fn a_mask_of_the_right_capacity_fails_if_another_is_cheaper() {
    let row = |links| Grid::new(&[3], [9, 0, 0], [0, 0, 9]).unwrap().links(&[1], links).unwrap();
    let solution = Solver::new().solve_grid(&row([4, 5, 0])).unwrap();
    assert!(matches!(solution.verify(&row([4, 3, 0])), Err(Violation::Value { .. })));
}

#[test]
fn a_cancelled_solve_bounds_the_value() {
    let grid = random_grid(&mut Rng::with_seed(13), &[30, 30], |rng| rng.f64());
    let (handle, value) = (CancelHandle::new(), Solver::new().solve_grid(&grid).unwrap().value());
    handle.cancel();
    let Err(Error::Cancelled(bounds)) = Solver::new().cancel_handle(handle).solve_grid(&grid) else {
        panic!()
    };
    assert!(0.0 < bounds.lower.to_f64() && bounds.lower.to_f64() <= value && value <= bounds.upper.to_f64());
}

/// Sweeps until nothing is active, and returns all that the vectors have written.
fn end_of_tiles<E: Signed>(
    preflow: &mut Preflow<'_, Lattice<E>>,
    machine: Machine<'_>,
) -> (Counters, Vec<(i128, Height)>) {
    assert!(
        preflow_parallel::tiles(preflow, machine, &mut Heuristics::new(&Solo), &mut Unwatched).is_continue()
    );
    let state = |v| (preflow.vertices.balance(v), preflow.vertices.heights.get(v));
    (preflow.counters, (0..preflow.vertices.count() as u32).map(state).collect())
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    let rng = &mut Rng::with_seed(14);
    for (shape, shift) in SHAPES.iter().flat_map(|shape| [(shape, 58), (shape, 20)]) {
        let grid = random_grid(rng, shape, |rng| rng.u64(..) >> shift);
        let mut states = Kernel::available().map(|kernel| {
            let machine = Machine { team: &Solo, pool: &Pool::default(), kernel };
            let built = GridInput { grid: planes(&grid), earlier: None }.build(Attempt::first(None), machine);
            let Form::Lattice(mut lattice) = built.unwrap().0.form else { panic!("a grid has no other layout") };
            with_lattice!(&mut lattice, (layout, vertices) => end_of_tiles(&mut Preflow::new(layout, vertices), machine))
        });
        let portable = states.next().unwrap();
        assert!(states.all(|state| state == portable), "{grid:?}");
    }
}
