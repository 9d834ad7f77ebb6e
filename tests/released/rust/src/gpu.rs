//! `preflow-gpu`.

use preflow::{Error, Solver};
use preflow_gpu::Gpu;

fn gpu() {
    let _: fn() -> Gpu = Gpu::new;
    let _: fn(&Gpu) -> Solver = Gpu::solver;
    let _: fn(&Gpu) -> Result<&str, Error> = Gpu::adapter;
}
