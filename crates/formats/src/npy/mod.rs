//! NumPy's `.npy` and `.npz` formats.

pub(crate) mod archive;
pub(crate) mod array;
mod dense;
mod floats;
mod header;
mod sparse;
mod vector;

pub(crate) use dense::read;
pub use dense::write;
