//! Notes on a table that can be read, but may have been meant in another way.

use super::{Table, header};
use crate::escape::quote;
use crate::number::is_number;
use crate::table::Row;
use crate::{Listener, ReadOptions};

/// So many rows with a zero on the diagonal are no accident.
const MATRIX_ROWS: usize = 8;

impl Table {
    /// `arcs` are its first rows.
    pub(super) fn tell_doubts(&self, arcs: &[Row], options: &ReadOptions, listener: &dyn Listener) {
        if let Some(row) =
            arcs.first().filter(|row| self.header.is_none() && row.fields().eq(["0", "1", "2"]))
        {
            listener.notice(&format!(
                "line {0} is read as an arc; if it numbers the columns, give --skip {0}",
                row.line
            ));
        }
        let says_undirected =
            |row: &Row| row.fields().skip(2).any(|field| field.eq_ignore_ascii_case("undirected"));
        if !options.undirected && arcs.iter().any(says_undirected) {
            listener.notice(
                "some rows say `undirected`, but they are read as arcs; --undirected makes every row an edge",
            );
        }
        if let Some(header) =
            self.header.as_ref().filter(|_| self.lower.is_none() && !options.unit_capacities)
            && let Some(column) = header::lower(header, true)
            && ![Some(self.tail), Some(self.head), self.capacity].contains(&Some(column))
        {
            listener.notice(&format!(
                "the column {} is not read; if it holds lower bounds, give --lower-column {}",
                quote(header.field(column)),
                column + 1
            ));
        }
    }
}

/// Whether the first `rows` of a file are those of a square matrix: with the same names along both edges, or
/// with numbers only and zeros on the diagonal.
pub(super) fn look_like_a_matrix(rows: &[Row]) -> bool {
    let [first, others @ ..] = rows else { return false };
    let is_square = |count: usize, side: usize| side > 1 && (side.min(MATRIX_ROWS)..=side).contains(&count);
    let has_numbers = |row: &Row, from| row.len == first.len && row.fields().skip(from).all(is_number);
    let is_labelled = is_square(others.len(), first.len - 1)
        && (1..).zip(others).all(|(index, row)| has_numbers(row, 1) && row.field(0) == first.field(index));
    let is_bare = is_square(rows.len(), first.len)
        && (0..).zip(rows).all(|(index, row)| has_numbers(row, 0) && row.field(index).parse() == Ok(0.0));
    is_labelled || is_bare
}
