//! Edge lists: tables with a row for each arc, from spreadsheets, SNAP, KONECT and scripts.

mod doubts;
mod header;
mod sample;
mod table;

use std::io::Read;

use crate::escape::quote;
use crate::names::Labels;
use crate::network::Arcs;
use crate::number::is_number;
use crate::table::{Row, Rows};
use crate::text::words;
use crate::{Decimal, Error, Input, Listener, ReadOptions};
pub(crate) use sample::find_table;
pub(crate) use table::Table;

/// `start` is the beginning of `text`.
pub(crate) fn read(
    start: &[u8],
    text: impl Read,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Input, Error> {
    let undirected = says_undirected(start, options)?;
    refuse_dictionaries(start, options)?;
    let table = find_table(start, options, listener)?;
    let rows = Rows::new(text, table.delimiter, options.skip);
    let mut list =
        List { arcs: Arcs::new(None, options), labels: Labels::default(), counts: None, words: 0, table };
    list.arcs.marks.doubt_points = list.table.delimiter == b';';
    rows.each(|row| list.add(row))?;
    if list.arcs.total() == 0 {
        return Err(Error::bad("the file is empty but for comments or a header"));
    }

    if list.counts.is_some_and(|(vertices, arcs)| {
        arcs == list.arcs.total() - 1 && vertices + 2 >= list.labels.len() && arcs > 2
    }) {
        let line = list.table.first_line;
        listener.notice(&format!(
            "line {line} is read as an arc; if it counts the vertices and the arcs, give --skip {line}"
        ));
    }
    if list.words > 0 && list.arcs.total() > 2 && !options.no_header {
        let line = list.table.first_line;
        listener.notice(&format!("line {line} is read as an arc; if it is a header, give --skip {line}"));
    }
    if undirected && !options.undirected {
        listener
            .notice("the first line says that the network is undirected, so it is; --skip 1 ignores that");
    }
    let names = list.labels.into_names();
    if let Some(name) = names.labels().find(|name| name.starts_with("# ") || name.starts_with("% ")) {
        listener.notice(&format!(
            "a row that starts with the name {} is a comment, unless the name is in quotes",
            quote(name)
        ));
    }
    if let Some([one, other]) = names.twins() {
        listener.notice(&format!("{} and {} are read as two vertices", quote(one), quote(other)));
    }
    let mut input = list.arcs.into_input(names)?;
    input.undirected = undirected;
    Ok(input)
}

/// By default networkx ends each line with a Python dictionary.
fn refuse_dictionaries(start: &[u8], options: &ReadOptions) -> Result<(), Error> {
    let mut lines = (1..).zip(start.split(|&byte| byte == b'\n')).skip(options.skip as usize);
    let Some((number, line)) = lines.find(|(_, line)| words(line).next().is_some_and(|word| word[0] != b'#'))
    else {
        return Ok(());
    };
    if line.trim_ascii_end().ends_with(b"}")
        && words(line).nth(2).is_some_and(|word| word == b"{}" || word.starts_with(b"{'"))
    {
        let cause = "the line ends in a dictionary; from networkx, use `write_edgelist` with `data=[\"capacity\"]` or `data=False`";
        return Err(Error::bad(cause).at_line(number));
    }
    Ok(())
}

/// KONECT and SNAP say so in their first line.
fn says_undirected(start: &[u8], options: &ReadOptions) -> Result<bool, Error> {
    let first = start.split(|&byte| byte == b'\n').next().filter(|_| options.skip == 0).unwrap_or_default();
    match words(first).take(3).collect::<Vec<_>>()[..] {
        [b"%", b"sym", _] | [b"#", b"Undirected", b"graph:"] => Ok(true),
        [b"%", b"bip", _] => {
            let cause = "the two sides of a `bip` network are numbered apart, so one number is two vertices; --skip 1 reads it as one";
            Err(Error::bad(cause).at_line(1))
        }
        _ => Ok(false),
    }
}

struct List {
    table: Table,
    arcs: Arcs,
    labels: Labels,
    /// The first row, if it could be counts of the vertices and the arcs.
    counts: Option<(usize, usize)>,
    /// How many vertices the first row names, while it could be a header: it has no number, and no other row has
    /// its names. Otherwise 0.
    words: usize,
}

impl List {
    fn add(&mut self, row: &Row) -> Result<(), Error> {
        let Table { first_line, width, tail, head, capacity, lower, ref header, delimiter } = self.table;
        // `#rust` may be a name, so a marker with no space after it starts a comment only if the row is no arc.
        let is_comment = row.field(0).starts_with(['#', '%'])
            && row.len != width
            && !capacity.is_some_and(|column| is_number(row.field(column)));
        // Files that were joined repeat their header.
        if row.line < first_line
            || is_comment
            || header.as_ref().is_some_and(|header| header.fields().eq(row.fields()))
        {
            return Ok(());
        }
        row.check_width(width, delimiter)?;
        if self.arcs.total() == 0 && header.is_none() {
            let count = |column: usize| row.field(column).parse::<u32>().ok().map(|count| count as usize);
            self.counts = count(0).zip(count(row.len - 1)).filter(|_| row.len == 2 || count(0) == count(1));
            if self.counts.is_some() && row.len < width {
                let cause = format_args!(
                    "the capacity is missing; if this line counts the vertices and the arcs, give --skip {}",
                    row.line
                );
                return Err(Error::bad(cause));
            }
        }
        let tail = self.labels.add(row.field(tail), "tail of the arc")?;
        let head = self.labels.add(row.field(head), "head of the arc")?;
        if self.arcs.total() == 0 && header.is_none() && !row.fields().any(is_number) {
            self.words = self.labels.len();
        } else if tail.min(head) < self.words {
            self.words = 0;
        }
        if let Some(column) = lower {
            self.arcs.lower_bound(
                Some(row.field(column)).filter(|text| !text.is_empty()).unwrap_or("0"),
                row.line,
            )?;
        }
        let usual = if lower.is_some() { Decimal::Infinite } else { Decimal::new(1, 0) };
        let capacity =
            capacity.map_or(Ok(usual), |column| self.arcs.capacity(row.field(column), row.line))?;
        self.arcs.add(tail, head, capacity)
    }
}
