//! Works out the layout of a list from its first rows: the delimiter, the title, the header and the two ends.

use super::capacity;
use super::ends::{self, Ends};
use super::named::{Named, Places, named, numbered};
use crate::escape::quote;
use crate::number::is_number;
use crate::table::{BLANKS, Heading, Row, Rows, Table, filled};
use crate::{Error, Listener, ReadOptions};

/// How far down the header may be.
const TITLE: usize = 40;
const FLAGS: [&str; 3] = ["--tail-column", "--head-column", "--capacity-column"];
pub(super) const BY_NUMBER: &str = "--tail-column, --head-column, --capacity-column";

pub(crate) struct Layout {
    pub delimiter: u8,
    /// Empty if there is none.
    pub header: Row,
    /// Whether its names show it to be one.
    pub is_named: bool,
    /// What stands above the first arc, but for the header.
    pub title: Vec<Row>,
    /// The first arcs.
    pub rows: Vec<Row>,
    /// The line of the first.
    pub first_line: u64,
    /// The most fields in a row.
    pub width: usize,
    /// The columns of the tail and the head. If they are in doubt, the likeliest and the refusal.
    pub likely_ends: [usize; 2],
    doubt: Option<Error>,
    /// Whether the header lacks a name for the row numbers, as R's does.
    is_short: bool,
}

impl Layout {
    pub fn find(table: &Table<'_>, options: &ReadOptions) -> Self {
        let sample = |delimiter| Sample::new(table, delimiter, options);
        sample(table.best_delimiter(|delimiter| sample(delimiter).merit())).into_layout()
    }

    /// That of records with these names. Their `ends` are known, or else found by those.
    pub fn of_records(header: Row, rows: Vec<Row>, ends: Option<[usize; 2]>, options: &ReadOptions) -> Self {
        let pairs = ends.map_or_else(
            || Ends::new(&header, ends::given(&header, options), &[]).best().0,
            |ends| vec![ends],
        );
        let found = ends::choose(&pairs, &header, &rows).and_then(|ends| {
            let names = crate::escape::quote_all(header.fields());
            ends.ok_or_else(|| {
                Error::bad(format_args!(
                    "which of {names} are the ends? Name them with {} and {}",
                    FLAGS[0], FLAGS[1]
                ))
            })
        });
        let (likely_ends, doubt, width) =
            (*found.as_ref().unwrap_or(&[0, 1]), found.err(), header.len.max(2));
        let (title, is_short) = Default::default();
        Self {
            delimiter: b',',
            header,
            is_named: true,
            title,
            rows,
            first_line: 0,
            width,
            likely_ends,
            doubt,
            is_short,
        }
    }

    pub fn ends(&self) -> Result<[usize; 2], Error> {
        self.doubt.clone().map_or(Ok(self.likely_ends), Err)
    }

    /// Whether the header names both ends in so many words.
    pub fn names_ends(&self) -> bool {
        Ends::new(&self.header, [None; 2], &[]).best().1
    }

    /// Whether it has such a word for the capacities.
    pub fn names_capacity(&self) -> bool {
        self.header.fields().any(|name| name.len() > 1 && capacity::rank(&Heading::new(name)).is_some())
    }

    /// Whether the first rows all have two ends, and none is wider than the table.
    pub fn is_even(&self) -> bool {
        let has_ends = |row: &Row| self.likely_ends.iter().all(|&column| !row.field(column).is_empty());
        let is_short = |row: &Row| self.delimiter == BLANKS && self.header.len == 0 && row.len < self.width;
        self.rows
            .iter()
            .all(|row| row.markers() > 0 || (has_ends(row) && row.len <= self.width && !is_short(row)))
    }

    /// Whether a column numbers the first rows, from 0 or from 1.
    pub fn counts_rows(&self, column: usize) -> bool {
        let numbers = || self.rows.iter().map(|row| row.field(column).parse().ok());
        [0, 1].into_iter().any(|first| numbers().eq((first..first + self.rows.len()).map(Some)))
    }

    /// The first arcs that go from a vertex to itself.
    pub fn loops(&self) -> usize {
        self.rows
            .iter()
            .filter(|row| row.field(self.likely_ends[0]) == row.field(self.likely_ends[1]))
            .count()
    }

    /// Whether an end of one of them is a number that is not whole.
    pub fn has_fractions(&self) -> bool {
        let is_fraction =
            |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok_and(|number| number.fract() != 0.0);
        self.likely_ends.iter().any(|&column| filled(&self.rows, column).any(is_fraction))
    }

