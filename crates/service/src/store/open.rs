//! Connecting to either database.

use std::sync::Arc;
use std::time::Duration;

use preflow_formats::Error;
use sqlx::any::AnyPoolOptions;
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Row};
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::failure::no_answer;
use super::migrate::migrate;
use super::{POSTGRES, Result, SQLITE, Store, Timeouts};

/// With `NORMAL`, a commit outlasts any process. Only a crash of the machine can undo the last few. Larger pages
/// would store large files faster, and small jobs slower. The log is settled by a writer only if the janitor lags.
const PRAGMAS: &str = "PRAGMA page_size = 8192; PRAGMA journal_mode = WAL; \
                       PRAGMA synchronous = NORMAL; PRAGMA secure_delete = OFF; \
                       PRAGMA wal_autocheckpoint = 16384; PRAGMA journal_size_limit = 150000000;";

fn cannot_open(error: impl Into<sqlx::Error>) -> Error {
    Error::bad(format_args!("cannot open the database: {}", error.into()))
}

/// A pool whose connections start with these `settings`.
fn pool(connections: u32, settings: String) -> AnyPoolOptions {
    AnyPoolOptions::new().max_connections(connections).after_connect(move |connection, _| {
        let settings = sqlx::raw_sql(AssertSqlSafe(settings.clone()));
        Box::pin(async { settings.execute(connection).await.map(drop) })
    })
}

impl Store {
    /// Connects, and brings the schema up to date.
    pub async fn open(url: &str, lease: Duration) -> Result<Self, Error> {
        sqlx::any::install_default_drivers();
        let timeouts = Timeouts::new(lease);
        match url.split_once("://") {
            Some(("sqlite", file)) if !["", ":memory:"].contains(&file) => Self::sqlite(file, timeouts).await,
            Some(("postgres" | "postgresql", _)) => timeout(timeouts.answer, Self::postgres(url, timeouts))
                .await
                .map_err(|_| cannot_open(no_answer()))?,
            _ => Err(Error::bad("--database must be sqlite://FILE or postgres://USER@HOST/NAME")),
        }
    }

    async fn sqlite(file: &str, timeouts: Timeouts) -> Result<Self, Error> {
        let path = std::path::absolute(file).map_err(cannot_open)?.to_string_lossy().into_owned();
        let spell = |byte: u8| match byte {
            b'/' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        let url = format!("sqlite://{}?mode=rwc", path.bytes().map(spell).collect::<String>());
        let pool = |connections| {
            let settings = format!("PRAGMA busy_timeout = {}; {PRAGMAS}", timeouts.statement.as_millis());
            pool(connections, settings).test_before_acquire(false).acquire_timeout(timeouts.statement)
        };
        let writer = pool(1).connect(&url).await.map_err(cannot_open)?;
        migrate(&mut *writer.acquire().await.map_err(cannot_open)?, &SQLITE).await?;
        Ok(Self {
            writer,
            readers: pool(4).connect_lazy(&url).map_err(cannot_open)?,
            dialect: &SQLITE,
            timeouts,
            retrying: Arc::new(Semaphore::new(1)),
            is_unicode: true,
        })
    }

    async fn postgres(url: &str, timeouts: Timeouts) -> Result<Self, Error> {
        // A pool would try again until its time is up, and then not say what was wrong.
        let mut first = AnyConnection::connect(url).await.map_err(cannot_open)?;
        let settings = sqlx::raw_sql(AssertSqlSafe(timeouts.for_postgres(true)));
        settings.execute(&mut first).await.map_err(cannot_open)?;
        let encoding = sqlx::query("SELECT current_setting('server_encoding')").fetch_one(&mut first).await;
        let encoding: String = encoding.and_then(|row| row.try_get(0)).map_err(cannot_open)?;
        migrate(&mut first, &POSTGRES).await?;
        _ = first.close().await;
        let pool = pool(8, timeouts.for_postgres(false)).acquire_timeout(Duration::from_secs(5));
        let pool = pool.connect_lazy(url).map_err(cannot_open)?;
        Ok(Self {
            writer: pool.clone(),
            readers: pool,
            dialect: &POSTGRES,
            timeouts,
            retrying: Arc::new(Semaphore::new(1)),
            is_unicode: encoding == "UTF8",
        })
    }

    pub async fn close(&self) {
        let closed = async { tokio::join!(self.readers.close(), self.writer.close()) };
        _ = timeout(Duration::from_secs(2), closed).await;
    }
}
