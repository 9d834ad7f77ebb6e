//! Cells that say yes or no, and the columns that switch a row on or off with them.

use super::columns::filled;
use super::heading::{Heading, bare, is_among};
use super::rows::Row;
use crate::escape::quote;
use crate::{Error, ReadOptions};

const YES: [&str; 18] =
    ["1", "1.0", "yes", "y", "true", "t", "x", "on", "ok", "ja", "oui", "si", "sí", "✓", "✔", "✅", "*", "•"];
const NO: [&str; 17] =
    ["", "0", "0.0", "no", "n", "false", "f", "off", "nein", "non", "-", "–", "—", "❌", "✗", "✘", "✖"];
/// The names of a column whose yes keeps a row, which are also what a status says.
const ON: &str = "active enabled available availability avail open up inservice online operational allowed \
    permitted valid usable include included use eligible qualified able can capable willing compatible possible \
    feasible suitable acceptable certified trained ok connected exists present operating required";
/// Those whose yes drops it.
const OFF: &str = "inactive disabled unavailable closed down outofservice offline blocked forbidden banned \
    prohibited invalid exclude excluded deleted removed cancelled canceled failed broken ineligible unqualified \
    unable cannot incompatible impossible conflict absent busy retired decommissioned abandoned";

/// What a cell says, if it is a yes, a mark, a no or empty.
pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    let cell = cell.trim_end_matches('\u{fe0f}');
    let is_in = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    if is_in(&YES) { Some(true) } else { is_in(&NO).then_some(false) }
}

/// The same, or a word such as `available` or `busy`.
pub(crate) fn mark(cell: &str) -> Option<bool> {
    yes_or_no(cell).or_else(|| adjective(&bare(cell)))
}

/// Whether a cell says that there is no name to give.
pub(crate) fn is_placeholder(cell: &str) -> bool {
    ["", "-", "–", "—", "none", "n/a", "null"].iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// A column that says whether its row counts.
#[derive(Clone, Copy)]
pub(crate) struct Flag {
    pub column: usize,
    /// Whether a row with a yes does, and one with an empty cell.
    yes: bool,
    empty: Option<bool>,
}

impl Flag {
    /// One in which only a yes keeps a row.
    pub fn new(column: usize) -> Self {
        Self { column, yes: true, empty: Some(false) }
    }

    /// The one that the user has named, or else those of the `free` columns, by the `header` and the first `rows`.
    pub fn find(
        header: &Row,
        free: &[usize],
        rows: &[Row],
        options: &ReadOptions,
    ) -> Result<Vec<Self>, Error> {
        if let Some(name) = &options.flag_column {
            let missing = || Error::bad(format_args!("there is no column {} for --flag-column", quote(name)));
            return Ok(vec![Self::new(header.column(name).ok_or_else(missing)?)]);
        }
        let flag = |&column: &usize| {
            let cells = filled(rows, column);
            let says = |words: &str| cells.clone().any(|cell| is_among(&bare(cell), words));
            // Whatever a column is called, these words switch its row.
            let is_switch = header.len > 0
                && says("closed off")
                && cells.clone().all(|cell| is_among(&bare(cell), "open closed on off"));
            let mut flag = Self {
                column,
                yes: sense(&Heading::new(header.field(column))).or(is_switch.then_some(true))?,
                empty: None,
            };
            let has = |counts| cells.clone().any(|cell| flag.counts(cell) == Some(counts));
            let (has_on, has_off) = (has(true), has(false));
            // A column `available` may hold amounts or dates, and a `status` anything.
            let tells = cells.clone().all(|cell| flag.counts(cell).is_some()) && (has_on || has_off);
            let tells = tells || cells.clone().any(|cell| adjective(&bare(cell)).is_some());
            // People mark the exceptions.
            flag.empty = match (has_on, has_off) {
                _ if !flag.yes => Some(true),
                (false, true) => Some(true),
                (true, false) if cells.clone().all(|cell| yes_or_no(cell).is_some()) => Some(false),
                _ => None,
            };
            tells.then_some(flag)
        };
        Ok(free.iter().filter_map(flag).collect())
    }

    /// Whether a row with this `cell` counts. It may be a yes or a no, or a word such as `open` or `out of service`.
    fn counts(self, cell: &str) -> Option<bool> {
        if cell.is_empty() {
            return self.empty;
        }
        yes_or_no(cell).map(|says| says == self.yes).or_else(|| adjective(&bare(cell)))
    }

    /// Whether `row` counts by all `flags`.
    pub fn admit(flags: &[Self], row: &Row) -> Result<bool, Error> {
        flags.iter().try_fold(true, |counts, flag| match flag.counts(row.field(flag.column)) {
            Some(says) => Ok(counts && says),
            None => Err(Error::bad(format_args!(
                "column {0} says whether a row counts, but {1} is neither yes nor no; --ignore-column {0} counts every row",
                flag.column + 1,
                quote(row.field(flag.column))
            ))),
        })
    }

    /// The refusal of a table in which no row counts. A status of 0 may mean that all is well.
    pub fn none_counts(flags: &[Self]) -> Error {
        let column = flags.first().map_or(0, |flag| flag.column + 1);
        Error::bad(format_args!(
            "column {column} says of every row that it does not count; --ignore-column {column} counts them"
        ))
    }
}

/// The answer that keeps a row, if a column of this name is a flag.
fn sense(heading: &Heading) -> Option<bool> {
    let words = heading.words.iter().map(String::as_str).skip_while(|&word| word == "is");
    let (denials, words): (Vec<_>, Vec<_>) = words.partition(|&word| word == "not");
    let sense = match words[..] {
        ["can", "t", ..] | ["cannot" | "cant", ..] => false,
        ["can" | "able" | "willing", ..] | ["status" | "state"] | ["br" | "link" | "line", "status"] => true,
        [_, "closed" | "blocked" | "disabled" | "failed"] => false,
        [_, "open" | "active" | "enabled"] => true,
        _ => adjective(&words.concat())?,
    };
    Some(sense == denials.is_empty())
}

fn adjective(word: &str) -> Option<bool> {
    [(ON, true), (OFF, false)].into_iter().find(|(words, _)| is_among(word, words)).map(|(_, on)| on)
}
