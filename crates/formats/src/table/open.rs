//! Opens a file that can only be a table.

use std::path::Path;

use super::sheet::read_sheet;
use super::source::Table;
use crate::bytes::archive::Kind;
use crate::bytes::{Content, open_file, unpack};
use crate::text::Source;
use crate::{Error, Listener, ReadOptions};

/// Lets `read` make something of the table at `path`, and names the file in every error. It is the command's
/// file of this `rank`, counted from 0. The options about the lines and the columns of a list do not apply to it.
pub(crate) fn with_table<T>(
    path: &Path,
    rank: usize,
    options: &ReadOptions,
    listener: &dyn Listener,
    read: impl FnOnce(Table<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let options = ReadOptions { skip: 0, ..options.clone() };
    let open = || match unpack(open_file(path)?, options.most_bytes)? {
        Content::Stream(bytes, _) => {
            Ok(Table::new(Source::new(bytes, options.encoding, listener)?, &options))
        }
        Content::Archive(_, Kind::Npz) => {
            Err(Error::bad("the file has NumPy arrays, and this must be a table"))
        }
        Content::Archive(archive, kind) => read_sheet(archive, kind, rank, &options, listener),
    };
    open().and_then(read).map_err(|error| error.in_file(path))
}
