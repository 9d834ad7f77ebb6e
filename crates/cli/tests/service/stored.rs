//! Databases of each schema version. Each has a job that is done, a failed one, and one with a checkpoint.

use crate::database::Database;
use crate::process::{PIPES, Process, preflow, slow};

crate::on_both!(version_1_opens_whole);

const JOBS: [&str; 3] = [
    "11111111111111111111111111111111",
    "22222222222222222222222222222222",
    "33333333333333333333333333333333",
];

fn version_1_opens_whole(database: &Database) {
    if database.is_postgres() {
        database.psql(include_str!("../fixtures/service-1.sql"));
    } else {
        std::fs::write(database.path("the state?.db"), include_bytes!("../fixtures/service-1.sqlite"))
            .unwrap();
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
