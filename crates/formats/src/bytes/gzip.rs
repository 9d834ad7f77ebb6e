//! Unpacks gzip, within reason.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use super::{Counted, magic, peek};
use crate::Error;

/// Real networks shrink to about a fifth, and a bomb to a thousandth.
const MOST_GROWTH: u64 = 100;
/// Text may grow to this size whatever it came from.
const FREE_TEXT: u64 = 16 << 20;
/// So may a matrix, which is often nearly all zeros.
const FREE_MATRIX: u64 = 256 << 20;

const OTHER_FILES: [(&[u8], &str); 6] = [
    (magic::CHECKPOINT, "a checkpoint, which --checkpoint reads"),
    (b"PK\x03\x04", "a zip archive, such as .xlsx or .npz: save it as CSV or .npy, or unpack it"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook: save it as CSV"),
    (b"BZh91AY&", "packed by bzip2: unpack it, or pipe it in"),
    (b"\xfd7zXZ", "packed by xz: unpack it, or pipe it in"),
    (b"\x28\xb5\x2f\xfd", "packed by zstd: unpack it, or pipe it in"),
];

/// The content of `reader`, and whether it was packed.
pub(crate) fn unpack<'r>(reader: impl Read + 'r) -> Result<(Box<dyn Read + 'r>, bool), Error> {
    let (start, reader) = peek(reader, 32)?;
    if let Some((_, what)) = OTHER_FILES.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(Error::bad(format_args!("the file is {what}")));
    }
    if !start.starts_with(b"\x1f\x8b") {
        return Ok((Box::new(reader), false));
    }
    Ok((
        Box::new(Gzip {
            decoder: MultiGzDecoder::new(Counted::new(reader, drop)),
            unpacked: 0,
            free: FREE_TEXT,
        }),
        true,
    ))
}

struct Gzip<R, F> {
    decoder: MultiGzDecoder<Counted<R, F>>,
    unpacked: u64,
    free: u64,
}

impl<R: Read, F: Fn(u64)> Read for Gzip<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decoder.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => Error::bad(format_args!("the gzip data is damaged or cut short: {error}")).into(),
        })?;
        if self.unpacked == 0 && buffer[..read].starts_with(&magic::NPY[..1]) {
            self.free = FREE_MATRIX;
        }
        self.unpacked += read as u64;
        if self.unpacked > self.free + MOST_GROWTH * self.decoder.get_ref().bytes {
            let cause = format_args!(
                "the gzip data grows more than {MOST_GROWTH} times, like a compressed bomb; if it is genuine, unpack it first"
            );
            return Err(Error::limit(cause).into());
        }
        Ok(read)
    }
}
