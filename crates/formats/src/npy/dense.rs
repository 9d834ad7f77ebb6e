//! A square matrix in this machine's byte order is read in place, and may be mapped into memory. Others are converted.

use std::cmp::Ordering;
use std::fs::File;
use std::io::{self, Read, Write};
use std::marker::PhantomData;
use std::ops::Deref;

use bytemuck::Pod;
use preflow::Network;
use preflow::dynamic::{AnyNetwork, Member};
use preflow_base::{Half, Square};
use preflow_model::matrix::{Store, Stored, stored};

use super::floats;
use super::header::Header;
use crate::outlet::{BATCH, Outlet};
use crate::{Error, Input, Listener, NetworkView, ReadOptions, Subject};

type Bytes = Box<dyn Deref<Target = [u8]> + Send + Sync>;
type Convert = fn(Cells) -> Result<AnyNetwork, Error>;

/// What a header says of the cells that follow it.
struct Promise {
    rows: u64,
    columns: u64,
    /// The bytes of a cell.
    width: u64,
    swapped: bool,
    fortran_order: bool,
    convert: Convert,
}

/// The cells of a matrix, as the file has them.
struct Cells {
    bytes: Bytes,
    rows: usize,
    columns: usize,
    swapped: bool,
    fortran_order: bool,
    /// If these are only some rows of a matrix, the first.
    band: Option<usize>,
}

/// The cells of a square matrix, which are aligned for `T`.
struct InPlace<T>(Cells, PhantomData<T>);

impl<T: Pod + Stored> Store for InPlace<T> {
    fn square(&self) -> Square<'_> {
        let Cells { ref bytes, rows, fortran_order, .. } = self.0;
        let strides = if fortran_order { [1, rows] } else { [rows, 1] };
        Square::strided(bytemuck::cast_slice::<u8, T>(bytes), rows, strides)
            .expect("their number has been checked")
    }
}

