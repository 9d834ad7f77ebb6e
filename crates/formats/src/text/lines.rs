//! Reads text line by line, in bounded memory.

use std::io::{ErrorKind, Read};

use crate::Error;
use crate::escape::quote;

/// The most bytes in a line.
pub(crate) const LONGEST_LINE: usize = 1 << 20;
/// Reads of this size stay in the cache until they are parsed.
const CHUNK: usize = 1 << 18;

pub(crate) struct Lines<R> {
    reader: R,
    buffer: Vec<u8>,
    /// The unread part of the buffer.
    start: usize,
    end: usize,
    /// The lines read so far.
    count: u64,
    longest: usize,
}

impl<R: Read> Lines<R> {
    pub fn new(reader: R) -> Self {
        Self::up_to(LONGEST_LINE, reader)
    }

    /// For a format whose lines may have `longest` bytes.
    pub fn up_to(longest: usize, reader: R) -> Self {
        Self { reader, buffer: vec![0; CHUNK], start: 0, end: 0, count: 0, longest }
    }

    /// The next line without its end, and its number.
    pub fn next(&mut self) -> Result<Option<(&[u8], u64)>, Error> {
        let mut searched = 0;
        let (len, ending) = loop {
            if let Some(offset) = memchr::memchr(b'\n', &self.buffered()[searched..]) {
                break (searched + offset, 1);
            }
            searched = self.buffered().len();
            if searched > self.longest || !self.refill()? {
                break (searched, 0);
            }
        };
        if len > self.longest {
            return Err(too_long(self.longest).at_line(self.count + 1));
        }
        if len + ending == 0 {
            return Ok(None);
        }
        let line = self.start..self.start + len;
        self.consume(len + ending, 1);
        Ok(Some((&self.buffer[line], self.count)))
    }

    /// What has been read ahead. It starts a line and may end within one.
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Skips whole `lines` of [`buffered`](Self::buffered), which make up `bytes`.
    pub fn consume(&mut self, bytes: usize, lines: u64) {
        self.start += bytes;
        self.count += lines;
    }

    /// Returns false at the end of the input.
    fn refill(&mut self) -> Result<bool, Error> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        if self.end == self.buffer.len() {
            self.buffer.resize(self.end + CHUNK, 0);
        }
        loop {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(read) => {
                    self.end += read;
                    return Ok(read > 0);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }
}

pub(crate) fn too_long(longest: usize) -> Error {
    Error::limit(format_args!("the line is longer than {longest} bytes"))
}

/// The words of a line.
pub(crate) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// The `N` words of a line that should look like `form`.
pub(crate) fn fields<'a, const N: usize>(line: &'a [u8], form: &str) -> Result<[&'a [u8]; N], Error> {
    let mut words = words(line);
    let fields: [&[u8]; N] = std::array::from_fn(|_| words.next().unwrap_or_default());
    if fields[N - 1].is_empty() || words.next().is_some() {
        return Err(Error::bad(format_args!("expected `{form}`, but found {}", quote(line.trim_ascii()))));
    }
    Ok(fields)
}
