//! The first bytes of the binary formats that are read here.

pub(crate) const CHECKPOINT: &[u8; 20] = b"preflow checkpoint\n\0";
pub(crate) const NPY: &[u8] = b"\x93NUMPY";
