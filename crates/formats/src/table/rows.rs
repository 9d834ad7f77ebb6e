//! The rows of a table, by the csv crate.

use std::io::{self, BufRead, BufReader, Read};

use csv::{ErrorKind, ReaderBuilder, StringRecord};

use crate::Error;
use crate::text::{LONGEST_LINE, too_long};

/// As a delimiter, any run of spaces and tabs.
pub(crate) const BLANKS: u8 = b' ';
/// Of delimiters that do equally well, the last one wins.
const DELIMITERS: [u8; 5] = [BLANKS, b'|', b',', b';', b'\t'];
/// How many rows are looked at to find the shape of a table.
const SAMPLE: usize = 200;

/// The first rows of a text that begins with `start`. A fault ends them, and is reported when the whole is read.
pub(crate) fn first_rows(start: &[u8], delimiter: u8, skip: u64) -> Vec<Row> {
    let whole_lines = memchr::memrchr(b'\n', start).map_or(0, |end| end + 1);
    let mut rows = Rows::new(&start[..whole_lines], delimiter, skip);
    std::iter::from_fn(|| rows.next().ok()?.cloned()).take(SAMPLE).collect()
}

/// The `given` delimiter, or else the one of the greatest `merit`.
pub(crate) fn best_delimiter<M: Ord>(given: Option<u8>, merit: impl Fn(u8) -> M) -> u8 {
    given.or_else(|| DELIMITERS.into_iter().max_by_key(|&delimiter| merit(delimiter))).unwrap_or(BLANKS)
}

