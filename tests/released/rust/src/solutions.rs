//! What a solve returns, and the solves that keep their state.

use preflow::{
    Amount, AtLeast, Capacity, CutArc, Error, Flow, Grid, GridSolution, Incremental, IncrementalGrid, MinCut,
    Network, PairCut, Path, Solution, Solver, Stats, Violation,
};

use crate::{fields, iterates};

fn solution<'a, 'b, C: Capacity>() {
    let _: fn(&Solution<'a, C>) -> C::Sum = Solution::value;
    let _: fn(&Solution<'a, C>) -> C::Sum = Solution::error_bound;
    let _: for<'s> fn(&'s Solution<'a, C>) -> MinCut<'s, C> = Solution::min_cut;
    let _: for<'s> fn(&'s Solution<'a, C>) -> &'s [C] = Solution::flows;
    let _: for<'s> fn(&'s Solution<'a, C>) -> &'s Stats = Solution::stats;
    let _: fn(&Solution<'a, C>, &Network<'b, C>) -> Result<(), Violation> = Solution::verify;

    let _: fn(&PairCut<'a, C>) -> C::Sum = PairCut::value;
    let _: for<'s> fn(&'s PairCut<'a, C>) -> MinCut<'s, C> = PairCut::min_cut;
}

/// The paths borrow nothing.
fn paths<C: Capacity>(solution: &Solution<'_, C>, flow: &Flow<'_, C>) -> impl Sized + 'static + use<C> {
    iterates::<Path<C>>(Solution::paths(solution));
    iterates::<Path<C>>(Flow::paths(flow));
    fields!(Path<C> => Path { vertices: Vec<usize>, arcs: Vec<usize>, amount: C });
    (solution.paths(), flow.paths())
}

fn at_least<'a, C: Capacity>(answer: AtLeast<'a, C>) {
    let _: fn(Flow<'a, C>) -> AtLeast<'a, C> = AtLeast::Reached;
    let _: fn(Solution<'a, C>) -> AtLeast<'a, C> = AtLeast::Short;
    // There are no other variants.
    let (AtLeast::Reached(_) | AtLeast::Short(_)) = answer;

    let _: fn(&Flow<'a, C>) -> C::Sum = Flow::value;
    let _: for<'s> fn(&'s Flow<'a, C>) -> &'s [C] = Flow::flows;
    let _: for<'s> fn(&'s Flow<'a, C>) -> &'s Stats = Flow::stats;
}

fn min_cut<'s, C: Capacity>(cut: MinCut<'s, C>) {
    let _: fn(MinCut<'s, C>, usize) -> bool = MinCut::is_on_source_side;
    iterates::<usize>(MinCut::source_side(cut));
    iterates::<usize>(MinCut::sink_side(cut));
    iterates::<usize>(MinCut::vertices(cut));
    iterates::<CutArc<C>>(MinCut::arcs(cut));
    iterates::<CutArc<C>>(MinCut::back_arcs(cut));
    fields!(CutArc<C> => CutArc { index: usize, tail: usize, head: usize, capacity: C, lower_bound: C });
}

fn amount() {
    let _: fn(Amount) -> Option<i128> = Amount::to_i128;
    let _: fn(Amount) -> f64 = Amount::to_f64;
}

fn grid_solution<'a, 'b, C: Capacity>() {
    let _: fn(&GridSolution<'a, C>) -> C::Sum = GridSolution::value;
    let _: fn(&GridSolution<'a, C>) -> C::Sum = GridSolution::error_bound;
    let _: for<'s> fn(&'s GridSolution<'a, C>) -> &'s [bool] = GridSolution::mask;
    let _: for<'s> fn(&'s GridSolution<'a, C>) -> &'s Stats = GridSolution::stats;
    let _: fn(&GridSolution<'a, C>, &Grid<'b, C>) -> Result<(), Violation> = GridSolution::verify;
}

fn incremental<C: Capacity>() {
    let _: fn(&Solver, &Network<'_, C>, &[usize], &[usize]) -> Result<Incremental<C>, Error> =
        Incremental::new;
    let _: fn(&mut Incremental<C>, usize, C) -> Result<(), Error> = Incremental::set_capacity;
    let _: fn(&mut Incremental<C>, usize, usize, C) -> Result<usize, Error> = Incremental::add_arc;
    let _: fn(&mut Incremental<C>) -> Result<usize, Error> = Incremental::add_vertex;
    let _: for<'s> fn(&'s mut Incremental<C>, &Solver) -> Result<&'s [usize], Error> = Incremental::solve;
    let _: fn(&Incremental<C>) -> C::Sum = Incremental::value;
    let _: fn(&Incremental<C>) -> C::Sum = Incremental::error_bound;
    let _: fn(&Incremental<C>, usize) -> bool = Incremental::is_on_source_side;
    let _: fn(&Incremental<C>) -> &Stats = Incremental::stats;
    let _: fn(&Incremental<C>, usize) -> Option<(usize, usize, C)> = Incremental::arc;
    let _: fn(&Incremental<C>) -> Network<'static, C> = Incremental::network;
    let _: fn(&mut Incremental<C>, &Solver) -> Result<Solution<'static, C>, Error> = Incremental::solution;
}

fn incremental_grid<'a, C: Capacity>() {
    type Kept<'a, C> = IncrementalGrid<'a, C>;
    let _: fn(&Solver, &Grid<'a, C>) -> Result<Kept<'a, C>, Error> = IncrementalGrid::new;
    let _: fn(&mut Kept<'a, C>, usize, C, C) -> Result<(), Error> = IncrementalGrid::set_terminals;
    let _: fn(&mut Kept<'a, C>, usize, &[isize], C) -> Result<(), Error> = IncrementalGrid::set_arc;
    let _: fn(&mut Kept<'a, C>, usize, &[isize], C) -> Result<(), Error> = IncrementalGrid::set_link;
    let _: for<'s> fn(&'s mut Kept<'a, C>, &Solver) -> Result<&'s [usize], Error> = IncrementalGrid::solve;
    let _: fn(&Kept<'a, C>) -> C::Sum = IncrementalGrid::value;
    let _: fn(&Kept<'a, C>) -> C::Sum = IncrementalGrid::error_bound;
    let _: for<'s> fn(&'s Kept<'a, C>) -> &'s [bool] = IncrementalGrid::mask;
    let _: for<'s> fn(&'s Kept<'a, C>) -> &'s Stats = IncrementalGrid::stats;
    let _: for<'s> fn(&'s Kept<'a, C>) -> &'s Grid<'a, C> = IncrementalGrid::grid;
}
