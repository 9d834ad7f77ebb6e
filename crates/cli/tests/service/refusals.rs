//! A database that is up, but refuses something.

use crate::database::Database;
use crate::process::{PIPES, Process, slow, until};

#[test]
fn any_name_passes_through_any_encoding() {
    let query = "s=%E6%9D%B1%E4%BA%AC&t=%F0%9F%8C%8A";
    for encoding in ["LATIN1", "SQL_ASCII", "UTF8"] {
        let database = &Database::postgres_in(encoding);
        let server = Process::start(database, "serve");
        // The name is in the error alone.
        let unbounded = server.ended(&server.submit("s=a&t=b", "a,東京,inf\n東京,b,inf"));
        let error = unbounded["error"].as_str().unwrap();
        assert!(error.contains("unbounded") && error.contains("東京") && !error.starts_with('"'), "{error}");

        // Another process reads the query from the database.
        drop(server);
        let (server, network) = (Process::start(database, "serve --threads 0"), "東京,ö,3\nö,🌊,2");
        let (job, _worker) = (server.submit(query, network), Process::start(database, "worker"));
        server.verify(database, &job, network, "-s 東京 -t 🌊");
    }
}

/// Has the database answer an `event` with this error, and checks that only the one job fails.
fn fails_one_job(event: &str, condition: &str, error: &str) {
    let database = &Database::postgres();
    let server = Process::start(database, "serve --threads 0 --lease 2s");
    let [large, small] = [&slow(120_000), PIPES].map(|network| server.submit("", network));
    database.before(event, condition, &format!("RAISE {error}"));
    let worker = Process::start(database, "worker --threads 1 --lease 2s");
    let failed = server.ended(&large);
    assert!(failed["error"].as_str().unwrap().contains("the database has refused"), "{failed}");
    assert!(failed["network_kept"] == true && worker.log.lock().contains(error), "{failed}");
    server.verify(database, &small, PIPES, "");
    until("the refused solution is deleted", || {
        (database.psql("SELECT count(*) FROM loose JOIN chunks USING (blob)") == "0").then_some(())
    });
}

#[test]
fn an_answer_that_is_refused_fails_its_job() {
    fails_one_job("UPDATE ON solves", "NEW.status = 'done' AND NEW.size > 99", "check_violation");
}

#[test]
fn a_solution_that_is_refused_fails_its_job() {
    fails_one_job("INSERT ON chunks", "NEW.position > 0", "program_limit_exceeded");
}

#[test]
fn a_solution_that_never_finds_room_fails_its_job() {
    fails_one_job("INSERT ON chunks", "NEW.position > 0", "disk_full");
}

#[test]
fn a_transient_error_is_seen_out() {
    let database = &Database::postgres();
    let server = Process::start(database, "serve");
    let action = "IF nextval('tries') <= 3 THEN RAISE disk_full; END IF";
    database.psql("CREATE SEQUENCE tries");
    database.before("UPDATE ON solves", "NEW.status = 'done'", action);
    server.verify(database, &server.submit("", PIPES), PIPES, "");
    assert_eq!(server.metric("pr_database_errors_total"), 3.0);
}

#[test]
fn a_job_whose_failure_is_refused_too_runs_out_of_attempts() {
    let database = &Database::postgres();
    let server = Process::start(database, "serve --lease 600ms --attempts 2");
    database.before("UPDATE ON solves", "NEW.status <> 'running' AND NEW.lease IS NOT NULL", "RAISE 'no'");
    let failed = server.ended(&server.submit("", PIPES));
    assert!(failed["status"] == "failed" && failed["lost_workers"] == 2, "{failed}");
}

#[test]
fn a_process_that_is_refused_for_good_says_so_and_exits() {
    let database = &Database::postgres();
    let processes =
        ["serve --threads 0 --lease 2s", "worker --lease 2s"].map(|flags| Process::start(database, flags));
    database.psql("ALTER TABLE solves RENAME TO gone");
    processes[0].post("", PIPES).refused(500, "the database has refused");
    for mut process in processes {
        assert_eq!(process.exit_status().code(), Some(2));
        let cause = "keeps refusing this process: error returned from database: relation \"solves\" does not";
        until("it says why", || process.log.lock().contains(cause).then_some(()));
    }
}
