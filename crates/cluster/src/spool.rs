//! Several growing lists of records in one file without a name, so that a crash leaves nothing behind.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;
use preflow_formats::{Error, varint};
use preflow_model::Vertex;

/// A list is written in blocks of about this size, and no record is split between two.
const BLOCK: usize = 32 << 10;

pub struct Spool {
    file: Mutex<File>,
    folder: PathBuf,
    end: u64,
    lists: Vec<List>,
    /// A list that could not be read has ended early. [`check`](Self::check) tells.
    failure: Mutex<Option<io::Error>>,
}

#[derive(Default)]
struct List {
    /// Where each block starts, and its length.
    blocks: Vec<(u64, usize)>,
    rest: Vec<u8>,
}

/// An arc, with its capacity as [`Scale`](crate::scale::Scale) takes it.
pub type Arc = (Vertex, Vertex, u128);

pub fn disk_error(folder: &Path, error: io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
            Error::limit(format_args!("the disk is full: {error}"))
        }
        _ => Error::bad(error),
    };
    cause.in_file(folder)
}

impl Spool {
    pub fn new(folder: &Path, lists: usize) -> Result<Self, Error> {
        let file = tempfile::tempfile_in(folder).map_err(|error| disk_error(folder, error))?.into();
        let lists = std::iter::repeat_with(List::default).take(lists).collect();
        Ok(Self { file, folder: folder.into(), end: 0, lists, failure: Mutex::default() })
    }

    /// Lets `write` add whole records to `list`.
    #[inline(always)]
    pub fn add(&mut self, list: usize, write: impl FnOnce(&mut Vec<u8>)) -> Result<(), Error> {
        write(&mut self.lists[list].rest);
        if self.lists[list].rest.len() < BLOCK - 64 { Ok(()) } else { self.flush(list) }
    }

    #[inline(always)]
    pub fn add_arc(&mut self, list: usize, (tail, head, capacity): Arc) -> Result<(), Error> {
        self.add(list, |bytes| {
            bytes.extend_from_slice(&(u64::from(tail) << 32 | u64::from(head)).to_le_bytes());
            varint::put(bytes, capacity);
        })
    }

    #[cold]
    fn flush(&mut self, list: usize) -> Result<(), Error> {
        let (List { blocks, rest }, file) = (&mut self.lists[list], self.file.get_mut());
        let written = file.seek(SeekFrom::Start(self.end)).and_then(|_| file.write_all(rest));
        written.map_err(|error| disk_error(&self.folder, error))?;
        blocks.push((self.end, rest.len()));
        self.end += rest.len() as u64;
        rest.clear();
        Ok(())
    }

    pub fn blocks(&self, list: usize) -> impl Iterator<Item = Vec<u8>> {
        let read = |&(start, len): &(u64, usize)| {
            let (mut file, mut block) = (self.file.lock(), vec![0; len]);
            let read = file.seek(SeekFrom::Start(start)).and_then(|_| file.read_exact(&mut block));
            read.map(|()| block).map_err(|error| *self.failure.lock() = Some(error)).ok()
        };
        self.lists[list]
            .blocks
            .iter()
            .map_while(read)
            .chain(std::iter::once_with(move || self.lists[list].rest.clone()))
    }

    fn records<T>(
        &self,
        list: usize,
        take: impl Fn(&mut &[u8]) -> Option<T> + Copy,
    ) -> impl Iterator<Item = T> {
        self.blocks(list).flat_map(move |block| {
            let mut left = block.len();
            std::iter::from_fn(move || {
                let mut bytes = &block[block.len() - left..];
                take(&mut bytes).inspect(|_| left = bytes.len())
            })
        })
    }

    pub fn numbers(&self, list: usize) -> impl Iterator<Item = u128> {
        self.records(list, varint::take)
    }

    pub fn arcs(&self, list: usize) -> impl Iterator<Item = Arc> {
        self.records(list, |bytes| {
            let (ends, rest) = bytes.split_first_chunk()?;
            *bytes = rest;
            let ends = u64::from_le_bytes(*ends);
            Some(((ends >> 32) as Vertex, ends as Vertex, varint::take(bytes)?))
        })
    }

    /// Whether all that has been read was whole.
    pub fn check(&self) -> Result<(), Error> {
        self.failure.lock().take().map_or(Ok(()), |error| Err(disk_error(&self.folder, error)))
    }
}
