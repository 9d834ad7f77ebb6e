//! The frame of every checkpoint: a header, numbers of any length, and an XXH3 hash of both.

use std::io::{self, Read, Write};

use xxhash_rust::xxh3::Xxh3Default;

use super::varint;

/// The bytes of a header.
pub const HEADER: usize = 32;
const CHECKSUM: u64 = 8;
const CHUNK: usize = 1 << 16;

/// Writes a whole file.
pub fn write(header: &[u8], numbers: impl Iterator<Item = u128>, out: &mut dyn Write) -> io::Result<()> {
    let (mut checksum, mut bytes) = (Xxh3Default::new(), header.to_vec());
    for number in numbers {
        varint::put(&mut bytes, number);
        if bytes.len() >= CHUNK {
            checksum.update(&bytes);
            out.write_all(&bytes)?;
            bytes.clear();
        }
    }
    checksum.update(&bytes);
    bytes.extend(checksum.digest().to_le_bytes());
    out.write_all(&bytes)
}

/// Gives the numbers of a file, which count only if [`finish`](Self::finish) finds it intact.
pub struct Reader<R> {
    /// Shorter if the file is.
    pub header: Vec<u8>,
    body: io::Take<R>,
    checksum: Xxh3Default,
    chunk: Vec<u8>,
    /// The bytes of `chunk` that have been used.
    used: usize,
    failure: Option<io::Error>,
}

impl<R: Read> Reader<R> {
    /// `file` has `len` bytes.
    pub fn new(mut file: R, len: u64) -> io::Result<Self> {
        let (mut header, mut checksum) = (Vec::new(), Xxh3Default::new());
        file.by_ref().take(HEADER as u64).read_to_end(&mut header)?;
        checksum.update(&header);
        let body = file.take(len.saturating_sub(HEADER as u64 + CHECKSUM));
        Ok(Self { header, body, checksum, chunk: Vec::new(), used: 0, failure: None })
    }

    /// Says whether there were more bytes.
    fn refill(&mut self) -> io::Result<bool> {
        self.chunk.drain(..std::mem::take(&mut self.used));
        let kept = self.chunk.len();
        self.body.by_ref().take(CHUNK as u64).read_to_end(&mut self.chunk)?;
        self.checksum.update(&self.chunk[kept..]);
        Ok(self.chunk.len() > kept)
    }

    /// Reads to the end, and says whether the checksum matches.
    pub fn finish(mut self) -> io::Result<bool> {
        self.failure.take().map_or(Ok(()), Err)?;
        while self.refill()? {
            self.used = self.chunk.len();
        }
        let mut stored = Vec::new();
        self.body.into_inner().take(CHECKSUM).read_to_end(&mut stored)?;
        Ok(stored == self.checksum.digest().to_le_bytes())
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = u128;

    fn next(&mut self) -> Option<u128> {
        if self.chunk.len() - self.used < varint::MOST_BYTES && self.body.limit() > 0 {
            self.refill().map_err(|error| self.failure = Some(error)).ok()?;
        }
        let mut rest = &self.chunk[self.used..];
        varint::take(&mut rest).inspect(|_| self.used = self.chunk.len() - rest.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_cross_the_chunks() {
        let (numbers, mut file) = ((0..30_000).map(|index| u128::MAX >> (index % 128)), Vec::new());
        write(&[7; HEADER], numbers.clone(), &mut file).unwrap();
        let open = |file: &[u8]| Reader::new(io::Cursor::new(file.to_vec()), file.len() as u64).unwrap();
        let mut reader = open(&file);
        assert!(reader.by_ref().eq(numbers) && reader.finish().unwrap());
        assert!(open(&file).finish().unwrap());
        file[3 * CHUNK] ^= 1;
        assert!(!open(&file).finish().unwrap());
    }
}
