//! The database. One set of statements serves SQLite and PostgreSQL, with a few words replaced.
//!
//! A *job* is what a user has submitted, and a *solve* the work that one or more jobs wait for.

mod blobs;
mod jobs;
mod leases;
mod upkeep;

use std::time::Duration;

use preflow_formats::Error;
use sqlx::any::{AnyArguments, AnyPoolOptions};
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::query::Query;
use sqlx::{Any, AnyPool, AssertSqlSafe, SqlSafeStr, Transaction};

pub use blobs::{BlobReader, BlobWriter, Unsealed};
pub use jobs::{Admission, Job, NewSolve};
pub use leases::{Ending, Lease};

pub type Result<T, E = sqlx::Error> = std::result::Result<T, E>;
type Tx = Transaction<'static, Any>;

/// Every release opens the databases of all earlier ones. Add to this list, and change nothing in it.
const MIGRATIONS: [&str; 1] = [include_str!("../../migrations/1.sql")];

/// The words in which the databases differ.
struct Dialect {
    words: [(&'static str, &'static str); 3],
    begin: &'static str,
    /// Follows the first migration.
    tuning: &'static str,
    /// Moves the log into the database, so that no writer has to wait for the disk.
    settling: Option<&'static str>,
}

const SQLITE: Dialect = Dialect {
    words: [
        ("{now}", "CAST(unixepoch('subsec') * 1000 AS INTEGER)"),
        ("{skip locked}", ""),
        ("{bytes}", "BLOB"),
    ],
    // A transaction that starts by reading could not wait for its turn to write.
    begin: "BEGIN IMMEDIATE",
    tuning: "",
    settling: Some("PRAGMA wal_checkpoint(PASSIVE)"),
};

const POSTGRES: Dialect = Dialect {
    words: [
        ("{now}", "CAST(extract(epoch FROM statement_timestamp()) * 1000 AS BIGINT)"),
        ("{skip locked}", "FOR UPDATE SKIP LOCKED"),
        ("{bytes}", "BYTEA"),
    ],
    begin: "BEGIN",
    // Compressing a network would take longer than solving it.
    tuning: "ALTER TABLE chunks ALTER COLUMN data SET STORAGE EXTERNAL;",
    settling: None,
};

/// With `NORMAL`, a commit outlasts any process. Only a crash of the machine can undo the last few. Larger pages
/// would store large files faster, and small jobs slower. The log is settled by a writer only if the janitor lags.
const PRAGMAS: &str = "PRAGMA busy_timeout = 30000; PRAGMA page_size = 8192; PRAGMA journal_mode = WAL; \
                       PRAGMA synchronous = NORMAL; PRAGMA secure_delete = OFF; \
                       PRAGMA wal_autocheckpoint = 16384; PRAGMA journal_size_limit = 150000000;";

#[derive(Clone)]
pub struct Store {
    /// SQLite has one writer at a time, and a queue for its connection is quicker than retrying its lock.
    writer: AnyPool,
    readers: AnyPool,
    dialect: &'static Dialect,
}

/// 128 random bits, which nobody can guess.
pub fn new_id() -> String {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).expect("the system has random numbers");
    format!("{:032x}", u128::from_le_bytes(bytes))
}

fn millis(time: Duration) -> i64 {
    time.as_millis().try_into().unwrap_or(i64::MAX)
}

impl Store {
    /// Connects, and brings the schema up to date.
    pub async fn open(url: &str) -> Result<Self, Error> {
        sqlx::any::install_default_drivers();
        let opened = match url.split_once("://") {
            Some(("sqlite", file)) if !["", ":memory:"].contains(&file) => Self::sqlite(file).await,
            Some(("postgres" | "postgresql", _)) => Self::postgres(url).await,
            _ => return Err(Error::bad("--database must be sqlite://FILE or postgres://USER@HOST/NAME")),
        };
        let store = opened.map_err(|error| Error::bad(format_args!("cannot open the database: {error}")))?;
        match store.migrate().await {
            Ok(()) => Ok(store),
            Err(MigrateError::VersionMissing(version)) => Err(Error::bad(format_args!(
                "the database has schema version {version}, and this preflow reads up to {}",
                MIGRATIONS.len()
            ))),
            Err(error) => Err(Error::bad(format_args!("cannot set up the database: {error}"))),
        }
    }

    async fn sqlite(file: &str) -> Result<Self> {
        let path = std::path::absolute(file)?.to_string_lossy().into_owned();
        let spell = |byte: u8| match byte {
            b'/' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        let url = format!("sqlite://{}?mode=rwc", path.bytes().map(spell).collect::<String>());
        let pool = |connections| {
            let options = AnyPoolOptions::new().max_connections(connections).test_before_acquire(false);
            options.after_connect(|connection, _| {
                Box::pin(async { sqlx::raw_sql(PRAGMAS).execute(connection).await.map(drop) })
            })
        };
        Ok(Self {
            writer: pool(1).connect(&url).await?,
            readers: pool(4).connect_lazy(&url)?,
            dialect: &SQLITE,
        })
    }

    async fn postgres(url: &str) -> Result<Self> {
        // A pool would try again until its time is up, and then not say what was wrong.
        drop(<sqlx::AnyConnection as sqlx::Connection>::connect(url).await?);
        let pool = AnyPoolOptions::new()
            .max_connections(8)
            .acquire_timeout(Duration::from_secs(5))
            .connect_lazy(url)?;
        Ok(Self { writer: pool.clone(), readers: pool, dialect: &POSTGRES })
    }

    async fn migrate(&self) -> Result<(), MigrateError> {
        let migration = |(version, text): (i64, &str)| {
            let text = self.translate(text) + if version == 1 { self.dialect.tuning } else { "" };
            Migration::new(
                version,
                "preflow".into(),
                MigrationType::Simple,
                AssertSqlSafe(text).into_sql_str(),
                false,
            )
        };
        let migrator = Migrator::with_migrations((1..).zip(MIGRATIONS).map(migration).collect());
        // One connection for both tries, since a failed one keeps PostgreSQL's lock.
        let mut connection = self.writer.acquire().await?;
        match migrator.run(&mut *connection).await {
            // sqlx takes no lock on SQLite, so another process may just have done the same.
            Err(_) => migrator.run(&mut *connection).await,
            done => done,
        }
    }

    fn translate(&self, text: &str) -> String {
        self.dialect.words.iter().fold(text.into(), |text, (word, own)| text.replace(word, own))
    }

    /// `text` is static, so nothing of a user's can be in it.
    fn sql(&self, text: &'static str) -> Query<'static, Any, AnyArguments> {
        sqlx::query(AssertSqlSafe(self.translate(text)))
    }

    async fn begin(&self) -> Result<Tx> {
        self.writer.begin_with(self.dialect.begin).await
    }

    pub async fn close(&self) {
        let closed = async { tokio::join!(self.readers.close(), self.writer.close()) };
        _ = tokio::time::timeout(Duration::from_secs(2), closed).await;
    }
}
