//! Files in the database, in chunks, so that none is held in memory or holds up other writers.
//!
//! The last chunk is written by the transaction that gives the blob to a solve. Until then, and once no solve
//! needs it, a blob is listed as *loose*, and the janitor deletes it when that falls due.

use std::io::{self, Cursor, Read, Write};
use std::time::Duration;

use sqlx::{Any, Executor, Row};
use tokio::runtime::Handle;
use tokio::task::JoinHandle;

use super::{Result, Store, Tx, millis, new_id};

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
        on: impl Executor<'_, Database = Any>,
        blob: &str,
        position: i64,
        is_last: bool,
        data: &[u8],
    ) -> Result<()> {
        let insert = self.sql("INSERT INTO chunks (blob, position, is_last, data) VALUES ($1, $2, $3, $4)");
        insert.bind(blob).bind(position).bind(i64::from(is_last)).bind(data).execute(on).await.map(drop)
    }

    /// Lets the janitor delete `blob`, `after` so long.
    pub(super) async fn loosen(
        &self,
        on: impl Executor<'_, Database = Any>,
        blob: &str,
        after: Duration,
    ) -> Result<()> {
        let insert = self.sql("INSERT INTO loose (blob, due) VALUES ($1, {now} + $2)");
        insert.bind(blob).bind(millis(after)).execute(on).await.map(drop)
    }

    pub(super) async fn seal(&self, tx: &mut Tx, blob: &Unsealed) -> Result<()> {
        if blob.position > 0 {
            self.sql("DELETE FROM loose WHERE blob = $1").bind(&blob.id).execute(&mut **tx).await?;
        }
        self.put(&mut **tx, &blob.id, blob.position, true, &blob.rest).await
    }

    /// Gives up a blob that is known not to be sealed.
    pub async fn discard(&self, blob: &Unsealed) {
        if blob.position > 0 {
            // If this fails, the blob goes a day later.
            _ = self.loosen(&self.writer, &blob.id, Duration::ZERO).await;
        }
    }

    /// One chunk, and whether it is the last.
    pub async fn chunk(&self, blob: &str, position: i64) -> Result<(Vec<u8>, bool)> {
        let select = self.sql("SELECT data, is_last FROM chunks WHERE blob = $1 AND position = $2");
        let row = select.bind(blob).bind(position).fetch_one(&self.readers).await?;
        Ok((row.try_get(0)?, row.try_get::<i64, _>(1)? != 0))
    }
}

/// For a thread that may block. It fills one chunk while the one before is being stored.
pub struct BlobWriter {
    store: Store,
    blob: Unsealed,
    storing: Option<JoinHandle<Result<()>>>,
}

impl BlobWriter {
    pub fn new(store: &Store) -> Self {
        Self {
            store: store.clone(),
            blob: Unsealed { id: new_id(), position: 0, rest: Vec::new() },
            storing: None,
        }
    }

    pub fn finish(mut self) -> io::Result<Unsealed> {
        self.flush()?;
        Ok(self.blob)
    }

    #[cold]
    fn store_chunk(&mut self) -> io::Result<()> {
        self.flush()?;
        let (store, id, position) = (self.store.clone(), self.blob.id.clone(), self.blob.position);
        let data = std::mem::replace(&mut self.blob.rest, Vec::with_capacity(CHUNK));
        self.blob.position += 1;
        self.storing = Some(tokio::spawn(async move {
            if position == 0 {
                store.loosen(&store.writer, &id, ABANDONED).await?;
            }
            store.put(&store.writer, &id, position, false, &data).await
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
