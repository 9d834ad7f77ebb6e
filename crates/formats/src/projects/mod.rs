//! The values and the needs of a closure: two tables, or MineLib's two files.

mod minelib;
mod needs;
mod table;

use std::path::Path;

use crate::table::keyed::{self, Meaning};
use crate::table::with_table;
use crate::{Counted, Error, Listener, Names, ReadOptions, Units};

const VALUE: Meaning = Meaning {
    what: "value",
    net: "profit netvalue npv net",
    gross: "value weight",
    parts: ["revenue benefit gain income", "cost costs capex opex expense expenses investment"],
    unbounded: false,
};
/// What compression adds to the name of a file.
const PACKED: [&str; 5] = [".gz", ".xz", ".zst", ".bz2", ".zip"];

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
        let given = [column, options.cost_column.as_deref()];
        let (names, amounts, is_minelib) =
            with_table(values, 0, options, listener, |table| match minelib::is_upit(&table.text.start) {
                true => {
                    minelib::values(table.text.into_reader()).map(|(names, amounts)| (names, amounts, true))
                }
                false => keyed::parse(table, &VALUE, None, given, options, listener)
                    .map(|table| (table.names, table.amounts, false)),
            })?;
        let (cells, units) = amounts.cells.count(options.float).map_err(|error| error.in_file(values))?;

        // Rows of numbers alone do not show whether the second is a count.
        let name = needs.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let name = PACKED.iter().find_map(|ending| name.strip_suffix(ending)).unwrap_or(&name);
        let is_table = [".csv", ".tsv", ".xlsx", ".ods"].iter().any(|ending| name.ends_with(ending));
        let is_prec = name.ends_with(".prec") || (is_minelib && !is_table);
        let needs = with_table(needs, 1, options, listener, |cells| match is_prec {
            true => minelib::needs(cells.text.into_reader(), &names),
            false => table::needs(cells, &names, options, listener),
        })?;
        if needs.is_empty() {
            listener.notice("the file of needs has none, so each item is chosen by its own value");
        }
        let values = cells.sums(0, &amounts.entries, names.count()).map_err(|error| error.in_file(values))?;
        Ok(Self { values, names, units, needs })
    }
}
