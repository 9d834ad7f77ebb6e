//! From text to a table: rows of fields, and what the readers of all tables share.

pub(crate) mod keyed;
mod rows;

use std::io::Read;
use std::path::Path;

use crate::bytes::peek;
use crate::text::{LONGEST_LINE, open_text};
use crate::{Error, Listener, ReadOptions};
pub(crate) use rows::{BLANKS, Row, Rows, bare, best_delimiter, first_rows};

/// Lets `read` make something of the first bytes and the whole of the text at `path`, and names the file in
/// every error.
pub(crate) fn with_text<T>(
    path: &Path,
    options: &ReadOptions,
    listener: &dyn Listener,
    read: impl FnOnce(&[u8], &mut dyn Read) -> Result<T, Error>,
) -> Result<T, Error> {
    let open = || {
        let (start, mut text) = peek(open_text(path, options.encoding, listener)?, 2 * LONGEST_LINE)?;
        read(&start, &mut text)
    };
    open().map_err(|error| error.in_file(path))
}
