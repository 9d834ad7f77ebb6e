//! Whatever owns the memory of a NumPy array, and how to keep that memory in place.
//!
//! A reference to an array is not enough. `ndarray.resize` can move its items, and an array that was made on
//! an `mmap` or a `SharedMemory` does not stop that from being closed.

use std::ops::Range;

use numpy::npyffi::{_PyArray_GET_ITEM_DATA, NPY_ARRAY_OWNDATA};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyMemoryView, PyWeakrefReference};

/// Addresses of bytes.
pub type Span = Range<usize>;

/// The views between an array and its owner are few, unless their bases form a cycle.
const MOST_VIEWS: usize = 64;

pub enum Owner {
    /// An array that NumPy has allocated.
    Array(Py<PyUntypedArray>),
    /// An object of the buffer protocol, such as an `mmap` or a `bytearray`.
    Buffer(Py<PyAny>),
    /// An array on the memory of another library, which promises to keep it for as long as the array lives.
    Foreign { _array: Py<PyUntypedArray> },
}

/// While it lives, the owner refuses to free or move its memory.
pub struct Pin<'py> {
    _object: Option<Bound<'py, PyAny>>,
}

impl Owner {
    /// The owner of `span`, which are the items of `array`.
    pub fn of(array: &Bound<'_, PyUntypedArray>, span: &Span) -> Self {
        let (py, mut object) = (array.py(), array.clone().into_any());
        for _ in 0..MOST_VIEWS {
            let next = if let Ok(array) = object.cast::<PyUntypedArray>() {
                if Header::of(array).owns_items {
                    return Self::Array(array.clone().unbind());
                }
                object.getattr(intern!(py, "base"))
            } else if object.is_instance_of::<PyMemoryView>() {
                object.getattr(intern!(py, "obj"))
            } else if export(&object).is_ok_and(|bytes| Header::of(&bytes).covers(span)) {
                return Self::Buffer(object.unbind());
            } else {
                // `as_strided` puts a plain object between its view and the array.
                object.getattr(intern!(py, "base"))
            };
            let Ok(next) = next else { break };
            object = next;
        }
        Self::Foreign { _array: array.clone().unbind() }
    }

    /// `None` if the owner no longer has `span`.
    pub fn pin<'py>(&self, py: Python<'py>, span: &Span) -> PyResult<Option<Pin<'py>>> {
        let object = match self {
            // NumPy resizes no array that has a weak reference, not even with `refcheck=False`.
            Self::Array(array) if Header::of(array.bind(py)).covers(span) => {
                Some(PyWeakrefReference::new(array.bind(py))?.into_any())
            }
            Self::Array(_) => return Ok(None),
            Self::Buffer(buffer) => match export(buffer.bind(py)) {
                Ok(bytes) if Header::of(&bytes).covers(span) => Some(bytes.into_any()),
                _ => return Ok(None),
            },
            Self::Foreign { .. } => None,
        };
        Ok(Some(Pin { _object: object }))
    }

    /// Whether `span` can be read without a fault. A mapped file can be cut short behind its owner's back.
    pub fn is_readable(&self, span: &Span) -> std::io::Result<bool> {
        Ok(matches!(self, Self::Array(_)) || (is_mapped(span.start)? && is_mapped(span.end - 1)?))
    }

    /// Whether nothing but this value leads to the memory, so that nobody can change it.
    pub fn is_private(&self, py: Python<'_>) -> bool {
        matches!(self, Self::Array(array) if !Header::of(array.bind(py)).is_shared)
    }
}

/// The bytes of a buffer as an array, which holds an export of it. The limited API of Python 3.10 has no
/// other way to their address.
fn export<'py>(buffer: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyUntypedArray>> {
    let (py, view) = (buffer.py(), PyMemoryView::from(buffer)?);
    let numpy = py.import(intern!(py, "numpy"))?;
    Ok(numpy.call_method1(intern!(py, "frombuffer"), (view, numpy::dtype::<u8>(py)))?.cast_into()?)
}

/// What NumPy records of an array whose items have no gaps between them.
struct Header {
    span: Span,
    owns_items: bool,
    /// Whether it has a second reference, or a weak one.
    is_shared: bool,
}

impl Header {
    #[allow(unsafe_code)]
    fn of(array: &Bound<'_, PyUntypedArray>) -> Self {
        let bytes = array.len() * array.dtype().itemsize();
        // SAFETY: `array` is a live NumPy array, and with the GIL no other thread changes its fields.
        let (fields, references) =
            unsafe { (&*_PyArray_GET_ITEM_DATA(array.as_array_ptr()), pyo3::ffi::Py_REFCNT(array.as_ptr())) };
        Self {
            span: fields.data.addr()..fields.data.addr() + bytes,
            owns_items: fields.flags & NPY_ARRAY_OWNDATA != 0,
            is_shared: references > 1 || !fields.weakreflist.is_null(),
        }
    }

    fn covers(&self, span: &Span) -> bool {
        self.span.start <= span.start && span.end <= self.span.end
    }
}

/// Has the kernel read a byte. Where that would end the process, a system call merely fails.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_mapped(address: usize) -> std::io::Result<bool> {
    use std::os::fd::AsRawFd;

    let (_reader, writer) = std::io::pipe()?;
    // SAFETY: `write` only reads, and checks the address itself. The pipe is empty, so it does not block.
    if unsafe { libc::write(writer.as_raw_fd(), std::ptr::with_exposed_provenance(address), 1) } == 1 {
        return Ok(true);
    }
    let error = std::io::Error::last_os_error();
    if error.raw_os_error() == Some(libc::EFAULT) { Ok(false) } else { Err(error) }
}

/// Windows shortens no file that is mapped.
#[cfg(not(unix))]
fn is_mapped(_: usize) -> std::io::Result<bool> {
    Ok(true)
}
