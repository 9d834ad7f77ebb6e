//! What a solve is given.

use std::ops::Neg;

use preflow::{Capacity, Error, Grid, Network, NetworkBuilder};

use crate::{Array, iterates};

fn network<'a, C: Capacity, T: Array<'a, u32>, H: Array<'a, u32>, A: Array<'a, C>>(network: Network<'a, C>) {
    let _: fn(usize, T, H, A) -> Result<Network<'a, C>, Error> = Network::from_arcs;
    let _: fn(A, usize) -> Result<Network<'a, C>, Error> = Network::from_matrix;
    let _: fn(usize) -> NetworkBuilder<C> = Network::builder;
    let _: fn(Network<'a, C>, A) -> Result<Network<'a, C>, Error> = Network::with_lower_bounds;
    let _: for<'n> fn(&'n Network<'a, C>) -> &'n [C] = Network::lower_bounds;
    let _: for<'n> fn(&'n Network<'a, C>) -> &'n [(usize, C)] = Network::vertex_capacities;
    let _: fn(&Network<'a, C>) -> bool = Network::is_undirected;
    let _: fn(&Network<'a, C>) -> usize = Network::vertex_count;
    let _: fn(&Network<'a, C>) -> usize = Network::arc_count;
    iterates::<(usize, usize, C)>(Network::arcs(&network));
}

fn vertex_capacities<'a, C: Capacity, I: IntoIterator<Item = (usize, C)>>() {
    let _: fn(Network<'a, C>, I) -> Result<Network<'a, C>, Error> = Network::with_vertex_capacities;
}

fn undirected<'a, C: Capacity + Neg>() {
    let _: fn(Network<'a, C>) -> Network<'a, C> = Network::undirected;
}

fn builder<C: Capacity>() {
    let _: fn(&mut NetworkBuilder<C>) -> usize = NetworkBuilder::add_vertex;
    let _: fn(&mut NetworkBuilder<C>, usize, usize, C) -> usize = NetworkBuilder::add_arc;
    let _: fn(NetworkBuilder<C>) -> Result<Network<'static, C>, Error> = NetworkBuilder::build;
}

fn grid<'a, C: Capacity, A: Array<'a, C>, B: Array<'a, C>>() {
    let _: fn(&[usize], A, B) -> Result<Grid<'a, C>, Error> = Grid::new;
    let _: fn(Grid<'a, C>, &[isize], A) -> Result<Grid<'a, C>, Error> = Grid::links;
    let _: fn(Grid<'a, C>, &[isize], A) -> Result<Grid<'a, C>, Error> = Grid::arcs;
    let _: for<'g> fn(&'g Grid<'a, C>) -> &'g [usize] = Grid::shape;
    let _: fn(&Grid<'a, C>) -> usize = Grid::cell_count;
    let _: fn(&Grid<'a, C>) -> Result<Network<'static, C>, Error> = Grid::network;
}
