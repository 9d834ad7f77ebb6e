//! Zip archives: one file that is packed so, a workbook, or NumPy's `.npz`.

use std::io::{self, Read, Seek};

use tempfile::SpooledTempFile;
use zip::ZipArchive;

use super::growth::{Growth, damaged};
use super::rewind::spool;
use crate::Error;
use crate::escape::quote_all;

/// A workbook has a few members for each sheet.
const MOST_MEMBERS: usize = 10_000;

/// What an archive is, by the names of its members.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Xlsx,
    Ods,
    Npz,
}

pub(crate) struct Archive {
    zip: ZipArchive<SpooledTempFile>,
    /// The files, without folders and what macOS adds, each with its place in the archive.
    members: Vec<(String, usize)>,
    pub growth: Growth,
    /// The bytes that all members have given so far.
    unpacked: u64,
}

impl Archive {
    /// The list of members is at the end, so the whole of `reader` is set aside first.
    pub(super) fn new(reader: impl Read, growth: Growth) -> Result<Self, Error> {
        let mut file = spool();
        io::copy(&mut growth.limit(reader, None), &mut file)?;
        let zip = ZipArchive::new(file).map_err(|error| damaged("zip", error))?;
        if zip.len() > MOST_MEMBERS {
            return Err(Error::limit(format_args!("the zip archive has more than {MOST_MEMBERS} members")));
        }
        let is_file = |name: &str| {
            !(name.ends_with(['/', '\\']) || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store"))
        };
        let names = zip.file_names_raw().map(|name| String::from_utf8_lossy(name).into_owned());
        let members = names.zip(0..).filter(|(name, _)| is_file(name)).collect();
        Ok(Self { zip, members, growth, unpacked: 0 })
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.members.iter().map(|(name, _)| &**name)
    }

    pub(super) fn kind(&self) -> Result<Kind, Error> {
        let has =
            |member: &str| self.names().any(|name| name.replace('\\', "/").eq_ignore_ascii_case(member));
        if has("xl/workbook.xml") {
            Ok(Kind::Xlsx)
        } else if has("content.xml") && has("mimetype") {
            Ok(Kind::Ods)
        } else if has("xl/workbook.bin") {
            Err(Error::bad("the file is a binary Excel workbook (.xlsb): save it as .xlsx"))
        } else if self.members.is_empty() {
            Err(Error::bad("the zip archive is empty"))
        } else if self.names().all(|name| name.ends_with(".npy")) {
            Ok(Kind::Npz)
        } else {
            Err(Error::bad(format_args!(
                "the zip archive has {} files ({}): pipe one in, as with `unzip -p FILE NAME`",
                self.members.len(),
                quote_all(self.names())
            )))
        }
    }

    /// Lets `read` make something of the member at this place among the [`names`](Self::names).
    pub fn read<T>(
        &mut self,
        member: usize,
        read: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let file = self.zip.by_index(self.members[member].1).map_err(|error| match error {
            zip::result::ZipError::Io(_) | zip::result::ZipError::InvalidArchive(_) => damaged("zip", error),
            _ => Error::bad(format_args!("the zip archive cannot be read ({error}): unpack it first")),
        })?;
        let mut file = self.growth.limit(file, Some("zip"));
        file.bytes = self.unpacked;
        let outcome = read(&mut file);
        self.unpacked = file.bytes;
        outcome
    }

    /// The content of a member.
    pub fn extract(&mut self, member: usize) -> Result<SpooledTempFile, Error> {
        let mut content = spool();
        self.read(member, |file| Ok(io::copy(file, &mut content)?))?;
        content.rewind()?;
        Ok(content)
    }

    /// The file itself, for a reader that knows no limit. The sizes that it states may be lies, so all is unpacked once.
    pub fn into_checked(mut self) -> Result<SpooledTempFile, Error> {
        self.unpacked = 0;
        for member in 0..self.members.len() {
            self.read(member, |file| Ok(io::copy(file, &mut io::sink())?))?;
        }
        let mut file = self.zip.into_inner();
        file.rewind()?;
        Ok(file)
    }
}
