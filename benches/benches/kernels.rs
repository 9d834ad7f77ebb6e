//! The vector operations of the dense layout and the grid, on each instruction set that this processor has.

use std::hint::black_box;

use criterion::{BatchSize, BenchmarkId, Criterion};
use preflow::Grid;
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

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut rng = fastrand::Rng::with_seed(1);
    let row: Vec<u32> = (0..4096).map(|_| rng.u32(..20)).collect();
    let mut words: [u64; 64] = std::array::from_fn(|_| rng.u64(..));
    let [source, sink, across, down] =
        [(); 4].map(|()| (0..1 << 16).map(|_| rng.u32(..50)).collect::<Vec<_>>());
    let grid = Grid::new(&[256, 256], source, sink).and_then(|grid| grid.links(&[0, 1], across));
    let (grid, pool) = (grid.and_then(|grid| grid.links(&[1, 0], down)).unwrap(), Pool::default());
    let mut group = criterion.benchmark_group("kernels");
    for kernel in Kernel::available() {
        let id = |name| BenchmarkId::new(name, format!("{kernel:?}"));
        group.bench_function(id("nonzero of 4096 cells"), |bencher| {
            let mut bits = [0; 64];
            bencher.iter(|| kernel.nonzero(black_box(&row), &mut bits));
        });
        group.bench_function(id("saturate half of 4096 arcs"), |bencher| {
            let (blocks, mut incoming) = (row.as_chunks().0, [0; 64]);
            bencher.iter(|| {
                let sums = blocks
                    .iter()
                    .zip(&words)
                    .map(|(cells, &mask)| kernel.add_selected(cells, mask, u64::MAX, &mut incoming));
                sums.sum::<Option<u64>>()
            });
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
        group.bench_function(id("transpose a tile"), |bencher| {
            bencher.iter(|| kernel.transpose(black_box(&mut words)))
        });
    }
    group.finish();
    criterion.final_summary();
}
