//! `preflow-problems`.

use std::ops::Neg;

use preflow::{Capacity, Grid, Network, Obstacle, Solver};
use preflow_problems::{
    Closure, CutTree, DisjointPaths, Elimination, Error, Feasibility, Image, Matching, Segmenter, Separator,
    Stroke, Team,
};

use crate::{fields, iterates};

fn error() {
    let _: fn(String) -> Error = Error::Input;
    let _: fn(preflow::Error) -> Error = Error::Solver;
    let _: [Error; 2] = [Error::TimeLimit, Error::Cancelled];
}

fn matching() {
    let _: fn(&Solver, &[[u32; 2]], &[u32], &[u32]) -> Result<Matching, Error> = preflow_problems::matching;
    fields!(Matching => Matching {
        pairs: Vec<usize>,
        left_cover: Vec<usize>,
        right_cover: Vec<usize>,
        pair_cover: Vec<usize>,
        oversubscribed: Vec<usize>,
    });
}

fn closure<V: Capacity + Neg>() {
    let _: fn(&Solver, &[V], &[[u32; 2]]) -> Result<Closure<V>, Error> = preflow_problems::closure::<V>;
}

fn best_closure<V: Capacity>() {
    fields!(Closure<V> => Closure { value: V::Sum, error_bound: V::Sum, members: Vec<usize> });
    let _: fn(&Closure<V>) -> Vec<V::Sum> = Closure::payments;
}

fn paths<C: Capacity>() {
    let _: [fn(&Solver, &Network<'_, C>, &[usize], &[usize]) -> Result<DisjointPaths, Error>; 2] =
        [preflow_problems::arc_disjoint_paths::<C>, preflow_problems::vertex_disjoint_paths::<C>];
    fields!(DisjointPaths => DisjointPaths { paths: Vec<Vec<usize>>, cut_arcs: Vec<usize>, cut_vertices: Vec<usize> });
}

fn connectivity<C: Capacity, S>() {
    let _: [fn(&Solver, &Network<'_, C>) -> Result<Separator<usize>, Error>; 2] =
        [preflow_problems::arc_connectivity::<C>, preflow_problems::vertex_connectivity::<C>];
    let _: fn(&Solver, &Network<'_, C>) -> Result<Separator<C::Sum>, Error> =
        preflow_problems::global_min_cut::<C>;
    fields!(Separator<S> => Separator { value: S, arcs: Vec<usize>, vertices: Vec<usize>, side: Vec<usize> });
}

fn cut_tree<C: Capacity, S: Copy + PartialOrd>(tree: &CutTree<S>, sums: &CutTree<C::Sum>) {
    let _: fn(&Solver, &Network<'_, C>) -> Result<CutTree<C::Sum>, Error> = preflow_problems::cut_tree::<C>;
    let _: fn(&CutTree<S>, usize, usize) -> Option<S> = CutTree::value;
    let _: fn(&CutTree<S>, usize, usize) -> Option<Vec<usize>> = CutTree::source_side;
    let _: Option<(usize, usize, S)> = CutTree::edges(tree).next();
    iterates(sums.edges());
}

fn feasible<C: Capacity, T>(answer: Feasibility<T>) {
    let _: fn(&Solver, &Network<'_, C>, &[C]) -> Result<Feasibility<C>, Error> =
        preflow_problems::feasible::<C>;
    let _: fn(Vec<T>) -> Feasibility<T> = Feasibility::Flows;
    let _: fn(Obstacle) -> Feasibility<T> = Feasibility::Impossible;
    // There are no other variants.
    let (Feasibility::Flows(_) | Feasibility::Impossible(_)) = answer;
}

fn elimination() {
    let _: fn(u32, u32, Vec<u32>) -> Team = Team::new;
    let _: fn(&Solver, &[Team]) -> Result<Vec<Elimination>, Error> = preflow_problems::eliminated;
    fields!(Elimination => Elimination { team: usize, most_wins: u64, rivals: Vec<usize>, rival_wins: u64 });
}

fn segmentation<T: Copy + Into<f64>>() {
    let _: fn(&[usize], &[T]) -> Result<Image, Error> = Image::new::<T>;
    let _: fn(&Image) -> &[usize] = Image::shape;
    let _: fn() -> Segmenter = Segmenter::new;
    let _: fn(Segmenter, f64) -> Segmenter = Segmenter::smoothness;
    let _: fn(Segmenter, bool) -> Segmenter = Segmenter::diagonals;
    let _: fn(&Segmenter, &Image, &[Stroke]) -> Result<Grid<'static, u32>, Error> = Segmenter::grid;
}

const _: () =
    assert!(Stroke::Unmarked as u8 == 0 && Stroke::Object as u8 == 1 && Stroke::Background as u8 == 2);
