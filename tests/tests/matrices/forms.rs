//! Random matrices in every form, and the lists that they must agree with.

use std::fmt::Debug;

use fastrand::Rng;
use preflow::{Capacity, Cell, MatrixView, Network, Solution};
use preflow_model::Tally;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Rows,
    Slice,
    Columns,
    Stepped,
    Parallel,
    Symmetric,
    SymmetricColumns,
    Condensed,
}

pub const FORMS: [Form; 8] = {
    use Form::*;
    [Rows, Slice, Columns, Stepped, Parallel, Symmetric, SymmetricColumns, Condensed]
};

pub struct Case<C> {
    pub form: Form,
    pub side: usize,
    pub network: Network<'static, C>,
    pub sources: Vec<usize>,
    pub sinks: Vec<usize>,
}

impl<C: Capacity> Debug for Case<C> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { form, side, sources, sinks, .. } = self;
        write!(f, "{form:?} of {side} in {}, from {sources:?} to {sinks:?}", std::any::type_name::<C>())
    }
}

/// `cell` makes one of a number from 0 to 1. `stray` fills the gaps, which must never be read.
pub fn case<T: Cell + Default>(
    rng: &mut Rng,
    form: Form,
    cell: impl Fn(f64) -> T,
    stray: T,
) -> Case<T::Capacity> {
    let (side, density) =
        (rng.choice([64, 65, 100, 128, 141]).unwrap(), rng.choice([0.1, 0.6, 1.0]).unwrap());
    let mut draw = || if rng.f64() < density { cell(rng.f64()) } else { T::default() };
    let mut rows: Vec<Vec<T>> = (0..side).map(|_| (0..side).map(|_| draw()).collect()).collect();
    if matches!(form, Form::Symmetric | Form::SymmetricColumns) {
        (0..side).for_each(|u| (0..u).for_each(|v| rows[u][v] = rows[v][u]));
    }
    let strided = |strides: [usize; 2]| {
        let mut cells = vec![stray; (side - 1) * (strides[0] + strides[1]) + 1];
        (0..side).for_each(|u| (0..side).for_each(|v| cells[u * strides[0] + v * strides[1]] = rows[u][v]));
        MatrixView::new(cells, side, strides).unwrap()
    };
    let mut network = match form {
        Form::Rows => strided([side, 1]).into(),
        Form::Slice => strided([side + 3, 1]).into(),
        Form::Columns => strided([1, side + 1]).into(),
        Form::Stepped => strided([2 * side, 2]).into(),
        Form::Parallel => Network::from(strided([side, 1])).undirected(),
        Form::Symmetric => strided([side + 1, 1]).symmetric().into(),
        Form::SymmetricColumns => strided([1, side]).symmetric().into(),
        Form::Condensed => {
            MatrixView::condensed(Vec::from_iter((0..side).flat_map(|u| rows[u][u + 1..].to_vec())))
                .unwrap()
                .into()
        }
    };
    let mut order: Vec<_> = (0..side).collect();
    rng.shuffle(&mut order);
    let count = rng.choice([0, 0, 1, 1, 3, 20]).unwrap();
    let (mut sources, mut sinks) = (order[..count].to_vec(), order[count..2 * count].to_vec());
    if count == 0 || rng.bool() {
        // Weights near a vertex's degree put the cut in the interior.
        let mut weights = || {
            let weight = |rng: &mut Rng| {
                let cells = (0..rng.usize(..side) * usize::from(rng.bool()))
                    .map(|_| cell(rng.f64()).to::<T::Capacity>());
                sum(cells.take((density * side as f64) as usize).collect())
            };
            Vec::from_iter((0..side).map(|_| weight(rng)))
        };
        network = network.with_terminal_weights(weights(), weights()).unwrap();
        sources.push(side);
        sinks.push(side + 1);
    }
    Case { form, side, network, sources, sinks }
}

/// That of the finite `terms`, or of as many as the type holds.
fn sum<C: Capacity>(terms: Vec<C>) -> C {
    let fits = |sum: C::Wide| (C::narrow(sum).wide() - sum).approx().abs() <= 1e-6 * sum.approx();
    let terms = terms.into_iter().map(|term| term.wide()).filter(|term| term.approx().is_finite());
    C::narrow(terms.fold(C::Wide::ZERO, |sum, term| if fits(sum + term) { sum + term } else { sum }))
}

/// A list of the same arcs.
pub fn list_of<C: Capacity>(network: &Network<'_, C>) -> Network<'static, C> {
    let mut builder = Network::builder(network.vertex_count());
    network.arcs().for_each(|(tail, head, capacity)| _ = builder.add_arc(tail, head, capacity));
    let list = builder.build().unwrap();
    if network.is_undirected() { list.undirected() } else { list }
}

/// Integers must be equal, and floats within the tolerance.
#[track_caller]
pub fn assert_same<C: Capacity>(one: C::Sum, other: C::Sum, case: &impl Debug) {
    let [a, b] = [one, other].map(|sum| C::amount(sum).to_f64());
    assert!(
        one == other || (C::KIND.is_float() && (a - b).abs() <= 2e-9 * a),
        "{one} and {other} on {case:?}"
    );
}

/// The flow of each cell, as a hint may have it.
pub fn cell_flows<C: Capacity>(case: &Case<C>, solution: &Solution<'_, C>) -> Vec<C> {
    let len = |u| if case.form == Form::Condensed { case.side - u - 1 } else { case.side };
    let mut rows: Vec<_> = (0..case.side).map(|u| vec![C::of_whole(7); len(u)]).collect();
    solution.write_flows(rows.iter_mut().map(Vec::as_mut_slice)).unwrap();
    let weights = if case.network.vertex_count() > case.side { 2 * case.side } else { 0 };
    [&rows.concat(), &solution.flows()[solution.flows().len() - weights..]].concat()
}

/// Calls the generic function `$check` with a case of each form and each type, and a generator.
macro_rules! for_each_case {
    ($seed:expr, $check:ident) => {{
        use crate::forms::{FORMS, case};
        let rng = &mut fastrand::Rng::with_seed($seed);
        for form in FORMS {
            $check(case(rng, form, |x| x > 0.3, true), rng);
            $check(case(rng, form, |x| (x * 255.0) as u8, 9), rng);
            $check(case(rng, form, |x| (x * 127.0) as i8, -1), rng);
            $check(case(rng, form, |x| (x * 65535.0) as u16, 9), rng);
            $check(case(rng, form, |x| (x * 32767.0) as i16, -1), rng);
            $check(case(rng, form, |x| (x.powi(9) * 4e9) as u32, 9), rng);
            $check(case(rng, form, |x| (x * 1e3) as i32, -1), rng);
            $check(case(rng, form, |x| (x.powi(30) * 1.8e19) as u64, 9), rng);
            $check(case(rng, form, |x| (x.powi(9) * 9e18) as i64, -1), rng);
            $check(case(rng, form, |x| half::f16::from_f64(x.powi(9) * 6e4), half::f16::NAN), rng);
            $check(case(rng, form, |x| x.powi(20) as f32, f32::NAN), rng);
            $check(case(rng, form, |x| if x > 0.9999 { f64::INFINITY } else { x * 1e-300 }, -1.0), rng);
            $check(case(rng, form, |x| x.powi(5) * 1e30, f64::NAN), rng);
        }
    }};
}
pub(crate) use for_each_case;
