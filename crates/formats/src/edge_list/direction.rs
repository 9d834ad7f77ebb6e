//! The column that says which way a row runs: `oneway`, `directed`, or Gephi's `Type`.

use crate::Error;
use crate::escape::quote;
use crate::table::{Free, Heading, Row, filled, yes_or_no};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Forward,
    Backward,
    Both,
}

const WAYS: [(Way, &[&str]); 3] = [
    (
        Way::Forward,
        &[
            "directed",
            "forward",
            "oneway",
            "one-way",
            "one way",
            "one_way",
            "unidirectional",
            "ft",
            "->",
            "→",
        ],
    ),
    (Way::Backward, &["backward", "reverse", "tf", "<-", "←"]),
    (
        Way::Both,
        &[
            "undirected",
            "mutual",
            "both",
            "both ways",
            "twoway",
            "two-way",
            "two way",
            "two_way",
            "bidirectional",
            "<->",
            "↔",
        ],
    ),
];

fn worded(cell: &str) -> Option<Way> {
    WAYS.iter().find(|(_, words)| words.iter().any(|word| word.eq_ignore_ascii_case(cell))).map(|way| way.0)
}

/// What a yes in the column means.
#[derive(Clone, Copy, PartialEq)]
enum Question {
    /// As in OpenStreetMap, where an empty cell is a no, and -1 is one way against the row.
    IsOneWay,
    IsDirected,
    IsTwoWay,
    /// None: its cells are words.
    Which,
}

#[derive(Clone, Copy)]
pub(super) struct Direction {
    pub column: usize,
    question: Question,
    /// Whether it has `B` for both ways, so that `F` and `T` are "from" and "to", and not false and true.
    has_letters: bool,
}

fn question(heading: &Heading) -> Option<Question> {
    match heading.bare().trim_start_matches("is") {
        "oneway" | "unidirectional" => Some(Question::IsOneWay),
        "directed" | "directional" => Some(Question::IsDirected),
        "twoway" | "reversible" | "duplex" | "fullduplex" | "bidirectional" | "bidirected" | "bidir"
        | "undirected" | "bothways" | "bothdirections" => Some(Question::IsTwoWay),
        _ => None,
    }
}

impl Direction {
    /// The one among the `free` columns, by its name or its first `rows`.
    pub fn find(free: &Free<'_>, rows: &[Row]) -> Result<Option<Self>, Error> {
        let found = free.such_that(|column, heading| {
            let cells = filled(rows, column);
            let has = |words: &[&str]| {
                cells.clone().any(|cell| words.iter().any(|word| word.eq_ignore_ascii_case(cell)))
            };
            let are_ways = cells.clone().next().is_some() && cells.clone().all(|cell| worded(cell).is_some());
            let is_code = heading.is("direction dir")
                && has(&["0", "-1"])
                && cells.clone().all(|cell| cell.parse::<i8>().is_ok());
            question(heading).is_some()
                || has(&["undirected"])
                || (are_ways
                    && (has(&["directed", "bidirectional", "two-way", "<->"])
                        || heading.has("direction dir type way")))
                || (heading.is("direction dir") && cells.clone().any(|cell| worded(cell) == Some(Way::Both)))
                || is_code
        });
        match found[..] {
            [] => Ok(None),
            [column] => {
                let question = question(&free.heading(column)).unwrap_or(Question::Which);
                Ok(Some(Self { column, question, has_letters: filled(rows, column).any(|cell| cell == "B") }))
            }
            [one, other, ..] => Err(Error::bad(format_args!(
                "both {} and {} say which way a row runs: rule one out with --ignore-column",
                free.name(one),
                free.name(other)
            ))
            .at_line(free.header.line)),
        }
    }

    pub fn of(self, row: &Row) -> Result<Way, Error> {
        let cell = row.field(self.column);
        let by_answer =
            |one_way: bool| yes_or_no(cell).map(|yes| if yes == one_way { Way::Forward } else { Way::Both });
        let way = worded(cell).or(match (self.question, cell) {
            (Question::IsOneWay, "B") if self.has_letters => Some(Way::Both),
            (Question::IsOneWay, "F") => self.has_letters.then_some(Way::Forward),
            (Question::IsOneWay, "T") => self.has_letters.then_some(Way::Backward),
            (Question::IsOneWay, "-1") => Some(Way::Backward),
            // Esri closes a road with it.
            (Question::IsOneWay, "N") if self.has_letters => None,
            (Question::IsDirected | Question::Which, "") => None,
            (Question::IsOneWay | Question::IsDirected, _) => by_answer(true),
            (Question::IsTwoWay, _) => by_answer(false),
            (Question::Which, _) => None,
        });
        way.ok_or_else(|| {
            Error::bad(format_args!(
                "column {} says which way a row runs, but {} is not `forward`, `backward` or `both`; \
                 --directed makes every row an arc, and --undirected an edge",
                self.column + 1,
                quote(cell)
            ))
        })
    }
}
