//! From bytes to text: decoding, and cutting into lines and words.

mod decode;
mod lines;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::bytes::unpack;
use crate::{Encoding, Error, Listener};
pub(crate) use decode::Text;
pub(crate) use lines::{LONGEST_LINE, Lines, fields, too_long, words};

/// Opens the text at `path`, where `-` is standard input.
pub(crate) fn open_text<'l>(
    path: &Path,
    encoding: Option<&'static Encoding>,
    listener: &'l dyn Listener,
) -> Result<impl Read + use<'l>, Error> {
    let reader: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) };
    Text::new(unpack(reader)?.0, encoding, listener)
}
