//! Ranks as processes, on timely dataflow.
//!
//! timely trusts whoever connects, panics when a peer closes, and waits for ever on a silent one. So the
//! `handshake` sets up its sockets, and beside each runs a second one for the `watchdog`.

mod dataflow;
mod handshake;
mod listen;
mod watchdog;

use std::io::Write;
use std::net::TcpListener;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use preflow_formats::{Error, Listener};

use crate::Peers;
use crate::peers::Envelope;
use dataflow::Dataflow;
pub use listen::listen;
use watchdog::Watchdog;

/// The environment variable that holds the secret.
pub const SECRET: &str = "PREFLOW_SECRET";

/// Who the ranks are.
pub struct Membership {
    /// The address of each.
    pub hosts: Vec<String>,
    /// This one.
    pub rank: usize,
    /// What they all know.
    pub secret: String,
    /// How long one may take to join, or be silent.
    pub deadline: Duration,
}

/// Reads a `HOST:PORT` from each line, but for empty ones and comments.
pub fn read_hosts(path: &Path) -> Result<Vec<String>, Error> {
    let read = || {
        let (text, mut hosts) = (std::fs::read_to_string(path)?, Vec::<String>::new());
        for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
            let host = line.split('#').next().unwrap_or_default().trim();
            if host.is_empty() {
                continue;
            }
            split_host(host).map_err(|error| error.at_line(number))?;
            if hosts.iter().any(|other| other == host) {
                return Err(Error::bad(format_args!("{host} stands twice")).at_line(number));
            }
            hosts.push(host.into());
        }
        if hosts.is_empty() { Err(Error::bad("it names no host")) } else { Ok(hosts) }
    };
    read().map_err(|error| error.in_file(path))
}

/// The name and the port of a `HOST:PORT`.
fn split_host(host: &str) -> Result<(&str, u16), Error> {
    host.rsplit_once(':')
        .and_then(|(name, port)| Some((name, port.parse().ok()?)))
        .filter(|&(name, port)| {
            port > 0 && !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_graphic())
        })
        .ok_or_else(|| Error::bad(format_args!("expected HOST:PORT, but found {host:?}")))
}

/// A secret for ranks that one process starts.
pub fn new_secret() -> String {
    blake3::Hash::from_bytes(handshake::nonce()).to_string()
}

/// Ends the process as the command would, from wherever it stands.
pub(crate) fn exit(error: &Error) -> ! {
    _ = writeln!(std::io::stderr(), "preflow: {error}");
    std::process::exit(error.fault().status().into())
}

/// This rank's connections to the others. If one of them fails, the process ends with a message that names it,
/// since an engine may be in the middle of a long step.
pub struct Cluster {
    rank: usize,
    ranks: usize,
    dataflow: Dataflow,
    watchdog: Arc<Watchdog>,
}

impl Cluster {
    /// Waits for all ranks. `socket` is where they reach this one. `clean_up` runs before a fault ends the process.
    pub fn join(
        membership: &Membership,
        socket: TcpListener,
        listener: &dyn Listener,
        clean_up: impl Fn() + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let (data, control): (Vec<_>, _) =
            handshake::connect(membership, socket, listener)?.into_iter().map(Option::unzip).unzip();
        data.iter().flatten().try_for_each(|stream| watchdog::keep_alive(stream, membership.deadline))?;
        let watchdog = Watchdog::start(membership, control, Box::new(clean_up))?;
        let dataflow = Dataflow::new(membership.rank, data, &watchdog)?;
        Ok(Self { rank: membership.rank, ranks: membership.hosts.len(), dataflow, watchdog })
    }

    /// Tells the other ranks why this one gives up.
    pub fn abandon(&self, error: &Error) {
        self.watchdog.abandon(error);
    }
}

impl Peers for Cluster {
    fn rank(&self) -> usize {
        self.rank
    }

    fn ranks(&self) -> usize {
        self.ranks
    }

    fn exchange(&mut self, envelopes: Vec<Envelope>) -> Vec<Envelope> {
        self.dataflow.exchange(envelopes)
    }

    fn finish(&mut self) {
        self.watchdog.say_goodbye();
        while !self.watchdog.is_over() {
            self.dataflow.idle();
        }
    }
}
