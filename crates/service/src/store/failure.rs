//! Which errors of the database are worth another try.

use std::io;

use sqlx::Error;
use sqlx::error::DatabaseError;
use sqlx::postgres::PgDatabaseError;

/// PostgreSQL's classes of SQLSTATE for: the connection, the state of a transaction (read-only in a failover, or
/// idle too long), a deadlock, resources, a lock, a timeout or a shutdown, and the operating system.
const TRANSIENT_IN_POSTGRES: [&str; 7] = ["08", "25", "40", "53", "55", "57", "58"];
/// SQLite's BUSY, LOCKED, NOMEM, INTERRUPT, IOERR, FULL, CANTOPEN and PROTOCOL.
const TRANSIENT_IN_SQLITE: [u32; 8] = [5, 6, 7, 9, 10, 13, 14, 15];
const LOCK_NOT_AVAILABLE: &str = "55P03";

/// Whether the same operation will fail again until someone steps in.
pub fn is_permanent(error: &Error) -> bool {
    match error {
        Error::Database(error) => !is_transient(&**error),
        Error::Io(_) | Error::Tls(_) | Error::Protocol(_) => false,
        Error::PoolTimedOut | Error::WorkerCrashed | Error::BeginFailed => false,
        _ => true,
    }
}

fn is_transient(error: &dyn DatabaseError) -> bool {
    let code = error.code().unwrap_or_default();
    match error.try_downcast_ref::<PgDatabaseError>() {
        Some(_) => TRANSIENT_IN_POSTGRES.iter().any(|class| code.starts_with(class)),
        // The higher bits only refine the code.
        None => code.parse::<u32>().is_ok_and(|code| TRANSIENT_IN_SQLITE.contains(&(code & 0xff))),
    }
}

/// Whether another transaction was in the way. Then this one has changed nothing.
pub(super) fn is_conflict(error: &Error) -> bool {
    error.as_database_error().is_some_and(|error| {
        error.is_unique_violation() || error.code().is_some_and(|code| code == LOCK_NOT_AVAILABLE)
    })
}

pub(super) fn no_answer() -> Error {
    io::Error::new(io::ErrorKind::TimedOut, "it has not answered in time").into()
}
