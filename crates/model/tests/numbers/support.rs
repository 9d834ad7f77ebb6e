//! Small networks, and short ways to scale them and to make claims about them.

use preflow_base::team::Work;
use preflow_base::{BitSet, Machine, Pool, Team};
use preflow_model::cells::Cells;
use preflow_model::graph::List;
use preflow_model::scale::{Attempt, Scaled, Verdict};
use preflow_model::verify::{Claim, Violation};
use preflow_model::{Capacity, Error, FlowList, Given, Network, Terminals};

/// The source.
pub const S: usize = 0;
/// The sink.
pub const T: usize = 1;
pub const A: usize = 2;
pub const B: usize = 3;
pub const C: usize = 4;
/// Every network here has so many vertices.
pub const VERTICES: usize = 5;

pub const INF: f64 = f64::INFINITY;
/// The smallest `f64` above zero.
pub const TINIEST: f64 = f64::from_bits(1);

pub fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

pub fn list<W: Capacity>(arcs: &[(usize, usize, W)]) -> Network<'static, W> {
    let mut builder = Network::builder(VERTICES);
    for &(tail, head, capacity) in arcs {
        builder.add_arc(tail, head, capacity);
    }
    builder.build().unwrap()
}

/// Of parallel arcs, the last counts.
pub fn matrix<W: Capacity>(arcs: &[(usize, usize, W)]) -> Network<'static, W> {
    let mut cells = vec![W::default(); VERTICES * VERTICES];
    for &(tail, head, capacity) in arcs {
        cells[tail * VERTICES + head] = capacity;
    }
    Network::from_matrix(cells, VERTICES).unwrap()
}

/// Has its work cut into parts as for two threads, and does them all itself.
pub struct Pair;

impl Team for Pair {
    fn size(&self) -> usize {
        2
    }

    fn share(&self, tasks: usize, work: &Work<'_>) {
        work(0, &mut (0..tasks));
    }

    fn grain(&self) -> usize {
        1
    }
}

pub fn scale_for(given: Given<'_>, attempt: Attempt, headroom: f64) -> Result<Scaled, Error> {
    let terminals = Terminals::new(&[S], &[T], VERTICES).unwrap();
    Scaled::new(given, &terminals, attempt, headroom, Machine::new(&Pair, &Pool::default()))
}

pub fn scale(given: Given<'_>) -> Result<Scaled, Error> {
    scale_for(given, Attempt::first(None), 1.0)
}

pub fn as_list(given: Given<'_>) -> List<'_> {
    let Given::List(list) = given else { panic!("it is a matrix") };
    list
}

/// The bits of a cell, and the cells.
pub fn contents(cells: Cells<'_>) -> (u32, Vec<i128>) {
    let (bits, count) = match cells {
        Cells::U32(cells) => (32, cells.len()),
        Cells::U64(cells) => (64, cells.len()),
        Cells::I128(cells) => (128, cells.len()),
    };
    (bits, (0..count).map(|index| cells.get(index)).collect())
}

pub fn side(vertices: &[usize]) -> BitSet {
    let side = BitSet::new(VERTICES, &Pool::default()).unwrap();
    vertices.iter().for_each(|&v| side.flip(v as u32));
    side
}

/// The flows that a user gets, if an engine has found these `units`.
pub fn flows<W: Capacity>(scaled: &Scaled, given: Given<'_>, cut: Option<&BitSet>, units: &[i128]) -> Vec<W> {
    let bytes: Vec<u8> = match scaled.graph(as_list(given)).cells {
        Cells::U32(_) => units.iter().flat_map(|&flow| (flow as u32).to_ne_bytes()).collect(),
        Cells::U64(_) => units.iter().flat_map(|&flow| (flow as u64).to_ne_bytes()).collect(),
        Cells::I128(_) => units.iter().flat_map(|&flow| flow.to_ne_bytes()).collect(),
    };
    let mut flows = Vec::new();
    let recover = |out: &mut dyn FlowList| out.zeroed(units.len()).copy_from_slice(&bytes);
    scaled.flows(given, cut, recover, &mut flows);
    flows
}

/// The attempt after one whose cut has this `capacity`, and lost all of it to rounding.
pub fn after(attempt: Attempt, capacity: f64) -> Attempt {
    match attempt.judge(capacity, capacity, capacity) {
        Ok(Verdict::Again(next)) => next,
        other => panic!("{other:?}"),
    }
}

pub fn answer(value: f64, error: f64) -> Result<Verdict, Error> {
    Ok(Verdict::Final { value: value.into(), error: error.into() })
}

pub fn claim<'a, W: Capacity>(network: &'a Network<'a, W>, value: W::Wide) -> Claim<'a, W, Network<'a, W>> {
    Claim::new(network, &[S as u32], &[T as u32], value).unwrap()
}

pub fn check_flows<W: Capacity>(
    network: &Network<'_, W>,
    value: W::Wide,
    flows: &[W::Wide],
) -> Result<(), Violation> {
    claim(network, value).check_flows(flows.iter().copied())
}

pub fn check_pseudoflow<W: Capacity>(
    network: &Network<'_, W>,
    value: W::Wide,
    flows: &[W::Wide],
) -> Result<(), Violation> {
    claim(network, value).check_pseudoflow(flows.iter().copied())
}

pub fn check_cut<W: Capacity>(
    network: &Network<'_, W>,
    value: W::Wide,
    side: &[usize],
    in_cut: &[usize],
) -> Result<(), Violation> {
    claim(network, value).check_cut(|vertex| side.contains(&vertex), in_cut)
}
