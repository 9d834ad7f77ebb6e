//! Brings the schema up to date.

use preflow_formats::Error;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::{AnyConnection, AssertSqlSafe, SqlSafeStr};

use super::Dialect;

/// Every release opens the databases of all earlier ones. Add to this list, and change nothing in it.
const MIGRATIONS: [&str; 1] = [include_str!("../../migrations/1.sql")];

/// The caller must close the connection, since a failed try keeps PostgreSQL's lock.
pub async fn migrate(connection: &mut AnyConnection, dialect: &Dialect) -> Result<(), Error> {
    let outcome = match migrator(dialect, "\n").run(&mut *connection).await {
        // Version 0.1.0, built from a checkout with CRLF, has stored the checksum of that text.
        Err(MigrateError::VersionMismatch(1)) => migrator(dialect, "\r\n").run(connection).await,
        // sqlx takes no lock on SQLite, so another process may just have done the same.
        Err(_) => migrator(dialect, "\n").run(connection).await,
        done => done,
    };
    outcome.map_err(|error| match error {
        MigrateError::VersionMissing(version) => Error::bad(format_args!(
            "the database has schema version {version}, and this preflow reads up to {}",
            MIGRATIONS.len()
        )),
        error => Error::bad(format_args!("cannot set up the database: {error}")),
    })
}

/// The first migration gets `line_end`, and the others LF, whatever their files have.
fn migrator(dialect: &Dialect, line_end: &str) -> Migrator {
    let migration = |(version, text): (i64, &str)| {
        let text = dialect.translate(text).replace("\r\n", "\n");
        let text = if version == 1 { text.replace('\n', line_end) + dialect.tuning } else { text };
        let text = AssertSqlSafe(text).into_sql_str();
        Migration::new(version, "preflow".into(), MigrationType::Simple, text, false)
    };
    Migrator::with_migrations((1..).zip(MIGRATIONS).map(migration).collect())
}
