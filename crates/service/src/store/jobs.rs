//! What users do: submit a job, look at it, and cancel it.

use std::time::Duration;

use sqlx::{AnyConnection, Row};

use super::text::{ascii_json, decode};
use super::{Result, Store, Unsealed, millis, new_id};
use crate::network::Survey;

pub struct NewSolve<'n> {
    pub survey: &'n Survey,
    pub options: String,
    pub time_limit: Duration,
    pub network: &'n Unsealed,
}

pub enum Admission {
    Queued {
        job: String,
        solve: String,
    },
    /// An equal solve is done or under way.
    Cached {
        job: String,
    },
    Full,
}

pub struct Job {
    pub status: String,
    pub cached: bool,
    pub lost_leases: i64,
    pub progress: Option<String>,
    pub answer: Option<String>,
    pub error: Option<String>,
    /// Blobs. The network is given only once the solve has ended and kept it.
    pub solution: Option<String>,
    pub network: Option<String>,
}

impl Store {
    /// The solves that wait, and the age of the oldest.
    pub async fn queue(&self) -> Result<(i64, Duration)> {
        let select = self
            .sql("SELECT count(*), coalesce({now} - min(created), 0) FROM solves WHERE status = 'queued'");
        let row = self.read(async |db| select.fetch_one(db).await).await?;
        Ok((row.try_get(0)?, Duration::from_millis(row.try_get::<i64, _>(1)?.max(0) as u64)))
    }

    pub async fn submit(&self, new: &NewSolve<'_>, most_queued: u32) -> Result<Admission> {
        // If an equal job gets in between, that is a conflict, and the next try joins it.
        self.request(async |tx| self.admit(tx, new, most_queued).await).await
    }

    async fn admit(&self, tx: &mut AnyConnection, new: &NewSolve<'_>, most_queued: u32) -> Result<Admission> {
        let job = new_id();
        // The update locks the solve against a cancellation or its expiry. A solve that is under way is joined
        // only with the same time limit, since it may end by that. `|| ''` keeps SQLite on the index of keys.
        let join = self.sql(
            "UPDATE solves SET used = CASE status WHEN 'done' THEN {now} END
             WHERE status IN ('done', 'queued', 'running') AND id = (
                 SELECT id FROM solves
                 WHERE key = $1 AND (status || '' = 'done' OR (status || '' IN ('queued', 'running') AND time_limit = $2))
                 ORDER BY status LIMIT 1)
             RETURNING id",
        );
        let equal = join.bind(&new.survey.key).bind(millis(new.time_limit)).fetch_optional(&mut *tx).await?;
        let solve = match &equal {
            Some(row) => Some(row.try_get(0)?),
            None => self.enqueue(tx, new, most_queued).await?,
        };
        let Some(solve) = solve else { return Ok(Admission::Full) };
        let insert = self.sql("INSERT INTO jobs (id, solve, created, cached) VALUES ($1, $2, {now}, $3)");
        insert.bind(&job).bind(&solve).bind(i64::from(equal.is_some())).execute(&mut *tx).await?;
        Ok(if equal.is_some() { Admission::Cached { job } } else { Admission::Queued { job, solve } })
    }

    /// `None` if the queue is full.
    async fn enqueue(
        &self,
        tx: &mut AnyConnection,
        new: &NewSolve<'_>,
        most_queued: u32,
    ) -> Result<Option<String>> {
        let (id, Survey { key, size, memory }) = (new_id(), new.survey);
        let insert = self.sql(
            "INSERT INTO solves (id, key, options, time_limit, size, memory, network, status, created)
             SELECT $1, $2, $3, $4, $5, $6, $7, 'queued', {now}
             WHERE (SELECT count(*) FROM solves WHERE status = 'queued') < $8",
        );
        let insert = insert.bind(&id).bind(key).bind(ascii_json(&new.options)).bind(millis(new.time_limit));
        let insert =
            insert.bind(*size as i64).bind(*memory as i64).bind(&new.network.id).bind(i64::from(most_queued));
        if insert.execute(&mut *tx).await?.rows_affected() == 0 {
            return Ok(None);
        }
        self.seal(tx, new.network).await?;
        Ok(Some(id))
    }

    pub async fn job(&self, id: &str) -> Result<Option<Job>> {
        self.read(async |db| self.job_on(db, id).await).await
    }

    async fn job_on(&self, db: &mut AnyConnection, id: &str) -> Result<Option<Job>> {
        let select = self.sql(
            "SELECT cancelled, status, cached, lost_leases, progress, answer, error, solution, network
             FROM jobs JOIN solves ON solves.id = jobs.solve WHERE jobs.id = $1",
        );
        let Some(row) = select.bind(id).fetch_optional(db).await? else { return Ok(None) };
        // Its solve may have gone on for other jobs.
        let is_cancelled = row.try_get::<i64, _>("cancelled")? != 0;
        let status = if is_cancelled { "cancelled".into() } else { row.try_get::<String, _>("status")? };
        let text =
            |column| row.try_get::<Option<String>, _>(column).map(|text| text.filter(|_| !is_cancelled));
        Ok(Some(Job {
            cached: row.try_get::<i64, _>("cached")? != 0,
            lost_leases: row.try_get("lost_leases")?,
            progress: text("progress")?,
            answer: text("answer")?,
            error: text("error")?.map(decode),
            solution: text("solution")?,
            network: text("network")?.filter(|_| status == "done" || status == "failed"),
            status,
        }))
    }

    /// Changes nothing of a job that has ended. Its solve stops unless another job waits for that.
    pub async fn cancel(&self, id: &str) -> Result<Option<Job>> {
        self.request(async |tx| self.withdraw(tx, id).await).await
    }

    async fn withdraw(&self, tx: &mut AnyConnection, id: &str) -> Result<Option<Job>> {
        let lock = self.sql(
            "UPDATE solves SET used = NULL
             WHERE id = (SELECT solve FROM jobs WHERE id = $1) AND status IN ('queued', 'running') RETURNING id",
        );
        if let Some(row) = lock.bind(id).fetch_optional(&mut *tx).await? {
            let solve: String = row.try_get(0)?;
            self.sql("UPDATE jobs SET cancelled = 1 WHERE id = $1").bind(id).execute(&mut *tx).await?;
            let stop = self.sql(
                "UPDATE solves SET status = 'cancelled'
                 WHERE id = $1 AND NOT EXISTS (SELECT 1 FROM jobs WHERE solve = $1 AND cancelled = 0)",
            );
            if stop.bind(&solve).execute(&mut *tx).await?.rows_affected() > 0 {
                self.end(tx, &solve, false).await?;
            }
        }
        self.job_on(tx, id).await
    }
}
