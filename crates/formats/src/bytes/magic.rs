//! The first bytes of the binary formats that are read here.

pub(crate) const CHECKPOINT: &[u8; 20] = b"preflow checkpoint\n\0";
pub(crate) const NPY: &[u8] = b"\x93NUMPY";
/// The length of a header of either version, in either byte order.
pub(crate) const NIFTI: [&[u8]; 4] = [b"\x5c\x01\0\0", b"\0\0\x01\x5c", b"\x1c\x02\0\0", b"\0\0\x02\x1c"];
