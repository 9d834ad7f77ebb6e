//! The vector operations of the dense layout and the grid, on each instruction set that this processor has.

use std::hint::black_box;

use criterion::{BatchSize, Bencher, BenchmarkId, Criterion};
use preflow::Grid;
use preflow_base::kernel::{Cell, LINE, Row, Word, transpose};
use preflow_base::{Kernel, Machine, Pool, Solo};
use preflow_core::build::{AnyLattice, Form, GridInput, Input};
use preflow_core::{Heuristics, Preflow};
use preflow_model::grid::planes;
use preflow_model::scale::Attempt;
use preflow_parallel::{Sweep, Tiles};

fn first_sweep(form: &mut Form, machine: Machine<'_>) {
    let Form::Lattice(AnyLattice::Bits32(lattice, vertices)) = form else { panic!("the weights are small") };
    let preflow = &mut Preflow::new(lattice, vertices);
    Tiles::new(preflow, &mut Heuristics::new(&Solo), machine).sweep(preflow, false);
}

fn saturate<T: Cell>(bencher: &mut Bencher<'_>, kernel: Kernel, cells: &[T], words: &[Word]) {
    let (row, mut sums) = (Row { start: 0, cells, factor: 1e6, limit: u64::MAX }, [[0; 64]; 64]);
    bencher.iter(|| kernel.add_selected(black_box(row), words, u64::MAX, &mut sums));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut rng = fastrand::Rng::with_seed(1);
    let row: Vec<u32> = (0..4096).map(|_| rng.u32(..20)).collect();
    let floats: Vec<f32> = (0..4096).map(|_| rng.f32()).collect();
    let words: Vec<Word> = (0..64).map(|block| (block, rng.u64(..))).collect();
    let [source, sink, across, down] =
        [(); 4].map(|()| (0..1 << 16).map(|_| rng.u32(..50)).collect::<Vec<_>>());
    let grid = Grid::new(&[256, 256], source, sink).and_then(|grid| grid.links(&[0, 1], across));
    let (grid, pool) = (grid.and_then(|grid| grid.links(&[1, 0], down)).unwrap(), Pool::default());
    let mut group = criterion.benchmark_group("kernels");
    for kernel in Kernel::available() {
        let id = |name| BenchmarkId::new(name, format!("{kernel:?}"));
        group.bench_function(id("saturate half of 4096 integers"), |bencher| {
            saturate(bencher, kernel, &row, &words)
        });
        group.bench_function(id("saturate half of 4096 floats"), |bencher| {
            saturate(bencher, kernel, &floats, &words)
        });
        group.bench_function(id("search and sweep 256 x 256 cells"), |bencher| {
            let (input, machine) = (
                GridInput { grid: planes(&grid), earlier: None },
                Machine { team: &Solo, pool: &pool, kernel },
            );
            let build = || input.build(Attempt::first(None), machine).unwrap().0;
            bencher.iter_batched_ref(
                build,
                |residual| first_sweep(&mut residual.form, machine),
                BatchSize::PerIteration,
            );
        });
        group.bench_function(id("transpose eight tiles"), |bencher| {
            let mut strip = [[0; LINE]; 64];
            bencher.iter(|| {
                kernel.run(
                    #[inline(always)]
                    || transpose(black_box(&mut strip)),
                )
            })
        });
    }
    group.finish();
    criterion.final_summary();
}
