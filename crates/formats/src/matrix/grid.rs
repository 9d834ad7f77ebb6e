//! Tells the labels of a matrix from its cells, and judges how likely it is to be one.
//!
//! Labels that stand along both edges leave no doubt. Otherwise the diagonal tells: a network has no use for loops.

use std::collections::HashSet;

use super::cell::is_blank;
use super::shape::Shape;
use super::start::{NARROW, Start, WIDE, are_distinct, counts, size_in};
use super::survey::Outline;
use crate::escape::quote;
use crate::likelihood::Likelihood::{self, Certain, Clear, Odd, Plausible};
use crate::number::is_number;
use crate::table::{Heading, Row, bare, is_among, yes_or_no};
use crate::{Error, ReadOptions, Subject};

/// A shape, with what speaks for it.
pub(super) struct Grid {
    pub shape: Shape,
    /// The rows of cells.
    rows: Vec<Outline>,
    has_empty_corner: bool,
    /// The labels of the rows that a column has too.
    shared: usize,
    has_size: bool,
    /// Whether the first rows differ in their first two fields, as those of a list do.
    has_distinct_ends: bool,
}

impl Grid {
    pub fn new(start: Start, mut rows: Vec<Outline>, options: &ReadOptions) -> Option<Self> {
        let Start { delimiter, content, fields, .. } = start;
        let first = &start.rows[0];
        let filled = rows.iter().filter(|row| row.len > 0).count();
        let (mut header, mut size) = (start.header.clone(), start.size);
        // A size or a header of numbers has passed for cells so far.
        let is_free = header.is_none() && size.is_none() && !options.no_header;
        if is_free && filled == fields + 1 && size_in(first, fields) == Some(fields) {
            size = Some(fields);
        } else if is_free && is_header(first, &rows, &start) {
            header = Some(first.clone());
        }
        let is_taken = header.is_some() != start.header.is_some() || size != start.size;
        let passed = if is_taken { rows.iter().position(|row| row.len > 0)? + 1 } else { 0 };
        rows.drain(..passed);

        let top = header.unwrap_or_default();
        let labels = || rows.iter().filter(|row| row.len > 0).map(|row| &*row.first);
        let is_cornerless = top.len + 1 == fields && !top.field(0).is_empty() && top.padded_len() < fields;
        let is_one_short = labels().count() + 1 == top.len.max(fields) && are_distinct(labels());
        let is_indented = labels().any(|label| !content.admits(label))
            || (top.len > 0
                && (is_cornerless || top.field(0).is_empty() || is_taken && !is_number(top.field(0))))
            || (is_one_short && (counts(labels()) && fields > NARROW || labels().eq(top.fields().skip(1))))
            || (top.len > 0
                && options.subject == Subject::Pairs
                && labels().any(|label| yes_or_no(label).is_none()));
        let header = Row::new(top.fields().skip(usize::from(is_indented && !is_cornerless)), top.line);
        let columns: HashSet<_> = header.fields().collect();
        let shared = if is_indented { labels().filter(|label| columns.contains(label)).count() } else { 0 };
        // pandas numbers the rows under a header of names.
        let is_index = shared == 0 && options.subject != Subject::Pairs && header.len > 0 && counts(labels());

        let leading = rows.iter().take_while(|row| row.len == 0).count();
        let shift = isize::from(is_indented) + if is_indented { 0 } else { passed as isize };
        let longest = rows.iter().map(|row| row.len).max()?.saturating_sub(usize::from(is_indented));
        let room = fields - usize::from(is_indented);
        let side = if header.len > 0 { header.len } else { room };
        while rows.last().is_some_and(|row| row.len == 0) && rows.len() > side {
            rows.pop();
        }
        if is_indented {
            rows.retain(|row| row.len > 0);
        }
        // A delimiter at the end of each row adds no column.
        let width = if header.len == 0 && (longest..room).contains(&rows.len()) { rows.len() } else { side };
        let is_ragged = rows.iter().filter(|row| row.padded_len != fields).count() > 1 && header.len == 0;
        if width < 2 || rows.len() < 2 || is_ragged || columns.len() < header.len.min(NARROW) {
            return None;
        }
        let shift = if is_indented { shift - passed as isize } else { -shift };
        let diagonal = (shift.abs() <= 1)
            .then(|| rows.iter().take(width).filter(|row| row.is_zero(shift) == Some(false)).count());
        let doubt = match size {
            Some(size) if size != rows.len() => Some(Error::bad(format_args!(
                "a matrix of {size} rows is promised, but the file has {}",
                rows.len()
            ))),
            _ if is_indented
                && names_heads(top.field(0))
                && !is_cornerless
                && !options.asks_for_matrix()
                && options.subject != Subject::Pairs =>
            {
                let turned = format_args!(
                    "since its corner is {}, one whose rows are the heads (--transposed)",
                    quote(top.field(0))
                );
                Some(
                    Error::ambiguous("a matrix whose rows are the tails (--format matrix)", turned)
                        .at_line(top.line),
                )
            }
            _ if is_indented && options.subject != Subject::Pairs => misspelt(&header, &rows),
            _ if is_indented || header.len > 0 || options.no_header => None,
            _ if leading > 0 && rows.iter().all(|row| row.first.is_empty()) => {
                Some(margin("a margin, which has to be deleted"))
            }
            _ if width > NARROW
                && counts(first.fields())
                && first.fields().eq(rows.iter().map(|row| &*row.first)) =>
            {
                Some(margin("labels, whose corner has to be emptied"))
            }
            _ => None,
        };
        let ends: HashSet<_> = start.rows.iter().map(|row| (row.field(0), row.field(1))).collect();
        let (first_line, height, has_row_labels) = (rows[0].line, rows.len(), is_indented && !is_index);
        Some(Self {
            has_empty_corner: top.len > 0 && (is_cornerless || top.field(0).is_empty()),
            shape: Shape {
                delimiter,
                content,
                first_line,
                header,
                is_indented,
                has_row_labels,
                height,
                width,
                diagonal,
                doubt,
            },
            rows,
            shared,
            has_size: size.is_some(),
            has_distinct_ends: ends.len() == start.rows.len(),
        })
    }