/// The name of a column without its case, punctuation or unit.
pub(crate) fn bare(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or_default();
    name.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A row that is not empty.
#[derive(Clone, Default)]
pub(crate) struct Row {
    record: StringRecord,
    /// The fields up to the last one that is not empty.
    pub len: usize,
    pub line: u64,
}

impl Row {
    /// A field without the spaces around it, or nothing if the row is shorter.
    pub fn field(&self, index: usize) -> &str {
        let field = self.record.get(index).filter(|_| index < self.len).unwrap_or_default();
        field.trim_matches(|character: char| {
            character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
        })
    }

    /// The column of a header that the user calls `name`, exactly or else loosely, or by its number from 1.
    pub fn column(&self, name: &str) -> Option<usize> {
        let loosely = || self.fields().position(|own| !bare(own).is_empty() && bare(own) == bare(name));
        let by_number = name.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        by_number.or_else(|| self.fields().position(|own| own == name.trim())).or_else(loosely)
    }

    /// The first of the `usual` bare names that a column of this header has.
    pub fn usual_column(&self, usual: &[&str]) -> Option<usize> {
        usual.iter().find_map(|usual| self.fields().position(|own| bare(own) == *usual))
    }

    /// Refuses a row that has more than `width` fields.
    pub fn check_width(&self, width: usize, delimiter: u8) -> Result<(), Error> {
        if self.len <= width {
            return Ok(());
        }
        let hint = match delimiter {
            b',' => "; a name or a number with a comma in it needs quotes",
            BLANKS => "; a name with a space in it needs quotes",
            _ => "",
        };
        Err(Error::bad(format_args!("the row has {} fields, but the table has {width}{hint}", self.len)))
    }

    /// The row with an empty field in front.
    pub fn shifted(&self) -> Self {
        Self { record: [""].into_iter().chain(self.fields()).collect(), len: self.len + 1, line: self.line }
    }

    pub fn fields(&self) -> impl Iterator<Item = &str> {
        (0..self.len).map(|index| self.field(index))
    }
}

pub(crate) struct Rows<R> {
    csv: csv::Reader<Tidy<R>>,
    row: Row,
}

impl<R: Read> Rows<R> {
    /// `text` must end in a line feed.
    pub fn new(text: R, delimiter: u8, skip: u64) -> Self {
        let tidy = Tidy {
            text: BufReader::with_capacity(1 << 16, text),
            scan: Scan { delimiter, skip, ..Scan::default() },
        };
        let csv =
            ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(tidy);
        Self { csv, row: Row::default() }
    }

    /// Calls `visit` for every row, and gives its errors their line.
    pub fn each(mut self, mut visit: impl FnMut(&Row) -> Result<(), Error>) -> Result<(), Error> {
        while let Some(row) = self.next()? {
            visit(row).map_err(|error| error.at_line(row.line))?;
        }
        Ok(())
    }

    fn next(&mut self) -> Result<Option<&Row>, Error> {
        let row = &mut self.row;
        loop {
            match self.csv.read_record(&mut row.record).map_err(csv::Error::into_kind) {
                Ok(true) => row.len = row.record.len(),
                Ok(false) => return Ok(None),
                Err(ErrorKind::Io(error)) => return Err(error.into()),
                Err(_) => return Err(Error::bad("the text is not UTF-8")),
            }
            while row.len > 0 && row.field(row.len - 1).is_empty() {
                row.len -= 1;
            }
            if row.len > 0 {
                // The record's own position lies before any empty lines, so count back from its end.
                let inside = memchr::memchr_iter(b'\n', row.record.as_slice().as_bytes()).count() as u64;
                row.line = self.csv.position().line().saturating_sub(1 + inside);
                return Ok(Some(row));
            }
        }
    }
}

/// Does what the csv crate does not: it drops comments and the blanks before a field, where they would
/// hide a quote, and refuses a quote that is left open and a row without end. Every line feed stays.
struct Tidy<R> {
    text: BufReader<R>,
    scan: Scan,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    RowStart,
    FieldStart,
    Plain,
    Quoted,
    /// After a quote that either ends the field or is doubled.
    Unquoted,
    /// After a `#` or `%` that has been held back, because the next byte tells if it starts a comment.
    Marker(u8),
    Comment,
}

#[derive(Default)]
struct Scan {
    delimiter: u8,
    skip: u64,
    state: State,
    /// The lines before this one, and before the last opening quote.
    lines: u64,
    quoted_from: u64,
    row_bytes: usize,
}

impl Scan {
    fn unclosed(&self) -> Error {
        Error::bad("a quote is opened here and not closed").at_line(self.quoted_from + 1)
    }

    /// Passes on at most two bytes.
    #[inline(always)]
    fn step(&mut self, byte: u8, mut pass: impl FnMut(u8)) -> Result<(), Error> {
        use State::*;
        let blank = byte == b' ' || (byte == b'\t' && self.delimiter != b'\t');
        let ends_field = byte == self.delimiter || (blank && self.delimiter == BLANKS);
        self.row_bytes += 1;
        if self.row_bytes > LONGEST_LINE {
            return Err(if self.state == Quoted {
                self.unclosed()
            } else {
                too_long().at_line(self.lines + 1)
            });
        }
        if let Marker(marker) = self.state {
            self.state = if blank || matches!(byte, b'\n' | b'#' | b'%') { Comment } else { Plain };
            (self.state == Plain).then(|| pass(marker));
        }
        let (state, passed) = match (self.state, byte) {
            (Quoted, _) => (if byte == b'"' { Unquoted } else { Quoted }, Some(byte)),
            (_, b'\n') => {
                self.row_bytes = 0;
                (RowStart, Some(byte))
            }
            (RowStart, _) if self.lines < self.skip => (Comment, None),
            (Comment, _) => (Comment, None),
            (RowStart | FieldStart, _) if blank => (self.state, None),
            (RowStart, b'#' | b'%') => (Marker(byte), None),
            (FieldStart, b'#') if self.delimiter == BLANKS => (Marker(byte), None),
            (RowStart | FieldStart, b'"') => {
                self.quoted_from = self.lines;
                (Quoted, Some(byte))
            }
            (Unquoted, b'"') => (Quoted, Some(byte)),
            _ if ends_field => (FieldStart, Some(self.delimiter)),
            // Two stray quotes would swallow the rows between them.
            (Unquoted, _) if !blank && self.quoted_from < self.lines => return Err(self.unclosed()),
            _ => (Plain, Some(byte)),
        };
        self.state = state;
        self.lines += u64::from(byte == b'\n');
        passed.into_iter().for_each(pass);
        Ok(())
    }
}

impl<R: Read> Read for Tidy<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut written = 0;
        while written == 0 {
            let text = self.text.fill_buf()?;
            if text.is_empty() {
                return if self.scan.state == State::Quoted {
                    Err(self.scan.unclosed().into())
                } else {
                    Ok(0)
                };
            }
            // One line at a time, so that the rows before a fault are read first.
            let line = memchr::memchr(b'\n', text).map_or(text.len(), |end| end + 1).min(buffer.len() / 2);
            for &byte in &text[..line] {
                self.scan.step(byte, |byte| {
                    buffer[written] = byte;
                    written += 1;
                })?;
            }
            self.text.consume(line);
        }
        Ok(written)
    }
}
