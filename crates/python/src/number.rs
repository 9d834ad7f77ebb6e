//! The types of capacity, which Python chooses at run time.

use numpy::{PyArray1, PyArrayDyn, PyArrayMethods};
use preflow::{Amount, Capacity, Network};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::array::Array;
use crate::loan::Loans;

/// Something that exists once for each type of capacity.
pub trait Family {
    type Of<C: Number>;
}

/// One member of a family.
pub enum Typed<F: Family> {
    U32(F::Of<u32>),
    I32(F::Of<i32>),
    U64(F::Of<u64>),
    I64(F::Of<i64>),
    I128(F::Of<i128>),
    F32(F::Of<f32>),
    F64(F::Of<f64>),
}

/// Evaluates `$body` with `$inner` bound to what `$typed` holds, and `$C` to its type of capacity.
macro_rules! typed {
    ($typed:expr, |$inner:ident: $C:ident| $body:expr) => {
        typed!(@arms $typed, $inner, $C, $body, U32 u32, I32 i32, U64 u64, I64 i64, I128 i128, F32 f32, F64 f64)
    };
    ($typed:expr, |$inner:ident| $body:expr) => {
        typed!($typed, |$inner: _C| $body)
    };
    (@arms $typed:expr, $inner:ident, $C:ident, $body:expr, $($variant:ident $type:ty),*) => {
        match $typed {
            $($crate::number::Typed::$variant($inner) => {
                type $C = $type;
                $body
            })*
        }
    };
}
pub(crate) use typed;

pub struct Arrays;

impl Family for Arrays {
    type Of<C: Number> = Array<C>;
}

impl Typed<Arrays> {
    pub fn of(array: &Bound<'_, PyAny>, loans: &mut Loans) -> PyResult<Self> {
        macro_rules! first_that_fits {
            ($($type:ty),*) => {$(
                if array.is_instance_of::<PyArrayDyn<$type>>() {
                    return Array::lend(array, loans).map(<$type>::wrap);
                }
            )*};
        }
        first_that_fits!(i64, f64, i32, u32, f32, u64);
        i128::read(array, loans).map(Self::I128)
    }
}

/// A capacity that Python has arrays of. Those of `i128` hold objects: integers, and `math.inf`.
pub trait Number: Capacity {
    fn wrap<F: Family>(member: F::Of<Self>) -> Typed<F>;
    fn member<F: Family>(typed: &Typed<F>) -> Option<&F::Of<Self>>;
    fn read(array: &Bound<'_, PyAny>, loans: &mut Loans) -> PyResult<Array<Self>>;
    fn write(py: Python<'_>, items: Vec<Self>) -> PyResult<Py<PyAny>>;
    fn object(py: Python<'_>, sum: Self::Sum) -> PyResult<Py<PyAny>>;
    fn undirected(network: Network<'static, Self>) -> PyResult<Network<'static, Self>>;

    fn copy(array: &Bound<'_, PyAny>) -> PyResult<Vec<Self>> {
        let mut loans = Loans::default();
        let items = Self::read(array, &mut loans)?;
        let _held = loans.hold(array.py())?;
        Ok(items.as_ref().to_vec())
    }
}

macro_rules! number {
    ($type:ty, $variant:ident, $read:expr, $write:expr, $undirected:expr) => {
        impl Number for $type {
            fn wrap<F: Family>(member: F::Of<Self>) -> Typed<F> {
                Typed::$variant(member)
            }
            fn member<F: Family>(typed: &Typed<F>) -> Option<&F::Of<Self>> {
                if let Typed::$variant(member) = typed { Some(member) } else { None }
            }
            fn read(array: &Bound<'_, PyAny>, loans: &mut Loans) -> PyResult<Array<Self>> {
                $read(array, loans)
            }
            fn write(py: Python<'_>, items: Vec<Self>) -> PyResult<Py<PyAny>> {
                $write(py, items)
            }
            fn object(py: Python<'_>, sum: Self::Sum) -> PyResult<Py<PyAny>> {
                sum.into_py_any(py)
            }
            fn undirected(network: Network<'static, Self>) -> PyResult<Network<'static, Self>> {
                $undirected(network)
            }
        }
    };
}

number!(u32, U32, Array::lend, write_plain, needs_sign);
number!(u64, U64, Array::lend, write_plain, needs_sign);
number!(i32, I32, Array::lend, write_plain, undirected);
number!(i64, I64, Array::lend, write_plain, undirected);
number!(f32, F32, Array::lend, write_plain, undirected);
number!(f64, F64, Array::lend, write_plain, undirected);
number!(i128, I128, read_objects, write_objects, undirected);

fn undirected<C: Capacity + std::ops::Neg>(network: Network<'static, C>) -> PyResult<Network<'static, C>> {
    Ok(network.undirected())
}

pub fn needs_sign<T, U>(_: T) -> PyResult<U> {
    Err(PyTypeError::new_err("these numbers must be of a signed type"))
}

fn write_plain<C: numpy::Element>(py: Python<'_>, items: Vec<C>) -> PyResult<Py<PyAny>> {
    PyArray1::from_vec(py, items).into_py_any(py)
}

fn read_objects(array: &Bound<'_, PyAny>, _: &mut Loans) -> PyResult<Array<i128>> {
    let read = |object: &Py<PyAny>| {
        array.py().check_signals()?;
        let object = object.bind(array.py());
        object.extract().or_else(|error| match object.extract() {
            Ok(f64::INFINITY) => Ok(i128::MAX),
            Ok(f64::NEG_INFINITY) => Ok(i128::MIN),
            _ => Err(error),
        })
    };
    let objects = array.cast::<PyArrayDyn<Py<PyAny>>>()?.try_readonly()?;
    Ok(objects.as_slice()?.iter().map(read).collect::<PyResult<Vec<_>>>()?.into())
}

fn write_objects(py: Python<'_>, items: Vec<i128>) -> PyResult<Py<PyAny>> {
    let objects = items.into_iter().map(|item| Exact(item.into()).into_py_any(py));
    write_plain(py, objects.collect::<PyResult<_>>()?)
}

/// An amount as an `int` or a `float`.
pub struct Exact(pub Amount);

impl<'py> IntoPyObject<'py> for Exact {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0.to_i128() {
            Some(whole) => whole.into_bound_py_any(py),
            None => self.0.to_f64().into_bound_py_any(py),
        }
    }
}
