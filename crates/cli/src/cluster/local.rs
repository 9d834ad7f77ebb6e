//! `--local`: this process is rank 0, and starts the others with its own arguments.
//!
//! Each child listens on a free port and prints it. Then it reads all addresses from its standard input.

use std::io::{self, BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use preflow_cluster::net::{Membership, SECRET, new_secret};
use preflow_formats::Error;

/// Tells a child its rank.
const RANK: &str = "PREFLOW_LOCAL_RANK";

/// None outlives this, not even a frozen one.
#[derive(Default)]
pub struct Children(Arc<Mutex<Vec<Child>>>);

impl Children {
    pub fn killer(&self) -> impl Fn() + Send + Sync + use<> {
        let children = self.0.clone();
        move || children.lock().iter_mut().for_each(|child| _ = child.kill().and_then(|()| child.wait()))
    }
}

impl Drop for Children {
    fn drop(&mut self) {
        self.killer()();
    }
}

pub fn take_place(ranks: usize, deadline: Duration) -> Result<(Membership, TcpListener, Children), Error> {
    let start = || {
        let (socket, children) = (TcpListener::bind("127.0.0.1:0")?, Children::default());
        let own = socket.local_addr()?.to_string();
        let (rank, secret, hosts) = match std::env::var(RANK).ok().and_then(|rank| rank.parse().ok()) {
            Some(rank) => {
                writeln!(io::stdout(), "{own}")?;
                (
                    rank,
                    std::env::var(SECRET).unwrap_or_default(),
                    io::stdin().lines().collect::<io::Result<_>>()?,
                )
            }
            None => {
                let secret = new_secret();
                (0, secret.clone(), spawn(&mut children.0.lock(), ranks, own, &secret)?)
            }
        };
        io::Result::Ok((Membership { hosts, rank, secret, deadline }, socket, children))
    };
    start().map_err(|error| Error::limit(format_args!("cannot start {ranks} processes: {error}")))
}

/// Returns the addresses of all ranks.
fn spawn(children: &mut Vec<Child>, ranks: usize, own: String, secret: &str) -> io::Result<Vec<String>> {
    for rank in 1..ranks {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(std::env::args_os().skip(1)).env(RANK, rank.to_string()).env(SECRET, secret);
        // A child's error reaches rank 0 through the watchdog, and its notices are the same as rank 0's.
        children.push(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?);
    }
    let mut hosts = vec![own];
    for output in children.iter_mut().filter_map(|child| child.stdout.take()) {
        hosts
            .push(BufReader::new(output).lines().next().unwrap_or(Err(io::ErrorKind::UnexpectedEof.into()))?);
    }
    children
        .iter_mut()
        .filter_map(|child| child.stdin.take())
        .try_for_each(|mut input| writeln!(input, "{}", hosts.join("\n")))?;
    Ok(hosts)
}
