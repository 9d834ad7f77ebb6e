//! Servers and workers, and a client of them.

use std::fmt::Write;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use serde_json::Value;
use ureq::Agent;
use ureq::http::Request;

use crate::database::Database;

pub const PIPES: &str = include_str!("../../../../examples/pipes.max");
/// What takes longer than this is stuck.
pub const PATIENCE: Duration = Duration::from_secs(180);

/// Dinic's algorithm takes a phase for each vertex of this, and so seconds or hours. The value is `vertices - 2`.
pub fn slow(vertices: usize) -> String {
    let mut text = format!("p max {vertices} {}\nn 1 s\nn {vertices} t\n", 2 * (vertices - 2));
    (2..vertices).for_each(|v| writeln!(text, "a {} {v} {vertices}\na {v} {vertices} 1", v - 1).unwrap());
    text
}

pub fn preflow(database: &Database, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_preflow"));
    command.args(arguments.split_whitespace()).current_dir(&database.folder).env_clear();
    command
}

pub fn signal(name: &str, process: u32) {
    let sent = Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status();
    assert!(sent.unwrap().success());
}

#[track_caller]
pub fn until<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// Dropping it is a `kill -9`.
pub struct Process {
    child: Child,
    pub address: String,
    pub log: Arc<Mutex<String>>,
    agent: Agent,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub text: String,
}

impl Reply {
    #[track_caller]
    pub fn json(self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        serde_json::from_str(&self.text).unwrap()
    }

    #[track_caller]
    pub fn refused(self, status: u16, cause: &str) {
        let error = self.json(status);
        assert!(error["error"].as_str().unwrap().contains(cause), "{error}");
    }
}

impl Process {
    /// `arguments` begin with `serve` or `worker`.
    pub fn start(database: &Database, arguments: &str) -> Self {
        let mut command = preflow(database, arguments);
        if !arguments.contains("--listen") {
            command.args(["--listen", "127.0.0.1:0"]);
        }
        let mut child = command.args(["--database", &database.url]).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
        let (mut before, log) = (String::new(), Arc::new(Mutex::new(String::new())));
        let address = lines.find_map(|line| {
            before += &line;
            line.strip_prefix("preflow: listening on http://").map(String::from)
        });
        let kept = log.clone();
        std::thread::spawn(move || lines.for_each(|line| writeln!(kept.lock(), "{line}").unwrap()));
        let agent = Agent::config_builder().http_status_as_error(false).proxy(None);
        let agent = agent.timeout_global(Some(PATIENCE)).build().into();
        Self { child, address: address.expect(&before), log, agent }
    }

    pub fn request(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        let request = Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        let request = headers.iter().fold(request, |request, &(name, value)| request.header(name, value));
        let response = match method {
            "POST" => self.agent.run(request.body(body).unwrap()),
            _ => self.agent.run(request.body(()).unwrap()),
        };
        let mut response = response.unwrap();
        let text = response.body_mut().with_config().limit(u64::MAX).read_to_string().unwrap();
        Reply { status: response.status().as_u16(), text }
    }

    pub fn get(&self, path: &str) -> Reply {
        self.request("GET", path, &[], &[])
    }

    pub fn post(&self, query: &str, body: impl AsRef<[u8]>) -> Reply {
        self.request("POST", &format!("/v1/jobs?{query}"), &[], body.as_ref())
    }

    /// Returns the path of the job.
    #[track_caller]
    pub fn submit(&self, query: &str, body: impl AsRef<[u8]>) -> String {
        format!("/v1/jobs/{}", self.post(query, body).json(202)["id"].as_str().unwrap())
    }

    /// Sees out a database that is down.
    #[track_caller]
    pub fn job_when(&self, job: &str, holds: impl Fn(&Value) -> bool) -> Value {
        until(job, || {
            Some(self.get(job))
                .filter(|reply| reply.status != 503)
                .map(|reply| reply.json(200))
                .filter(&holds)
        })
    }

    #[track_caller]
    pub fn ended(&self, job: &str) -> Value {
        self.job_when(job, |job| job["status"] != "queued" && job["status"] != "running")
    }

    /// Waits until the job has been solving for this many seconds.
    #[track_caller]
    pub fn under_way(&self, job: &str, seconds: f64) -> Value {
        self.job_when(job, |job| job["progress"]["seconds"].as_f64() >= Some(seconds))
    }

    pub fn metric(&self, name: &str) -> f64 {
        let text = self.get("/metrics").text;
        text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')).expect(name).parse().unwrap()
    }

    /// Has `preflow verify` check the solution of `job`.
    #[track_caller]
    pub fn verify(&self, database: &Database, job: &str, network: impl AsRef<[u8]>, options: &str) {
        assert_eq!(self.ended(job)["status"], "done", "{}", self.get(job).text);
        std::fs::write(database.path("network"), network).unwrap();
        std::fs::write(database.path("solution.json"), self.get(&format!("{job}/solution")).text).unwrap();
        let output = preflow(database, &format!("verify network solution.json {options}")).output().unwrap();
        assert!(output.stdout.starts_with(b"Verified"), "{output:?}");
    }

    pub fn signal(&self, name: &str) {
        signal(name, self.child.id());
    }

    pub fn exit_status(&mut self) -> ExitStatus {
        until("the process ends", || self.child.try_wait().unwrap())
    }

    pub fn terminate(mut self) {
        self.signal("TERM");
        assert!(self.exit_status().success(), "{}", self.log.lock());
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
