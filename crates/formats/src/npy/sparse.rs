//! The sparse matrices that `scipy.sparse.save_npz` writes. The arcs are the nonzero entries, row by row.

use preflow::Amount;
use preflow_model::{MAX_ARCS, MAX_VERTICES};

use super::vector::Vector;
use crate::escape::quote;
use crate::network::Ends;
use crate::{Error, Input, ReadOptions, Subject};

/// A row, a column, and a place in the array `data`.
type Entry = (i64, i64, usize);

fn damaged(array: &str) -> Error {
    Error::bad(format_args!("the array `{array}` does not fit the sparse matrix"))
}

/// `load` gives the array of a name.
pub(super) fn read(
    mut load: impl FnMut(&str) -> Result<Option<Vector>, Error>,
    options: &ReadOptions,
) -> Result<Input, Error> {
    let format = load("format")?.filter(|format| format.len() == 1).and_then(|format| format.text(0));
    let (format, data) =
        (format.ok_or_else(|| damaged("format"))?, load("data")?.ok_or_else(|| damaged("data"))?);
    if data.len() > MAX_ARCS {
        return Err(preflow_model::raise::too_many_arcs(data.len()).into());
    }
    preflow_model::expect_memory(96 * data.len() as u64)?;
    if data.header.fortran_order {
        return Err(damaged("data"));
    }
    let mut integers =
        |name: &str| load(name)?.and_then(|array| array.integers()).ok_or_else(|| damaged(name));
    let [rows @ (0..), columns @ (0..)] = integers("shape")?[..] else { return Err(damaged("shape")) };
    if rows != columns && options.subject != Subject::Pairs {
        return Err(Error::bad(format_args!(
            "a capacity matrix is square, but this one is {rows} by {columns}"
        )));
    }
    let side = rows.max(columns) as usize;
    if side > MAX_VERTICES {
        return Err(Error::limit(format_args!(
            "the vertex count {side} is over the limit of {MAX_VERTICES}"
        )));
    }
    let mut entries = match (&*format, &data.header.shape[..]) {
        ("csr", [_]) => compressed(&integers("indptr")?, &integers("indices")?, data.len())?,
        ("csc", [_]) => {
            let entries = compressed(&integers("indptr")?, &integers("indices")?, data.len())?;
            entries.into_iter().map(|(column, row, place)| (row, column, place)).collect()
        }
        ("coo", [_]) => {
            let places = integers("coords")
                .or_else(|_| Ok::<_, Error>([integers("row")?, integers("col")?].concat()))?;
            let (tails, heads) = places
                .split_at_checked(data.len())
                .filter(|(tails, heads)| tails.len() == heads.len())
                .ok_or_else(|| damaged("row"))?;
            (0..data.len()).map(|place| (tails[place], heads[place], place)).collect()
        }
        ("bsr", &[count, height @ 1..=0xffff, width @ 1..=0xffff]) => {
            let blocks = compressed(&integers("indptr")?, &integers("indices")?, count as usize)?;
            let (height, width) = (height as i64, width as i64);
            let cells = |(row, column, block): Entry| {
                let first = block * (height * width) as usize;
                (0..height * width).map(move |cell| {
                    (
                        row * height + cell / width,
                        column.saturating_mul(width).saturating_add(cell % width),
                        first + cell as usize,
                    )
                })
            };
            blocks.into_iter().flat_map(cells).collect()
        }
        ("dia", &[count, length]) => {
            let offsets = Some(integers("offsets")?)
                .filter(|offsets| offsets.len() as u64 == count)
                .ok_or_else(|| damaged("offsets"))?;
            let cell = |place: usize| {
                ((place as u64 % length) as i64, offsets[(place as u64 / length) as usize], place)
            };
            let cells = (0..data.len())
                .map(cell)
                .map(|(column, offset, place)| (column.saturating_sub(offset), column, place));
            // Each diagonal is padded to the same length.
            cells.filter(|&(row, column, _)| (0..rows).contains(&row) && column < columns).collect()
        }
        _ => {
            return Err(Error::bad(format_args!(
                "{} with such `data` is no sparse matrix of SciPy",
                quote(format)
            )));
        }
    };
    entries.sort_unstable();
    let mut arcs = Vec::new();
    for (row, column, place) in entries {
        let cell = data.number(place).ok_or_else(|| data.header.not_numbers())?;
        if !(0..rows).contains(&row) || !(0..columns).contains(&column) {
            return Err(Error::bad(format_args!(
                "the entry ({row}, {column}) is outside the matrix of {rows} by {columns}"
            )));
        } else if cell.to_f64() < 0.0 || cell.to_f64().is_nan() {
            return Err(Error::bad(format_args!(
                "the capacity from vertex {row} to vertex {column} is negative or NaN"
            )));
        } else if cell.to_f64() > 0.0 {
            arcs.push((row as usize, column as usize, cell));
        }
    }
    let mut input = into_input(arcs, side, options)?;
    input.shape = Some([rows as usize, columns as usize]);
    Ok(input)
}

/// The entries of rows that begin at these `starts` among `count` entries.
fn compressed(starts: &[i64], columns: &[i64], count: usize) -> Result<Vec<Entry>, Error> {
    let fits = |end: i64| end as usize <= count && count == columns.len();
    if starts.first() != Some(&0) || !starts.is_sorted() || !fits(starts[starts.len() - 1]) {
        return Err(damaged("indptr"));
    }
    let rows = starts.windows(2).zip(0..);
    Ok(rows
        .flat_map(|(span, row)| {
            (span[0] as usize..span[1] as usize).map(move |place| (row, columns[place], place))
        })
        .collect())
}

fn into_input(
    mut arcs: Vec<(usize, usize, Amount)>,
    side: usize,
    options: &ReadOptions,
) -> Result<Input, Error> {
    if let Some(outlet) = &options.outlet {
        outlet.send_all(arcs.drain(..))?;
    }
    let (tails, heads) = arcs.iter().map(|&(tail, head, _)| (tail as u32, head as u32)).unzip();
    let ends = Ends::new(side, tails, heads);
    Ok(Input::of_matrix(match arcs.iter().map(|arc| arc.2.to_i128()).collect() {
        Some(cells) => ends.narrowest(cells)?,
        None => ends.signed(arcs.iter().map(|arc| arc.2.to_f64()).collect())?,
    }))
}
