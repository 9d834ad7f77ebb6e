//! Compressed streams: gzip, xz, zstd and bzip2. Each may be several members, one after another.

use std::io::{self, BufRead, BufReader, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// The memory of the xz decoder, in KiB. `xz -9` needs a quarter of it.
const XZ_MEMORY: u32 = 256 << 10;

type Source<'r> = BufReader<Box<dyn Read + 'r>>;

#[derive(Clone, Copy)]
pub(super) enum Packing {
    Gzip,
    Xz,
    Zstd,
    Bzip2,
}

impl Packing {
    /// That of a file which begins with `start`.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // pzstd begins with a frame that is to be skipped.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, b'r', b'E', b'8', ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
        }
    }

    pub fn decoder<'r>(self, reader: Box<dyn Read + 'r>) -> impl Read + use<'r> {
        Members { packing: self, state: Some(State::Between(BufReader::with_capacity(1 << 16, reader))) }
    }
}

struct Members<'r> {
    packing: Packing,
    /// `None` at the end.
    state: Option<State<'r>>,
}

enum State<'r> {
    Between(Source<'r>),
    Gzip(Box<GzDecoder<Source<'r>>>),
    Xz(Box<XzReader<Source<'r>>>),
    Zstd(Box<FrameDecoder>, Source<'r>),
    Bzip2(BzDecoder<Source<'r>>),
}

impl<'r> State<'r> {
    /// The next member, if there is one.
    fn begin(packing: Packing, mut source: Source<'r>) -> io::Result<Option<Self>> {
        if !skip_padding(&mut source)? {
            return Ok(None);
        }
        Ok(Some(match packing {
            Packing::Gzip => Self::Gzip(GzDecoder::new(source).into()),
            Packing::Xz => Self::Xz(XzReader::new_mem_limit(source, false, XZ_MEMORY).into()),
            Packing::Bzip2 => Self::Bzip2(BzDecoder::new(source)),
            Packing::Zstd => return Self::begin_frame(source).map(Some),
        }))
    }

    fn begin_frame(mut source: Source<'r>) -> io::Result<Self> {
        let mut frame = Box::new(FrameDecoder::new());
        match frame.init(&mut source) {
            Ok(()) => Ok(Self::Zstd(frame, source)),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                if io::copy(&mut source.by_ref().take(length.into()), &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
                Ok(Self::Between(source))
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    /// Gives nothing once the member is at its end.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Between(_) => Ok(0),
            Self::Gzip(member) => member.read(buffer),
            Self::Xz(member) => member.read(buffer),
            Self::Bzip2(member) => member.read(buffer),
            Self::Zstd(frame, source) => {
                while frame.can_collect() == 0 && !frame.is_finished() {
                    let blocks = BlockDecodingStrategy::UptoBlocks(1);
                    frame.decode_blocks(&mut *source, blocks).map_err(io::Error::other)?;
                }
                frame.read(buffer)
            }
        }
    }

    fn end(self) -> io::Result<Source<'r>> {
        match self {
            Self::Between(source) => Ok(source),
            Self::Gzip(member) => Ok(member.into_inner()),
            Self::Xz(member) => Ok(member.into_inner()),
            Self::Bzip2(member) => Ok(member.into_inner()),
            // Unlike the other decoders, this one leaves the comparison to its caller.
            Self::Zstd(frame, source) => match frame.get_checksum_from_data() {
                stored @ Some(_) if stored != frame.get_calculated_checksum() => {
                    Err(io::Error::other("the checksum is wrong"))
                }
                _ => Ok(source),
            },
        }
    }
}

/// Skips the zeros that tapes and block devices add. Returns whether anything follows them.
fn skip_padding(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = source.fill_buf()?;
        let (zeros, len) = (bytes.iter().take_while(|&&byte| byte == 0).count(), bytes.len());
        source.consume(zeros);
        if zeros < len || len == 0 {
            return Ok(len > 0);
        }
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut state) = self.state.take_if(|_| !buffer.is_empty()) {
            match state.read(buffer) {
                Ok(0) => self.state = State::begin(self.packing, state.end()?)?,
                outcome => {
                    self.state = Some(state);
                    return outcome;
                }
            }
        }
        Ok(0)
    }
}