    /// Says which lines it has passed over.
    pub fn tell(&self, listener: &dyn Listener) {
        let unknown = Some(&self.header).filter(|header| header.len > 0 && !self.is_named);
        let title = self.title.iter().rfind(|row| row.markers() == 0).filter(|_| self.header.len == 0);
        if let Some(row) = unknown.or(title) {
            let [tail, head] = self.likely_ends.map(|column| column + 1);
            listener.notice(&format!(
                "line {} is taken for a title or a header, and columns {tail} and {head} for the ends",
                row.line
            ));
        }
        if self.is_short {
            listener.notice("the header is one name short, so the first column is taken for row numbers");
        }
    }
}

/// The first rows as one delimiter cuts them.
struct Sample<'o> {
    options: &'o ReadOptions,
    delimiter: u8,
    rows: Vec<Row>,
    header: Option<(Row, Named)>,
    places: Places,
    width: usize,
    is_short: bool,
}

impl<'o> Sample<'o> {
    fn new(table: &Table<'_>, delimiter: u8, options: &'o ReadOptions) -> Self {
        let (rows, mut places) = (table.sample(delimiter), numbered(options));
        for part in 0..2 {
            places[part] = places[part].or((0..3).find(|&column| !places.contains(&Some(column))));
        }
        let mut sample = Self { options, delimiter, rows, header: None, places, width: 0, is_short: false };
        sample.name_row_numbers();
        let lens: Vec<_> =
            sample.rows.iter().filter(|row| sample.looks_like_an_arc(row)).map(|row| row.len).collect();
        let usual = lens.iter().max_by_key(|&len| (lens.iter().filter(|&other| other == len).count(), len));
        sample.width = usual.copied().or(sample.rows.iter().map(|row| row.len).max()).unwrap_or(0);

        let mut candidates = sample.rows.iter().take(TITLE).cloned().chain(sample.commented_header(table));
        if let Some((row, named)) =
            candidates.find_map(|row| sample.as_header(&row).map(|named| (row, named)))
        {
            (sample.width, sample.places, sample.header) = (row.len, named.places(), Some((row, named)));
        }
        sample
    }

    /// R leaves the row numbers out of its header, and so does a table that pandas prints.
    fn name_row_numbers(&mut self) {
        let [header, rows @ ..] = &mut self.rows[..] else { return };
        let numbers: Option<Vec<u64>> =
            rows.iter().map(|row| row.field(0).parse().ok().filter(|_| row.len == header.len + 1)).collect();
        let counts = numbers.is_some_and(|numbers| {
            numbers.len() > 1 && numbers[0] < 2 && numbers.iter().copied().eq((numbers[0]..).take(rows.len()))
        });
        // Between commas, the extra field may be the rest of a number.
        if counts
            && (Named::of_header(header, self.options).is_some() || header.field(0) == "V1")
            && self.delimiter != b','
            && !self.options.no_header
        {
            (*header, self.is_short) = (header.shifted(), true);
        }
    }

    /// The comment just above the first row, in which SNAP and NumPy put the names.
    fn commented_header(&self, table: &Table<'_>) -> Option<Row> {
        let line = self.rows.first()?.line.checked_sub(1).filter(|&line| line > table.skip)?;
        let comment = table
            .text
            .start
            .split_inclusive(|&byte| byte == b'\n')
            .nth(line as usize - 1)?
            .trim_ascii_start();
        let names = comment.strip_prefix(b"#").or(comment.strip_prefix(b"%"))?;
        let mut row = Rows::new(names, self.delimiter, 0)
            .next()
            .ok()?
            .filter(|row| row.len == self.width && !row.is_comment)?
            .clone();
        row.line = line;
        // Prose such as `Edges: from to` names too little to be believed.
        let places = Named::of_header(&row, self.options)?.places();
        let has_more = self.width > 2
            && row.fields().all(|name| !name.ends_with(':'))
            && places[..2] == [Some(0), Some(1)];
        (places[2].is_some() || has_more || places[0].max(places[1]) == Some(1)).then_some(row)
    }

    fn as_header(&self, row: &Row) -> Option<Named> {
        let named = Named::of_header(row, self.options).filter(|_| !self.options.no_header)?;
        let (places, below) =
            (named.places(), &self.rows[self.rows.partition_point(|other| other.line <= row.line)..]);
        // A title may hold the same words, and vertices may be called `source` and `sink`.
        let leads = places[0].max(places[1]) == Some(1);
        let fits =
            |other: &Row| other.len == row.len || ((self.delimiter != BLANKS || leads) && other.len > 1);
        let next_is_header = below.first().is_some_and(|next| {
            Named::of_header(next, self.options).is_some() && !self.shares_a_vertex(next, places)
        });
        let is_no_arc = named.capacity.is_some_and(|column| {
            !is_number(row.field(column))
                && row.field(column).len() > 1
                && filled(below, column).any(is_number)
        });
        let is_indexed = row.field(0).is_empty() && below.iter().all(|other| !other.field(0).is_empty());
        // A vertex may be called `c` or `value`.
        let is_bare_word = (named
            .capacity
            .is_some_and(|column| filled(below, column).all(|cell| !capacity::is_amount(cell)))
            || (row.field(0).is_empty() && !is_indexed))
            && !Ends::new(row, ends::given(row, self.options), &[]).best().1
            && self.rows[0].line < row.line
            && self.rows[0].len == row.len;
        let is_header = (below.iter().any(fits) || below.is_empty())
            && !next_is_header
            && !is_bare_word
            && (is_no_arc || is_indexed || !self.shares_a_vertex(row, places));
        is_header.then_some(named)
    }

