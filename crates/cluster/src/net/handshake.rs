//! Connects each pair of ranks twice, and has both ends prove that they know the secret.
//!
//! The caller sends a greeting with a fresh nonce, and the answerer its own. Then each sends a keyed hash of both
//! greetings, the caller first. The secret never travels, and an old exchange cannot be replayed.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{TcpListener, TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

use preflow_formats::{Error, Listener};
use serde::{Deserialize, Serialize};

use super::Membership;

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// How long a stranger can hold up the rank that it has called.
const PATIENCE: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(5);

/// Every release must be able to read this of every other, to tell that they differ.
#[derive(Serialize, Deserialize)]
struct Greeting {
    preflow: String,
    rank: usize,
    ranks: usize,
    /// 0 for data and 1 for the watchdog.
    line: usize,
    nonce: [u8; 32],
}

enum Failure {
    /// Nobody is there yet, or it is not preflow.
    Io(io::Error),
    Secret,
    /// It knows the secret, but does not fit.
    Misfit(Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

pub fn nonce() -> [u8; 32] {
    let mut nonce = [0; 32];
    getrandom::fill(&mut nonce).expect("the system has random numbers");
    nonce
}

/// For each other rank, a socket for data and one for the watchdog. A rank calls the lower ones.
pub fn connect(
    membership: &Membership,
    socket: TcpListener,
    listener: &dyn Listener,
) -> Result<Vec<Option<(TcpStream, TcpStream)>>, Error> {
    let (Membership { hosts, rank, deadline, .. }, start) = (membership, Instant::now());
    let mut lines: Vec<[Option<TcpStream>; 2]> = hosts.iter().map(|_| [None, None]).collect();
    let missing = |lines: &[[Option<_>; 2]]| {
        (0..hosts.len())
            .filter(|other| other != rank && lines[*other].iter().any(Option::is_none))
            .collect::<Vec<_>>()
    };
    let (mut has_refused, mut trouble) = (false, None);
    socket.set_nonblocking(true)?;
    while let absent @ [first, ..] = &missing(&lines)[..] {
        if start.elapsed() > *deadline {
            let who = absent
                .iter()
                .map(|&other| format!("rank {other} ({})", hosts[other]))
                .collect::<Vec<_>>()
                .join(", ");
            let why = match (has_refused, trouble) {
                (true, _) => ": a caller has another secret".into(),
                (_, Some(error)) if first < rank => format!(": {error}"),
                _ => String::new(),
            };
            return Err(Error::limit(format_args!("{who} did not join within {deadline:?}{why}")));
        }
        // The lower ranks answer only once they have made their own calls, and the lowest makes none.
        let (is_caller, line) = (first < rank, usize::from(lines[*first][0].is_some()));
        let stream = if is_caller { call(&hosts[*first]) } else { socket.accept().map(|(stream, _)| stream) };
        match stream
            .map_err(Failure::Io)
            .and_then(|stream| Ok((greet(membership, &stream, is_caller.then_some(line))?, stream)))
        {
            Ok((theirs, _))
                if (is_caller && theirs.rank != *first) || (!is_caller && theirs.rank <= *rank) =>
            {
                return Err(Error::bad(format_args!(
                    "rank {} has another list of hosts, or the wrong --rank",
                    theirs.rank
                )));
            }
            Ok((theirs, stream)) => {
                lines[theirs.rank][if is_caller { line } else { theirs.line.min(1) }] = Some(stream)
            }
            Err(Failure::Misfit(error)) => return Err(error),
            Err(Failure::Secret) if is_caller => {
                return Err(Error::bad(format_args!("rank {first} ({}) has another secret", hosts[*first])));
            }
            // Anyone can call, so that must not be enough to end this rank.
            Err(Failure::Secret) if !std::mem::replace(&mut has_refused, true) => {
                listener.notice("a caller with another secret is refused")
            }
            Err(Failure::Secret) => {}
            Err(Failure::Io(error)) => {
                trouble = Some(error);
                std::thread::sleep(PAUSE);
            }
        }
    }
    Ok(lines.into_iter().map(|[data, control]| data.zip(control)).collect())
}

/// Stops at the first address that answers, since the rank there will not wait while others are tried.
fn call(host: &str) -> io::Result<TcpStream> {
    let mut outcome = Err(ErrorKind::NotFound.into());
    for address in host.to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, PATIENCE));
    }
    outcome
}

/// `line` is given by the caller.
fn greet(
    Membership { hosts, rank, secret, .. }: &Membership,
    mut stream: &TcpStream,
    line: Option<usize>,
) -> Result<Greeting, Failure> {
    stream.set_nonblocking(false)?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    let ours = Greeting {
        preflow: VERSION.into(),
        rank: *rank,
        ranks: hosts.len(),
        line: line.unwrap_or(0),
        nonce: nonce(),
    };
    let (ours, mut theirs) = (serde_json::to_string(&ours).map_err(io::Error::from)? + "\n", String::new());
    stream.write_all(ours.as_bytes())?;
    // Byte by byte, so that nothing beyond the line is taken.
    BufReader::with_capacity(1, stream.take(1024)).read_line(&mut theirs)?;
    let greeting: Greeting = serde_json::from_str(&theirs).map_err(io::Error::from)?;

    let (key, is_caller) =
        (blake3::derive_key("preflow cluster handshake 1", secret.as_bytes()), line.is_some());
    let [caller, answerer] = if is_caller { [&ours, &theirs] } else { [&theirs, &ours] };
    let proof =
        |by_caller: bool| blake3::keyed_hash(&key, format!("{by_caller} {caller}{answerer}").as_bytes());
    let mut given = [0; 32];
    if is_caller {
        stream.write_all(proof(true).as_bytes())?;
    }
    stream.read_exact(&mut given)?;
    // These hashes compare in constant time. A stranger gets no proof to try guesses on.
    let is_proved = blake3::Hash::from_bytes(given) == proof(!is_caller);
    if !is_caller {
        stream.write_all(&if is_proved { *proof(false).as_bytes() } else { [0; 32] })?;
    }
    stream.set_read_timeout(None)?;
    let misfit =
        |cause: String| Err(Failure::Misfit(Error::bad(format_args!("rank {} {cause}", greeting.rank))));
    match greeting {
        _ if !is_proved => Err(Failure::Secret),
        Greeting { ref preflow, .. } if preflow != VERSION => {
            misfit(format!("runs preflow {preflow:?}, and this is {VERSION:?}"))
        }
        Greeting { rank, ranks, .. } if ranks != hosts.len() || rank >= ranks => {
            misfit(format!("has {ranks} hosts, and this one has {}", hosts.len()))
        }
        greeting => Ok(greeting),
    }
}
