use crate::database::Database;
use crate::process::{PIPES, Process, slow, until};

crate::on_both!(
    no_job_is_lost_among_crashes,
    another_worker_goes_on_from_the_checkpoint,
    a_job_that_keeps_losing_its_workers_fails,
    a_frozen_worker_cannot_overwrite_its_successor,
    sigterm_drains,
);

const BRISK: &str = "--lease 600ms --checkpoint-every 50ms";

fn no_job_is_lost_among_crashes(database: &Database) {
    let flags = format!("{BRISK} --attempts 100");
    let (serve, worker) =
        (format!("serve --threads 0 {flags}"), || Process::start(database, &format!("worker {flags}")));
    let mut server = Process::start(database, &serve);
    let networks: Vec<_> = (0..200).map(|job| slow(1500 + job)).collect();
    let jobs: Vec<_> = networks.iter().map(|network| server.submit("engine=dinic", network)).collect();

    let mut workers = [worker(), worker()];
    for round in 0..5 {
        server.job_when(&jobs[20 * round + 5], |job| job["status"] != "queued");
        workers[round % 2] = worker();
        if round == 2 {
            database.stop();
            if database.is_postgres() {
                server.get("/healthz").refused(503, "try again");
            }
            database.start();
        }
        if round == 3 {
            server = Process::start(database, &serve);
        }
    }
    jobs.iter().zip(&networks).for_each(|(job, network)| server.verify(database, job, network, ""));
    assert!(jobs.iter().any(|job| server.ended(job)["lost_workers"] != 0), "no kill has hit a job");
}

fn another_worker_goes_on_from_the_checkpoint(database: &Database) {
    let (serve, network) = (format!("serve {BRISK}"), slow(25_000));
    let server = Process::start(database, &serve);
    let job = server.submit("engine=dinic", &network);
    server.under_way(&job, 0.2);
    drop(server);

    let server = Process::start(database, &serve);
    server.verify(database, &job, network, "");
    let done = server.ended(&job);
    assert!(done["lost_workers"] != 0 && done["stats"]["warm"] == true, "{done}");
    assert!(done["stats"]["global_relabels"].as_u64().unwrap() < 24_990, "{done}");
}

fn a_job_that_keeps_losing_its_workers_fails(database: &Database) {
    let flags = format!("{BRISK} --attempts 2");
    let server = Process::start(database, &format!("serve --threads 0 {flags}"));
    let job = server.submit("engine=dinic", slow(300_000));
    for lost in 0..2 {
        let _killed = Process::start(database, &format!("worker {flags}"));
        server.job_when(&job, |job| {
            job["status"] == "failed" || (job["status"] == "running" && job["lost_workers"] == lost)
        });
    }
    let failed = server.ended(&job);
    assert!(
        failed["error"].as_str().unwrap().contains("lost its worker 2 times")
            && failed["network_kept"] == true
    );
}

fn a_frozen_worker_cannot_overwrite_its_successor(database: &Database) {
    let (server, network) = (Process::start(database, "serve --threads 0"), slow(25_000));
    let (job, frozen) =
        (server.submit("engine=dinic", &network), Process::start(database, "worker --lease 600ms"));
    server.under_way(&job, 0.0);
    // On SQLite, a process that is frozen in a write holds up all others. Then it gets another chance.
    until("the lease is lost", || {
        frozen.signal("CONT");
        std::thread::sleep(std::time::Duration::from_millis(20));
        frozen.signal("STOP");
        std::thread::sleep(std::time::Duration::from_secs(2));
        Some(()).filter(|()| server.get(&job).json(200)["lost_workers"] != 0)
    });
    let successor = Process::start(database, "worker");
    server.job_when(&job, |job| job["status"] != "queued");
    frozen.signal("CONT");
    server.verify(database, &job, network, "");
    until("the solve is counted", || {
        (successor.metric("pr_solves_total{status=\"done\"}") == 1.0).then_some(())
    });
    assert_eq!(
        (frozen.metric("pr_solves_total{status=\"done\"}"), frozen.metric("pr_running_solves")),
        (0.0, 0.0)
    );
}

fn sigterm_drains(database: &Database) {
    let (patient, network) = (Process::start(database, "serve --threads 1 --drain 3m"), slow(15_000));
    let [running, waiting] = [&network, PIPES].map(|network| patient.submit("engine=dinic", network));
    patient.job_when(&running, |job| job["status"] != "queued");
    patient.terminate();
    let server = Process::start(database, "serve --threads 0");
    assert_eq!(
        [&running, &waiting].map(|job| server.get(job).json(200)["status"].clone()),
        ["done", "queued"]
    );

    let (hasty, endless) =
        (Process::start(database, "worker --drain 0"), server.submit("engine=dinic", slow(300_000)));
    server.job_when(&endless, |job| job["progress"]["lower"].as_u64() > Some(0));
    hasty.terminate();
    let handed_back = server.get(&endless).json(200);
    assert!(handed_back["status"] == "queued" && handed_back["lost_workers"] == 0, "{handed_back}");
    if database.is_postgres() {
        assert_eq!(database.psql("SELECT count(checkpoint) FROM solves"), "1");
    }
}
