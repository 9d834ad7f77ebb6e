//! The flags of `serve` and `worker`.

use std::num::NonZero;
use std::time::Duration;

use clap::Args;
use preflow_options::{bytes, duration};
use tracing::Level;

/// The flags of `preflow serve`.
#[derive(Args)]
pub struct Serve {
    /// The address to listen on. Beyond loopback, a token is required
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8347")]
    pub(crate) listen: String,
    #[command(flatten)]
    pub(crate) process: Process,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

/// The flags of `preflow worker`.
#[derive(Args)]
pub struct Worker {
    /// An address for /metrics and /healthz
    #[arg(long, value_name = "ADDR")]
    pub(crate) listen: Option<String>,
    #[command(flatten)]
    pub(crate) process: Process,
}

#[derive(Args)]
pub(crate) struct Process {
    /// sqlite://FILE, which is created if missing, or postgres://USER@HOST/NAME
    #[arg(
        long,
        value_name = "URL",
        default_value = "sqlite://preflow.db",
        env = "PREFLOW_DATABASE",
        hide_env_values = true
    )]
    pub database: String,
    /// The bearer token that requests must carry. Other users can see a flag, so prefer the variable
    #[arg(long, env = "PREFLOW_TOKEN", hide_env_values = true, value_parser = token)]
    pub token: Option<String>,
    /// The cores to solve on. With 0, a server leaves the work to others [default: all]
    #[arg(long, value_name = "N", default_value_t = cores() as u16, hide_default_value = true)]
    pub threads: u16,
    /// How long a silent worker keeps its job
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = interval)]
    pub lease: Duration,
    /// A job fails when it has lost this many workers
    #[arg(long, value_name = "N", default_value = "5")]
    pub attempts: NonZero<u16>,
    /// The time between two checkpoints of a job
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = duration)]
    pub checkpoint_every: Duration,
    /// How long a job and its solution are kept after it has ended
    #[arg(long, value_name = "TIME", default_value = "7d", value_parser = interval)]
    pub keep: Duration,
    /// How long jobs may go on after SIGTERM, before they are saved and handed back
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = duration)]
    pub drain: Duration,
    /// How long a client may take over its headers, and stall in sending or reading a body
    #[arg(long, value_name = "TIME", default_value = "1m", value_parser = interval)]
    pub client_timeout: Duration,
    /// error, warn, info (a line for each solve) or debug
    #[arg(long, value_name = "LEVEL", default_value = "warn", env = "PREFLOW_LOG")]
    pub log: Level,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Limits {
    /// The largest file
    #[arg(long, value_name = "SIZE", default_value = "2GiB", value_parser = bytes)]
    pub max_body: u64,
    /// The most memory that a solve may be estimated to need
    #[arg(long, value_name = "SIZE", default_value = "8GiB", value_parser = bytes)]
    pub max_memory: u64,
    /// The longest time limit of a job, which is also the default
    #[arg(long, value_name = "TIME", default_value = "1h", value_parser = interval)]
    pub max_time: Duration,
    /// The most solves that may wait
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    pub max_queue: u32,
}

pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// These are added to a clock, and the database counts in milliseconds.
fn interval(text: &str) -> Result<Duration, String> {
    let range = Duration::from_millis(10)..=Duration::from_secs(100 * 365 * 24 * 3600);
    Some(duration(text)?)
        .filter(|time| range.contains(time))
        .ok_or("it must be from 10ms to 100 years".into())
}

fn token(text: &str) -> Result<String, &'static str> {
    Some(text.trim()).filter(|token| !token.is_empty()).map(String::from).ok_or("it is empty")
}
