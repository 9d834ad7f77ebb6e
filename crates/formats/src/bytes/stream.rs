//! Small helpers for readers.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

/// Opens the file at `path`, where `-` is standard input.
pub(crate) fn open_file(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == "-" { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) })
}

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
