//! Tables with a row for each name, and a number beside it.

use std::io::Read;
use std::path::Path;

use super::{Row, Rows, bare, best_delimiter, first_rows, with_text};
use crate::escape::quote;
use crate::names::Labels;
use crate::number::{Column, Marks, is_number};
use crate::{Decimal, Error, Listener, Names, ReadOptions};

/// The usual names of the column of names.
const KEYS: [&str; 9] = ["name", "vertex", "node", "project", "item", "task", "block", "blockid", "id"];

/// What spreadsheets call a row of sums.
const TOTALS: [&str; 5] = ["total", "totals", "sum", "subtotal", "grandtotal"];

/// What the numbers of a table mean.
pub(crate) struct Meaning {
    pub what: &'static str,
    /// The usual names of a column that has the whole number.
    pub net: &'static [&'static str],
    /// Those of a column that is added, and of one that is subtracted. Without any, no number is negative.
    pub parts: [&'static [&'static str]; 2],
    /// Whether a number may be +∞.
    pub unbounded: bool,
}

pub(crate) const VERTEX_CAPACITY: Meaning =
    Meaning { what: "capacity", net: &["capacity", "cap", "limit", "max"], parts: [&[]; 2], unbounded: true };
pub(crate) const SUPPLY: Meaning = Meaning {
    what: "supply",
    net: &["balance", "net", "b"],
    parts: [&["supply"], &["demand"]],
    unbounded: false,
};

/// Numbers that belong to keys. Those of one key add up.
#[derive(Default)]
pub(crate) struct Amounts {
    /// The key of each, and whether it is negative.
    pub entries: Vec<(usize, bool)>,
    pub cells: Column,
}

impl Amounts {
    pub fn push(&mut self, key: usize, (negative, size): (bool, Decimal)) {
        self.entries.push((key, negative));
        self.cells.push_decimal(size);
    }
}

/// A table that has been read. The keys count its rows.
pub(crate) struct Keyed {
    pub names: Names,
    pub lines: Vec<u64>,
    pub amounts: Amounts,
}

impl Keyed {
    /// The amounts by the `vertices` of a network. `path` is where the table came from.
    pub fn of_vertices(mut self, vertices: &Names, path: &Path) -> Result<Amounts, Error> {
        let find = |(name, &line): (&str, _)| {
            vertices.find(name.as_bytes(), "vertex").map_err(|error| error.at_line(line).in_file(path))
        };
        let vertices = self.names.labels().zip(&self.lines).map(find).collect::<Result<Vec<_>, _>>()?;
        self.amounts.entries.iter_mut().for_each(|entry| entry.0 = vertices[entry.0]);
        Ok(self.amounts)
    }
}

