//! Tables for a spreadsheet, in which users' names stay text.

use std::io::{self, Write};

use crate::Names;

/// Starts a CSV file that will have some of these `names`.
pub(crate) fn start<W: Write>(names: &Names, header: &[&str], mut out: W) -> io::Result<csv::Writer<W>> {
    // Excel takes a file without this mark for the local code page.
    if names.labels().any(|label| !label.is_ascii()) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    // Every name is quoted, or a semicolon in one would start a new cell where that is the delimiter.
    let mut table = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(out);
    table.write_record(header)?;
    Ok(table)
}

/// An apostrophe keeps a spreadsheet from running a name as a formula.
pub(crate) fn name(names: &Names, vertex: usize) -> String {
    match names.show(vertex) {
        name if name.starts_with(['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠']) => {
            format!("'{name}")
        }
        name => name.into_owned(),
    }
}

/// Writes each name with the number of its group, from 1, and that group's entry in `values`. Both are empty for a
/// group beyond those.
pub fn write_groups(
    header: [&str; 3],
    names: &Names,
    groups: &[u32],
    values: &[String],
    out: impl Write,
) -> io::Result<()> {
    let mut table = start(names, &header, out)?;
    for (vertex, &group) in groups.iter().enumerate() {
        let (number, value) =
            values.get(group as usize).map(|value| ((group + 1).to_string(), &value[..])).unwrap_or_default();
        table.write_record([&name(names, vertex), &number, value])?;
    }
    table.flush()
}
