//! Works out the shape of a table from its first rows: the delimiter, the header and the columns.

use super::doubts::look_like_a_matrix;
use super::header::{self, Columns, FLAGS};
use super::table::Table;
use crate::escape::quote;
use crate::number::is_number;
use crate::table::{BLANKS, Row, best_delimiter, first_rows};
use crate::{Error, Listener, ReadOptions, Subject};

/// How far down the header may be.
const TITLE: usize = 40;

/// The first rows as one delimiter cuts them.
struct Sample<'o> {
    options: &'o ReadOptions,
    delimiter: u8,
    rows: Vec<Row>,
    header: Option<Row>,
    columns: Columns,
    width: usize,
    /// Whether the first column has been found to number the rows.
    row_numbers: bool,
}

/// `start` is the beginning of the text.
pub(crate) fn find_table(
    start: &[u8],
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Table, Error> {
    let sample = |delimiter| Sample::new(start, delimiter, options);
    sample(best_delimiter(options.delimiter, |delimiter| sample(delimiter).merit())).into_table(listener)
}

impl<'o> Sample<'o> {
    fn new(start: &[u8], delimiter: u8, options: &'o ReadOptions) -> Self {
        let rows = first_rows(start, delimiter, options.skip);
        let mut columns = header::numbered(options);
        for part in 0..2 {
            columns[part] = columns[part].or((0..3).find(|&column| !columns.contains(&Some(column))));
        }
        let mut sample =
            Self { options, delimiter, rows, header: None, columns, width: 0, row_numbers: false };
        sample.name_row_numbers();
        let lens: Vec<_> =
            sample.rows.iter().filter(|row| sample.looks_like_an_arc(row)).map(|row| row.len).collect();
        let usual = lens.iter().max_by_key(|&len| (lens.iter().filter(|&other| other == len).count(), len));
        sample.width = usual.copied().or(sample.rows.iter().map(|row| row.len).max()).unwrap_or(0);

        let mut candidates = sample.rows.iter().take(TITLE).cloned().chain(sample.commented_header(start));
        if let Some((row, columns)) =
            candidates.find_map(|row| sample.as_header(&row).map(|columns| (row, columns)))
        {
            (sample.width, sample.columns, sample.header) = (row.len, columns, Some(row));
        }
        sample
    }

    /// R leaves the row numbers out of its header.
    fn name_row_numbers(&mut self) {
        let [header, rows @ ..] = &mut self.rows[..] else { return };
        let numbers: Option<Vec<u64>> =
            rows.iter().map(|row| row.field(0).parse().ok().filter(|_| row.len == header.len + 1)).collect();
        let counts =
            numbers.is_some_and(|numbers| numbers.len() > 1 && numbers.into_iter().eq(1..=rows.len() as u64));
        let is_named = header::recognise(header, self.options).is_some() || header.field(0) == "V1";
        // Between commas, the extra field may be the rest of a number.
        if counts && is_named && self.delimiter != b',' && !self.options.no_header {
            (*header, self.row_numbers) = (header.shifted(), true);
        }
    }

    /// The comment just above the first row, in which SNAP and NumPy put the names.
    fn commented_header(&self, start: &[u8]) -> Option<Row> {
        let line = self.rows.first()?.line.checked_sub(1).filter(|&line| line > self.options.skip)?;
        let comment = start.split_inclusive(|&byte| byte == b'\n').nth(line as usize - 1)?.trim_ascii_start();
        let names = comment.strip_prefix(b"#").or(comment.strip_prefix(b"%"))?;
        let mut row = first_rows(names, self.delimiter, 0).pop().filter(|row| row.len == self.width)?;
        row.line = line;
        // Prose such as `Edges: from to` names too little to be believed.
        let columns = header::recognise(&row, self.options)?;
        (columns[2].is_some() || columns[0].max(columns[1]) == Some(1)).then_some(row)
    }

    fn as_header(&self, row: &Row) -> Option<Columns> {
        let columns = header::recognise(row, self.options).filter(|_| !self.options.no_header)?;
        let below = || self.rows.iter().filter(|other| other.line > row.line);
        // A title may hold the same words, and vertices may be called `source` and `sink`.
        let leads = columns[0].max(columns[1]) == Some(1);
        let fits =
            |other: &Row| other.len == row.len || ((self.delimiter != BLANKS || leads) && other.len > 1);
        let next_is_header = below().next().is_some_and(|next| {
            header::recognise(next, self.options).is_some() && !self.shares_a_vertex(next, columns)
        });
        let is_header = (below().any(fits) || below().next().is_none())
            && !next_is_header
            && !self.shares_a_vertex(row, columns);
        is_header.then_some(columns)
    }

    /// Whether an end of `row` is an end of a different row too.
    fn shares_a_vertex(&self, row: &Row, columns: Columns) -> bool {
        let ends = |row| {
            columns[..2]
                .iter()
                .flatten()
                .map(move |&column| Row::field(row, column))
                .filter(|end| !end.is_empty())
        };
        let mut others = self.rows.iter().filter(|other| other.len > 1 && !other.fields().eq(row.fields()));
        others.any(|other| ends(other).any(|end| ends(row).any(|own| own == end)))
    }

    fn looks_like_an_arc(&self, row: &Row) -> bool {
        let is_name =
            |name: &str| !(name.is_empty() || (self.delimiter == BLANKS && name.contains([',', ';', '|'])));
        let has_capacity = match self.columns[2] {
            Some(column) => is_number(row.field(column)),
            None if self.header.is_some() || self.options.unit_capacities || row.len == 2 => true,
            None => {
                row.fields().skip(2).take(if self.delimiter == BLANKS { 1 } else { row.len }).any(is_number)
            }
        };
        has_capacity && self.columns[..2].iter().flatten().all(|&column| is_name(row.field(column)))
    }

    fn is_arc(&self, row: &Row) -> bool {
        let above = self.header.as_ref().is_some_and(|header| row.line <= header.line);
        let fits = row.len == self.width || (self.header.is_some() && row.len < self.width);
        !above && fits && self.looks_like_an_arc(row)
    }

    fn merit(&self) -> impl Ord + use<> {
        let arcs = self.rows.iter().filter(|row| self.is_arc(row)).count();
        // A header that is not known counts as an arc by another delimiter, so a known one must too.
        let header = usize::from(self.header.is_some());
        (
            arcs + header,
            header,
            arcs > 0 && self.width > 2,
            self.rows.iter().filter(|row| row.len > 1).count(),
        )
    }

    fn into_table(self, listener: &dyn Listener) -> Result<Table, Error> {
        if look_like_a_matrix(&self.rows) {
            listener.notice("this looks like a matrix, but each row is read as one arc; save a matrix as .npy or Matrix Market");
        }
        let belongs = |row: &Row| match &self.header {
            Some(header) => {
                row.line > header.line
                    || (self.looks_like_an_arc(row) && self.shares_a_vertex(row, self.columns))
            }
            None => self.is_arc(row) || (row.len > 1 && self.shares_a_vertex(row, self.columns)),
        };
        let no_title = self.options.no_header || (self.header.is_none() && !self.rows.iter().any(belongs));
        let (title, arcs) = self.rows.split_at(if no_title {
            0
        } else {
            self.rows.iter().take_while(|row| !belongs(row)).count()
        });
        let lower = self.lower_column()?;
        let capacity = match (&self.header, self.columns[2]) {
            (None, _) if let Some((part, name)) = header::named(self.options) => {
                let cause = format_args!(
                    "no header has the column {} of {} beside those of the two ends",
                    quote(name),
                    FLAGS[part]
                );
                return Err(Error::bad(format_args!("{cause}; {} and {} name those", FLAGS[0], FLAGS[1])));
            }
            _ if self.options.unit_capacities => None,
            (_, Some(column)) => Some(column),
            (Some(header), None) => self.capacity_under(header, arcs, lower, listener)?,
            (None, None) if lower.is_some() => {
                (0..self.width).find(|&column| !self.columns.contains(&Some(column)) && Some(column) != lower)
            }
            (None, None) => self.capacity_by_place(title, arcs, listener)?,
        };
        match (&self.header, title.iter().rfind(|row| !row.field(0).starts_with(['#', '%']))) {
            (Some(header), _) => {
                header::check_unique(header, [self.columns[0], self.columns[1], capacity], self.options)?
            }
            (None, Some(row)) => listener.notice(&format!(
                "line {} is taken for a title or a header, and the columns by their order",
                row.line
            )),
            (None, None) => {}
        }
        if self.row_numbers {
            listener.notice("the header is one name short, so the first column is taken for row numbers");
        }
        let [tail, head] = [0, 1].map(|part| self.columns[part].unwrap_or(part));
        let chosen: Vec<_> = [Some(tail), Some(head), capacity, lower].into_iter().flatten().collect();
        if (0..chosen.len()).any(|part| chosen[..part].contains(&chosen[part])) {
            return Err(Error::bad(
                "the tail, the head, the capacity and any lower bound need a column each",
            ));
        }
        let first_line =
            arcs.first().map_or_else(|| title.last().map_or(0, |row| row.line + 1), |row| row.line);
        let Self { delimiter, header, .. } = self;
        let table =
            Table { delimiter, header, first_line, width: self.width.max(2), tail, head, capacity, lower };
        table.tell_doubts(arcs, self.options, listener);
        Ok(table)
    }

    fn lower_column(&self) -> Result<Option<usize>, Error> {
        let is_circulation = self.options.subject == Subject::Circulation;
        let Some(name) = &self.options.lower_column else {
            let by_place = (is_circulation && self.width == 4 && self.columns[2].is_none()).then_some(2);
            let usual = self.header.as_ref().map_or(by_place, |header| header::lower(header, is_circulation));
            return Ok(usual
                .filter(|&column| !self.columns.contains(&Some(column)) && !self.options.unit_capacities));
        };
        let column = self
            .header
            .as_ref()
            .unwrap_or(&Row::default())
            .column(name)
            .filter(|&column| column < self.width);
        column
            .map(Some)
            .ok_or_else(|| Error::bad(format_args!("there is no column {} for --lower-column", quote(name))))
    }

    /// Under a header in which no name is known for capacities.
    fn capacity_under(
        &self,
        header: &Row,
        arcs: &[Row],
        lower: Option<usize>,
        listener: &dyn Listener,
    ) -> Result<Option<usize>, Error> {
        let name = |&column: &usize| quote(header.field(column));
        let ask = format!("name a column with {}, or give --unit-capacities", FLAGS[2]);
        match &header::other_numbers(header, [self.columns[0], self.columns[1], lower], arcs)[..] {
            [] if lower.is_some() => listener.notice("no column holds capacities, so each is infinite"),
            [] if header.len > 2 => listener.notice(&format!(
                "no column holds capacities, so each is 1; otherwise name one with {}",
                FLAGS[2]
            )),
            [] => {}
            [column] => {
                listener.notice(&format!(
                    "the column {} is taken for the capacities; otherwise {ask}",
                    name(column)
                ));
                return Ok(Some(*column));
            }
            several => {
                let names = several.iter().take(8).map(name).collect::<Vec<_>>().join(", ");
                return Err(Error::bad(format_args!("any of {names} might be the capacity: {ask}"))
                    .at_line(header.line));
            }
        }
        Ok(None)
    }

    /// In a table without a header that could be understood.
    fn capacity_by_place(
        &self,
        title: &[Row],
        arcs: &[Row],
        listener: &dyn Listener,
    ) -> Result<Option<usize>, Error> {
        let column = (0..self.width).find(|&column| !self.columns.contains(&Some(column)));
        if self.width <= 3 {
            return Ok(column.filter(|_| self.width == 3));
        }
        // KONECT adds a time. But in a spreadsheet, a fourth field may be the rest of `1,234`.
        let ask = format!("name the columns with {}, or give --unit-capacities", FLAGS.join(", "));
        if matches!(self.delimiter, BLANKS | b'\t') && title.last().is_none_or(|row| row.len != self.width) {
            listener.notice(&format!(
                "of {} columns, the third is taken for the capacities; otherwise {ask}",
                self.width
            ));
            return Ok(column);
        }
        let cause = format_args!("{} columns without known names are ambiguous: {ask}", self.width);
        Err(Error::bad(cause).at_line(arcs.first().map_or(1, |row| row.line)))
    }
}
