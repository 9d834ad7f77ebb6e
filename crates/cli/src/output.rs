//! Standard output.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};

use preflow_formats::Error;

/// Runs `write` on standard output. A reader that has seen enough, such as `head`, is no failure.
pub fn print(write: impl FnOnce(&mut BufWriter<StdoutLock<'_>>) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::from(error).in_file("standard output".as_ref()))
        }
        _ => Ok(()),
    }
}

/// Writes up to `most` of the `items`, indented, and the number of the rest.
pub fn write_some(
    out: &mut dyn Write,
    most: usize,
    items: impl IntoIterator<Item: Display>,
) -> io::Result<()> {
    let mut items = items.into_iter();
    items.by_ref().take(most).try_for_each(|item| writeln!(out, "  {item}"))?;
    match items.count() {
        0 => Ok(()),
        rest => writeln!(out, "  and {rest} more, which --json lists"),
    }
}

/// `1 arc`, `2 arcs`.
pub fn counted(count: usize, noun: &str) -> String {
    match noun {
        _ if count == 1 => format!("1 {noun}"),
        "vertex" => format!("{count} vertices"),
        _ => format!("{count} {noun}s"),
    }
}
