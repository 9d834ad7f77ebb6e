//! Bytes, whatever they mean: unpacking and mapping them on the way in, and framing and saving them on the way out.

mod descriptor;
mod gzip;
pub(crate) mod magic;
pub(crate) mod mapping;
pub mod sealed;
pub mod varint;
pub(crate) mod whole_file;

use std::io::{self, Cursor, Read};

pub(crate) use gzip::unpack;

/// The first `len` bytes, and a reader that still begins with them.
pub(crate) fn peek<R: Read>(mut reader: R, len: usize) -> io::Result<(Vec<u8>, impl Read + use<R>)> {
    let mut start = Vec::new();
    reader.by_ref().take(len as u64).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(reader)))
}

/// Counts the bytes that are read, and reports each new count.
pub(crate) struct Counted<R, F> {
    reader: R,
    bytes: u64,
    report: F,
}

impl<R, F> Counted<R, F> {
    pub fn new(reader: R, report: F) -> Self {
        Self { reader, bytes: 0, report }
    }
}

impl<R: Read, F: Fn(u64)> Read for Counted<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.reader.read(buffer)?;
        self.bytes += read as u64;
        (self.report)(self.bytes);
        Ok(read)
    }
}

/// Fails, and does not just end, when there is more than `left`.
pub(crate) struct Capped<R> {
    pub reader: R,
    pub left: u64,
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.reader.read(buffer)?;
        let too_long =
            || crate::Error::limit("the file is larger than the limit on memory, once it is unpacked");
        self.left = self.left.checked_sub(read as u64).ok_or_else(too_long)?;
        Ok(read)
    }
}
