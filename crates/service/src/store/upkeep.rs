//! What the janitor does. Any number of them may do it at once.

use std::time::Duration;

use sqlx::Row;

use super::{Result, Store, millis};

impl Store {
    /// Takes back the leases that have run out. Returns each of their solves, and whether it has now failed.
    pub async fn reclaim(&self, attempts: u16) -> Result<Vec<(String, bool)>> {
        let cause = format!(
            "the job has lost its worker {attempts} times, each time by a crash, a kill or a stall. \
             It may need more memory than a worker has"
        );
        let mut tx = self.begin().await?;
        let reclaim = self.sql(
            "UPDATE solves SET lease = NULL, lost_leases = lost_leases + 1,
                 status = CASE WHEN lost_leases + 1 < $1 THEN 'queued' ELSE 'failed' END,
                 error = CASE WHEN lost_leases + 1 >= $1 THEN $2 END
             WHERE id IN (SELECT id FROM solves WHERE status = 'running' AND lease_until < {now} {skip locked})
             RETURNING id, status",
        );
        let mut solves = Vec::new();
        for row in reclaim.bind(i64::from(attempts)).bind(cause).fetch_all(&mut *tx).await? {
            let (solve, has_failed): (String, _) =
                (row.try_get(0)?, row.try_get::<String, _>(1)? == "failed");
            if has_failed {
                self.end(&mut tx, &solve, true).await?;
            }
            solves.push((solve, has_failed));
        }
        tx.commit().await.map(|()| solves)
    }

    /// Deletes some of the jobs and solves that have been over, or unused, for longer than `keep`. Says whether
    /// there were any.
    pub async fn expire(&self, keep: Duration) -> Result<bool> {
        // A solve that goes on answering new jobs outlives its old ones.
        let jobs = self.sql(
            "DELETE FROM jobs WHERE id IN (
                 SELECT jobs.id FROM jobs CROSS JOIN solves
                 WHERE solves.id = jobs.solve AND jobs.created < {now} - $1 AND ended < {now} - $1 LIMIT 1000)",
        );
        let jobs = jobs.bind(millis(keep)).execute(&self.writer).await?.rows_affected();
        let mut tx = self.begin().await?;
        let delete = self.sql(
            "DELETE FROM solves WHERE id IN (SELECT id FROM solves WHERE used < {now} - $1 LIMIT 100 {skip locked})
             RETURNING id, network, solution",
        );
        let rows = delete.bind(millis(keep)).fetch_all(&mut *tx).await?;
        for row in &rows {
            self.sql("DELETE FROM jobs WHERE solve = $1")
                .bind(row.try_get::<String, _>(0)?)
                .execute(&mut *tx)
                .await?;
            for blob in [row.try_get::<Option<String>, _>(1)?, row.try_get(2)?].into_iter().flatten() {
                self.loosen(&mut *tx, &blob, Duration::ZERO).await?;
            }
        }
        tx.commit().await.map(|()| jobs > 0 || !rows.is_empty())
    }

    pub async fn settle(&self) -> Result<()> {
        let Some(statement) = self.dialect.settling else { return Ok(()) };
        self.sql(statement).execute(&self.readers).await.map(drop)
    }

    /// Deletes some of the chunks that are due, and says whether there were any.
    pub async fn sweep(&self) -> Result<bool> {
        let chunks = self.sql(
            "DELETE FROM chunks WHERE (blob, position) IN (
                 SELECT chunks.blob, position FROM loose CROSS JOIN chunks
                 WHERE chunks.blob = loose.blob AND due <= {now} LIMIT 64)",
        );
        let deleted = chunks.execute(&self.writer).await?.rows_affected();
        let emptied = self.sql(
            "DELETE FROM loose WHERE due <= {now} AND NOT EXISTS (SELECT 1 FROM chunks WHERE chunks.blob = loose.blob)",
        );
        emptied.execute(&self.writer).await.map(|_| deleted > 0)
    }
}
