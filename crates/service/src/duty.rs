//! What a process does over and over: look for work, and tidy up.

use std::time::Instant;

use crate::{Service, store};

/// Ends the process if the database keeps refusing a duty, as when a table or a privilege is gone.
#[derive(Default)]
pub struct Duty {
    refused_since: Option<Instant>,
}

impl Duty {
    /// Takes note of how one round went.
    pub fn check<T>(&mut self, service: &Service, outcome: store::Result<T>) -> Option<T> {
        match outcome.as_ref().inspect_err(|error| service.database_failed(error)) {
            Err(error) if store::is_permanent(error) => {
                let since = self.refused_since.get_or_insert_with(Instant::now);
                if since.elapsed() >= service.store.timeouts.statement {
                    service.give_up(format!("the database keeps refusing this process: {error}"));
                }
            }
            _ => self.refused_since = None,
        }
        outcome.ok()
    }
}
