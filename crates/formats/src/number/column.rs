//! The capacities of a text file, kept as narrow as those read so far allow.

use preflow::Amount;
use preflow_model::Tally;

use super::{Decimal, Units};
use crate::Error;
use crate::reserve::reserve;

/// Numbers in a type that the solver takes.
pub enum Counted {
    /// In their [`Units`], with `i128::MAX` for infinity.
    Exact(Vec<i128>),
    /// As they are.
    Float(Vec<f64>),
}

impl Counted {
    /// The sums of the cells from `first` on, each at its key and negated or not. There are `keys` sums.
    pub(crate) fn sums(&self, first: usize, entries: &[(usize, bool)], keys: usize) -> Result<Self, Error> {
        fn sums<W: Tally>(cells: &[W], entries: &[(usize, bool)], keys: usize) -> Result<Vec<W>, Error> {
            let mut sums = vec![W::ZERO; keys];
            for (&cell, &(key, negative)) in cells.iter().zip(entries).filter(|(cell, _)| **cell != W::ZERO) {
                // A giant stands for any number beyond the range, so nothing can be added to it.
                if sums[key] != W::ZERO && !(sums[key].is_countable() && cell.is_countable()) {
                    return Err(Error::too_many_digits());
                }
                sums[key] = sums[key].plus(if negative { -cell } else { cell });
            }
            Ok(sums)
        }
        match self {
            Self::Exact(cells) => sums(&cells[first..], entries, keys).map(Self::Exact),
            Self::Float(cells) => sums(&cells[first..], entries, keys).map(Self::Float),
        }
    }

    /// The number at `index`.
    pub fn get(&self, index: usize) -> Option<Amount> {
        match self {
            Self::Exact(cells) => cells.get(index).map(|&cell| cell.into()),
            Self::Float(cells) => cells.get(index).map(|&cell| cell.into()),
        }
    }
}

/// A growing list of numbers that are not negative.
pub(crate) enum Column {
    U32(Vec<u32>),
    U64(Vec<u64>),
    Decimal(Vec<Decimal>),
}

impl Default for Column {
    fn default() -> Self {
        Self::U32(Vec::new())
    }
}

impl Column {
    pub fn len(&self) -> usize {
        match self {
            Self::U32(cells) => cells.len(),
            Self::U64(cells) => cells.len(),
            Self::Decimal(cells) => cells.len(),
        }
    }

    pub fn append(&mut self, mut other: Self) {
        other.decimals().drain(..).for_each(|cell| self.push_decimal(cell));
    }

    #[inline(always)]
    pub fn push(&mut self, capacity: u64) {
        match (&mut *self, u32::try_from(capacity)) {
            (Self::U32(cells), Ok(capacity)) => cells.push(capacity),
            (Self::U64(cells), _) => cells.push(capacity),
            _ => self.push_wider(capacity),
        }
    }

    #[cold]
    fn push_wider(&mut self, capacity: u64) {
        match self {
            Self::U32(cells) => {
                *self = Self::U64(cells.iter().map(|&cell| cell.into()).chain([capacity]).collect())
            }
            _ => self.decimals().push(Decimal::new(capacity.into(), 0)),
        }
    }

    pub fn push_decimal(&mut self, capacity: Decimal) {
        match capacity.in_units(0).and_then(|whole| whole.try_into().ok()) {
            Some(whole) if !matches!(self, Self::Decimal(_)) => self.push(whole),
            _ => self.decimals().push(capacity),
        }
    }

    /// The cells in their widest form.
    pub fn decimals(&mut self) -> &mut Vec<Decimal> {
        let cells = match self {
            Self::U32(cells) => cells.iter().map(|&cell| Decimal::new(cell.into(), 0)).collect(),
            Self::U64(cells) => cells.iter().map(|&cell| Decimal::new(cell.into(), 0)).collect(),
            Self::Decimal(cells) => return cells,
        };
        *self = Self::Decimal(cells);
        self.decimals()
    }

    /// The bytes of one cell.
    pub fn width(&self) -> usize {
        match self {
            Self::U32(_) => size_of::<u32>(),
            Self::U64(_) => size_of::<u64>(),
            Self::Decimal(_) => size_of::<Decimal>(),
        }
    }

    pub fn reserve(&mut self, more: usize) {
        match self {
            Self::U32(cells) => reserve(cells, more),
            Self::U64(cells) => reserve(cells, more),
            Self::Decimal(cells) => reserve(cells, more),
        }
    }

    pub fn set_zero(&mut self, index: usize) {
        match self {
            Self::U32(cells) => cells[index] = 0,
            Self::U64(cells) => cells[index] = 0,
            Self::Decimal(cells) => cells[index] = Decimal::ZERO,
        }
    }

    /// The cells at `indices`.
    pub fn pick(&self, indices: &[u32]) -> Self {
        match self {
            Self::U32(cells) => Self::U32(pick(cells, indices)),
            Self::U64(cells) => Self::U64(pick(cells, indices)),
            Self::Decimal(cells) => Self::Decimal(pick(cells, indices)),
        }
    }

    /// Fractions become integers, in units of the finest place that any of them has.
    pub fn count(mut self, float: bool) -> Result<(Counted, Units), Error> {
        preflow_model::expect_memory(
            (self.len() * (size_of::<Decimal>() - self.width() + size_of::<i128>())) as u64,
        )?;
        if !float {
            let (units, cells) = Units::count(std::mem::take(self.decimals()));
            return Ok((Counted::Exact(cells), units));
        }
        let rounded = |cell: &Decimal| match cell.to_f64() {
            near if (near.is_infinite() || near == 0.0) && cell.exponent().is_some() => {
                Err(Error::limit(format_args!("the number {cell} is beyond the range of --float")))
            }
            near => Ok(near),
        };
        Ok((Counted::Float(self.decimals().iter().map(rounded).collect::<Result<_, _>>()?), Units::default()))
    }
}

pub(crate) fn pick<T: Clone>(cells: &[T], indices: &[u32]) -> Vec<T> {
    indices.iter().map(|&index| cells[index as usize].clone()).collect()
}
