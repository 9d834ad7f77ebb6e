//! Notices a rank that has died, frozen or given up, and ends this process too.
//!
//! Each rank writes a line to each other one several times per deadline: empty while all is well, `done` when it
//! needs nothing more, or a status and a cause. A rank passes a cause on before it ends, so that all name the same
//! culprit, and not each other.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use preflow_formats::{Error, Fault};

use super::Membership;

const DONE: &str = "done";

pub struct Watchdog {
    /// Each as `rank 2 (host:port)`.
    names: Vec<String>,
    rank: usize,
    /// Whoever ends the process holds this, so that only one cause is given.
    lines: Mutex<Lines>,
    clean_up: Box<dyn Fn() + Send + Sync>,
}

struct Lines {
    streams: Vec<TcpStream>,
    /// For each rank.
    is_done: Vec<bool>,
    /// Whether this rank has given up, and is about to say why itself.
    has_abandoned: bool,
}

impl Lines {
    /// A rank that cannot be told is found out by its silence.
    fn tell(&mut self, line: &str) {
        self.streams.iter_mut().for_each(|stream| _ = stream.write_all(format!("{line}\n").as_bytes()));
    }

    fn tell_cause(&mut self, error: &Error) {
        self.tell(&format!("{} {}", error.fault().status(), error.to_string().replace('\n', " ")));
    }
}

impl Watchdog {
    pub fn start(
        membership: &Membership,
        streams: Vec<Option<TcpStream>>,
        clean_up: Box<dyn Fn() + Send + Sync>,
    ) -> Result<Arc<Self>, Error> {
        let (deadline, is_done) = (membership.deadline, vec![false; streams.len()]);
        let names =
            membership.hosts.iter().enumerate().map(|(rank, host)| format!("rank {rank} ({host})")).collect();
        let copies = streams.iter().flatten().map(TcpStream::try_clone).collect::<Result<_, _>>()?;
        let lines = Mutex::new(Lines { streams: copies, is_done, has_abandoned: false });
        let watchdog = Arc::new(Self { names, rank: membership.rank, lines, clean_up });
        for (rank, stream) in
            streams.into_iter().enumerate().filter_map(|(rank, stream)| Some((rank, stream?)))
        {
            stream.set_read_timeout(Some(deadline))?;
            stream.set_write_timeout(Some(deadline / 8))?;
            let watchdog = watchdog.clone();
            std::thread::Builder::new().spawn(move || watchdog.listen(rank, &stream, deadline))?;
        }
        let beating = watchdog.clone();
        std::thread::Builder::new().spawn(move || {
            while !beating.is_over() {
                beating.lines.lock().tell("");
                std::thread::sleep(deadline / 8);
            }
        })?;
        Ok(watchdog)
    }

    fn listen(&self, rank: usize, stream: &TcpStream, deadline: Duration) {
        let (mut reader, name) = (BufReader::new(stream), &self.names[rank]);
        while !self.is_over() {
            let mut line = String::new();
            let error = match (reader.by_ref().take(1 << 16).read_line(&mut line), line.trim_end()) {
                (Ok(1..), "") => continue,
                (Ok(1..), DONE) => {
                    self.lines.lock().is_done[rank] = true;
                    continue;
                }
                (Ok(1..), line) => {
                    let (status, cause) = line.split_once(' ').unwrap_or(("", line));
                    let faults = [Fault::NoAnswer, Fault::BadInput];
                    Error::new(
                        faults
                            .into_iter()
                            .find(|fault| fault.status().to_string() == status)
                            .unwrap_or(Fault::Limit),
                        cause,
                    )
                }
                // It leaves only once all ranks are done, though not all may have told this one yet.
                _ if self.lines.lock().is_done[rank] => return,
                (Err(error), _) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => {
                    Error::limit(format_args!("{name} has been silent for {deadline:?}"))
                }
                _ => Error::limit(format_args!("{name} has died")),
            };
            return self.fail(&error);
        }
    }

    fn fail(&self, error: &Error) {
        let mut lines = self.lines.lock();
        if !lines.has_abandoned && lines.is_done.contains(&false) {
            lines.tell_cause(error);
            (self.clean_up)();
            super::exit(error);
        }
    }

    /// The data line to `rank` has ended. The other line is given a moment to say why.
    pub fn broken(&self, rank: usize) {
        std::thread::sleep(Duration::from_secs(1));
        if !self.lines.lock().is_done[rank] {
            self.fail(&Error::limit(format_args!("the connection to {} has broken", self.names[rank])));
        }
    }

    pub fn abandon(&self, error: &Error) {
        let mut lines = self.lines.lock();
        lines.tell_cause(&Error::new(error.fault(), format_args!("{}: {error}", self.names[self.rank])));
        lines.has_abandoned = true;
    }

    pub fn say_goodbye(&self) {
        let mut lines = self.lines.lock();
        lines.tell(DONE);
        lines.is_done[self.rank] = true;
    }

    pub fn is_over(&self) -> bool {
        !self.lines.lock().is_done.contains(&false)
    }
}
