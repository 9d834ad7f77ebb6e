//! Finds out whether a table is a matrix, and how surely.

use super::grid::Grid;
use super::shape::Shape;
use super::start::Start;
use super::survey::survey;
use crate::likelihood::Likelihood::{self, Certain};
use crate::table::Table;
use crate::{ReadOptions, Subject};

/// The shape of the `table` as a matrix, if it fits one.
pub(crate) fn find(table: &mut Table<'_>, options: &ReadOptions) -> Option<(Shape, Likelihood)> {
    let start = Start::new(table, options)?;
    let (is_pairs, is_asked) = (options.subject == Subject::Pairs, options.asks_for_matrix());
    let may_be_tall = is_asked || start.may_be_tall(is_pairs);
    // Rows of empty cells may come before the first that has one.
    let line = start.rows[0].line;
    let first_line = if start.has_title && start.header.is_none() {
        line
    } else {
        table.line_before(line, start.delimiter) + 1
    };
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
