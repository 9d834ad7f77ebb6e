//! Throw-away databases.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub struct Database {
    pub url: String,
    pub folder: TempDir,
    /// That of PostgreSQL.
    port: Option<u16>,
}

pub fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// Debian keeps PostgreSQL's server programs off the path.
fn program(name: &str) -> PathBuf {
    let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    versions
        .map(|version| version.path().join("bin").join(name))
        .filter(|path| path.exists())
        .max()
        .unwrap_or(name.into())
}

impl Database {
    pub fn sqlite() -> Self {
        let folder = TempDir::new().unwrap();
        Self { url: "sqlite://the state?.db".into(), folder, port: None }
    }

    pub fn postgres() -> Self {
        Self::postgres_in("UTF8")
    }

    pub fn postgres_in(encoding: &str) -> Self {
        let (folder, port) = (TempDir::new().unwrap(), free_port());
        fs::set_permissions(&folder, fs::Permissions::from_mode(0o777)).unwrap();
        let database =
            Self { url: format!("postgres://preflow@127.0.0.1:{port}/postgres"), folder, port: Some(port) };
        let options = format!("-D data -U preflow -A trust -E {encoding} --no-locale --no-sync");
        database.run("initdb", &options.split(' ').collect::<Vec<_>>());
        database.start();
        database
    }

    pub fn is_postgres(&self) -> bool {
        self.port.is_some()
    }

    /// PostgreSQL refuses to run as root.
    fn command(&self, name: &str, arguments: &[&str]) -> Command {
        let is_root = self.folder.path().metadata().unwrap().uid() == 0;
        let mut command = Command::new(if is_root { "runuser".into() } else { program(name) });
        if is_root {
            command.args(["-u", "postgres", "--"]).arg(program(name));
        }
        command.args(arguments).current_dir(&self.folder);
        command
    }

    fn run(&self, name: &str, arguments: &[&str]) -> String {
        let output = self.command(name, arguments).output().expect("tests/run installs PostgreSQL");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn start(&self) {
        if let Some(port) = self.port {
            let options = format!("-h 127.0.0.1 -p {port} -k '' -c fsync=off");
            self.run("pg_ctl", &["start", "-w", "-D", "data", "-l", "log", "-o", &options]);
        }
    }

    /// As a crash would.
    pub fn stop(&self) {
        if self.is_postgres() {
            _ = self.command("pg_ctl", &["stop", "-w", "-D", "data", "-m", "immediate"]).output();
        }
    }

    /// Runs statements on PostgreSQL, and returns what they print.
    pub fn psql(&self, statements: &str) -> String {
        self.run("psql", &["-X", "-A", "-t", "-v", "ON_ERROR_STOP=1", "-d", &self.url, "-c", statements])
            .trim()
            .into()
    }

    /// Has PostgreSQL run the statements `action` before each `event` of a row, such as `UPDATE ON solves`, that
    /// meets the `condition`.
    pub fn before(&self, event: &str, condition: &str, action: &str) {
        self.psql(&format!(
            "CREATE OR REPLACE FUNCTION act() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {action}; RETURN NEW; END $$;
             CREATE TRIGGER act BEFORE {event} FOR EACH ROW WHEN ({condition}) EXECUTE FUNCTION act()"
        ));
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        self.stop();
    }
}
