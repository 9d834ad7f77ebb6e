//! Where the cells and the labels of a matrix are.

use super::cell::{Content, is_blank};
use super::survey::is_remark;
use crate::escape::quote;
use crate::table::{Row, Table, is_total, yes_or_no};
use crate::{Error, Listener};

pub(crate) struct Shape {
    pub(super) delimiter: u8,
    pub(super) content: Content,
    /// The line of the first row of cells.
    pub(super) first_line: u64,
    /// The labels of the columns. Empty if there are none.
    pub header: Row,
    /// Whether the cells start in the second column, and whether the first has labels and not just row numbers.
    pub(super) is_indented: bool,
    pub has_row_labels: bool,
    pub height: usize,
    pub width: usize,
    /// The cells on the diagonal that are not zero, if those tell anything.
    pub(super) diagonal: Option<usize>,
    /// Why it cannot be read, although it is a matrix.
    pub(super) doubt: Option<Error>,
}

impl Shape {
    /// Whether a list with so many `loops` would be odder than this matrix.
    pub fn makes_odd(&self, loops: usize) -> bool {
        self.diagonal.is_some_and(|diagonal| loops >= diagonal.max(1))
    }

    /// Says what has been assumed, or refuses what must not be.
    pub fn tell(&self, listener: &dyn Listener) -> Result<(), Error> {
        self.doubt.clone().map_or(Ok(()), Err)?;
        refuse_total(self.header.field(self.width.saturating_sub(1)))
            .map_err(|error| error.at_line(self.header.line))?;
        let names = if self.header.len == 0 && !self.has_row_labels { ", counted from 0" } else { "" };
        listener.notice(&format!(
            "the table is read as a matrix of {} rows and {} columns{names}",
            self.height, self.width
        ));
        Ok(())
    }

    /// Calls `visit` with each row of cells and its place among them.
    pub fn each_row(
        &self,
        table: Table<'_>,
        mut visit: impl FnMut(usize, &Row) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut rows, mut place) = (table.into_rows(self.delimiter), 0);
        let fields = self.width + usize::from(self.is_indented);
        while let Some(row) = rows.next()? {
            let is_padding =
                row.len == 0 && (self.is_indented || place >= self.height || row.padded_len() < fields);
            if row.line < self.first_line || is_remark(row, fields) || is_padding {
                continue;
            }
            let mut take = || {
                row.check_width(fields, self.delimiter)?;
                // Between blanks no cell can be empty, and without labels a short row may have lost any of them.
                if row.padded_len() < fields
                    && (self.delimiter == crate::table::BLANKS || !self.has_row_labels)
                {
                    return Err(Error::bad(format_args!(
                        "the row has {} fields, but the matrix has {fields}",
                        row.padded_len()
                    )));
                }
                refuse_total(if self.has_row_labels && place + 1 == self.height {
                    row.field(0)
                } else {
                    ""
                })?;
                visit(place, row)
            };
            take().map_err(|error| error.at_line(row.line))?;
            place += 1;
        }
        Ok(())
    }

    /// The columns of the cells of `row` that may have an arc, with their numbers. A mark is 1.
    pub fn cells<'r>(&self, row: &'r Row) -> impl Iterator<Item = (usize, &'r str)> {
        let cells = row.fields().skip(usize::from(self.is_indented)).enumerate();
        let is_marks = self.content == Content::Marks;
        cells.filter(|&(_, cell)| cell != "0" && !is_blank(cell)).filter_map(move |(column, cell)| {
            match if is_marks { yes_or_no(cell) } else { None } {
                Some(yes) => yes.then_some((column, "1")),
                None => Some((column, cell)),
            }
        })
    }
}

/// A last row or column of sums would join everything to everything.
fn refuse_total(label: &str) -> Result<(), Error> {
    if is_total(label) || label == "All" {
        return Err(Error::bad(format_args!(
            "{} looks like the sum of the others: delete it, or rename it if it is none",
            quote(label)
        )));
    }
    Ok(())
}
