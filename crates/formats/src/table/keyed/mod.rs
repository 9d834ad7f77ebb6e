//! Tables with a row for each name, and a number beside it.

mod shape;

use std::path::Path;

use super::heading::is_total;
use super::open::with_table;
use super::rows::Row;
use super::source::Table;
use crate::escape::quote;
use crate::names::Labels;
use crate::number::{Column, Marks, is_number};
use crate::{Decimal, Error, Listener, Names, ReadOptions};
pub(crate) use shape::{KEYS, Meaning, SUPPLY, VERTEX_CAPACITY};
use shape::{Shape, has_number};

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

/// Reads the table at `path`, which is the command's file of this `rank` and has numbers for the `known` names.
pub(crate) fn read(
    path: &Path,
    rank: usize,
    meaning: &Meaning,
    known: &Names,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Keyed, Error> {
    with_table(path, rank, options, listener, |table| {
        parse(table, meaning, Some(known), [None; 2], options, listener)
    })
}

/// The user may have `given` the column that is added, and one that is subtracted.
pub(crate) fn parse(
    table: Table<'_>,
    meaning: &Meaning,
    known: Option<&Names>,
    given: [Option<&str>; 2],
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Keyed, Error> {
    let delimiter = table.best_delimiter(|delimiter| {
        let rows = table.sample(delimiter);
        let is_even = |row: &&Row| row.len > 1 && rows.last().is_some_and(|last| last.len == row.len);
        (rows.iter().filter(|row| has_number(row)).count(), rows.iter().filter(is_even).count())
    });
    let is_known = |name: &str| known.is_some_and(|known| known.get(name).is_some());
    let shape = Shape::new(&table.sample(delimiter), meaning, &is_known, given, options, listener)?;
    let (mut labels, mut lines, mut amounts) = (Labels::default(), Vec::new(), Amounts::default());
    let (mut marks, mut totals) = (table.marks(delimiter), Totals::default());
    table.into_rows(delimiter).each(|row| {
        let name = row.field(shape.key);
        let fits =
            || !row.is_comment && shape.numbers.iter().any(|&(column, _)| is_number(row.field(column)));
        let is_remark = (row.line < shape.first_line || (row.markers() > 0 && !fits()))
            && !(row.markers() > 0 && is_known(name));
        if is_remark || row.repeats(&shape.header) {
            return Ok(());
        }
        row.check_width(shape.width, delimiter)?;
        let first = amounts.entries.len();
        let mut numbers = Vec::new();
        let is_sum = is_total(name) && !is_known(name);
        // A sum gets no cell that could be corrected later.
        let marks = if is_sum { &mut Marks::new(marks.mark()) } else { &mut marks };
        for &(column, subtracted) in &shape.numbers {
            let (text, place) = (row.field(column), (0, first + numbers.len()));
            let (negative, size) = match meaning.parts {
                _ if text.is_empty() && shape.numbers.len() > 1 => continue,
                ["", ""] => (false, marks.size(meaning.what, text, place, row.line)?),
                _ => marks.signed(meaning.what, text, place, row.line)?,
            };
            if size == Decimal::Infinite && !meaning.unbounded {
                return Err(Error::bad(format_args!("the {} is infinite", meaning.what)));
            }
            numbers.push((negative != subtracted, size));
        }
        if is_sum {
            totals.check(name, &numbers)?;
            listener.notice(&format!("line {} is the sum of the rows above it, and is left out", row.line));
            return Ok(());
        }
        totals.add(&numbers);
        let key = labels.add_new(name, &lines)?;
        lines.push(row.line);
        numbers.into_iter().for_each(|number| amounts.push(key, number));
        Ok(())
    })?;
    marks.settle(&mut [&mut amounts.cells])?;
    Ok(Keyed { names: labels.into_names(), lines, amounts })
}

/// The sums of all rows so far, and of those since the last row of sums.
#[derive(Default)]
struct Totals {
    sums: [f64; 2],
    /// That of their sizes, which bounds the rounding.
    size: f64,
}

impl Totals {
    fn of(numbers: &[(bool, Decimal)]) -> f64 {
        numbers.iter().map(|(negative, size)| if *negative { -size.to_f64() } else { size.to_f64() }).sum()
    }

    fn add(&mut self, numbers: &[(bool, Decimal)]) {
        let row = Self::of(numbers);
        (self.sums, self.size) = (self.sums.map(|sum| sum + row), self.size + row.abs());
    }

    /// Refuses a row that has the `name` of a sum, but not its `numbers`.
    fn check(&mut self, name: &str, numbers: &[(bool, Decimal)]) -> Result<(), Error> {
        if !self.sums.iter().any(|sum| (sum - Self::of(numbers)).abs() <= 1e-9 * self.size) {
            let name = quote(name);
            return Err(Error::bad(format_args!(
                "{name} is not the sum of the rows above it: delete it, or rename it if it is an item"
            )));
        }
        self.sums[1] = 0.0;
        Ok(())
    }
}
