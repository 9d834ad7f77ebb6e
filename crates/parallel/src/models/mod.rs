//! Loom runs the shipped code through the interleavings of two or three threads that have at most a few
//! preemptions, and through the stale values that its model of the orderings allows. That bound makes the search
//! finish, and a fault that needs more preemptions would escape it. `tests/run` builds these with `--cfg preflow_loom`.

mod asynchronous;
mod claims;
mod crew;
mod sweeps;

use std::sync::Arc;

use loom::thread::{Builder, JoinHandle};
use preflow_base::{Machine, Pool, Solo, Team};
use preflow_core::Preflow;
use preflow_core::build::{AnySparse, Arcs, Form, Input, Listed};
use preflow_core::layout::sparse::Sparse;
use preflow_core::layout::{BuildOptions, LayoutKind};
use preflow_model::network::given;
use preflow_model::scale::Attempt;
use preflow_model::{Network, Terminals};

use crate::crew::Crew;

fn spawn(body: impl FnOnce() + Send + 'static) -> JoinHandle<()> {
    Builder::new().stack_size(1 << 18).spawn(body).unwrap()
}

/// Explores `body` up to that many preemptions.
fn model(preemptions: usize, body: impl Fn() + Copy + Send + Sync + 'static) {
    let mut builder = loom::model::Builder::new();
    (builder.preemption_bound, builder.max_branches) = (Some(preemptions), 100_000);
    builder.check(move || spawn(body).join().unwrap());
}

/// Runs `body` with a crew that shares every single vertex.
fn with_crew<T>(size: usize, body: impl FnOnce(&dyn Team) -> T) -> T {
    let crew = Arc::new(Crew::new(size, 1));
    let helpers: Vec<_> = (1..size).map(|worker| (crew.clone(), worker)).collect();
    let helpers: Vec<_> =
        helpers.into_iter().map(|(crew, worker)| spawn(move || crew.help(worker, 0))).collect();
    let result = body(&*crew);
    crew.dismiss();
    helpers.into_iter().for_each(|helper| helper.join().unwrap());
    result
}

const SOURCE: usize = 0;
const SINK: usize = 1;

/// Hands `body` the residual network of `arcs`, in this `layout`.
fn on_network<T>(
    arcs: &[(usize, usize, u32)],
    layout: LayoutKind,
    body: impl FnOnce(&mut Form, Option<Listed<'_>>) -> T,
) -> T {
    let vertices = arcs.iter().map(|arc| arc.0.max(arc.1) + 1).max().unwrap();
    let mut builder = Network::builder(vertices);
    arcs.iter().for_each(|&(tail, head, capacity)| _ = builder.add_arc(tail, head, capacity));
    let (network, terminals) =
        (builder.build().unwrap(), Terminals::new(&[SOURCE], &[SINK], vertices).unwrap());
    let options = BuildOptions { layout: Some(layout), ..BuildOptions::new(&terminals) };
    let input = Arcs { given: given(&network), hint: None, options };
    let (mut residual, scaled) =
        input.build(Attempt::first(None), Machine::new(&Solo, &Pool::default())).unwrap();
    body(&mut residual.form, input.listed(&scaled))
}

/// The same in the sparse layout.
fn on_lists<T>(
    arcs: &[(usize, usize, u32)],
    body: impl FnOnce(&mut Preflow<'_, Sparse<u16, i32>>) -> T,
) -> T {
    on_network(arcs, LayoutKind::Sparse, |form, _| match form {
        Form::Sparse(AnySparse::Bits16x32(layout, vertices)) => body(&mut Preflow::new(layout, vertices)),
        _ => panic!("the numbers are small"),
    })
}
