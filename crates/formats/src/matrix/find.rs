//! Finds out whether a table is a matrix, and how surely.
//!
//! Labels that stand along both edges leave no doubt. Otherwise the diagonal tells: a network has no use for loops.

use std::collections::HashSet;

use super::cell::{Content, is_blank};
use super::shape::Shape;
use super::survey::{Outline, survey};
use crate::likelihood::Likelihood::{self, Certain, Clear, Odd, Plausible};
use crate::number::is_number;
use crate::table::{BLANKS, Row, Table, yes_or_no};
use crate::{Error, Format, ReadOptions, Subject};

/// The widest table that is a list as a rule: two ends and a number.
const NARROW: usize = 3;
/// No list without a header is wider.
const WIDE: usize = 8;

/// What the first rows show.
struct Start {
    delimiter: u8,
    content: Content,
    /// The rows from the first that has cells.
    rows: Vec<Row>,
    /// The most fields in them.
    fields: usize,
    /// The row above them, if it is as wide as a header.
    header: Option<Row>,
    /// The number of rows, if a line above them gives it.
    size: Option<usize>,
}

impl Start {
    fn new(table: &Table<'_>, options: &ReadOptions) -> Option<Self> {
        let delimiter = table.best_delimiter(|delimiter| {
            let rows = table.sample(delimiter);
            let content = Content::of(&rows);
            let filled = rows.iter().filter(|row| content.fills(row));
            (filled.clone().count(), filled.map(Row::padded_len).sum::<usize>())
        });
        let mut above = table.sample(delimiter);
        let content = Content::of(&above);
        let fields =
            above.iter().skip(above.len() / 2).filter(|row| content.fills(row)).map(Row::padded_len).max()?;
        let is_title = |row: &Row| row.len == 1 && !content.admits(row.field(0));
        let is_short =
            |row: &Row| row.padded_len() < fields && (delimiter == BLANKS || row.fields().all(is_number));
        let first = above.iter().position(|row| content.fills(row) && !is_title(row) && !is_short(row))?;
        let rows = above.split_off(first);
        // One slip in a matrix is for its reader to report.
        if rows.iter().filter(|row| !content.fills(row)).count() > rows.len() / 3 {
            return None;
        }
        let fields = rows.iter().map(Row::padded_len).max()?;
        let size = above.iter().rev().take(2).find_map(|row| size_in(row, fields));
        let is_header =
            |row: &Row| row.len > 1 && row.padded_len() + 1 >= fields && size_in(row, fields).is_none();
        let header = above.pop().filter(|row| is_header(row) && !options.no_header);
        Some(Self { delimiter, content, rows, fields, header, size })
    }

    fn has_words_in_front(&self) -> bool {
        self.rows.iter().any(|row| !self.content.admits(row.field(0)))
    }

    /// Whether it has labels along both edges, so that it need not be square.
    fn may_be_tall(&self, is_pairs: bool) -> bool {
        let rows = &self.rows[usize::from(self.header.is_none())..];
        let top = self.header.as_ref().unwrap_or(&self.rows[0]);
        let has_header =
            self.header.is_some() || !self.content.admits(top.field(0)) || top.field(0).is_empty();
        let is_labelled =
            is_pairs || self.fields > NARROW || (self.header.is_some() && self.has_words_in_front());
        has_header
            && is_labelled
            && self.fields >= NARROW
            && are_distinct(rows.iter().map(|row| row.field(0)))
    }
}

/// The number of rows, if `row` is `SIDE` or `ROWS COLUMNS` above rows of so many `fields`.
fn size_in(row: &Row, fields: usize) -> Option<usize> {
    match row
        .fields()
        .flat_map(str::split_whitespace)
        .map(str::parse)
        .collect::<Result<Vec<usize>, _>>()
        .ok()?[..]
    {
        [side] if side == fields || side + 1 == fields => Some(side),
        [rows, columns] if columns == fields && fields > 2 => Some(rows),
        _ => None,
    }
}

fn are_distinct<'l>(mut labels: impl Iterator<Item = &'l str>) -> bool {
    let mut seen = HashSet::new();
    labels.all(|label| !label.is_empty() && seen.insert(label))
}

/// Whether they count from 0 or from 1.
fn counts<'l>(labels: impl Iterator<Item = &'l str> + Clone) -> bool {
    (0..2).any(|first| labels.clone().zip(first..).all(|(label, number)| label.parse::<u64>() == Ok(number)))
}

/// The shape of the `table` as a matrix, if it fits one.
pub(crate) fn find(table: &mut Table<'_>, options: &ReadOptions) -> Option<(Shape, Likelihood)> {
    let start = Start::new(table, options)?;
    let (is_pairs, is_asked) = (options.subject == Subject::Pairs, options.format == Some(Format::Matrix));
    let may_be_tall = is_asked || start.may_be_tall(is_pairs);
    // Rows of empty cells may come before the first that has one.
    let first_line = table.line_before(start.rows[0].line, start.delimiter) + 1;
    let mut is_marks = is_pairs && start.fields > 2;
    let outlines = survey(table, start.delimiter, (first_line, start.fields), |rows| {
        is_marks &= rows[rows.len() - 1].is_marks;
        !may_be_tall && !is_marks && rows.len() > start.fields + 2
    })?;
    let grid = Grid::new(start, outlines, options)?;
    let likelihood = if is_pairs { grid.as_pairs() } else { grid.as_network(options) };
    let likelihood = likelihood.or(is_asked.then_some(Certain))?;
    Some((grid.shape, likelihood))
}

/// A shape, with what speaks for it.
struct Grid {
    shape: Shape,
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
    fn new(start: Start, mut rows: Vec<Outline>, options: &ReadOptions) -> Option<Self> {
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

    fn as_network(&self, options: &ReadOptions) -> Option<Likelihood> {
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

    fn as_pairs(&self) -> Option<Likelihood> {
        let Shape { ref header, height, width, has_row_labels, .. } = self.shape;
        let is_marks =
            self.rows.iter().all(|row| row.is_marks && (has_row_labels || yes_or_no(&row.first).is_some()));
        if self.has_both_labels() {
            let is_indexed = counts(self.rows.iter().map(|row| &*row.first));
            let is_clear = is_marks
                || self.shared == width && !header.fields().any(is_number)
                || (self.has_empty_corner && !is_indexed);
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
