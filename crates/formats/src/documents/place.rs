//! Where a parser is in its text.

use crate::Error;

/// The formats need about five levels.
const DEEPEST: usize = 64;

/// Counts the lines of a text as far as it has been read.
pub(super) struct LineCounter<'t> {
    text: &'t [u8],
    counted: usize,
    line: u64,
}

impl<'t> LineCounter<'t> {
    pub fn new(text: &'t str, first_line: u64) -> Self {
        Self { text: text.as_bytes(), counted: 0, line: first_line }
    }

    /// The line of the byte at `offset`, which is not before any that was asked for earlier.
    pub fn line_at(&mut self, offset: usize) -> u64 {
        let offset = offset.clamp(self.counted, self.text.len().saturating_sub(1).max(self.counted));
        self.line += memchr::memchr_iter(b'\n', &self.text[self.counted..offset]).count() as u64;
        self.counted = offset;
        self.line
    }
}

pub(super) fn check_depth(depth: usize) -> Result<(), Error> {
    if depth > DEEPEST {
        return Err(Error::limit(format_args!("the text is nested more than {DEEPEST} levels deep")));
    }
    Ok(())
}
