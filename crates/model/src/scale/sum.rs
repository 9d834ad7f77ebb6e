//! Long sums. A plain one of floats can drift past the tolerance after some 20 million terms.

use crate::Tally;

/// A sum of many terms, which keeps what rounding drops (Knuth's two-sum). It stops at infinity.
#[derive(Clone, Copy)]
pub(crate) struct Sum<T>([T; 2]);

impl<T: Tally> Sum<T> {
    pub const ZERO: Self = Self([T::ZERO; 2]);

    pub fn of(terms: impl Iterator<Item = T>) -> T {
        let mut sum = Self::ZERO;
        terms.for_each(|term| sum.add(term));
        sum.total()
    }

    #[inline(always)]
    pub fn add(&mut self, term: T) {
        let [sum, dropped] = &mut self.0;
        let before = std::mem::replace(sum, sum.plus(term));
        if T::EPSILON > 0.0 {
            let taken = *sum - before;
            *dropped = *dropped + ((before - (*sum - taken)) + (term - taken));
        }
    }

    pub fn total(self) -> T {
        let [sum, dropped] = self.0;
        // If the sum is infinite, its correction is NaN and must be left out.
        if sum == T::INFINITY || sum == -T::INFINITY { sum } else { sum + dropped }
    }
}