/// `file` is what `reader` reads, if it can be mapped.
pub(crate) fn read(
    mut reader: impl Read,
    file: Option<&File>,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Input, Error> {
    let header = Header::read(&mut reader)?;
    let (rows, columns) = match header.shape[..] {
        [rows, columns] if rows == columns || options.subject == Subject::Pairs => (rows, columns),
        ref shape => {
            return Err(Error::bad(format_args!(
                "a capacity matrix is square, but the array has the shape {shape:?}"
            )));
        }
    };
    let (width, convert): (u64, Convert) = match header.kind() {
        "b1" => (1, Cells::network::<[u8; 1], u32>),
        "u1" => (1, Cells::network::<u8, u32>),
        "i1" => (1, Cells::network::<i8, i32>),
        "u2" => (2, Cells::network::<u16, u32>),
        "i2" => (2, Cells::network::<i16, i32>),
        "u4" => (4, Cells::network::<u32, u32>),
        "i4" => (4, Cells::network::<i32, i32>),
        "u8" => (8, Cells::network::<u64, u64>),
        "i8" => (8, Cells::network::<i64, i64>),
        "f2" => (2, Cells::network::<Half, f32>),
        "f4" => (4, Cells::network::<f32, f32>),
        "f8" => (8, Cells::network::<f64, f64>),
        "f16" => {
            listener.notice("long doubles are rounded to 64 bits");
            (16, |cells| cells.converted(floats::long_double))
        }
        "c8" => (8, |cells| cells.real_parts::<f32>()),
        "c16" => (16, |cells| cells.real_parts::<f64>()),
        _ => return Err(header.not_numbers()),
    };
    let (swapped, fortran_order) = (header.is_swapped(), header.fortran_order);
    let promise = Promise { rows, columns, width, swapped, fortran_order, convert };
    if let Some(outlet) = &options.outlet {
        return promise.stream(reader, outlet);
    }
    let bytes: Bytes = match file.zip(options.mapping) {
        Some((file, mapping)) => {
            promise.check(file.metadata()?.len().saturating_sub(header.offset as u64))?;
            Box::new(mapping.map(file, header.offset)?)
        }
        None => {
            preflow_model::expect_memory(promise.bytes())?;
            let mut bytes = Vec::new();
            promise.check(reader.take(promise.bytes().saturating_add(1)).read_to_end(&mut bytes)? as u64)?;
            Box::new(bytes)
        }
    };
    let mut input = Input::of_matrix(promise.network(bytes, rows as usize, None)?);
    input.shape = Some([rows as usize, columns as usize]);
    Ok(input)
}

impl Promise {
    fn bytes(&self) -> u64 {
        self.rows.saturating_mul(self.columns).saturating_mul(self.width)
    }

    /// Refuses a file that has not kept it, by the bytes that were `found`.
    fn check(&self, found: u64) -> Result<(), Error> {
        let Self { rows, columns, width, .. } = self;
        match found.cmp(&self.bytes()) {
            Ordering::Less => Err(Error::bad(format_args!(
                "a matrix of {rows} by {columns} is promised, but the file ends after {} cells",
                found / width
            ))),
            Ordering::Equal => Ok(()),
            Ordering::Greater => {
                Err(Error::bad(format_args!("the file goes on after its matrix of {rows} by {columns}")))
            }
        }
    }

    /// The network of so many `rows`: all, or those of a `band`.
    fn network(&self, bytes: Bytes, rows: usize, band: Option<usize>) -> Result<AnyNetwork, Error> {
        let Self { columns, swapped, fortran_order, convert, .. } = *self;
        convert(Cells { bytes, rows, columns: columns as usize, swapped, fortran_order, band })
    }

    /// Sends the arcs to `outlet`, a band of rows at a time, and returns a network without any.
    fn stream(&self, mut reader: impl Read, outlet: &Outlet) -> Result<Input, Error> {
        if self.fortran_order {
            return Err(Outlet::by_columns("in C order"));
        }
        let (side, mut found) = (self.rows as usize, 0);
        for first in (0..side).step_by(BATCH.div_ceil(side.max(1))) {
            let (rows, mut bytes) = (BATCH.div_ceil(side).min(side - first), Vec::new());
            let wanted = (rows * side) as u64 * self.width;
            found += reader.by_ref().take(wanted).read_to_end(&mut bytes)? as u64;
            if (bytes.len() as u64) < wanted {
                break;
            }
            outlet.send_all(self.network(Box::new(bytes), rows, Some(first))?.arcs())?;
        }
        self.check(found + io::copy(&mut reader.take(1), &mut io::sink())?)?;
        Ok(Input::of_matrix(u32::wrap(Network::<u32>::builder(side).build()?)))
    }
}

impl Cells {
    /// The network of cells stored as `T`.
    fn network<T: Pod + Stored, C: Member>(self) -> Result<AnyNetwork, Error> {
        let is_aligned = bytemuck::try_cast_slice::<u8, T>(&self.bytes).is_ok();
        if is_aligned && self.rows == self.columns && self.band.is_none() && !self.swapped {
            return Ok(C::wrap(stored::<C>(InPlace::<T>(self, PhantomData), T::STORED_AS)?.into()));
        }
        self.converted::<T, C>(T::to)
    }

    /// Complex numbers serve as capacities if they are real.
    fn real_parts<F: Member>(self) -> Result<AnyNetwork, Error> {
        // Swapping the bytes of a whole cell swaps its two parts as well.
        let (real, imaginary) = if self.swapped { (1, 0) } else { (0, 1) };
        if let Some((row, column, _)) = self.converted(|parts: [F; 2]| parts[imaginary])?.arcs().next() {
            return Err(Error::bad(format_args!(
                "the capacity from vertex {row} to vertex {column} is not a real number"
            )));
        }
        self.converted(|parts: [F; 2]| parts[real])
    }

    fn converted<T: Pod, C: Member>(&self, convert: impl Fn(T) -> C) -> Result<AnyNetwork, Error> {
        let Self { ref bytes, rows, columns: side, swapped, fortran_order, band } = *self;
        let listed = if rows == side { 0 } else { 2 * size_of::<u32>() };
        preflow_model::expect_memory((rows * side * (size_of::<C>() + listed)) as u64)?;
        let cell = |row: usize, column: usize| {
            let index = if fortran_order { column * rows + row } else { row * side + column };
            let mut cell: T =
                bytemuck::pod_read_unaligned(&bytes[index * size_of::<T>()..][..size_of::<T>()]);
            if swapped {
                bytemuck::bytes_of_mut(&mut cell).reverse();
            }
            convert(cell)
        };
        if rows != side || band.is_some() {
            let mut builder = Network::builder(rows.max(side));
            let cells =
                (0..rows * side).map(|index| (index / side, index % side, cell(index / side, index % side)));
            cells
                .filter(|arc| arc.2 != C::default())
                .for_each(|(row, column, cell)| _ = builder.add_arc(band.unwrap_or(0) + row, column, cell));
            return Ok(C::wrap(builder.build()?));
        }
        let mut cells = vec![C::default(); side * side];
        // Bands of rows keep a transposed read within the cache.
        for band in (0..side).step_by(64) {
            for first in (0..side).step_by(64) {
                for row in band..side.min(band + 64) {
                    (first..side.min(first + 64))
                        .for_each(|column| cells[row * side + column] = cell(row, column));
                }
            }
        }
        Ok(C::wrap(Network::from_matrix(cells, side)?))
    }
}

/// Writes a row-major matrix of `side` by `side` cells.
pub fn write(cells: &[u32], side: usize, out: &mut impl Write) -> io::Result<()> {
    super::array::write_bytes("u4", bytemuck::cast_slice(cells), &[side, side], out)
}
