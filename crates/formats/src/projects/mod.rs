//! The values and the needs of a closure: two tables, or MineLib's two files.

mod minelib;

use std::io::Read;
use std::path::Path;

use crate::table::keyed::{self, Meaning};
use crate::table::{Row, Rows, bare, best_delimiter, first_rows, with_text};
use crate::{Counted, Error, Listener, Names, ReadOptions, Units};

const VALUE: Meaning = Meaning {
    what: "value",
    net: &["value", "profit", "netvalue", "npv", "net", "weight"],
    parts: [&["revenue", "benefit", "gain", "income"], &["cost"]],
    unbounded: false,
};
/// The usual names of a column of what is needed.
const NEEDED: [&str; 9] = [
    "needs",
    "needed",
    "requires",
    "required",
    "prerequisite",
    "predecessor",
    "dependency",
    "dependson",
    "before",
];

/// Items that have values and need each other.
pub struct Projects {
    /// What the files call them.
    pub names: Names,
    /// The value of each.
    pub values: Counted,
    /// What those numbers are in the file's.
    pub units: Units,
    /// An item and one that it needs.
    pub needs: Vec<[u32; 2]>,
}

impl Projects {
    /// Reads both files. The user may have named the `column` of the values.
    pub fn read(
        [values, needs]: [&Path; 2],
        column: Option<&str>,
        options: &ReadOptions,
        listener: &dyn Listener,
    ) -> Result<Self, Error> {
        let (names, amounts, is_minelib) =
            with_text(values, options, listener, |start, text| match minelib::is_upit(start) {
                true => minelib::values(text).map(|(names, amounts)| (names, amounts, true)),
                false => keyed::parse(start, text, &VALUE, column, options, listener)
                    .map(|table| (table.names, table.amounts, false)),
            })?;
        let (cells, units) = amounts.cells.count(options.float).map_err(|error| error.in_file(values))?;

        // Rows of numbers alone do not show whether the second is a count.
        let name = needs.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let ends_in = |ending| name.trim_end_matches(".gz").ends_with(ending);
        let is_prec = ends_in(".prec") || (is_minelib && !ends_in(".csv") && !ends_in(".tsv"));
        let needs = with_text(needs, options, listener, |start, text| match is_prec {
            true => minelib::needs(text, &names),
            false => needs_table(start, text, &names, options, listener),
        })?;
        if needs.is_empty() {
            listener.notice("the file of needs has none, so each item is chosen by its own value");
        }
        let values = cells.sums(0, &amounts.entries, names.count()).map_err(|error| error.in_file(values))?;
        Ok(Self { values, names, units, needs })
    }
}

/// Adds the need of `item` for `needed`, by their names.
fn add_need(needs: &mut Vec<[u32; 2]>, names: &Names, [item, needed]: [&[u8]; 2]) -> Result<(), Error> {
    if needs.len() == needs.capacity() {
        preflow_model::expect_memory(size_of_val(&needs[..]) as u64)?;
    }
    needs.push([find(names, item)?, find(names, needed)?]);
    Ok(())
}

fn find(names: &Names, name: &[u8]) -> Result<u32, Error> {
    Ok(names.find_or(name, "item", "has no value")? as u32)
}

/// Each row has an item, and then those that it needs.
fn needs_table(
    start: &[u8],
    text: impl Read,
    names: &Names,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Vec<[u32; 2]>, Error> {
    let known = |row: &Row| row.fields().filter(|name| names.get(name).is_some()).count();
    let merit = |delimiter| {
        let rows = first_rows(start, delimiter, 0);
        (
            rows.iter().filter(|row| known(row) == row.len).count(),
            rows.iter().map(known).sum::<usize>(),
            rows.first().map(|row| row.len > 1),
        )
    };
    let delimiter = best_delimiter(options.delimiter, merit);
    // A title may stand above the header. A second row of several unknown names is a need that is wrong.
    let unknown = first_rows(start, delimiter, 0).into_iter().take_while(|row| known(row) == 0);
    let is_title = |row: &Row| row.fields().filter(|field| !field.is_empty()).count() < 2;
    let (titles, wide): (Vec<_>, Vec<_>) = unknown.partition(is_title);
    let header = wide.into_iter().chain(titles.into_iter().take(1)).next().unwrap_or_default();
    // pandas writes the row numbers under an empty name.
    let first = usize::from(header.len > 2 && header.field(0).is_empty());
    let is_needed = |column| NEEDED.contains(&&*bare(header.field(column)));
    let is_turned = header.len == first + 2 && is_needed(first) && !is_needed(first + 1);
    if header.len > 0 && !is_turned && !is_needed(first + 1) {
        listener.notice(&format!(
            "line {} of the needs is taken for a header, and the first column for what needs the others",
            header.line
        ));
    }
    let mut needs = Vec::new();
    Rows::new(text, delimiter, 0).each(|row| {
        if row.line < header.line || header.fields().eq(row.fields()) {
            return Ok(());
        }
        if is_turned {
            row.check_width(header.len, delimiter)?;
        }
        let own = first + usize::from(is_turned);
        let item = row.field(own).as_bytes();
        let mut others = (first..row.len).filter(|&column| column != own && !row.field(column).is_empty());
        find(names, item)?;
        others.try_for_each(|column| add_need(&mut needs, names, [item, row.field(column).as_bytes()]))
    })?;
    Ok(needs)
}
