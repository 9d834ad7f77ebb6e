//! A request's body, in memory while it is small, and then in a file without a name.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::time::Duration;

use axum::body::{BodyDataStream, Bytes};
use axum::http::StatusCode;
use futures_util::StreamExt;
use parking_lot::Mutex;
use tempfile::SpooledTempFile;

use super::Refusal;

pub const IN_MEMORY: u64 = 1 << 20;

pub struct Spool {
    file: Mutex<SpooledTempFile>,
    pub len: u64,
}

pub fn too_large(most: u64) -> Refusal {
    Refusal::new(
        StatusCode::PAYLOAD_TOO_LARGE,
        format_args!("the file is larger than the limit of {most} bytes; gzip may help"),
    )
}

impl Spool {
    /// `patience` is how long the client may send nothing.
    pub async fn receive(mut body: BodyDataStream, most: u64, patience: Duration) -> Result<Self, Refusal> {
        let (mut file, mut len) = (SpooledTempFile::new(IN_MEMORY as usize), 0);
        while let Some(piece) = next(&mut body, patience).await? {
            len += piece.len() as u64;
            if len > most {
                return Err(too_large(most));
            }
            let written = match len > IN_MEMORY {
                true => tokio::task::block_in_place(|| file.write_all(&piece)),
                false => file.write_all(&piece),
            };
            written.map_err(|error| {
                tracing::warn!(%error, "a body cannot be held in the temporary folder");
                Refusal::new(
                    StatusCode::SERVICE_UNAVAILABLE,
                    "the server has no room for the file; try again",
                )
            })?;
        }
        Ok(Self { file: Mutex::new(file), len })
    }

    /// Several may read at once.
    pub fn reader(&self) -> impl Read {
        Reader { spool: self, position: 0 }
    }
}

async fn next(body: &mut BodyDataStream, patience: Duration) -> Result<Option<Bytes>, Refusal> {
    let piece = tokio::time::timeout(patience, body.next()).await;
    let piece =
        piece.map_err(|_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "the body has stopped coming"))?;
    piece.transpose().map_err(|error| {
        Refusal::new(StatusCode::BAD_REQUEST, format_args!("the body is incomplete: {error}"))
    })
}

struct Reader<'s> {
    spool: &'s Spool,
    position: u64,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.spool.file.lock();
        file.seek(SeekFrom::Start(self.position))?;
        file.read(buffer).inspect(|&read| self.position += read as u64)
    }
}