    fn has_both_labels(&self) -> bool {
        self.shape.has_row_labels
            && self.shape.header.len > 0
            && are_distinct(self.rows.iter().map(|row| &*row.first))
    }

    pub fn as_network(&self, options: &ReadOptions) -> Option<Likelihood> {
        let Shape { ref header, height, width, diagonal, .. } = self.shape;
        let (is_square, is_worded) = (height == width, !header.fields().any(is_number));
        if is_worded && is_square && self.shared == width {
            return Some(Certain);
        }
        // A pivot table has a row for each tail, and a column for each head.
        if self.has_both_labels() && (self.shared < width || !is_square) {
            let is_wide = width >= NARROW;
            return match self.shared {
                1.. if is_worded => Some(Clear),
                1.. => is_wide
                    .then_some(if width > NARROW { Clear } else { Plausible })
                    .filter(|_| !counts(header.fields()) || width > NARROW || self.has_gaps()),
                0 => (!self.rows.iter().any(|row| is_number(&row.first))
                    && (is_wide || self.has_empty_corner))
                    .then_some(Plausible),
            };
        }
        let narrow = if options.subject == Subject::Circulation { NARROW + 1 } else { NARROW };
        match (diagonal?, is_square) {
            (0, _) if height.min(width) > NARROW => Some(Clear),
            (_, false) => (width > WIDE && header.len == 0).then_some(Plausible),
            (0, true) => {
                Some(if self.has_size || (self.shape.has_row_labels && header.len == 0 && width == NARROW) {
                    Clear
                } else {
                    Plausible
                })
            }
            _ if width <= narrow => Some(Odd),
            _ if width > WIDE || self.has_size || self.shared == width => Some(Clear),
            _ => Some(Plausible),
        }
    }

    fn has_gaps(&self) -> bool {
        self.rows.iter().any(|row| row.len < row.padded_len)
    }