    /// Whether an end of `row` is an end of a different row too.
    fn shares_a_vertex(&self, row: &Row, places: Places) -> bool {
        let ends = |row| {
            places[..2]
                .iter()
                .flatten()
                .map(move |&column| Row::field(row, column))
                .filter(|end| !end.is_empty())
        };
        let mut others = self.rows.iter().filter(|other| other.len > 1 && !other.repeats(row));
        others.any(|other| ends(other).any(|end| ends(row).any(|own| own == end)))
    }

    fn looks_like_an_arc(&self, row: &Row) -> bool {
        let is_name =
            |name: &str| !(name.is_empty() || (self.delimiter == BLANKS && name.contains([',', ';', '|'])));
        let has_capacity = match self.places[2] {
            Some(column) => is_number(row.field(column)),
            None if self.header.is_some() || self.options.unit_capacities || row.len == 2 => true,
            None => {
                row.fields().skip(2).take(if self.delimiter == BLANKS { 1 } else { row.len }).any(is_number)
            }
        };
        has_capacity && self.places[..2].iter().flatten().all(|&column| is_name(row.field(column)))
    }

    fn is_arc(&self, row: &Row) -> bool {
        let above = self.header.as_ref().is_some_and(|(header, _)| row.line <= header.line);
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

    /// How many rows stand above the first arc.
    fn title_len(&self) -> usize {
        let belongs = |row: &Row| match &self.header {
            Some((header, _)) => {
                row.line > header.line
                    || (self.looks_like_an_arc(row)
                        && !row.repeats(header)
                        && self.shares_a_vertex(row, self.places))
            }
            None => self.is_arc(row) || (row.len > 1 && self.shares_a_vertex(row, self.places)),
        };
        let no_title = self.options.no_header || (self.header.is_none() && !self.rows.iter().any(belongs));
        if no_title { 0 } else { self.rows.iter().take_while(|row| !belongs(row)).count() }
    }

    fn into_layout(mut self) -> Layout {
        let rows = self.rows.split_off(self.title_len());
        let (mut title, is_named) = (self.rows, self.header.is_some());
        let first_line =
            rows.first().map_or_else(|| title.last().map_or(0, |row| row.line + 1), |row| row.line);
        let by_place = [0, 1].map(|part| self.places[part].unwrap_or(part));

        // A row of words just above the arcs, and as wide as they are, has their names.
        let unknown = title
            .last()
            .filter(|row| row.len == self.width && row.markers() == 0 && !row.fields().any(is_number));
        let found = self.header.map(|(row, named)| (row, named.pairs)).or_else(|| {
            let row = unknown?.clone();
            let is_plain =
                self.width <= 3 || numbered(self.options) != [None; 3] || self.options.unit_capacities;
            let pairs = Named::new(&row, self.options).map(|named| named.pairs);
            Some((row, pairs.or(is_plain.then(|| vec![by_place])).unwrap_or_default()))
        });
        let (header, pairs) = found.unwrap_or_else(|| (Row::default(), vec![by_place]));
        title.retain(|row| row.line != header.line);

        let ends = match named(self.options) {
            Some((part, name)) if !is_named => Err(Error::bad(format_args!(
                "no header has the column {} of {} beside those of the two ends; {} and {} name those",
                quote(name),
                FLAGS[part],
                FLAGS[0],
                FLAGS[1]
            ))),
            _ => ends::choose(&pairs, &header, &rows).and_then(|ends| {
                let cause = format_args!(
                    "{} columns without known names are ambiguous: name the columns with {BY_NUMBER}",
                    self.width
                );
                ends.ok_or_else(|| Error::bad(cause).at_line(header.line))
            }),
        };
        let (likely_ends, doubt) = (*ends.as_ref().unwrap_or(pairs.first().unwrap_or(&by_place)), ends.err());
        let Self { delimiter, is_short, .. } = self;
        Layout {
            delimiter,
            header,
            is_named,
            title,
            rows,
            first_line,
            width: self.width.max(2),
            likely_ends,
            doubt,
            is_short,
        }
    }
}
