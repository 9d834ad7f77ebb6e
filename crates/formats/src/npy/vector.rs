//! The small or flat arrays of an archive, whose items are looked at one by one.

use std::io::Read;

use preflow::Amount;
use preflow_base::Half;

use super::header::Header;
use crate::Error;

pub(super) struct Vector {
    pub header: Header,
    bytes: Vec<u8>,
    /// Those of one item.
    width: usize,
}

impl Vector {
    pub fn read(mut reader: impl Read) -> Result<Self, Error> {
        let header = Header::read(&mut reader)?;
        let (width, unit) = match (
            header.kind().as_bytes().first(),
            header.kind().get(1..).and_then(|size| size.parse::<u16>().ok()),
        ) {
            (Some(b'b' | b'i' | b'u'), Some(size @ (1 | 2 | 4 | 8)))
            | (Some(b'f'), Some(size @ (2 | 4 | 8))) => (size.into(), size.into()),
            (Some(b'S'), Some(size @ 1..)) => (size.into(), 1),
            (Some(b'U'), Some(size @ 1..)) => (4 * usize::from(size), 4),
            _ => return Err(header.not_numbers()),
        };
        let promised = header.shape.iter().fold(width as u64, |bytes, &extent| bytes.saturating_mul(extent));
        preflow_model::expect_memory(promised)?;
        let mut bytes = Vec::new();
        if reader.take(promised.saturating_add(1)).read_to_end(&mut bytes)? as u64 != promised {
            return Err(Error::bad(format_args!(
                "an array does not have the shape {:?} that it promises",
                header.shape
            )));
        }
        if header.is_swapped() {
            bytes.chunks_mut(unit).for_each(<[u8]>::reverse);
        }
        Ok(Self { header, bytes, width })
    }

    pub fn len(&self) -> usize {
        self.bytes.len() / self.width
    }

    fn item(&self, index: usize) -> &[u8] {
        &self.bytes[index * self.width..][..self.width]
    }

    /// The item at `index` in the order of the file, if they are numbers.
    pub fn number(&self, index: usize) -> Option<Amount> {
        use bytemuck::pod_read_unaligned as read;
        let item = self.item(index);
        let whole = |number: i128| Some(number.into());
        match (self.header.kind().as_bytes()[0], self.width) {
            (b'f', 2) => Some(f64::from(f32::from(read::<Half>(item))).into()),
            (b'f', 4) => Some(f64::from(read::<f32>(item)).into()),
            (b'f', _) => Some(read::<f64>(item).into()),
            (b'i', 1) => whole(read::<i8>(item).into()),
            (b'i', 2) => whole(read::<i16>(item).into()),
            (b'i', 4) => whole(read::<i32>(item).into()),
            (b'i', _) => whole(read::<i64>(item).into()),
            (b'u' | b'b', 1) => whole(item[0].into()),
            (b'u', 2) => whole(read::<u16>(item).into()),
            (b'u', 4) => whole(read::<u32>(item).into()),
            (b'u', _) => whole(read::<u64>(item).into()),
            _ => None,
        }
    }

    /// The same, if they are strings.
    pub fn text(&self, index: usize) -> Option<String> {
        let item = self.item(index);
        let text: String = match self.header.kind().as_bytes()[0] {
            b'S' => str::from_utf8(item).ok()?.into(),
            b'U' => item
                .chunks(4)
                .map(|code| char::from_u32(bytemuck::pod_read_unaligned(code)))
                .collect::<Option<_>>()?,
            _ => return None,
        };
        Some(text.trim_end_matches('\0').into())
    }

    /// All items, if they are integers.
    pub fn integers(&self) -> Option<Vec<i64>> {
        (0..self.len()).map(|index| self.number(index)?.to_i128()?.try_into().ok()).collect()
    }
}
