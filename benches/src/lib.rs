//! The networks that the benchmarks share.

use preflow_generate::Family;

/// One large member of each family, with its name.
pub const WORKLOADS: &[(&str, Family)] = &[
    ("dense-random", Family::DenseRandom { vertices: 4000 }),
    ("dense-acyclic", Family::DenseAcyclic { vertices: 4096 }),
    ("dense-transport", Family::DenseTransport { side: 2500 }),
    ("dense-layers", Family::DenseLayers { width: 400, layers: 12 }),
    ("dense-kernel", Family::DenseKernel { points: 5000 }),
    ("dense-digits", Family::DenseDigits { points: 1797 }),
    ("rmf-long", Family::Rmf { side: 32, frames: 1024 }),
    ("rmf-wide", Family::Rmf { side: 148, frames: 12 }),
    ("random-levels", Family::RandomLevels { width: 8192, levels: 64 }),
    ("mesh", Family::Mesh { width: 1024, levels: 256 }),
    ("line", Family::Line { length: 16_384, width: 4, degree: 64 }),
    ("ak", Family::Ak { size: 8192 }),
    ("matching", Family::Bipartite { left: 500_000, right: 500_000, pairs: 2_500_000 }),
    ("unbalanced", Family::Bipartite { left: 1_000_000, right: 10_000, pairs: 3_000_000 }),
    ("picture", Family::Grid { width: 1536, height: 1536, depth: 1, smoothness: 200 }),
    ("thin-grid", Family::Grid { width: 65_536, height: 16, depth: 1, smoothness: 400 }),
    ("volume", Family::Grid { width: 112, height: 112, depth: 112, smoothness: 60 }),
    ("hubs", Family::Hubs { vertices: 1_000_000, degree: 8 }),
    ("open-pit", Family::OpenPit { side: 160, depth: 40 }),
];

/// Members of some families with a tenth of the arcs, to show how time and memory grow.
pub const TENTHS: &[(&str, Family)] = &[
    ("dense-kernel/10", Family::DenseKernel { points: 1581 }),
    ("random-levels/10", Family::RandomLevels { width: 819, levels: 64 }),
    ("matching/10", Family::Bipartite { left: 50_000, right: 50_000, pairs: 250_000 }),
    ("volume/10", Family::Grid { width: 52, height: 52, depth: 52, smoothness: 60 }),
    ("open-pit/10", Family::OpenPit { side: 51, depth: 40 }),
];

/// Networks that test the limits of memory, and on which no peer is run.
pub const GIANTS: &[(&str, Family)] = &[
    ("random-10000", Family::DenseRandom { vertices: 10_000 }),
    ("kernel-10000", Family::DenseKernel { points: 9998 }),
    ("hubs-10000000", Family::Hubs { vertices: 10_000_000, degree: 5 }),
];

/// Networks of about 5,000 vertices, for cut trees.
pub const TREES: &[(&str, Family)] = &[
    ("hubs-5000", Family::Hubs { vertices: 4998, degree: 5 }),
    ("mesh-5000", Family::Mesh { width: 100, levels: 50 }),
    ("rmf-5000", Family::Rmf { side: 10, frames: 50 }),
];
