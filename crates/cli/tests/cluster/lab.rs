//! Several hosts on one machine: network namespaces, each with a veth link to a router in another.
//!
//! No link leads out of them. A namespace has no name, and is held by a process that ends with its standard input, so
//! nothing is left behind even if the test is killed. All are inside a user namespace, so no root is needed.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use crate::sandbox::Sandbox;

pub struct Host(Child);

impl Host {
    /// `unshare` is that program, ready for its last flags.
    fn new(mut unshare: Command) -> Result<Self, String> {
        unshare.args(["--net", "--mount", "sh", "-c", "echo ready && exec cat"]);
        let child = unshare.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut host = Self(child.map_err(|error| format!("unshare: {error}"))?);
        // Until then the process is still in the namespaces of its parent, which no script may touch.
        match BufReader::new(host.0.stdout.take().unwrap()).lines().next() {
            Some(Ok(line)) if line == "ready" => Ok(host),
            _ => Err(std::io::read_to_string(host.0.stderr.take().unwrap()).unwrap()),
        }
    }

    /// Runs `program` on this host.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new("nsenter");
        command.args([
            "--target",
            &self.0.id().to_string(),
            "--user",
            "--preserve-credentials",
            "--net",
            "--mount",
        ]);
        command.arg(program).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn try_run(&self, script: &str) -> Result<String, String> {
        // Debian keeps some of the tools off a plain user's path.
        let output =
            self.command("sh").args(["-ec", &format!("PATH=$PATH:/usr/sbin:/sbin\n{script}")]).output();
        let output = output.map_err(|error| format!("nsenter: {error}"))?;
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }

    #[track_caller]
    pub fn run(&self, script: &str) -> String {
        self.try_run(script).unwrap()
    }

    /// Whether the kernel allows `script`. If not, it says that the test is skipped.
    pub fn allows(&self, script: &str) -> bool {
        self.try_run(script).inspect_err(|cause| skip(cause)).is_ok()
    }

    /// Makes `entries` this host's `/etc/hosts`, and its only source of names.
    pub fn knows(&self, sandbox: &Sandbox, entries: &str) {
        let entries = format!("127.0.0.1 localhost\n{entries}\n");
        for (name, text) in [("hosts", &*entries), ("nsswitch.conf", "hosts: files\n")] {
            let copy = format!("{name}-{}", self.0.id());
            sandbox.write(&copy, text);
            self.run(&format!("mount --bind '{}' /etc/{name}", sandbox.path(&copy).display()));
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// It goes past the test runner, which hides what a passing test prints.
fn skip(cause: &str) {
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    _ = writeln!(
        std::io::stderr(),
        "{test} is SKIPPED, since this machine does not allow its hosts: {}",
        cause.trim()
    );
}

/// Host `i` is `10.0.i.2` and `fd00:i::2`. The router's end of its link is called `linki`.
pub struct Lab<const N: usize> {
    pub router: Host,
    pub hosts: [Host; N],
}

impl<const N: usize> Lab<N> {
    /// `None` if the test has to be skipped.
    pub fn new() -> Option<Self> {
        let mut unshare = Command::new("unshare");
        unshare.args(["--user", "--map-root-user"]);
        let router = Host::new(unshare).inspect_err(|cause| skip(cause)).ok()?;
        let probe = "echo 1 >/proc/sys/net/ipv4/ip_forward
                     ip link add name probe type veth
                     ip link delete dev probe";
        if !router.allows(probe) {
            return None;
        }
        let hosts = std::array::from_fn(|i| {
            let host = Host::new(router.command("unshare")).unwrap();
            router.run(&format!(
                "ip link add name link{i} type veth peer name uplink netns {}
                 ip address add 10.0.{i}.1/24 dev link{i}
                 ip link set dev link{i} up",
                host.0.id()
            ));
            host.run(&format!(
                "ip address add 10.0.{i}.2/24 dev uplink
                 ip link set dev lo up
                 ip link set dev uplink up
                 ip route add default via 10.0.{i}.1"
            ));
            host
        });
        Some(Self { router, hosts })
    }

    /// `false` if the test has to be skipped.
    pub fn add_ipv6(&self) -> bool {
        self.router.allows("echo 1 >/proc/sys/net/ipv6/conf/all/forwarding")
            && self.hosts.iter().enumerate().all(|(i, host)| {
                self.router.allows(&format!("ip address add fd00:{i}::1/64 dev link{i} nodad"))
                    && host.allows(&format!(
                        "ip address add fd00:{i}::2/64 dev uplink nodad
                         ip route add default via fd00:{i}::1"
                    ))
            })
    }
}
