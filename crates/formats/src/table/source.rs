//! A table whose delimiter and meaning are yet to be found.

use std::io::Read;

use super::rows::{Row, Rows};
use super::tidy::BLANKS;
use crate::number::{Marks, is_number};
use crate::text::Source;
use crate::{Mark, ReadOptions};

/// Of delimiters that do equally well, the last one wins.
const DELIMITERS: [u8; 5] = [BLANKS, b'|', b',', b';', b'\t'];
/// How many rows suggest the readings of a table. The whole of it has to bear them out.
const SAMPLE: usize = 200;

pub(crate) struct Table<'r> {
    pub text: Source<'r>,
    /// The delimiter, if it is known.
    pub delimiter: Option<u8>,
    /// The lines to ignore at the start.
    pub skip: u64,
    decimal: Option<Mark>,
}

impl<'r> Table<'r> {
    pub fn new(text: Source<'r>, options: &ReadOptions) -> Self {
        Self { text, delimiter: options.delimiter, skip: options.skip, decimal: options.decimal }
    }

    /// The known delimiter, or else the one of the greatest `merit`.
    pub fn best_delimiter<M: Ord>(&self, merit: impl Fn(u8) -> M) -> u8 {
        let best = || DELIMITERS.into_iter().max_by_key(|&delimiter| merit(delimiter));
        self.delimiter.or_else(best).unwrap_or(BLANKS)
    }

    /// The first rows, without comments. A fault ends them, and is reported when the whole is read.
    pub fn sample(&self, delimiter: u8) -> Vec<Row> {
        let mut rows = Rows::new(self.text.first_lines(), delimiter, self.skip);
        let rows = std::iter::from_fn(|| rows.next().ok()?.cloned());
        let mut rows: Vec<_> = rows.filter(|row| row.len > 0 && !row.is_comment).take(SAMPLE).collect();
        // `##source=survey` is a comment, and `##chat,bob,4` may be a row.
        let form = |row: &Row| (row.len, row.fields().any(is_number));
        let forms: Vec<_> = rows.iter().filter(|row| row.markers() < 2).map(form).collect();
        rows.retain(|row| forms.is_empty() || forms.last() == Some(&form(row)) || row.markers() < 2);
        rows
    }

    /// The last line before this one that is not empty, or 0.
    pub fn line_before(&self, line: u64, delimiter: u8) -> u64 {
        let mut rows = Rows::new(self.text.first_lines(), delimiter, self.skip);
        let rows = std::iter::from_fn(|| rows.next().ok()?.map(|row| (row.line, row.len)));
        rows.take_while(|row| row.0 < line).filter(|row| row.1 > 0).last().map_or(0, |row| row.0)
    }

    /// All rows, for a reader that may leave off anywhere.
    pub fn look(&mut self, delimiter: u8) -> Rows<&mut dyn Read> {
        Rows::new(self.text.look(), delimiter, self.skip)
    }

    pub fn into_rows(self, delimiter: u8) -> Rows<impl Read + use<'r>> {
        Rows::new(self.text.into_reader(), delimiter, self.skip)
    }

    /// What reads its numbers. Spreadsheets write semicolons and tabs where `1.500` is often over a thousand.
    pub fn marks(&self, delimiter: u8) -> Marks {
        let mut marks = Marks::new(self.decimal);
        marks.doubt_points = matches!(delimiter, b';' | b'\t');
        marks
    }
}
