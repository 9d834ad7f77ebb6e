//! The Matrix Market format. Entry (i, j) is the capacity from vertex i to vertex j.

use std::io::Read;

use preflow_model::MAX_VERTICES;

use crate::escape::quote;
use crate::network::Arcs;
use crate::outlet::Outlet;
use crate::text::{Lines, fields, words};
use crate::{Decimal, Error, Input, Names, ReadOptions, Subject, number};

/// The first line. The default serves a file without one.
#[derive(Default)]
struct Banner {
    /// Whether every cell is listed, column by column and without its place.
    array: bool,
    /// Whether entries have no value. Without a banner, the first entry shows it.
    pattern: Option<bool>,
    /// Whether each entry off the diagonal stands for its mirror image too.
    symmetric: bool,
}

/// Whether a line that starts with `word` is meant as the banner.
pub(crate) fn is_banner(word: &[u8]) -> bool {
    memchr::memmem::find(&word.to_ascii_lowercase(), b"%matrixmarket").is_some()
}

impl Banner {
    fn new(line: &[u8]) -> Result<Self, Error> {
        let line = line.to_ascii_lowercase();
        let [_, object, layout, field, symmetry] =
            fields(&line, "%%MatrixMarket matrix coordinate real general")?;
        let refuse = |word: &[u8], known: &str| {
            Error::bad(format_args!("capacities need {known}, and the file says {}", quote(word)))
        };
        let choose = |word: &[u8], no: &[&[u8]], yes: &[u8], known| match word {
            _ if word == yes || no.contains(&word) => Ok(word == yes),
            _ => Err(refuse(word, known)),
        };
        choose(object, &[], b"matrix", "a `matrix`")?;
        let array = choose(layout, &[b"coordinate"], b"array", "`coordinate` or `array`")?;
        let numbers: [&[u8]; 4] = [b"integer", b"unsigned-integer", b"real", b"double"];
        let pattern = choose(field, &numbers, b"pattern", "`integer`, `real` or `pattern`")?;
        if array && pattern {
            return Err(Error::bad("an `array` cannot be a `pattern`"));
        }
        let symmetric = choose(symmetry, &[b"general"], b"symmetric", "`general` or `symmetric`")?;
        Ok(Self { array, pattern: Some(pattern), symmetric })
    }
}

struct Body {
    banner: Banner,
    names: Names,
    /// The rows and the columns.
    shape: [usize; 2],
    arcs: Arcs,
    /// Whether an entry needs an arc for its mirror image. An edge serves both.
    mirrored: bool,
    promised: u64,
    entries: u64,
    /// The row and the column of an array's next cell.
    next: (usize, usize),
    /// Whether there have been entries above and below the diagonal.
    triangles: [bool; 2],
}

pub(crate) fn read(reader: impl Read, options: &ReadOptions) -> Result<Input, Error> {
    let (mut lines, mut banner) = (Lines::new(reader), None);
    let (mut body, size_line) = loop {
        let (line, number) =
            lines.next()?.ok_or_else(|| Error::bad("the file ends before the size of its matrix"))?;
        let first = words(line).next().unwrap_or(b"%");
        if is_banner(first) && banner.is_none() {
            banner = Some(Banner::new(line).map_err(|error| error.at_line(number))?);
        } else if first[0] != b'%' && (banner.is_some() || words(line).all(|word| word[0].is_ascii_digit())) {
            break (
                Body::new(banner.unwrap_or_default(), line, options)
                    .map_err(|error| error.at_line(number))?,
                number,
            );
        }
    };
    while let Some((line, number)) = lines.next()? {
        if words(line).next().is_some_and(|word| word[0] != b'%') {
            body.entry(line, number).map_err(|error| error.at_line(number))?;
        }
    }
    if body.entries < body.promised {
        let cause = format_args!(
            "{} entries are promised here, but the file ends after {}",
            body.promised, body.entries
        );
        return Err(Error::bad(cause).at_line(size_line));
    }
    if body.banner.array {
        body.arcs.sort()?;
    }
    let mut input = body.arcs.into_input(body.names)?;
    input.shape = Some(body.shape);
    Ok(input)
}

impl Body {
    fn new(banner: Banner, line: &[u8], options: &ReadOptions) -> Result<Self, Error> {
        if banner.array && options.outlet.is_some() {
            return Err(Outlet::by_columns("in the `coordinate` format"));
        }
        let (size, entries) = match banner.array {
            true => (fields(line, "ROWS COLUMNS")?, None),
            false => fields(line, "ROWS COLUMNS ENTRIES")
                .map(|[rows, columns, entries]| ([rows, columns], Some(entries)))?,
        };
        let [rows, columns] = size.map(|word| number::count(word, "vertex count", MAX_VERTICES as u64));
        let (side, columns) = (rows?, columns?);
        if side != columns && (options.subject != Subject::Pairs || banner.symmetric) {
            return Err(Error::bad(format_args!(
                "a capacity matrix is square, but this one is {side} by {columns}"
            )));
        }
        let promised = match entries {
            Some(entries) => number::count(entries, "entry count", options.most_arcs() as u64)?,
            None if banner.symmetric => side * (side + 1) / 2,
            None => side * columns,
        };
        let mirrored = banner.symmetric && !options.undirected;
        let most = (!banner.array).then_some((promised as usize) << usize::from(mirrored));
        let (names, arcs) = (Names::numbered(1, side.max(columns) as usize), Arcs::new(most, options));
        let shape = [side as usize, columns as usize];
        Ok(Self {
            banner,
            names,
            shape,
            arcs,
            mirrored,
            promised,
            entries: 0,
            next: (0, 0),
            triangles: [false; 2],
        })
    }

    fn entry(&mut self, line: &[u8], number: u64) -> Result<(), Error> {
        if self.entries == self.promised {
            return Err(Error::bad(format_args!(
                "there are more entries than the {} that were promised",
                self.promised
            )));
        }
        self.entries += 1;
        let [rows, columns] = self.shape.map(|count| Names::numbered(1, count));
        let place = |row, column| Ok::<_, Error>((rows.find(row, "row")?, columns.find(column, "column")?));
        let ((row, column), value) = if self.banner.array {
            let (row, column) = self.next;
            let top = if self.banner.symmetric { column + 1 } else { 0 };
            self.next = if row + 1 < self.shape[0] { (row + 1, column) } else { (top, column + 1) };
            ((row, column), fields::<1>(line, "VALUE")?[0])
        } else if *self.banner.pattern.get_or_insert_with(|| words(line).count() == 2) {
            let [row, column] = fields(line, "ROW COLUMN")?;
            (place(row, column)?, &b"1"[..])
        } else {
            let [row, column, value] = fields(line, "ROW COLUMN VALUE")?;
            (place(row, column)?, value)
        };
        self.triangles[usize::from(row > column)] |= row != column;
        if self.banner.symmetric && self.triangles == [true; 2] {
            return Err(Error::bad(
                "a `symmetric` matrix lists one triangle, but this has entries in both; `general` takes each as it stands",
            ));
        }
        for (tail, head) in
            [(row, column), (column, row)].into_iter().take(1 + usize::from(self.mirrored && row != column))
        {
            let capacity = self.arcs.capacity(&String::from_utf8_lossy(value), number)?;
            if !self.banner.array || capacity != Decimal::ZERO {
                self.arcs.add(tail, head, capacity)?;
            }
        }
        Ok(())
    }
}
