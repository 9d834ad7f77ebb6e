//! The shape of a table of arcs: the delimiter, the header and the columns.

use crate::table::Row;

pub(crate) struct Table {
    pub delimiter: u8,
    pub header: Option<Row>,
    /// The line of the first arc.
    pub first_line: u64,
    /// The most fields in a row.
    pub width: usize,
    pub tail: usize,
    pub head: usize,
    pub capacity: Option<usize>,
    pub lower: Option<usize>,
}
