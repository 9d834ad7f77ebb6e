//! Finds the columns of a table by their names.

use crate::escape::quote;
use crate::number::is_number;
use crate::table::{Row, bare};
use crate::{Error, ReadOptions};

/// The usual names of the tail, the head and the capacity, the surest first.
const NAMES: [&[&str]; 3] = [
    &[
        "source", "from", "tail", "src", "origin", "start", "sender", "u", "node1", "vertex1", "id1",
        "nodea", "i", "row",
    ],
    &[
        "target",
        "to",
        "head",
        "dst",
        "destination",
        "dest",
        "end",
        "receiver",
        "v",
        "node2",
        "vertex2",
        "id2",
        "nodeb",
        "j",
        "col",
        "sink",
        "tgt",
    ],
    &[
        "capacity",
        "cap",
        "maxflow",
        "maxcapacity",
        "upper",
        "upperbound",
        "ub",
        "max",
        "maximum",
        "weight",
        "bandwidth",
        "limit",
        "value",
        "w",
        "c",
    ],
];
const LOWER: [&str; 6] = ["lower", "lowerbound", "lb", "minflow", "mincapacity", "lowercapacity"];
/// This many of those of an end count as one word of a longer name too.
const SURE: usize = 5;
/// As in `FromNodeId` and `source_name`.
const ENDINGS: [&str; 7] = ["", "id", "node", "nodeid", "vertex", "vertexid", "name"];
/// Columns that number the rows.
const COUNTERS: [&str; 7] = ["", "id", "index", "key", "no", "edgeid", "unnamed0"];
pub(super) const FLAGS: [&str; 3] = ["--tail-column", "--head-column", "--capacity-column"];

/// The columns of the tail, the head and the capacity, as far as they are known.
pub(super) type Columns = [Option<usize>; 3];

/// The column of the lower bounds. `min` may be minutes, so it needs a `max` unless bounds are `expected`.
pub(super) fn lower(header: &Row, expected: bool) -> Option<usize> {
    let is_paired = expected || header.usual_column(&["max", "maximum", "high", "upper"]).is_some();
    header.usual_column(&LOWER).or(header.usual_column(&["min", "minimum", "low"]).filter(|_| is_paired))
}

/// The columns that the user has given by number.
pub(super) fn numbered(options: &ReadOptions) -> Columns {
    [0, 1, 2].map(|part| options.columns[part].as_ref()?.parse::<usize>().ok()?.checked_sub(1))
}

/// The first part whose column the user has given by name.
pub(super) fn named(options: &ReadOptions) -> Option<(usize, &str)> {
    (0..3)
        .filter(|&part| numbered(options)[part].is_none())
        .find_map(|part| Some((part, options.columns[part].as_deref()?)))
}

/// The columns, if `row` names enough of them to be a header. Both ends are then known.
pub(super) fn recognise(row: &Row, options: &ReadOptions) -> Option<Columns> {
    let (names, mut columns) = (row.fields().map(bare).collect::<Vec<_>>(), numbered(options));
    for (part, given) in options.columns.iter().enumerate() {
        if let (Some(given), None) = (given, columns[part]) {
            columns[part] = Some(row.column(given)?);
        }
    }
    let by_user = named(options).is_some();
    let seen = [0, 1, 2].map(|part| usual(row, &names, part, [None; 3]).is_some());
    for part in 0..3 {
        columns[part] = columns[part].or(usual(row, &names, part, columns));
    }
    // pandas and R write the row numbers under an empty name, and pandas may number the other columns.
    let first = usize::from(row.len > 2 && COUNTERS.contains(&&*names[0]) && !columns.contains(&Some(0)));
    let numbered = (1..row.len).all(|column| row.field(column) == (column - 1).to_string());
    let (worded, few) = (!row.fields().any(is_number), row.len - first <= 3);
    let indexed = first == 1
        && row.field(0).is_empty()
        && few
        && (worded || numbered)
        && row.fields().skip(1).all(|name| !name.is_empty());
    let is_header =
        by_user || indexed || (worded && ((seen[0] && seen[1]) || (seen[2] && row.len - first == 3)));
    for part in 0..2 {
        // An end without a known name is beyond doubt only if no other column is left.
        let mut others = (first..row.len).filter(|&column| !columns.contains(&Some(column)));
        columns[part] = columns[part].or(others.next().filter(|_| few));
    }
    (is_header && columns[0].is_some() && columns[1].is_some()).then_some(columns)
}

/// The column that has a usual name for `part` and is not `taken`. `names` are the bare ones of `row`.
fn usual(row: &Row, names: &[String], part: usize, taken: Columns) -> Option<usize> {
    let free = || {
        (0..names.len()).filter(|&column| !taken.contains(&Some(column)) && !LOWER.contains(&&*names[column]))
    };
    let is_like = |usual: &str, name: &str| match name.strip_prefix(usual) {
        _ if usual == "capacity" => name.contains(usual),
        rest => usual.len() > 1 && rest.is_some_and(|rest| ENDINGS.contains(&rest)),
    };
    let by_name = NAMES[part].iter().find_map(|usual| {
        free()
            .find(|&column| names[column] == *usual)
            .or_else(|| free().find(|&column| is_like(usual, &names[column])))
    });
    // As in `from_bus`, if no other column has such a word.
    let has_word = |&column: &usize| {
        let mut words = row.field(column).split(|character: char| !character.is_alphanumeric());
        words.any(|word| NAMES[part][..SURE].iter().any(|usual| word.eq_ignore_ascii_case(usual)))
    };
    by_name.or_else(|| free().find(has_word).filter(|_| part < 2 && free().filter(has_word).count() == 1))
}

/// Refuses a header in which the name of a chosen column stands twice.
pub(super) fn check_unique(header: &Row, columns: Columns, options: &ReadOptions) -> Result<(), Error> {
    for (part, column) in columns.into_iter().enumerate().filter(|&(part, _)| options.columns[part].is_none())
    {
        let Some(name) = column.map(|column| header.field(column)) else { continue };
        if header.fields().filter(|other| bare(other) == bare(name)).count() > 1 {
            let cause = format_args!(
                "two columns are called {}: give one by number with {}",
                quote(name),
                FLAGS[part]
            );
            return Err(Error::bad(cause).at_line(header.line));
        }
    }
    Ok(())
}

/// The columns that might hold capacities under an unusual name.
pub(super) fn other_numbers(header: &Row, columns: Columns, rows: &[Row]) -> Vec<usize> {
    let is_free = |&column: &usize| {
        !columns.contains(&Some(column)) && !COUNTERS.contains(&&*bare(header.field(column)))
    };
    let is_amount = |text: &str| is_number(text) || text.starts_with(|first: char| first.is_ascii_digit());
    (0..header.len)
        .filter(is_free)
        .filter(|&column| rows.iter().any(|row| is_amount(row.field(column))))
        .collect()
}
