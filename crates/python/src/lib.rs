//! `preflow._native`. The Python half, in `python/preflow`, brings what users pass into plain arrays, and
//! is the interface. This half checks again whatever could otherwise crash.

mod array;
mod error;
mod exact;
mod files;
mod grid;
mod incremental;
mod labelling;
mod ledger;
mod loan;
mod matrix;
mod network;
mod number;
mod options;
mod owner;
mod parametric;
mod problems;
mod segmentation;
mod solution;
mod stats;
mod workers;

// The loans, the pools of threads and the Python half's editable classes all count on the GIL. Without this
// argument, PyO3 would tell a free-threaded Python that it can do without.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::files::{plan, read};
    #[pymodule_export]
    use crate::grid::{Grid, GridSolution, IncrementalGrid};
    #[pymodule_export]
    use crate::incremental::Incremental;
    #[pymodule_export]
    use crate::labelling::label;
    #[pymodule_export]
    use crate::ledger::{FloatLedger, IntLedger};
    #[pymodule_export]
    use crate::network::Network;
    #[pymodule_export]
    use crate::options::Options;
    #[pymodule_export]
    use crate::parametric::{NestedCuts, denoise, densest_subgraph, nested_closures};
    #[pymodule_export]
    use crate::problems::{
        CutTree, Payments, closure, connectivity, cut_tree, disjoint_paths, eliminated, feasible,
        global_min_cut, matching,
    };
    #[pymodule_export]
    use crate::segmentation::{segment_labels, segmentation};
    #[pymodule_export]
    use crate::solution::{Solution, solve, solve_each, solve_pairs};

    /// Runs the command `preflow`, and returns its exit status.
    #[pyo3::pyfunction]
    fn command(py: pyo3::Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| preflow_cli::run(arguments))
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
