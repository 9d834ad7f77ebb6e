//! What workers do. Every write names the lease, so a worker that has lost it can change nothing.

use std::time::Duration;

use sqlx::{AnyConnection, Row};

use super::text::ascii_json;
use super::{Result, Store, Unsealed, millis, new_id};

/// A solve, and the right to work on it.
pub struct Lease {
    pub solve: String,
    token: String,
    pub options: String,
    pub network: String,
    pub checkpoint: Option<String>,
    pub size: u64,
    pub memory: u64,
    pub lost_leases: i64,
    pub time_limit: Duration,
    /// What earlier workers have used of it.
    pub spent: Duration,
}

pub struct Ending {
    /// The answer and the solution, or why there are none.
    pub outcome: Result<(String, Unsealed), String>,
    pub progress: Option<String>,
    pub keeps_network: bool,
}

impl Store {
    /// The solve that has waited longest.
    pub async fn claim(&self, term: Duration) -> Result<Option<Lease>> {
        let token = new_id();
        let claim = self.sql(
            "UPDATE solves SET status = 'running', lease = $1, lease_until = {now} + $2
             WHERE id = (SELECT id FROM solves WHERE status = 'queued' ORDER BY created LIMIT 1 {skip locked})
             RETURNING id, options, network, checkpoint, size, memory, lost_leases, time_limit, spent",
        );
        // Only a statement that has run to its end is committed.
        let claim = claim.bind(&token).bind(millis(term));
        let Some(row) = self.write(async |db| claim.fetch_all(db).await).await?.pop() else {
            return Ok(None);
        };
        let number = |column| row.try_get::<i64, _>(column).map(|number| number as u64);
        Ok(Some(Lease {
            solve: row.try_get("id")?,
            token,
            options: row.try_get("options")?,
            network: row.try_get("network")?,
            checkpoint: row.try_get("checkpoint")?,
            size: number("size")?,
            memory: number("memory")?,
            lost_leases: row.try_get("lost_leases")?,
            time_limit: Duration::from_millis(number("time_limit")?),
            spent: Duration::from_millis(number("spent")?),
        }))
    }

    /// Says whether the lease still holds.
    pub async fn renew(&self, lease: &Lease, term: Duration, progress: Option<String>) -> Result<bool> {
        let renew = self.sql(
            "UPDATE solves SET lease_until = {now} + $3, progress = coalesce($4, progress) WHERE id = $1 AND lease = $2",
        );
        let renew = renew.bind(&lease.solve).bind(&lease.token).bind(millis(term)).bind(progress);
        Ok(self.write(async |db| renew.execute(db).await).await?.rows_affected() > 0)
    }

    /// Replaces the checkpoint. Only the time that a checkpoint has saved counts as `spent`.
    pub async fn save(&self, lease: &Lease, checkpoint: &Unsealed, spent: Duration) -> Result<()> {
        if !self.transact(async |tx| self.replace_checkpoint(tx, lease, checkpoint, spent).await).await? {
            self.discard(checkpoint).await;
        }
        Ok(())
    }

    /// Says whether the lease still held.
    async fn replace_checkpoint(
        &self,
        tx: &mut AnyConnection,
        lease: &Lease,
        checkpoint: &Unsealed,
        spent: Duration,
    ) -> Result<bool> {
        let hold = self.sql("UPDATE solves SET spent = $3 WHERE id = $1 AND lease = $2 RETURNING checkpoint");
        let Some(row) =
            hold.bind(&lease.solve).bind(&lease.token).bind(millis(spent)).fetch_optional(&mut *tx).await?
        else {
            return Ok(false);
        };
        if let Some(old) = row.try_get::<Option<String>, _>(0)? {
            self.loosen(tx, &old, Duration::ZERO).await?;
        }
        self.seal(tx, checkpoint).await?;
        let replace = self.sql("UPDATE solves SET checkpoint = $2 WHERE id = $1");
        replace.bind(&lease.solve).bind(&checkpoint.id).execute(&mut *tx).await?;
        Ok(true)
    }

    /// Puts the solve back in its place in the queue.
    pub async fn hand_back(&self, lease: &Lease) -> Result<()> {
        let update =
            self.sql("UPDATE solves SET status = 'queued', lease = NULL WHERE id = $1 AND lease = $2");
        self.write(async |db| update.bind(&lease.solve).bind(&lease.token).execute(db).await).await.map(drop)
    }

    /// Says whether the lease still held. After a failure it is safe to try again.
    pub async fn finish(&self, lease: &Lease, ending: &Ending) -> Result<bool> {
        self.transact(async |tx| self.record(tx, lease, ending).await).await
    }

    async fn record(
        &self,
        tx: &mut AnyConnection,
        lease: &Lease,
        Ending { outcome, progress, keeps_network }: &Ending,
    ) -> Result<bool> {
        let end = self.sql(
            "UPDATE solves SET status = $3, answer = $4, solution = $5, error = $6, progress = coalesce($7, progress)
             WHERE id = $1 AND lease = $2",
        );
        let (answer, solution) =
            outcome.as_ref().ok().map(|(answer, solution)| (ascii_json(answer), solution)).unzip();
        let end =
            end.bind(&lease.solve).bind(&lease.token).bind(if outcome.is_ok() { "done" } else { "failed" });
        let end = end
            .bind(answer)
            .bind(solution.map(|blob| &*blob.id))
            .bind(outcome.as_ref().err().map(|cause| self.encode(cause).into_owned()));
        if end.bind(progress.as_deref()).execute(&mut *tx).await?.rows_affected() == 0 {
            // The solution stays loose. It is not discarded, since an earlier try may have sealed it after all.
            return Ok(false);
        }
        if let Some(solution) = solution {
            self.seal(tx, solution).await?;
        }
        self.end(tx, &lease.solve, *keeps_network).await?;
        Ok(true)
    }

    /// Ends a solve whose status is set, and loosens what it no longer needs.
    pub(super) async fn end(&self, tx: &mut AnyConnection, solve: &str, keeps_network: bool) -> Result<()> {
        for statement in [
            "INSERT INTO loose (blob, due)
             SELECT checkpoint, {now} FROM solves WHERE id = $1 AND checkpoint IS NOT NULL
             UNION ALL SELECT network, {now} FROM solves WHERE id = $1 AND $2 = 0",
            "UPDATE solves SET ended = {now}, used = {now}, lease = NULL, checkpoint = NULL,
                 network = CASE WHEN $2 = 1 THEN network END
             WHERE id = $1",
        ] {
            self.sql(statement).bind(solve).bind(i64::from(keeps_network)).execute(&mut *tx).await?;
        }
        Ok(())
    }
}
