//! Bytes, whatever they mean: unpacking and mapping them on the way in, and framing and saving them on the way out.

pub(crate) mod archive;
mod container;
mod descriptor;
mod foreign;
mod growth;
pub(crate) mod magic;
pub(crate) mod mapping;
mod packed;
mod rewind;
pub mod sealed;
mod stream;
pub mod varint;
pub(crate) mod whole_file;

pub(crate) use container::{Content, unpack, unpack_stream};
pub(crate) use growth::{Growth, damaged};
pub(crate) use rewind::Rewind;
pub(crate) use stream::{Counted, open_file, peek};
