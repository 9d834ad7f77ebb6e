//! The sheets of `.xlsx` and `.ods` workbooks, by calamine.

use std::io::{BufReader, Read, Seek};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::{BytesStart, Event};

use super::cells::Cells;
use super::source::Table;
use crate::bytes::archive::{Archive, Kind};
use crate::bytes::damaged;
use crate::escape::{quote, quote_all};
use crate::{Error, Listener, ReadOptions};

/// The size of a sheet in Excel and LibreOffice.
const MOST_ROWS: u64 = 1 << 20;
const MOST_COLUMNS: u64 = 1 << 14;
/// calamine holds all sheets of an `.ods` file as full rectangles.
const MOST_ODS_CELLS: u64 = 1 << 24;
/// What it takes for each cell, beside any text.
const ODS_CELL_BYTES: u64 = 128;

/// The table of a workbook that is the command's file of this `rank`.
pub(crate) fn read_sheet(
    mut archive: Archive,
    kind: Kind,
    rank: usize,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Table<'static>, Error> {
    let growth = archive.growth.clone();
    let cells = || Cells::new(&growth, options);
    let chosen = if kind == Kind::Ods {
        check_ods(&mut archive)?;
        let mut book = Ods::new(BufReader::new(archive.into_checked()?)).map_err(broken)?;
        choose(&mut book, rank, options, listener, |book, name| ods_cells(book, name, cells()))
    } else {
        let mut book = Xlsx::new(BufReader::new(archive.into_checked()?)).map_err(broken)?;
        choose(&mut book, rank, options, listener, |book, name| xlsx_cells(book, name, cells()))
    };
    chosen?.into_table(options)
}

fn broken(error: impl std::fmt::Display) -> Error {
    damaged("workbook's", error)
}

/// The sheet that the user has named, or else the only one that shows a table.
fn choose<R: Read + Seek, B: Reader<R>>(
    book: &mut B,
    rank: usize,
    options: &ReadOptions,
    listener: &dyn Listener,
    read: impl Fn(&mut B, &str) -> Result<Cells, Error>,
) -> Result<Cells, Error> {
    let mut sheets = book.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = sheets.iter().map(|sheet| &*sheet.name).collect();
    if let Some(sheet) = options.sheet(rank, &names, "sheet")? {
        return read(book, names[sheet]);
    }
    let (mut tables, mut found) = (Vec::new(), None);
    for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let cells = read(book, &sheet.name)?;
        if cells.is_table() {
            tables.push(&sheet.name);
            found = Some(cells);
        }
    }
    match (&tables[..], found) {
        ([name], Some(cells)) => {
            if sheets.len() > 1 {
                listener.notice(&format!("the sheet {} is read, since no other shows a table", quote(name)));
            }
            Ok(cells)
        }
        ([], _) => Err(Error::bad("no sheet of the workbook shows a table of two columns or more")),
        _ => Err(Error::bad(format_args!(
            "the sheets {} have tables: name one with --sheet",
            quote_all(tables)
        ))),
    }
}

fn xlsx_cells<R: Read + Seek>(book: &mut Xlsx<R>, name: &str, mut cells: Cells) -> Result<Cells, Error> {
    let mut reader = book.worksheet_cells_reader(name).map_err(broken)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(broken)? {
        add(&mut cells, cell.pos, &cell.value.into(), cell.formula.is_some())?;
    }
    Ok(cells)
}

fn ods_cells<R: Read + Seek>(book: &mut Ods<R>, name: &str, mut cells: Cells) -> Result<Cells, Error> {
    let (values, formulas) =
        (book.worksheet_range(name).map_err(broken)?, book.worksheet_formula(name).map_err(broken)?);
    let (top, left) = formulas.start().unwrap_or_default();
    for (row, column, _) in formulas.used_cells() {
        let place = (top + row as u32, left + column as u32);
        if values.get_value(place).is_none_or(|value| *value == Data::Empty) {
            return Err(uncalculated(place));
        }
    }
    let (top, left) = values.start().unwrap_or_default();
    for (row, column, value) in values.used_cells() {
        add(&mut cells, (top + row as u32, left + column as u32), value, false)?;
    }
    Ok(cells)
}

