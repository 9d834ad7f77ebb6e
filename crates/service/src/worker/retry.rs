//! When to try again what the database has failed to do for a solve.

use std::time::Instant;

use super::watch::Watch;
use crate::{Service, store};

/// What the user is told. The cause goes to the log alone, since it may name hosts and files.
pub const REFUSED: &str =
    "the database has refused to read or store this job; the worker's log has the cause";

/// The failures of one step.
#[derive(Default)]
pub struct Retry {
    since: Option<Instant>,
}

impl Retry {
    /// A step is tried for as long as the database is down, so that no answer is lost. But an error that looks
    /// transient may last, as when the disk has no room for one large solution. That shows in a step that keeps
    /// failing while the lease is being renewed.
    pub fn is_worthwhile(&mut self, service: &Service, watch: &Watch, error: &sqlx::Error) -> bool {
        service.database_failed(error);
        let since = *self.since.get_or_insert_with(Instant::now);
        !store::is_permanent(error) && watch.time_renewed(since) < service.store.timeouts.statement
    }
}
