//! Opens a file or standard input, and hands it to the reader of its format.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::bytes::{Capped, Counted, magic, peek, unpack};
use crate::detect::format_of_text;
use crate::text::{LONGEST_LINE, Text};
use crate::{Error, Format, Input, Listener, ReadOptions, dimacs, edge_list, matrix_market, npy};

/// A file whose format is known.
pub(crate) enum Opened<'f> {
    /// An edge list, after its first bytes.
    Table(&'f [u8], &'f mut dyn Read),
    /// Any other, which has been read.
    Network(Box<Input>),
}

/// Reads the network at `path`, where `-` is standard input.
pub fn read(path: &Path, options: &ReadOptions, listener: &dyn Listener) -> Result<Input, Error> {
    open(path, options, listener, |opened| network(opened, options, listener))
}

/// Reads a network from a stream.
pub fn read_from(reader: impl Read, options: &ReadOptions, listener: &dyn Listener) -> Result<Input, Error> {
    open_stream(reader, None, options, listener, |opened| network(opened, options, listener))
}

fn network(opened: Opened<'_>, options: &ReadOptions, listener: &dyn Listener) -> Result<Input, Error> {
    match opened {
        Opened::Table(start, text) => edge_list::read(start, text, options, listener),
        Opened::Network(input) => Ok(*input),
    }
}

/// Lets `finish` make something of the file at `path`, and names the file in every error.
pub(crate) fn open<T>(
    path: &Path,
    options: &ReadOptions,
    listener: &dyn Listener,
    finish: impl FnOnce(Opened<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let read = || {
        if path == "-" {
            return open_stream(io::stdin().lock(), None, options, listener, finish);
        }
        let file = File::open(path)?;
        let size = file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
        open_stream(&file, size.map(|size| (&file, size)), options, listener, finish)
    };
    read().map_err(|error| error.in_file(path))
}

/// `file` is what `reader` reads, with its size, if it is a regular one.
fn open_stream<T>(
    reader: impl Read,
    file: Option<(&File, u64)>,
    options: &ReadOptions,
    listener: &dyn Listener,
    finish: impl FnOnce(Opened<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let (file, size) = file.unzip();
    let (reader, packed) = unpack(Counted::new(reader, |bytes| listener.progress(bytes, size)))?;
    let reader = Capped { reader, left: options.most_bytes.unwrap_or(u64::MAX) };
    let (start, reader) = peek(reader, magic::NPY.len())?;
    match (start == magic::NPY, options.format) {
        (true, None | Some(Format::Npy)) => {
            check_options(Format::Npy, options)?;
            return finish(Opened::Network(
                npy::read(reader, file.filter(|_| !packed), options, listener)?.into(),
            ));
        }
        (true, _) => return Err(Error::bad("this is a .npy file, and not what --format says")),
        (false, Some(Format::Npy)) => return Err(Error::bad("the file does not begin like a .npy file")),
        (false, _) => {}
    }
    let (start, mut text) = peek(Text::new(reader, options.encoding, listener)?, 2 * LONGEST_LINE)?;
    let all = start.len() < 2 * LONGEST_LINE;
    if all && start.trim_ascii().is_empty() {
        return Err(Error::bad("the file is empty"));
    }
    let format = options.format.unwrap_or_else(|| format_of_text(&start, all));
    check_options(format, options)?;
    finish(match format {
        Format::Dimacs => Opened::Network(dimacs::read(text, options, listener)?.into()),
        Format::MatrixMarket => Opened::Network(matrix_market::read(text, options)?.into()),
        Format::EdgeList | Format::Npy => Opened::Table(&start, &mut text),
    })
}

fn check_options(format: Format, options: &ReadOptions) -> Result<(), Error> {
    let ReadOptions { delimiter, skip, no_header, columns, lower_column, unit_capacities, .. } = options;
    let tabular = delimiter.is_some()
        || *skip > 0
        || *no_header
        || *unit_capacities
        || columns.iter().chain([lower_column]).any(Option::is_some);
    if tabular && format != Format::EdgeList {
        return Err(Error::bad(
            "options for edge lists are given, but the file is none; --format edges reads it as one",
        ));
    }
    Ok(())
}