    pub fn as_pairs(&self) -> Option<Likelihood> {
        let Shape { ref header, height, width, has_row_labels, .. } = self.shape;
        let is_marks =
            self.rows.iter().all(|row| row.is_marks && (has_row_labels || yes_or_no(&row.first).is_some()));
        if self.has_both_labels() {
            let is_indexed = counts(self.rows.iter().map(|row| &*row.first));
            let is_clear = is_marks
                || self.shared == width && !header.fields().any(is_number)
                || (self.has_empty_corner && !is_indexed);
            if !is_clear && header.fields().any(|name| Heading::new(name).is_attribute()) {
                return None;
            }
            return if is_clear { Some(Clear) } else { (!is_indexed || width > NARROW).then_some(Plausible) };
        }
        match () {
            _ if has_row_labels && !are_distinct(self.rows.iter().map(|row| &*row.first)) => None,
            _ if width == 2 && !has_row_labels => None,
            _ if is_marks
                && (width > NARROW || !self.has_distinct_ends || has_row_labels && width == NARROW) =>
            {
                Some(Clear)
            }
            _ if is_marks => Some(Plausible),
            _ if height == width && self.shape.diagonal == Some(0) => {
                Some(if width > NARROW { Clear } else { Plausible })
            }
            _ => (width > NARROW + 1 && header.len == 0).then_some(Plausible),
        }
    }
}

/// Whether the `first` row of numbers has the labels of the columns.
fn is_header(first: &Row, rows: &[Outline], start: &Start) -> bool {
    let labels = || rows.iter().filter(|row| row.len > 0).skip(1).map(|row| &*row.first);
    let (corner, height) = (first.field(0), labels().count());
    if is_number(corner) {
        return height == start.fields && first.len == start.fields && counts(first.fields());
    }
    let columns: HashSet<_> = first.fields().skip(1).collect();
    let are_labels =
        first.len > 2 && height > 1 && are_distinct(first.fields().skip(1)) && are_distinct(labels());
    let is_alike = labels().all(|label| columns.contains(label)) && height == columns.len();
    let fits = match is_blank(corner) {
        // Or else the whole diagonal is left empty.
        true => is_alike || rows.iter().any(|row| row.is_zero(0).is_some()) || height + 1 != start.fields,
        false => {
            !start.content.admits(corner)
                && (labels().all(is_number)
                    || (counts(first.fields().skip(1)) && first.len > NARROW && height + 2 != start.fields))
        }
    };
    are_labels && fits
}

fn margin(other: &str) -> Error {
    Error::ambiguous(
        "a matrix whose first row and column are those of vertex 0 (--no-header)",
        format_args!("one in which they are {other}"),
    )
}

/// The refusal of a row whose label is nearly that of a column, when neither has its like on the other edge.
fn misspelt(header: &Row, rows: &[Outline]) -> Option<Error> {
    let (columns, labels): (HashSet<_>, HashSet<_>) =
        (header.fields().collect(), rows.iter().map(|row| &*row.first).collect());
    let is_near = |label: &str, other: &str| {
        let digits = |text: &str| text.matches(char::is_numeric).collect::<String>();
        let (label, other) = (bare(label), bare(other));
        // R puts an X before a number.
        let has_slip =
            (4..40).contains(&label.len()) && other.len() < 40 && strsim::osa_distance(&label, &other) == 1;
        label == other
            || other.strip_prefix('x') == Some(&label)
            || (has_slip
                && digits(&label) == digits(&other)
                && labels.len() == columns.len()
                && label.as_bytes().first() == other.as_bytes().first())
    };
    let lone: Vec<_> = header.fields().filter(|label| !labels.contains(label)).take(100).collect();
    rows.iter().filter(|row| !columns.contains(&*row.first)).take(100).find_map(|row| {
        let (label, other) = (quote(&row.first), quote(lone.iter().find(|other| is_near(&row.first, other))?));
        Some(Error::bad(format_args!("the row {label} and the column {other} may be one vertex or two: spell them alike, or less so")).at_line(row.line))
    })
}

/// Whether a `corner` such as `to` or `to/from` may say that the rows are where the arcs end.
fn names_heads(corner: &str) -> bool {
    Heading::new(corner)
        .words
        .first()
        .is_some_and(|word| is_among(word, "to target head dst dest destination sink"))
}
