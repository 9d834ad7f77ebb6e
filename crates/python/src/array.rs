//! NumPy's arrays as slices that other threads can read.

use std::ptr::NonNull;
use std::sync::Arc;

use numpy::{Element, PyArray1, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::loan::{Loan, Loans};

pub type Indices = Py<PyArray1<isize>>;
pub type Mask = Py<PyArray1<bool>>;

/// The items of an array in C order, lent by NumPy or copied from it.
pub struct Array<T>(Items<T>);

enum Items<T> {
    Lent { loan: Arc<Loan>, len: usize, cast: fn(&[u8]) -> &[T] },
    Own(Vec<T>),
}

impl<T: Element + bytemuck::Pod> Array<T> {
    /// Copies nothing, so the items can be read only while `loans` are held. A copy of a dense matrix can
    /// take several times as long as its solve.
    #[allow(unsafe_code)]
    pub fn lend(object: &Bound<'_, PyAny>, loans: &mut Loans) -> PyResult<Self> {
        let array = object.cast::<PyArrayDyn<T>>()?;
        match NonNull::new(array.data()) {
            _ if array.is_empty() => Ok(Vec::new().into()),
            Some(data) if data.is_aligned() && array.is_c_contiguous() => {
                let bytes = NonNull::slice_from_raw_parts(data.cast(), array.len() * size_of::<T>());
                // SAFETY: the array is contiguous and not empty, and its items are of the type `T`.
                let loan = unsafe { loans.add(array.as_untyped(), bytes, None) };
                Ok(Self(Items::Lent { loan, len: array.len(), cast: bytemuck::cast_slice }))
            }
            _ => Err(PyValueError::new_err("the array must be aligned and in C order")),
        }
    }
}

impl<T> Array<T> {
    /// Reads no item.
    pub fn len(&self) -> usize {
        match &self.0 {
            Items::Lent { len, .. } => *len,
            Items::Own(items) => items.len(),
        }
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self(Items::Own(items))
    }
}

impl<T> AsRef<[T]> for Array<T> {
    fn as_ref(&self) -> &[T] {
        match &self.0 {
            Items::Lent { loan, cast, .. } => cast(loan.bytes()),
            Items::Own(items) => items,
        }
    }
}

/// The items of an array, two by two.
pub struct Pairs<A>(pub A);

impl<T, A: AsRef<[T]>> AsRef<[[T; 2]]> for Pairs<A> {
    fn as_ref(&self) -> &[[T; 2]] {
        self.0.as_ref().as_chunks().0
    }
}

/// Numbers of vertices, before they are checked.
pub enum Ids {
    I32(Array<i32>),
    I64(Array<i64>),
}

/// Numbers of vertices, none of them negative.
pub struct Vertices {
    ids: Array<i32>,
    /// One more than the largest.
    pub count: usize,
}

impl Ids {
    pub fn lend(object: &Bound<'_, PyAny>, loans: &mut Loans) -> PyResult<Self> {
        if object.is_instance_of::<PyArrayDyn<i64>>() {
            Array::lend(object, loans).map(Self::I64)
        } else {
            Array::lend(object, loans).map(Self::I32)
        }
    }

    /// Takes linear time. `name` is the caller's for the array.
    pub fn check(self, name: &str) -> PyResult<Vertices> {
        fn count<T: Copy + Ord + Default + Into<i64>>(ids: &[T], name: &str) -> PyResult<usize> {
            let is_valid = |id: T| (0..i32::MAX.into()).contains(&id.into());
            let (least, most) = ids
                .iter()
                .fold(Default::default(), |(least, most): (T, T), &id| (least.min(id), most.max(id)));
            if is_valid(least) && is_valid(most) {
                return Ok(most.into() as usize + usize::from(!ids.is_empty()));
            }
            let index = ids.iter().take_while(|&&id| is_valid(id)).count();
            let id: i64 = ids[index].into();
            Err(PyValueError::new_err(format!(
                "{name}[{index}] is {id}, but a vertex is from 0 to 2**31 - 2"
            )))
        }
        Ok(match self {
            Self::I32(ids) => Vertices { count: count(ids.as_ref(), name)?, ids },
            Self::I64(ids) => Vertices {
                count: count(ids.as_ref(), name)?,
                ids: ids.as_ref().iter().map(|&id| id as i32).collect::<Vec<_>>().into(),
            },
        })
    }
}

impl AsRef<[u32]> for Vertices {
    fn as_ref(&self) -> &[u32] {
        bytemuck::cast_slice(self.ids.as_ref())
    }
}

/// Positions of vertices or arcs, in NumPy's type for them.
pub fn indices(py: Python<'_>, indices: impl IntoIterator<Item = usize>) -> Indices {
    PyArray1::from_iter(py, indices.into_iter().map(|index| index as isize)).unbind()
}

/// A new array that is true at `members`.
pub fn mask(py: Python<'_>, len: usize, members: impl Iterator<Item = usize>) -> Mask {
    let mut mask = vec![false; len];
    members.for_each(|member| mask[member] = true);
    PyArray1::from_vec(py, mask).unbind()
}
