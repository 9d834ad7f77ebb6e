//! Every use of a connection goes through here, so that none waits without end.

use std::time::{Duration, Instant};

use sqlx::pool::PoolConnection;
use sqlx::{Any, AnyConnection, AnyPool, Connection};
use tokio::time::{sleep, timeout, timeout_at};

use super::failure::{is_conflict, no_answer};
use super::{Result, Store};

/// Between two tries of a request that has met a conflict.
const PAUSE: Duration = Duration::from_millis(10);

/// A connection that goes back to its pool within this time, or is closed.
struct Borrowed(PoolConnection<Any>, Duration);

impl Drop for Borrowed {
    fn drop(&mut self) {
        // By itself, the pool would wait for ever for the answer to a ping, and be one connection short.
        tokio::spawn(timeout(self.1, self.0.return_to_pool()));
    }
}

impl Store {
    pub(super) async fn read<T>(&self, work: impl AsyncFnOnce(&mut AnyConnection) -> Result<T>) -> Result<T> {
        self.on(&self.readers, work).await
    }

    /// Each statement commits by itself.
    pub(super) async fn write<T>(
        &self,
        work: impl AsyncFnOnce(&mut AnyConnection) -> Result<T>,
    ) -> Result<T> {
        self.on(&self.writer, work).await
    }

    /// Commits if `work` succeeds.
    pub(super) async fn transact<T>(
        &self,
        work: impl AsyncFnOnce(&mut AnyConnection) -> Result<T>,
    ) -> Result<T> {
        self.transact_from(self.dialect.begin, work).await
    }

    /// A transaction for a user. Any number of them may want a row that a silent process has locked. If they
    /// waited in the database they would fill the pool, so they wait here, and try again one at a time.
    pub(super) async fn request<T>(
        &self,
        work: impl AsyncFnOnce(&mut AnyConnection) -> Result<T> + Copy,
    ) -> Result<T> {
        let (deadline, mut turn) = (Instant::now() + self.timeouts.statement, None);
        loop {
            let conflict = match self.transact_from(self.dialect.begin_request, work).await {
                Err(error) if is_conflict(&error) && Instant::now() < deadline => error,
                outcome => return outcome,
            };
            drop(turn);
            sleep(PAUSE).await;
            turn = Some(timeout_at(deadline.into(), self.retrying.acquire()).await.map_err(|_| conflict)?);
        }
    }

    async fn transact_from<T>(
        &self,
        begin: &'static str,
        work: impl AsyncFnOnce(&mut AnyConnection) -> Result<T>,
    ) -> Result<T> {
        self.write(async move |db| {
            let mut transaction = db.begin_with(begin).await?;
            let done = work(&mut transaction).await?;
            transaction.commit().await.map(|()| done)
        })
        .await
    }

    async fn on<T>(
        &self,
        pool: &AnyPool,
        work: impl AsyncFnOnce(&mut AnyConnection) -> Result<T>,
    ) -> Result<T> {
        let mut connection = pool.acquire().await?;
        if !self.dialect.is_remote {
            return work(&mut connection).await;
        }
        let mut borrowed = Borrowed(connection, self.timeouts.silence);
        timeout(self.timeouts.answer, work(&mut borrowed.0)).await.map_err(|_| no_answer())?
    }
}
