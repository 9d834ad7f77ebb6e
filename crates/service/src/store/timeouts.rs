//! How long the database and a process wait for each other. All of it follows from the lease.

use std::time::Duration;

#[derive(Clone, Copy)]
pub struct Timeouts {
    /// PostgreSQL ends a transaction whose process is silent for this long. Otherwise its locks would keep a job
    /// from the janitor for as long as the process is frozen.
    pub silence: Duration,
    /// The database gives up a statement. That is long enough to wait for the locks of a silent process.
    pub statement: Duration,
    /// The process gives up a connection to PostgreSQL, which may be frozen or cut off.
    pub answer: Duration,
}

impl Timeouts {
    pub fn new(lease: Duration) -> Self {
        // A busy machine can pause a sound process for a second, and none needs a minute between two statements.
        let silence = lease.clamp(Duration::from_secs(2), Duration::from_secs(60));
        Self { silence, statement: 3 * silence, answer: 4 * silence }
    }

    /// The statement that sets them for a session of PostgreSQL. It skips those that the version lacks.
    pub fn for_postgres(self, is_migrating: bool) -> String {
        let [silence, statement, answer] =
            [self.silence, self.statement, self.answer].map(|time| time.as_millis());
        // The lock on the schema is held between transactions too.
        let idle = if is_migrating { silence } else { 0 };
        // The keepalives free the connections of a machine that has vanished.
        format!(
            "SELECT set_config(name, wanted, false) FROM pg_settings JOIN (VALUES
                 ('idle_in_transaction_session_timeout', '{silence}ms'),
                 ('idle_session_timeout', '{idle}ms'),
                 ('statement_timeout', '{statement}ms'),
                 ('transaction_timeout', '{answer}ms'),
                 ('tcp_keepalives_idle', '{silence}ms'),
                 ('tcp_keepalives_interval', '{silence}ms'),
                 ('tcp_keepalives_count', '3'),
                 ('tcp_user_timeout', '{answer}ms')
             ) AS timeouts (name, wanted) USING (name)"
        )
    }
}
