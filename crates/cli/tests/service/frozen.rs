//! Processes that fall silent while they hold a lock or a connection.

use std::thread;

use crate::database::Database;
use crate::process::{PIPES, Process, signal, slow, until};

/// Makes the first transaction that comes to `event` wait there, for [`freeze_at_gate`].
fn close_gate(database: &Database, event: &str, condition: &str) {
    database.psql("CREATE TABLE open_gate (); CREATE SEQUENCE arrivals");
    let wait = "WHILE NOT EXISTS (SELECT FROM open_gate) LOOP PERFORM pg_sleep(0.01); END LOOP";
    database.before(event, condition, &format!("IF nextval('arrivals') = 1 THEN {wait}; END IF"));
}

/// Leaves `process` stopped between two statements of that transaction.
fn freeze_at_gate(database: &Database, process: &Process) {
    until("it is at the gate", || (database.psql("SELECT is_called FROM arrivals") == "t").then_some(()));
    process.signal("STOP");
    database.psql("INSERT INTO open_gate DEFAULT VALUES");
}

fn freeze_as_it_finishes(database: &Database, flags: &str) -> Process {
    close_gate(database, "UPDATE ON solves", "NEW.status = 'done'");
    let worker = Process::start(database, &format!("worker {flags}"));
    freeze_at_gate(database, &worker);
    worker
}

#[test]
fn a_worker_that_is_frozen_in_a_transaction_loses_its_job() {
    let database = &Database::postgres();
    let server = Process::start(database, "serve --threads 0");
    let job = server.submit("", PIPES);
    let frozen = freeze_as_it_finishes(database, "--lease 2s");

    let _successor = Process::start(database, "worker");
    let again = server.submit("", PIPES);
    [&job, &again].into_iter().for_each(|job| server.verify(database, job, PIPES, ""));
    assert_eq!(server.ended(&job)["lost_workers"], 1);

    frozen.signal("CONT");
    until("it lets go", || (frozen.metric("pr_running_solves") == 0.0).then_some(()));
    assert_eq!(frozen.metric("pr_solves_total{status=\"done\"}"), 0.0);
}

#[test]
fn resubmissions_of_a_locked_job_hold_up_nobody_else() {
    let database = &Database::postgres();
    let server = Process::start(database, "serve --lease 1m --threads 0");
    let job = server.submit("", PIPES);
    let frozen = freeze_as_it_finishes(database, "--lease 1m");
    let _other_worker = Process::start(database, "worker");
    thread::scope(|scope| {
        let waiting: Vec<_> = (0..24).map(|_| scope.spawn(|| server.submit("", PIPES))).collect();
        let blocked = "SELECT count(*) > 0 FROM pg_stat_activity WHERE wait_event_type = 'Lock'";
        until("they meet the lock", || (database.psql(blocked) == "t").then_some(()));
        for sink in 2..6 {
            assert_eq!(server.get(&job).json(200)["status"], "running");
            assert_eq!(server.ended(&server.submit(&format!("t={sink}"), PIPES))["status"], "done");
        }
        assert!(waiting.iter().all(|thread| !thread.is_finished()));
        frozen.signal("CONT");
        waiting.into_iter().for_each(|thread| assert_eq!(server.ended(&thread.join().unwrap())["value"], 15));
    });
}

#[test]
fn a_server_that_is_frozen_in_a_transaction_lets_go_of_the_job() {
    let database = &Database::postgres();
    let [server, frozen] = [(); 2].map(|()| Process::start(database, "serve --threads 0 --lease 2s"));
    let job = server.submit("", PIPES);
    close_gate(database, "INSERT ON jobs", "true");
    thread::scope(|scope| {
        let twin = scope.spawn(|| frozen.post("", PIPES));
        freeze_at_gate(database, &frozen);
        let _worker = Process::start(database, "worker");
        server.verify(database, &job, PIPES, "");
        frozen.signal("CONT");
        twin.join().unwrap().refused(503, "try again");
    });
}

/// Processes of PostgreSQL, which must run again before it can stop.
struct Stopped(Vec<u32>);

impl Drop for Stopped {
    fn drop(&mut self) {
        self.0.iter().for_each(|&process| signal("CONT", process));
    }
}

#[test]
fn a_connection_that_postgresql_does_not_answer_is_given_up() {
    let database = &Database::postgres();
    let server = Process::start(database, "serve --lease 2s");
    close_gate(database, "INSERT ON jobs", "true");
    thread::scope(|scope| {
        let unanswered = scope.spawn(|| server.post("", PIPES));
        let at_gate = "SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
        let stopped = Stopped(vec![until("it is at the gate", || database.psql(at_gate).parse().ok())]);
        signal("STOP", stopped.0[0]);
        unanswered.join().unwrap().refused(503, "try again");
        assert_eq!(server.ended(&server.submit("t=5", PIPES))["status"], "done");
    });
    until("it is logged", || server.log.lock().contains("has not answered in time").then_some(()));
}

#[test]
fn a_frozen_writer_of_sqlite_holds_up_only_writes_and_loses_nothing() {
    let database = &Database::sqlite();
    let (server, network) = (Process::start(database, "serve --threads 0 --lease 2s"), slow(300_000));
    let job = server.submit("engine=dinic", &network);
    let frozen = Process::start(database, "worker --threads 1 --lease 1h --checkpoint-every 0");
    server.under_way(&job, 0.0);
    let refusal = until("it is frozen in a write", || {
        frozen.signal("STOP");
        let reply = server.post("", PIPES);
        (reply.status != 202).then_some(reply).or_else(|| {
            frozen.signal("CONT");
            None
        })
    });
    refusal.refused(503, "try again");
    assert_eq!(server.get(&job).json(200)["status"], "running");

    frozen.signal("CONT");
    server.request("DELETE", &job, &[], &[]).json(200);
    server.verify(database, &server.submit("", PIPES), PIPES, "");
}
