//! Files in the database, in chunks, so that none is held in memory or holds up other writers.
//!
//! The last chunk is written by the transaction that gives the blob to a solve. Until then, and once no solve
//! needs it, a blob is listed as *loose*, and the janitor deletes it when that falls due.

use std::io::{self, BufWriter, Cursor, Read, Write};
use std::time::Duration;

use sqlx::{AnyConnection, Row};
use tokio::runtime::Handle;
use tokio::task::JoinHandle;

use super::{Result, Store, millis, new_id};

const CHUNK: usize = 1 << 20;
/// No writer takes this long, so the blob of one that has not finished by then is left over from a crash.
const ABANDONED: Duration = Duration::from_secs(24 * 3600);

/// A blob that lacks only its last chunk.
pub struct Unsealed {
    pub id: String,
    position: i64,
    rest: Vec<u8>,
}

impl Store {
    async fn put(
        &self,
        db: &mut AnyConnection,
        blob: &str,
        position: i64,
        is_last: bool,
        data: &[u8],
    ) -> Result<()> {
        let insert = self.sql("INSERT INTO chunks (blob, position, is_last, data) VALUES ($1, $2, $3, $4)");
        insert.bind(blob).bind(position).bind(i64::from(is_last)).bind(data).execute(db).await.map(drop)
    }

    /// Lets the janitor delete `blob`, `after` so long.
    pub(super) async fn loosen(&self, db: &mut AnyConnection, blob: &str, after: Duration) -> Result<()> {
        let insert = self.sql("INSERT INTO loose (blob, due) VALUES ($1, {now} + $2)");
        insert.bind(blob).bind(millis(after)).execute(db).await.map(drop)
    }

    pub(super) async fn seal(&self, tx: &mut AnyConnection, blob: &Unsealed) -> Result<()> {
        if blob.position > 0 {
            self.sql("DELETE FROM loose WHERE blob = $1").bind(&blob.id).execute(&mut *tx).await?;
        }
        self.put(tx, &blob.id, blob.position, true, &blob.rest).await
    }

    /// Gives up a blob that is known not to be sealed.
    pub async fn discard(&self, blob: &Unsealed) {
        if blob.position > 0 {
            // If this fails, the blob goes a day later.
            _ = self.write(async |db| self.loosen(db, &blob.id, Duration::ZERO).await).await;
        }
    }

    /// One chunk, and whether it is the last.
    pub async fn chunk(&self, blob: &str, position: i64) -> Result<(Vec<u8>, bool)> {
        let select = self.sql("SELECT data, is_last FROM chunks WHERE blob = $1 AND position = $2");
        let row = self.read(async |db| select.bind(blob).bind(position).fetch_one(db).await).await?;
        Ok((row.try_get(0)?, row.try_get::<i64, _>(1)? != 0))
    }

    /// The number of bytes. A blob that lacks a chunk is not found.
    pub async fn length(&self, blob: &str) -> Result<u64> {
        let select = self.sql(
            "SELECT sum(length(data)) FROM chunks WHERE blob = $1
             GROUP BY blob HAVING count(*) = max(is_last * (position + 1))",
        );
        let row = self.read(async |db| select.bind(blob).fetch_one(db).await).await?;
        Ok(row.try_get::<i64, _>(0)? as u64)
    }

    /// Stores what `fill` writes, on a thread that may block. A failure of the database is an [`sqlx::Error`]
    /// inside the error.
    pub fn write_blob(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Unsealed> {
        let blob = Unsealed { id: new_id(), position: 0, rest: Vec::new() };
        let mut out = BufWriter::new(BlobWriter { store: self.clone(), blob, storing: None });
        let filled = fill(&mut out).and_then(|()| out.flush());
        let (mut writer, _) = out.into_parts();
        if filled.is_err() {
            // Otherwise each try on a full disk would leave more behind.
            _ = writer.flush();
            Handle::current().block_on(self.discard(&writer.blob));
        }
        filled.map(|()| writer.blob)
    }
}

/// Fills one chunk while the one before is being stored.
struct BlobWriter {
    store: Store,
    blob: Unsealed,
    storing: Option<JoinHandle<Result<()>>>,
}

impl BlobWriter {
    #[cold]
    fn store_chunk(&mut self) -> io::Result<()> {
        self.flush()?;
        let (store, id, position) = (self.store.clone(), self.blob.id.clone(), self.blob.position);
        let data = std::mem::replace(&mut self.blob.rest, Vec::with_capacity(CHUNK));
        self.blob.position += 1;
        self.storing = Some(tokio::spawn(async move {
            store
                .write(async |db| {
                    if position == 0 {
                        store.loosen(db, &id, ABANDONED).await?;
                    }
                    store.put(db, &id, position, false, &data).await
                })
                .await
        }));
        Ok(())
    }
}

impl Write for BlobWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.blob.rest.len() == CHUNK {
            self.store_chunk()?;
        }
        let taken = bytes.len().min(CHUNK - self.blob.rest.len());
        self.blob.rest.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.storing
            .take()
            .map_or(Ok(()), |storing| Handle::current().block_on(storing)?.map_err(io::Error::other))
    }
}

/// For a thread that may block.
pub struct BlobReader<'s> {
    store: &'s Store,
    blob: &'s str,
    chunk: Cursor<Vec<u8>>,
    /// `None` after the last.
    next: Option<i64>,
    /// Why the database has failed. That says nothing about the blob's content.
    pub failure: Option<sqlx::Error>,
}

impl<'s> BlobReader<'s> {
    pub fn new(store: &'s Store, blob: &'s str) -> Self {
        Self { store, blob, chunk: Cursor::default(), next: Some(0), failure: None }
    }
}

impl Read for BlobReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(position) =
            self.next.filter(|_| self.chunk.position() == self.chunk.get_ref().len() as u64)
        {
            let (data, is_last) =
                Handle::current().block_on(self.store.chunk(self.blob, position)).map_err(|error| {
                    let cause = io::Error::other(format!("the stored file cannot be read: {error}"));
                    self.failure = Some(error).filter(|error| !matches!(error, sqlx::Error::RowNotFound));
                    cause
                })?;
            (self.chunk, self.next) = (Cursor::new(data), (!is_last).then_some(position + 1));
        }
        self.chunk.read(buffer)
    }
}
