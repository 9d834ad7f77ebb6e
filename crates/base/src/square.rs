//! A square array that is read where it lies.
//!
//! It is a pointer and not a slice, because the gaps between the rows of a view may belong to someone else. Copying a
//! large matrix instead takes as long as solving it.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use bytemuck::{NoUninit, Pod};

use crate::prefetch::prefetch_address;

/// Borrowed items of one width. They can be read as any type of that width.
#[derive(Clone, Copy)]
pub struct Square<'a> {
    first: *const u8,
    side: usize,
    width: usize,
    /// The items from one row to the next, and from one column to the next. `None` if it is condensed.
    strides: Option<[isize; 2]>,
    items: PhantomData<&'a [u8]>,
}

// SAFETY: it only ever reads plain bytes that are borrowed, as a `&[u8]` does.
unsafe impl Send for Square<'_> {}
// SAFETY: as above.
unsafe impl Sync for Square<'_> {}

impl<'a> Square<'a> {
    /// The item in row `r` and column `c` is `items[r * strides[0] + c * strides[1]]`. `None` if one is missing.
    pub fn strided<T: NoUninit>(items: &'a [T], side: usize, strides: [usize; 2]) -> Option<Self> {
        let last = strides[0].checked_add(strides[1])?.checked_mul(side.saturating_sub(1))?;
        let strides = strides.map(|stride| stride as isize);
        // SAFETY: no item lies beyond the last, which the slice has.
        (side == 0 || last < items.len()).then(|| unsafe { Self::from_raw(items.as_ptr(), side, strides) })
    }

    /// A symmetric array with zeros on its diagonal. `items` are those above that, row by row. `None` if they fill
    /// no triangle.
    pub fn condensed<T: NoUninit>(items: &'a [T]) -> Option<Self> {
        let (first, width, side) = (items.as_ptr().cast(), size_of::<T>(), (2 * items.len()).isqrt() + 1);
        (side * (side - 1) / 2 == items.len()).then_some(Self {
            first,
            side,
            width,
            strides: None,
            items: PhantomData,
        })
    }

    /// As [`strided`](Self::strided), with strides of either sign.
    ///
    /// # Safety
    ///
    /// For each row and column below `side`, `first.offset(r * strides[0] + c * strides[1])` must be valid as a `&'a T`.
    pub unsafe fn from_raw<T: NoUninit>(first: *const T, side: usize, strides: [isize; 2]) -> Self {
        Self { first: first.cast(), side, width: size_of::<T>(), strides: Some(strides), items: PhantomData }
    }

    /// The number of rows.
    #[inline(always)]
    pub fn side(self) -> usize {
        self.side
    }

    /// The bytes of an item.
    pub fn width(self) -> usize {
        self.width
    }

    /// Whether it was made by [`condensed`](Self::condensed).
    pub fn is_condensed(self) -> bool {
        self.strides.is_none()
    }

    /// Whether its columns are quicker to read than its rows.
    pub fn is_by_columns(self) -> bool {
        self.strides.is_some_and(|[row, column]| column != 1 && row.unsigned_abs() < column.unsigned_abs())
    }

    /// With its columns for rows.
    pub fn transposed(self) -> Self {
        Self { strides: self.strides.map(|[row, column]| [column, row]), ..self }
    }

    /// The distance from the first item. That of a condensed array's diagonal means nothing.
    #[inline(always)]
    fn offset(self, row: usize, column: usize) -> isize {
        match self.strides {
            Some(strides) => (row as isize)
                .wrapping_mul(strides[0])
                .wrapping_add((column as isize).wrapping_mul(strides[1])),
            None => {
                let (low, high) = (row.min(column), row.max(column));
                (low * (2 * self.side).saturating_sub(low + 1) / 2 + high - low) as isize - 1
            }
        }
    }

    /// One item.
    ///
    /// # Panics
    ///
    /// If there is no such item, or `T` has another width.
    #[inline(always)]
    pub fn get<T: Pod>(self, row: usize, column: usize) -> T {
        assert!(size_of::<T>() == self.width && row < self.side && column < self.side);
        if self.is_condensed() && row == column {
            return T::zeroed();
        }
        // SAFETY: each constructor vouches for the item at this offset, and any bytes are a `T`.
        unsafe { self.first.cast::<T>().offset(self.offset(row, column)).read_unaligned() }
    }

    /// Starts loading one item. A place that does not exist is harmless.
    #[inline(always)]
    pub fn prefetch(self, row: usize, column: usize) {
        prefetch_address(
            self.first.wrapping_offset(self.offset(row, column).wrapping_mul(self.width as isize)),
        );
    }

    /// The items at the end of `row` that lie side by side: all of them, those beyond the diagonal, or none.
    ///
    /// # Panics
    ///
    /// As [`get`](Self::get).
    #[inline(always)]
    pub fn run<T: Pod>(self, row: usize) -> &'a [T] {
        assert!(size_of::<T>() == self.width && row < self.side);
        let start = self.strides.map_or(row + 1, |strides| if strides[1] == 1 { 0 } else { self.side });
        if start == self.side || !self.first.cast::<T>().is_aligned() {
            return &[];
        }
        // SAFETY: as in `get`, for each item from `start` on. Their offsets are consecutive, and they are aligned.
        unsafe {
            std::slice::from_raw_parts(
                self.first.cast::<T>().offset(self.offset(row, start)),
                self.side - start,
            )
        }
    }

    /// A whole row, which is copied to `spare` unless it is a run. That of a condensed array is zero up to the diagonal.
    #[inline(always)]
    pub fn line<'l, T: Pod>(self, row: usize, spare: &'l mut Vec<T>) -> &'l [T]
    where
        'a: 'l,
    {
        let run = self.run(row);
        if run.len() == self.side {
            return run;
        }
        spare.clear();
        spare.resize(if self.is_condensed() { row + 1 } else { 0 }, T::zeroed());
        spare.extend((spare.len()..self.side - run.len()).map(|column| self.get::<T>(row, column)));
        spare.extend_from_slice(run);
        spare
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(square: Square<'_>) -> Vec<Vec<u8>> {
        (0..square.side()).map(|row| square.line(row, &mut Vec::new()).to_vec()).collect()
    }

    #[test]
    fn strides_place_the_items() {
        let items = [1u8, 2, 3, 4, 5];
        assert_eq!(lines(Square::strided(&items, 2, [3, 1]).unwrap()), [[1, 2], [4, 5]]);
        assert_eq!(lines(Square::strided(&items, 2, [3, 1]).unwrap().transposed()), [[1, 4], [2, 5]]);
        assert_eq!(lines(Square::strided(&items, 2, [0, 4]).unwrap()), [[1, 5], [1, 5]]);
        for strides in [[4, 1], [usize::MAX, 1], [usize::MAX / 2, 2]] {
            assert!(Square::strided(&items, 2, strides).is_none());
        }
    }

    #[test]
    fn a_condensed_array_is_symmetric() {
        let square = Square::condensed(&[1u8, 2, 3]).unwrap();
        assert_eq!(lines(square), [[0, 1, 2], [0, 0, 3], [0, 0, 0]]);
        assert_eq!([(2, 0), (2, 1), (2, 2)].map(|(row, column)| square.get::<u8>(row, column)), [2, 3, 0]);
        let sides = (0..11).map(|len| Square::condensed(&vec![0u8; len]).map_or(0, Square::side));
        assert!(sides.eq([1, 2, 0, 3, 0, 0, 4, 0, 0, 0, 5]));
    }
}
