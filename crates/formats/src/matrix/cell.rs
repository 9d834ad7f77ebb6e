//! What the cells of a matrix may hold.

use crate::number::is_number;
use crate::table::{Row, yes_or_no};

/// Whether a cell plainly has no arc.
pub(super) fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "–" | "—" | ".")
}

pub(super) fn is_zero(cell: &str) -> bool {
    cell == "0" || is_blank(cell) || cell.replace(',', ".").parse() == Ok(0.0)
}

/// People cross out the diagonal, and R calls it missing.
pub(super) fn is_cross(cell: &str) -> bool {
    matches!(cell, "x" | "X" | "NA")
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Numbers,
    /// Such as `x` or `yes`.
    Marks,
}

impl Content {
    /// That of a table with these first rows.
    pub fn of(rows: &[Row]) -> Self {
        let cells = |from: usize| rows.iter().skip(from).flat_map(|row| row.fields().skip(1));
        let has_marks = cells(1).any(|cell| !is_blank(cell) && !is_number(cell) && yes_or_no(cell).is_some());
        let has_amounts = cells(rows.len() / 2).any(|cell| is_number(cell) && yes_or_no(cell).is_none());
        if has_marks && !has_amounts { Self::Marks } else { Self::Numbers }
    }

    pub fn admits(self, cell: &str) -> bool {
        is_blank(cell)
            || if self == Self::Marks { yes_or_no(cell).is_some() } else { is_number(cell) || cell == "NA" }
    }

    /// Whether `row` has such cells, but for a label and a cross.
    pub fn fills(self, row: &Row) -> bool {
        let mut others = row.fields().skip(1).filter(|cell| !self.admits(cell));
        row.padded_len() > 1 && others.next().is_none_or(is_cross) && others.next().is_none()
    }
}
