//! Databases of each schema version. Each has a job that is done, a failed one, and one with a checkpoint.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::database::Database;
use crate::process::{PIPES, Process, preflow, slow};

crate::on_both!(version_1_opens_whole, version_1_of_a_build_with_crlf_opens_whole);

const JOBS: [&str; 3] = [
    "11111111111111111111111111111111",
    "22222222222222222222222222222222",
    "33333333333333333333333333333333",
];

const DUMP: &str = include_str!("../fixtures/service-1.sql");
const FILE: &[u8] = include_bytes!("../fixtures/service-1.sqlite");

fn version_1_opens_whole(database: &Database) {
    opens_whole(database, DUMP, FILE);
}

fn version_1_of_a_build_with_crlf_opens_whole(database: &Database) {
    // The SHA-384 of the first migration in each dialect, with LF and with CRLF.
    const POSTGRES: [&str; 2] = [
        "e1d36e0b2fb1e71df9e5af4719bdfdb5cb20ea1c502b4f75f1fbaaf8821f8be52e3937286709b5cd1126b270b5eb399c",
        "40fbf549231190eaf6218e0c8616f2999d261c715251f7b15c9f8097f8131cb391f5408be52cee982bae8d9720d5a792",
    ];
    const SQLITE: [&str; 2] = [
        "22e4672ad529276915efa81e65d6e07f00e6dfe9ea71f49dce8d8419b5676684e22e36f8d9eade412defade28a603e2e",
        "65e11b0922c098b679675ec872dcfc54e2da0db61e1db9b76aa2513745c2c00076437f958cf3b0c37fd8a211621b5e68",
    ];
    let [lf, crlf] = SQLITE.map(|hex| {
        (0..96).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect::<Vec<_>>()
    });
    let (mut file, dump) = (FILE.to_vec(), DUMP.replace(POSTGRES[0], POSTGRES[1]));
    for (at, _) in FILE.windows(48).enumerate().filter(|(_, bytes)| *bytes == lf) {
        file[at..at + 48].copy_from_slice(&crlf);
    }
    assert!(file != FILE && dump != DUMP);
    opens_whole(database, &dump, &file);
}

fn opens_whole(database: &Database, dump: &str, file: &[u8]) {
    if database.is_postgres() {
        database.psql(dump);
    } else {
        fs::write(database.path("the state?.db"), file).unwrap();
    }
    let (server, [done, failed, unfinished]) =
        (Process::start(database, "serve --keep 99years"), JOBS.map(|id| format!("/v1/jobs/{id}")));
    server.verify(database, &done, PIPES, "");
    assert_eq!(server.ended(&server.submit("", PIPES))["cached"], true);
    assert_eq!(server.get(&format!("{failed}/network")).text, PIPES);
    server.verify(database, &unfinished, slow(300), "");
    assert_eq!(server.ended(&unfinished)["stats"]["warm"], true);
}

#[test]
fn a_newer_database_is_refused() {
    let database = Database::postgres();
    drop(Process::start(&database, "serve"));
    database.psql("INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time) VALUES (99, '', true, '', 0)");
    let output = preflow(&database, "worker --database").arg(&database.url).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("has schema version 99"), "{output:?}");
}

#[test]
fn a_migration_that_differs_in_more_than_line_ends_is_refused() {
    let database = Database::postgres();
    database.psql(&format!("{DUMP} UPDATE _sqlx_migrations SET checksum = 'other'"));
    let output = preflow(&database, "worker --database").arg(&database.url).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("has been modified"), "{output:?}");
}

#[test]
fn a_checkout_that_asks_for_crlf_changes_nothing() {
    let (root, copy) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."), tempfile::tempdir().unwrap());
    let files = [
        ".gitattributes",
        "crates/service/migrations/1.sql",
        "crates/cli/tests/fixtures/service-1.sql",
        "crates/cli/tests/cli/fixtures/pipes-v1.sol",
        "examples/pipes.max",
        "tests/run",
    ];
    for file in files {
        fs::create_dir_all(copy.path().join(file).parent().unwrap()).unwrap();
        fs::copy(root.join(file), copy.path().join(file)).unwrap();
    }
    for arguments in ["init", "add .", "-c core.autocrlf=true checkout-index --all --prefix=again/"] {
        // In a hook, the environment would point git at the real repository.
        let mut git = Command::new("git");
        git.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        let output = git.args(arguments.split(' ')).current_dir(&copy).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    for file in files {
        let again = fs::read(copy.path().join("again").join(file)).unwrap();
        assert!(again == fs::read(root.join(file)).unwrap(), "{file}");
    }
}