/// Reads the table at `path`. The user may have named the `column` of the numbers.
pub(crate) fn read(
    path: &Path,
    meaning: &Meaning,
    column: Option<&str>,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Keyed, Error> {
    with_text(path, options, listener, |start, text| parse(start, text, meaning, column, options, listener))
}

/// `start` is the beginning of `text`.
pub(crate) fn parse(
    start: &[u8],
    text: impl Read,
    meaning: &Meaning,
    column: Option<&str>,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Keyed, Error> {
    let merit = |delimiter| {
        let rows = first_rows(start, delimiter, 0);
        let is_even = |row: &&Row| rows.last().is_some_and(|last| last.len == row.len);
        (
            rows.iter().filter(|row| has_number(row)).count(),
            rows.iter().filter(|row| row.len > 1).filter(is_even).count(),
        )
    };
    let delimiter = best_delimiter(options.delimiter, merit);
    let shape = Shape::new(&first_rows(start, delimiter, 0), meaning, column, listener)?;
    let (mut labels, mut lines, mut amounts) = (Labels::default(), Vec::new(), Amounts::default());
    let mut marks = Marks::new(options.decimal);
    marks.doubt_points = delimiter == b';';
    Rows::new(text, delimiter, 0).each(|row| {
        if row.line < shape.first_line {
            return Ok(());
        }
        row.check_width(shape.width, delimiter)?;
        let key = labels.add_new(row.field(shape.key), &lines)?;
        lines.push(row.line);
        if TOTALS.iter().any(|total| is_word(row.field(shape.key), total)) {
            listener.notice(&format!(
                "line {} is read like any other; if {} is the sum of other rows, delete it",
                row.line,
                quote(row.field(shape.key))
            ));
        }
        for &(column, subtracted) in &shape.numbers {
            let (text, place) = (row.field(column), (0, amounts.entries.len()));
            let (negative, size) = match meaning.parts {
                _ if text.is_empty() && shape.numbers.len() > 1 => continue,
                [[], []] => (false, marks.size(meaning.what, text, place, row.line)?),
                _ => marks.signed(meaning.what, text, place, row.line)?,
            };
            if size == Decimal::Infinite && !meaning.unbounded {
                return Err(Error::bad(format_args!("the {} is infinite", meaning.what)));
            }
            amounts.push(key, (negative != subtracted, size));
        }
        Ok(())
    })?;
    marks.settle(&mut [&mut amounts.cells])?;
    Ok(Keyed { names: labels.into_names(), lines, amounts })
}

/// Whether `name` is `word` but for case, spaces and punctuation.
fn is_word(name: &str, word: &str) -> bool {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase()).eq(word.chars())
}

fn has_number(row: &Row) -> bool {
    row.fields().skip(1).any(is_number)
}

/// Where things are in a table.
struct Shape {
    first_line: u64,
    width: usize,
    key: usize,
    /// The columns that make up the number, and whether each is subtracted.
    numbers: Vec<(usize, bool)>,
}

impl Shape {
    fn new(
        rows: &[Row],
        meaning: &Meaning,
        column: Option<&str>,
        listener: &dyn Listener,
    ) -> Result<Self, Error> {
        let (what, none) = (meaning.what, Row::default());
        let Some(first) = rows.iter().position(has_number) else {
            return Err(Error::bad(format_args!("no row has a name and then a {what}")));
        };
        // Of several rows without a number, only the first that is as wide as the data can be the header.
        let header = rows[..first].iter().find(|row| row.len >= rows[first].len);
        let data = &rows[header.map_or(0, |header| rows.partition_point(|row| row.line <= header.line))..];
        let (first_line, width) = (data[0].line, header.map_or(2, |header| header.len));
        let header = header.unwrap_or(&none);

        let key = header.usual_column(&KEYS).unwrap_or(usize::from(width > 2 && header.field(0).is_empty()));
        let parts = (0..2).filter_map(|part| Some((header.usual_column(meaning.parts[part])?, part == 1)));
        let mut numbers: Vec<_> = match (column, header.usual_column(meaning.net)) {
            (Some(name), _) => {
                let column = header
                    .column(name)
                    .ok_or_else(|| Error::bad(format_args!("there is no column {}", quote(name))))?;
                return Ok(Self {
                    first_line,
                    width: width.max(rows[first].len),
                    key,
                    numbers: vec![(column, false)],
                });
            }
            (None, Some(column)) => vec![(column, false)],
            (None, None) => parts.collect(),
        };
        if let [(column, true)] = numbers[..] {
            listener
                .notice(&format!("the column {} counts as a negative {what}", quote(header.field(column))));
        } else if numbers.is_empty() {
            let is_free =
                |&column: &usize| column != key && (width == 2 || !bare(header.field(column)).is_empty());
            numbers = (0..width)
                .filter(is_free)
                .filter(|&column| width == 2 || is_number(rows[first].field(column)))
                .map(|column| (column, false))
                .collect();
            match numbers[..] {
                [_] if header.len == 0 => {}
                [(column, _)] => listener.notice(&format!(
                    "line {} is taken for a header, and {} for the {what}",
                    header.line,
                    quote(header.field(column))
                )),
                _ => {
                    return Err(Error::bad(format_args!(
                        "no column is called `{}`, and not just one might be meant",
                        meaning.net[0]
                    ))
                    .at_line(header.line));
                }
            }
        }
        Ok(Self { first_line, width, key, numbers })
    }
}
