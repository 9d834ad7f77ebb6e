//! Ranks as processes, and a solve that lasts long enough to be disturbed.

use std::fs;
use std::net::TcpListener;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use crate::sandbox::{Run, Sandbox};

/// Flow takes a round for each vertex of this path, so the solve lasts. The value is 7.
pub fn winding(vertices: usize, ranks: usize) -> Sandbox {
    let arcs: String = (1..vertices)
        .map(|v| format!("a {v} {} {}\n", v + 1, if v + 1 == vertices { 7 } else { 9 }))
        .collect();
    let sandbox =
        Sandbox::with("net", format!("p max {vertices} {}\nn 1 s\nn {vertices} t\n{arcs}", vertices - 1));
    sandbox.write("parts", (0..vertices).map(|v| format!("{}\n", v % ranks)).collect::<String>());
    with_hosts(sandbox, ranks)
}

pub fn with_hosts(sandbox: Sandbox, ranks: usize) -> Sandbox {
    let sockets: Vec<_> = (0..ranks).map(|_| TcpListener::bind("127.0.0.1:0").unwrap()).collect();
    let hosts: String = sockets.iter().map(|socket| format!("{}\n", socket.local_addr().unwrap())).collect();
    sandbox.write("hosts", format!("# the ranks\n{hosts}"));
    sandbox
}

/// Dropping it is a `kill -9`.
pub struct Rank(pub Option<Child>);

impl Rank {
    pub fn start(sandbox: &Sandbox, rank: usize, secret: &str, arguments: &str) -> Self {
        Self::spawn(sandbox.command(&format!("cluster {arguments} --hosts hosts --rank {rank}")), secret)
    }

    pub fn spawn(mut command: Command, secret: &str) -> Self {
        Self(Some(command.env("PREFLOW_SECRET", secret).spawn().unwrap()))
    }

    pub fn end(mut self) -> Run {
        until(|| self.0.as_mut().unwrap().try_wait().unwrap().is_some());
        self.0.take().unwrap().wait_with_output().unwrap().into()
    }
}

impl Drop for Rank {
    fn drop(&mut self) {
        self.0.iter_mut().for_each(|child| _ = child.kill().and_then(|()| child.wait()));
    }
}

#[track_caller]
pub fn until(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(120), "waited in vain");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub fn latest_round(sandbox: &Sandbox) -> Option<u32> {
    let round = |entry: fs::DirEntry| entry.file_name().to_str()?.strip_prefix("rank-1-round-")?.parse().ok();
    fs::read_dir(sandbox.path("saved")).ok()?.flatten().filter_map(round).max()
}

pub const SAVING: &str = "net --partition parts --checkpoint saved --checkpoint-every 0 --json";
