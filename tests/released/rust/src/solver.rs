//! The solver, its options, and what it tells about a solve.

use std::time::{Duration, Instant};

use preflow::{
    AtLeast, Bounds, CancelHandle, Capacity, Cut, DeviceStats, Engine, Error, Grid, GridSolution, Network,
    PairCut, Progress, Solution, Solver, Stats,
};

use crate::fields;

fn options<O: Fn(&Progress) + Send + Sync + 'static>() {
    let _: fn() -> Solver = Solver::new;
    let _: fn(Solver, Engine) -> Solver = Solver::engine;
    let _: fn(Solver, usize) -> Solver = Solver::threads;
    let _: fn(Solver, Cut) -> Solver = Solver::cut;
    let _: fn(Solver, bool) -> Solver = Solver::shared_relabel;
    let _: fn(Solver, bool) -> Solver = Solver::gaps;
    let _: fn(Solver, bool) -> Solver = Solver::global_relabels;
    let _: fn(Solver, Duration) -> Solver = Solver::time_limit;
    let _: fn(Solver, Instant) -> Solver = Solver::deadline;
    let _: fn(Solver, CancelHandle) -> Solver = Solver::cancel_handle;
    let _: fn(Solver, O) -> Solver = Solver::observer;

    let _: fn() -> CancelHandle = CancelHandle::new;
    let _: fn(&CancelHandle) = CancelHandle::cancel;
    let _: fn(&CancelHandle) -> bool = CancelHandle::is_cancelled;

    const _: &[Engine] = Engine::ALL;
    let _: fn(Engine) -> &'static str = Engine::name;
}

// A caller may cast a variant to its number.
const _: () = {
    use Engine::*;
    assert!(Auto as u8 == 0 && Parallel as u8 == 1 && HighestLabel as u8 == 2 && Fifo as u8 == 3);
    assert!(Dinic as u8 == 4 && Pseudoflow as u8 == 5 && Ibfs as u8 == 6 && Async as u8 == 7);
    assert!(Tiles as u8 == 8 && Gpu as u8 == 9);
    assert!(Cut::Smallest as u8 == 0 && Cut::Largest as u8 == 1);
};

fn solves<'a, 'b, C: Capacity, S: FnMut(&[C])>() {
    type Solved<'a, C> = Result<Solution<'a, C>, Error>;
    let _: fn(&Solver, &Network<'a, C>, usize, usize) -> Solved<'a, C> = Solver::solve::<C>;
    let _: fn(&Solver, &Network<'a, C>, &[usize], &[usize]) -> Solved<'a, C> = Solver::solve_between::<C>;
    let _: fn(&Solver, &Network<'a, C>, &[usize], &[usize], &[C]) -> Solved<'a, C> = Solver::solve_warm::<C>;
    let _: fn(&Solver, &Network<'a, C>, &[usize], &[usize], Option<&[C]>, Duration, S) -> Solved<'a, C> =
        Solver::solve_checkpointed::<C>;
    let _: fn(&Solver, &Network<'a, C>, &[usize], &[usize], C::Sum) -> Result<AtLeast<'a, C>, Error> =
        Solver::at_least::<C>;
    let _: fn(&Solver, &[(Network<'a, C>, usize, usize)]) -> Result<Vec<Solved<'a, C>>, Error> =
        Solver::solve_each::<C>;
    let _: fn(&Solver, &Network<'a, C>, &[(usize, usize)]) -> Result<Vec<PairCut<'a, C>>, Error> =
        Solver::solve_pairs::<C>;
    let _: fn(&Solver, &Grid<'a, C>) -> Result<GridSolution<'a, C>, Error> = Solver::solve_grid::<C>;
    let _: fn(&Solver, &Grid<'a, C>, &GridSolution<'b, C>) -> Result<GridSolution<'a, C>, Error> =
        Solver::solve_grid_warm::<C>;
}

fn reports() {
    fields!(Progress => Progress {
        elapsed: Duration,
        bounds: Bounds,
        active: usize,
        saturating_pushes: u64,
        nonsaturating_pushes: u64,
        relabels: u64,
        global_relabels: u64,
        highest_height: usize,
    });
    fields!(Stats => Stats {
        engine: Engine,
        stages: Vec<Engine>,
        threads: usize,
        warm: bool,
        device: Option<DeviceStats>,
        sweeps: u64,
        sweep_widths: Vec<u64>,
        saturating_pushes: u64,
        nonsaturating_pushes: u64,
        relabels: u64,
        gaps: u64,
        global_relabels: u64,
        highest_height: usize,
        build_time: Duration,
        solve_time: Duration,
        global_relabel_time: Duration,
        cut_time: Duration,
    });
    let _: fn(&Stats) -> u64 = Stats::pushes;
    fields!(DeviceStats => DeviceStats {
        adapter: String,
        submissions: u64,
        bytes_uploaded: u64,
        bytes_downloaded: u64,
    });
}
