//! A stream that can be looked through before it is read, even if it comes from a pipe.

use std::io::{self, Read, Seek, Write};

use tempfile::SpooledTempFile;

use crate::Error;

/// What is set aside beyond this goes to a temporary file.
const IN_MEMORY: usize = 32 << 20;

pub(super) fn spool() -> SpooledTempFile {
    SpooledTempFile::new(IN_MEMORY)
}

/// Keeps what a look has read, and no more. So a look that soon finds its answer costs nothing.
pub(crate) struct Rewind<R> {
    reader: R,
    kept: SpooledTempFile,
    is_keeping: bool,
    /// A look may take a fault for the end. Whoever reads as far meets it again.
    fault: Option<Error>,
}

impl<R: Read> Rewind<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, kept: spool(), is_keeping: true, fault: None }
    }

    /// The stream from its start.
    pub fn look(&mut self) -> &mut Self {
        if let Err(error) = self.kept.rewind() {
            self.fault = Some(error.into());
        }
        self
    }

    /// The same for the last time.
    pub fn into_reader(mut self) -> Self {
        self.look().is_keeping = false;
        self
    }

    fn read_on(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.reader.read(buffer)?;
        if self.is_keeping {
            self.kept.write_all(&buffer[..read])?;
        }
        Ok(read)
    }
}

impl<R: Read> Read for Rewind<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match (self.kept.read(buffer)?, &self.fault) {
            (0, Some(fault)) => Err(fault.clone().into()),
            (0, None) => self.read_on(buffer).map_err(|error| match error.kind() {
                io::ErrorKind::Interrupted => error,
                _ => self.fault.insert(error.into()).clone().into(),
            }),
            (read, _) => Ok(read),
        }
    }
}
