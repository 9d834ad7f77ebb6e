//! What the janitor does. Any number of them may do it at once.

use std::time::Duration;

use sqlx::{AnyConnection, Row};

use super::{Result, Store, millis};

impl Store {
    /// Takes back the leases that have run out. Returns each of their solves, and whether it has now failed.
    pub async fn reclaim(&self, attempts: u16) -> Result<Vec<(String, bool)>> {
        self.transact(async |tx| self.take_back(tx, attempts).await).await
    }

    async fn take_back(&self, tx: &mut AnyConnection, attempts: u16) -> Result<Vec<(String, bool)>> {
        let cause = format!(
            "the job has lost its worker {attempts} times, each time by a crash, a kill or a stall. \
             It may need more memory than a worker has"
        );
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
                self.end(tx, &solve, true).await?;
            }
            solves.push((solve, has_failed));
        }
        Ok(solves)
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
        let jobs = self.write(async |db| jobs.bind(millis(keep)).execute(db).await).await?.rows_affected();
        Ok(self.transact(async |tx| self.expire_solves(tx, keep).await).await? || jobs > 0)
    }

    async fn expire_solves(&self, tx: &mut AnyConnection, keep: Duration) -> Result<bool> {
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
                self.loosen(tx, &blob, Duration::ZERO).await?;
            }
        }
        Ok(!rows.is_empty())
    }

    pub async fn settle(&self) -> Result<()> {
        let Some(statement) = self.dialect.settling else { return Ok(()) };
        self.read(async |db| self.sql(statement).execute(db).await).await.map(drop)
    }

    /// Deletes some of the chunks that are due, and says whether there were any.
    pub async fn sweep(&self) -> Result<bool> {
        let chunks = self.sql(
            "DELETE FROM chunks WHERE (blob, position) IN (
                 SELECT chunks.blob, position FROM loose CROSS JOIN chunks
                 WHERE chunks.blob = loose.blob AND due <= {now} LIMIT 64)",
        );
        let deleted = self.write(async |db| chunks.execute(db).await).await?.rows_affected();
        let emptied = self.sql(
            "DELETE FROM loose WHERE due <= {now} AND NOT EXISTS (SELECT 1 FROM chunks WHERE chunks.blob = loose.blob)",
        );
        self.write(async |db| emptied.execute(db).await).await.map(|_| deleted > 0)
    }
}
