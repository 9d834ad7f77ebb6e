//! Maximum-weight closure: project selection and open-pit mining.

use std::fmt::{self, Debug};
use std::ops::Neg;

use preflow::{Capacity, Network, Solver};
use preflow_model::Tally;

use crate::error::{Error, check_ends};

/// The most valuable set of items that has all it needs.
#[non_exhaustive]
pub struct Closure<V: Capacity> {
    /// The sum of the members' values.
    pub value: V::Sum,
    /// How much more another closure might be worth: 0 for integers, and for floats at most 10⁻⁹ of the
    /// sum of the positive values.
    pub error_bound: V::Sum,
    /// The items, ascending.
    pub members: Vec<usize>,
    payments: Box<dyn Fn() -> Vec<V::Sum> + Send + Sync>,
}

impl<V: Capacity> Closure<V> {
    /// The proof that no closure is worth more: for each need, what the item pays to the one it needs.
    ///
    /// Nothing is paid out of a closure, so none is worth more than its members have after the payments.
    /// And what all items then have above zero adds up to the value.
    pub fn payments(&self) -> Vec<V::Sum> {
        (self.payments)()
    }
}

impl<V: Capacity> Debug for Closure<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Closure")
            .field("value", &self.value)
            .field("members", &self.members)
            .finish_non_exhaustive()
    }
}

/// Chooses the items of the greatest total value, where each `[item, needed]` of `needs` lets the first
/// be chosen only with the second. Needs may form cycles, and a value of −∞ rules an item out.
///
/// [`Solver::cut`] says whether the smallest or the largest of the best sets is returned.
///
/// # Errors
///
/// An item without a value, a value that is NaN or +∞, or a limit of the solver.
///
/// # Example
///
/// ```
/// // Two products need one machine, which neither could pay for alone.
/// let best = preflow_problems::closure(&preflow::Solver::new(), &[6i32, 5, -8], &[[0, 2], [1, 2]])?;
/// assert_eq!((best.value, best.members), (3, vec![0, 1, 2]));
/// # Ok::<(), preflow_problems::Error>(())
/// ```
pub fn closure<V: Capacity + Neg>(
    solver: &Solver,
    values: &[V],
    needs: &[[u32; 2]],
) -> Result<Closure<V>, Error> {
    let gains = check(values, needs)?;
    // No cut is dearer than all the gains, so a type's maximum serves as infinity if it is above them.
    let whole = |size: V::Wide| i128::of(size.into());
    match V::EPSILON == 0.0 && whole(gains) < u32::MAX.into() {
        true => solve(solver, values, needs, u32::MAX, |size| whole(size).try_into().unwrap_or(u32::MAX)),
        false => solve(solver, values, needs, V::Wide::INFINITY, |size| size),
    }
}

/// Refuses bad input, and returns the sum of the positive values.
pub(crate) fn check<V: Capacity>(values: &[V], needs: &[[u32; 2]]) -> Result<V::Wide, Error> {
    check_ends("need", needs, [values.len(); 2])?;
    if let Some(item) = values.iter().position(|value| !(..V::Wide::INFINITY).contains(&value.wide())) {
        return Err(Error::Input(format!("the value of item {item} is NaN or infinite")));
    }
    let gains = V::Wide::total(values.iter().map(|value| value.wide().greater(V::Wide::ZERO)));
    if gains.is_countable() { Ok(gains) } else { Err(preflow::Error::Overflow.into()) }
}

/// An arc for each need, and then one for each item: from the source if it is a gain, and otherwise to the sink. Those
/// two are the vertices after the items.
pub(crate) fn network<C: Capacity>(
    items: impl ExactSizeIterator<Item = (bool, C)>,
    needs: &[[u32; 2]],
    infinity: C,
) -> Result<Network<'static, C>, preflow::Error> {
    let (source, arcs) = (items.len(), needs.len() + items.len());
    preflow_model::expect_memory((arcs * (8 + size_of::<C>())) as u64)?;
    let mut arrays = (Vec::with_capacity(arcs), Vec::with_capacity(arcs), Vec::with_capacity(arcs));
    arrays.0.extend(needs.iter().map(|need| need[0]));
    arrays.1.extend(needs.iter().map(|need| need[1]));
    arrays.2.resize(needs.len(), infinity);
    arrays.extend((0..).zip(items).map(|(item, (is_gain, size))| match is_gain {
        true => (source as u32, item, size),
        false => (item, source as u32 + 1, size),
    }));
    Network::from_arcs(source + 2, arrays.0, arrays.1, arrays.2)
}

fn solve<V: Capacity, C: Capacity>(
    solver: &Solver,
    values: &[V],
    needs: &[[u32; 2]],
    infinity: C,
    capacity: impl Fn(V::Wide) -> C,
) -> Result<Closure<V>, Error> {
    let (source, sink, count) = (values.len(), values.len() + 1, needs.len());
    let item = |value: V::Wide| (value > V::Wide::ZERO, capacity(value.greater(value.negated())));
    let network = network(values.iter().map(|value| item(value.wide())), needs, infinity)?;
    let solution = solver.solve(&network, source, sink)?;
    let members: Vec<_> = solution.min_cut().source_side().filter(|&item| item != source).collect();
    let value = V::sum(V::Wide::total(members.iter().map(|&item| values[item].wide())).into());
    let error_bound = V::sum(C::amount(solution.error_bound()));
    let payments =
        Box::new(move || solution.flows()[..count].iter().map(|flow| V::sum(flow.wide().into())).collect());
    Ok(Closure { value, error_bound, members, payments })
}
