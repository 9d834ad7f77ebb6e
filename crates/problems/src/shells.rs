//! The best closure at each of many prices: the nested pits of a mine.

use std::ops::Neg;

use preflow::{Capacity, Parametric, Ratio, Solver};
use preflow_model::Tally;

use crate::Error;
use crate::closure::{check, network};

/// Closures that grow with a factor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shells<V: Capacity> {
    /// For each item, the index of the first factor whose closure has it, or the number of factors if none has.
    pub first: Vec<u32>,
    /// For each factor, the number of members.
    pub sizes: Vec<usize>,
    /// What they are worth at that factor.
    pub values: Vec<Ratio>,
    /// What they are worth at the factor 1.
    pub base_values: Vec<V::Sum>,
}

/// Finds the best [`closure`](crate::closure()) for each of the `factors`, which multiplies the positive `values`.
///
/// It costs a few closures, however many the factors are. Integers are exact. [`Parametric`] says how floats are rounded.
///
/// # Errors
///
/// Those of `closure`, and factors that are negative, are not finite, or fall.
///
/// # Example
///
/// ```
/// // Ore worth 10 lies under waste that costs 4, and ore worth 3 under that.
/// let factors = [0.4, 0.5, 1.0].map(Into::into);
/// let shells = preflow_problems::nested_closures(&preflow::Solver::new(), &[10, -4, 3, -5], &[[0, 1], [2, 3]], &factors)?;
/// assert_eq!((shells.first, shells.sizes), (vec![1, 1, 3, 3], vec![0, 2, 2]));
/// # Ok::<(), preflow_problems::Error>(())
/// ```
pub fn nested_closures<V: Capacity + Neg>(
    solver: &Solver,
    values: &[V],
    needs: &[[u32; 2]],
    factors: &[Ratio],
) -> Result<Shells<V>, Error> {
    check(values, needs)?;
    if let Some(index) = factors.iter().position(|factor| !(0.0..f64::INFINITY).contains(&factor.to_f64())) {
        return Err(Error::Input(format!(
            "factor {index} is {}, but must be finite and not negative",
            factors[index]
        )));
    }
    let (count, parts) = (values.len(), |value: &V| {
        [value.wide(), value.wide().negated()].map(|part| part.greater(V::Wide::ZERO))
    });
    let (gains, costs): (Vec<_>, Vec<_>) = values.iter().map(|value| parts(value).into()).unzip();
    let (total, whole) = (V::Wide::total(costs.iter().copied()), |size: V::Wide| i128::of(size.into()));
    // No flow is larger than all the costs, so a type's maximum serves as infinity if it is above them.
    macro_rules! problem {
        ($infinity:expr, $capacity:expr) => {
            Parametric::new(
                &network(costs.iter().map(|&cost| (false, $capacity(cost))), needs, $infinity)?,
                count,
                count + 1,
                &gains,
                &[],
            )
        };
    }
    let problem = match V::EPSILON == 0.0 {
        true if whole(total) < u32::MAX.into() => problem!(u32::MAX, |cost| whole(cost) as u32),
        true if whole(total) < u64::MAX.into() => problem!(u64::MAX, |cost| whole(cost) as u64),
        _ => problem!(V::Wide::INFINITY, |cost| cost),
    };
    let first = solver.nested_cuts(&problem?, Some(factors), false)?.first()[..count].to_vec();

    let mut added = vec![(0, [V::Wide::ZERO; 2]); factors.len() + 1];
    for (&shell, value) in first.iter().zip(values) {
        let (size, sums) = &mut added[shell as usize];
        (*size, *sums) = (*size + 1, [0, 1].map(|part| sums[part].plus(parts(value)[part])));
    }
    let mut shells = Shells { first, sizes: Vec::new(), values: Vec::new(), base_values: Vec::new() };
    let (mut size, mut gain, mut cost) = (0, V::Wide::ZERO, V::Wide::ZERO);
    for (&factor, (more, sums)) in factors.iter().zip(added) {
        (size, gain, cost) = (size + more, gain + sums[0], cost + sums[1]);
        let value = match V::EPSILON == 0.0 {
            true => {
                factor.meant().and_then(|factor| factor.on_line([-whole(cost), whole(gain)])).map(Ratio::from)
            }
            false => Some((factor.to_f64() * gain.approx() - cost.approx()).into()),
        };
        shells.sizes.push(size);
        shells.values.push(value.ok_or(preflow::Error::Overflow)?);
        shells.base_values.push(V::sum((gain - cost).into()));
    }
    Ok(shells)
}
