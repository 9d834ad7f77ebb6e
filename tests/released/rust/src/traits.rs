//! The traits of every type, those that the compiler infers included.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use preflow::{
    Amount, AtLeast, Bounds, CancelHandle, Capacity, Cut, CutArc, DeviceStats, Engine, Error, Flow, Grid,
    GridSolution, Incremental, IncrementalGrid, MinCut, Network, NetworkBuilder, Obstacle, PairCut, Path,
    Progress, Solution, Solver, Stats, Violation,
};
use preflow_gpu::Gpu;
use preflow_problems::{
    Closure, CutTree, DisjointPaths, Elimination, Feasibility, Image, Matching, Segmenter, Separator, Stroke,
    Team,
};

use crate::implements;

/// All five auto traits.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

fn capacities<C: Capacity>() {
    implements! {
        u32: [Capacity<Sum = u64>];
        i32: [Capacity<Sum = i64>];
        u64: [Capacity<Sum = u128>];
        i64: [Capacity<Sum = i128>];
        i128: [Capacity<Sum = i128>];
        f32: [Capacity<Sum = f64>];
        f64: [Capacity<Sum = f64>];
        C: [Copy + PartialOrd + Default + Debug + Display + Send + Sync + 'static];
        C::Sum: [Copy + PartialOrd + Default + Debug + Display + Send + Sync + 'static];
    }
}

fn plain_types() {
    implements! {
        Amount: [Auto + Copy + Debug + Default + Display + PartialOrd + From<i128> + From<f64>];
        Bounds: [Auto + Copy + Debug + Default + Display + PartialEq];
        CancelHandle: [Auto + Clone + Debug + Default];
        Cut: [Auto + Copy + Debug + Default + Eq];
        DeviceStats: [Auto + Clone + Debug + Default + Eq];
        Engine: [Auto + Copy + Debug + Default + Display + Eq + Hash];
        Error: [Auto + Clone + PartialEq + std::error::Error];
        Obstacle: [Auto + Clone + Debug + PartialEq];
        Progress: [Auto + Clone + Debug];
        Solver: [Send + Sync + Unpin + Clone + Debug + Default];
        Stats: [Auto + Clone + Debug + Default + PartialEq];
        Violation: [Auto + Clone + PartialEq + std::error::Error];

        DisjointPaths: [Auto + Clone + Debug + Eq];
        Elimination: [Auto + Clone + Debug + Eq];
        preflow_problems::Error: [Auto + Clone + PartialEq + std::error::Error + From<Error>];
        Image: [Auto + Clone + Debug];
        Matching: [Auto + Clone + Debug + Eq];
        Segmenter: [Auto + Copy + Debug + Default];
        Stroke: [Auto + Copy + Debug + Default + Eq];
        Team: [Auto + Clone + Debug + Eq];

        Gpu: [Send + Sync + Unpin + Clone + Debug + Default];
    }
}

fn with_any_capacity<C: Capacity>() {
    implements! {
        AtLeast<'_, C>: [Send + Sync + Debug];
        CutArc<C>: [Send + Sync + Copy + Debug + PartialEq];
        Flow<'_, C>: [Send + Sync + Debug];
        Grid<'_, C>: [Send + Sync + Clone + Debug];
        GridSolution<'_, C>: [Send + Sync + Debug];
        Incremental<C>: [Send + Sync + Debug];
        IncrementalGrid<'_, C>: [Send + Sync + Debug];
        MinCut<'_, C>: [Send + Sync + Copy + Debug];
        Network<'_, C>: [Send + Sync + Clone + Debug];
        NetworkBuilder<C>: [Send + Sync + Clone + Debug];
        PairCut<'_, C>: [Send + Sync + Debug];
        Path<C>: [Send + Sync + Clone + Debug + PartialEq];
        Solution<'_, C>: [Send + Sync + Debug];

        Closure<C>: [Send + Sync + Debug];
        CutTree<C::Sum>: [Send + Sync + Clone + Debug + PartialEq];
        Feasibility<C>: [Send + Sync + Clone + Debug + PartialEq];
        Separator<C::Sum>: [Send + Sync + Clone + Debug + PartialEq];
    }
}

/// `Capacity` does not promise these traits, but the types that have it do.
fn with_a_known_capacity() {
    implements! {
        AtLeast<'_, u32>: [Unpin];
        CutArc<u32>: [Auto + Eq];
        Flow<'_, u32>: [Unpin];
        Grid<'_, u32>: [Unpin];
        GridSolution<'_, u32>: [Unpin];
        Incremental<u32>: [Unpin];
        IncrementalGrid<'_, u32>: [Unpin];
        MinCut<'_, u32>: [Unpin];
        Network<'_, u32>: [Unpin];
        NetworkBuilder<u32>: [Auto];
        PairCut<'_, u32>: [Unpin];
        Path<u32>: [Auto];
        Solution<'_, u32>: [Unpin];

        Closure<i32>: [Unpin];
        CutTree<u64>: [Auto];
        Feasibility<u32>: [Auto];
        Separator<u64>: [Auto];
    }
}

/// A value that borrows for long serves where a shorter borrow is wanted.
fn covariance<'short, 'long: 'short, C: Capacity>() {
    macro_rules! covariant {
        ($($type:ident),+) => {$(let _ = |long: $type<'long, C>| -> $type<'short, C> { long };)+};
    }
    covariant!(AtLeast, Flow, Grid, GridSolution, IncrementalGrid, MinCut, Network, PairCut, Solution);
}

/// A caller's own types can hold these without a bound.
struct Unbounded<'a, T>(
    (CutArc<T>, Grid<'a, T>, GridSolution<'a, T>, Incremental<T>, IncrementalGrid<'a, T>, MinCut<'a, T>),
    (Network<'a, T>, NetworkBuilder<T>, PairCut<'a, T>, Path<T>, Solution<'a, T>),
);