/// Scripts write formulas without their results, and an empty cell would be no arc.
fn uncalculated((row, column): (u32, u32)) -> Error {
    let cause = format_args!(
        "the formula in column {} has no result: open the workbook in a spreadsheet, and save it",
        u64::from(column) + 1
    );
    Error::bad(cause).at_line(u64::from(row) + 1)
}

fn add(cells: &mut Cells, place: (u32, u32), value: &Data, is_formula: bool) -> Result<(), Error> {
    if u64::from(place.0) >= MOST_ROWS || u64::from(place.1) >= MOST_COLUMNS {
        return Err(too_large());
    }
    match value {
        Data::Empty if is_formula => Err(uncalculated(place)),
        Data::Empty => Ok(()),
        Data::Int(number) => cells.add_number(place, number),
        Data::Float(number) => cells.add_number(place, number),
        // Its own text would be a count of days, which passes for a capacity.
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, ..) = time.to_ymd_hms_milli();
            let (date, clock) = (format!("{year}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}"));
            let text = match time.as_f64() {
                days if days < 1.0 => clock,
                days if days.fract() == 0.0 => date,
                _ => format!("{date} {clock}"),
            };
            cells.add_text(place, &text)
        }
        other => cells.add_text(place, &other.to_string()),
    }
}

fn too_large() -> Error {
    Error::limit(format_args!("a sheet may have {MOST_ROWS} rows and {MOST_COLUMNS} columns"))
}

/// A few bytes can repeat a cell a billion times, so the size of the sheets is worked out before calamine makes them.
fn check_ods(archive: &mut Archive) -> Result<(), Error> {
    let content = archive.names().position(|name| name == "content.xml").unwrap_or(0);
    let size = archive.read(content, |file| {
        let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(file)), Vec::new());
        let mut size = OdsSize::default();
        loop {
            buffer.clear();
            match xml.read_event_into(&mut buffer) {
                Ok(Event::Start(element) | Event::Empty(element)) => size.begin(&element)?,
                Ok(Event::Text(text)) => size.add_text(text.len() as u64),
                Ok(Event::Eof) => return Ok(size),
                Ok(_) => {}
                Err(error) => return Err(broken(error)),
            }
        }
    })?;
    archive.growth.check(size.text, "sheet's")?;
    Ok(preflow_model::expect_memory(size.cells() * ODS_CELL_BYTES + 2 * size.text)?)
}

#[derive(Default)]
struct OdsSize {
    /// The cells of the sheets before this one.
    earlier: u64,
    /// The rows and the columns of this one up to its last value, and up to the current cell.
    used: [u64; 2],
    passed: [u64; 2],
    /// How often the current row and cell stand.
    repeats: [u64; 2],
    text: u64,
}

impl OdsSize {
    fn cells(&self) -> u64 {
        self.earlier + self.used[0] * self.used[1]
    }

    fn add_text(&mut self, bytes: u64) {
        self.text = self.text.saturating_add(bytes.saturating_mul(self.repeats[0] * self.repeats[1]));
    }

    fn begin(&mut self, element: &BytesStart<'_>) -> Result<(), Error> {
        let count = |name: &str| {
            let attribute = element.try_get_attribute(name).ok().flatten();
            attribute.and_then(|attribute| attribute.value.parse().ok()).unwrap_or(1u64).min(i32::MAX as u64)
        };
        match element.name().as_ref() {
            "table:table" => *self = Self { earlier: self.cells(), text: self.text, ..Self::default() },
            "table:table-row" => {
                self.repeats = [count("table:number-rows-repeated"), 0];
                self.passed = [self.passed[0] + self.repeats[0], 0];
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.repeats[1] = count("table:number-columns-repeated");
                self.passed[1] += self.repeats[1];
                let attributes = element.attributes_raw();
                if attributes.contains("value") || attributes.contains("formula") {
                    self.used = [self.passed[0], self.passed[1].max(self.used[1])];
                    self.add_text(attributes.len().saturating_sub(ODS_CELL_BYTES as usize) as u64);
                }
            }
            "text:s" => self.add_text(count("text:c")),
            _ => {}
        }
        if self.used[0] > MOST_ROWS || self.used[1] > MOST_COLUMNS {
            return Err(too_large());
        }
        if self.cells() > MOST_ODS_CELLS {
            return Err(Error::limit(format_args!(
                "the sheets span more than {MOST_ODS_CELLS} cells: save one as CSV"
            )));
        }
        Ok(())
    }
}
