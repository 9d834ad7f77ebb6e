//! Notices a rank that has died, frozen or given up, and ends this process too.
//!
//! Each rank writes a line to each other one several times per deadline: empty while all is well, `done` when it
//! needs nothing more, or a status and a cause. A rank passes a cause on before it ends, so that all name the same
//! culprit, and not each other.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use preflow_formats::{Error, Fault};
use socket2::{SockRef, TcpKeepalive};

use super::Membership;

const DONE: &str = "done";

/// Has the system watch a data line, which has no heartbeat of its own.
///
/// A NAT or a firewall may forget a connection that is idle during a long round, while the watchdog's goes on. Probes
/// prevent that, and end a line that is lost all the same.
pub fn keep_alive(stream: &TcpStream, deadline: Duration) -> io::Result<()> {
    // The system counts these in whole seconds.
    let pause = (deadline / 4).clamp(Duration::from_secs(1), Duration::from_secs(60));
    let socket = SockRef::from(stream);
    socket.set_tcp_keepalive(&TcpKeepalive::new().with_time(pause).with_interval(pause))?;
    // After the deadline, so that a rank that is silent altogether is reported as such. Linux takes 31 bits of
    // milliseconds.
    #[cfg(target_os = "linux")]
    socket.set_tcp_user_timeout(Some(
        deadline.saturating_mul(2).clamp(Duration::from_secs(2), Duration::from_millis(i32::MAX as u64)),
    ))?;
    Ok(())
}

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
                _ if self.may_leave(rank) => return,
                (Err(error), _) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => {
                    Error::limit(format_args!("{name} has been silent for {deadline:?}"))
                }
                (Err(error), _)
                    if matches!(error.kind(), ErrorKind::HostUnreachable | ErrorKind::NetworkUnreachable) =>
                {
                    Error::limit(format_args!("{name} can no longer be reached: {error}"))
                }
                _ => Error::limit(format_args!("{name} has died")),
            };
            return self.fail(&error);
        }
    }

    /// A rank leaves once all are done, though not all may have told this one yet. Until this one is done too, it
    /// may still be waiting for that rank's last data.
    fn may_leave(&self, rank: usize) -> bool {
        let lines = self.lines.lock();
        lines.is_done[rank] && lines.is_done[self.rank]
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
        if !self.may_leave(rank) {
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

#[cfg(test)]
mod tests {
    use std::net::TcpListener;
    use std::sync::mpsc;

    use super::*;

    /// The link may fail between the other rank's `done` and the last of its data.
    #[test]
    fn a_rank_that_is_done_is_watched_until_this_one_is() {
        let socket = TcpListener::bind("127.0.0.1:0").unwrap();
        let mut other = TcpStream::connect(socket.local_addr().unwrap()).unwrap();
        writeln!(other, "{DONE}").unwrap();
        let membership = Membership {
            hosts: vec!["this:1".into(), "other:1".into()],
            rank: 0,
            secret: String::new(),
            deadline: Duration::from_millis(200),
        };
        let (alarm, alarms) = mpsc::channel();
        // It never returns, because the watchdog would then end the process.
        let clean_up = move || {
            alarm.send(()).unwrap();
            loop {
                std::thread::park();
            }
        };
        Watchdog::start(&membership, vec![None, Some(socket.accept().unwrap().0)], Box::new(clean_up))
            .unwrap();
        alarms.recv_timeout(Duration::from_secs(30)).expect("the silence is noticed");
    }
}
