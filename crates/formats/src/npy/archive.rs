//! `.npz`: a zip archive of arrays. They are a sparse matrix, a dense one beside others, or the columns of an edge list.

use super::header::Header;
use super::sparse;
use super::vector::Vector;
use crate::bytes::archive::Archive;
use crate::escape::{quote, quote_all};
use crate::table::{Cells, Table};
use crate::{Error, Input, Listener, ReadOptions, Subject};

pub(crate) enum Arrays {
    Matrix(Box<Input>),
    Columns(Box<Table<'static>>),
}

pub(crate) fn read(
    mut archive: Archive,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Arrays, Error> {
    let owned: Vec<_> = archive.names().map(|name| name.trim_end_matches(".npy").to_owned()).collect();
    let names: Vec<_> = owned.iter().map(String::as_str).collect();
    let place = |wanted: &str| names.iter().position(|name| *name == wanted);
    if ["format", "shape", "data"].into_iter().all(|name| place(name).is_some()) {
        let load = |name: &str| {
            place(name).map(|member| archive.read(member, |file| Vector::read(file))).transpose()
        };
        return Ok(Arrays::Matrix(sparse::read(load, options)?.into()));
    }
    let shapes = (0..names.len()).map(|member| {
        archive.read(member, |mut file| Ok(Header::read(&mut file).map(|header| header.shape).ok()))
    });
    let shapes = shapes.collect::<Result<Vec<_>, _>>()?;
    let such_that = |test: &dyn Fn(&[u64]) -> bool| {
        (0..names.len()).filter(|&member| shapes[member].as_deref().is_some_and(test)).collect::<Vec<_>>()
    };
    let matrices = such_that(
        &|shape| matches!(shape, [rows, columns] if rows == columns || options.subject == Subject::Pairs),
    );
    let columns = such_that(&|shape| shape.len() == 1);
    let matrices =
        place("capacity").filter(|member| matrices.contains(member)).map_or(matrices, |member| vec![member]);
    let is_table = columns.len() > 1 && columns.iter().all(|&member| shapes[member] == shapes[columns[0]]);
    let member = match (options.sheet(0, &names, "array")?, &matrices[..]) {
        (Some(member), _) => member,
        (None, &[member]) => {
            listener.notice(&format!(
                "of the arrays {}, only the matrix {} is read",
                quote_all(&names),
                quote(names[member])
            ));
            member
        }
        (None, []) if is_table => {
            return table(archive, &columns, &names, options).map(|table| Arrays::Columns(table.into()));
        }
        (None, []) => {
            let names = quote_all(names);
            return Err(Error::bad(format_args!(
                "the arrays {names} are neither a square matrix nor columns of one length"
            )));
        }
        (None, _) => {
            let names = quote_all(matrices.iter().map(|&member| names[member]));
            return Err(Error::bad(format_args!("the arrays {names} are matrices: name one with --sheet")));
        }
    };
    Ok(Arrays::Matrix(archive.read(member, |file| super::dense::read(file, None, options, listener))?.into()))
}

/// The table that has these `members` for its columns, under their names.
fn table(
    mut archive: Archive,
    members: &[usize],
    names: &[&str],
    options: &ReadOptions,
) -> Result<Table<'static>, Error> {
    let columns = members
        .iter()
        .map(|&member| archive.read(member, |file| Vector::read(file)))
        .collect::<Result<Vec<_>, _>>()?;
    let mut cells = Cells::new(&archive.growth, options);
    // NumPy makes up such names.
    for (&member, column) in
        members.iter().zip(0..).filter(|_| !names.iter().all(|name| name.starts_with("arr_")))
    {
        cells.add_text((0, column), names[member])?;
    }
    for (index, row) in (0..columns[0].len()).zip(1..) {
        for (vector, column) in columns.iter().zip(0..) {
            match (vector.number(index), vector.text(index)) {
                (Some(number), _) => cells.add_number((row, column), number)?,
                (_, Some(text)) => cells.add_text((row, column), &text)?,
                _ => return Err(vector.header.not_numbers()),
            }
        }
    }
    cells.into_table(options)
}
