use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::database::Database;
use crate::process::{PIPES, Process, preflow, slow, until};

crate::on_both!(every_format_and_option, the_cache, cancelling, failures_and_kept_networks, expiry);

fn gzip(text: &str) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(text.as_bytes()).unwrap();
    packed.finish().unwrap()
}

fn every_format_and_option(database: &Database) {
    let server = Process::start(database, "serve");
    assert_eq!(server.get("/healthz").json(200)["status"], "ok");
    let job = server.submit("", PIPES);
    let done = server.ended(&job);
    assert_eq!(
        (&done["value"], &done["progress"]["upper"], &done["cached"]),
        (&json!(15), &json!(15), &json!(false))
    );
    assert_eq!(server.get(&format!("{job}/solution")).json(200)["cut_arcs"], json!([[2, 4, 7], [3, 5, 8]]));

    let matrix =
        preflow(database, "generate dense-random --vertices 700 --output dense.npy").output().unwrap();
    assert!(matrix.status.success());
    let (matrix, names) =
        (std::fs::read(database.path("dense.npy")).unwrap(), "from;to;capacity\na' OR 1=1 --;ö;1,5\n");
    for (query, network, options) in [
        ("cut=largest&engine=parallel&threads=2&shared_relabel=true", gzip(PIPES), ""),
        ("s=0&t=699", matrix, "-s 0 -t 699"),
        ("source=6&sink=1&sink=2&undirected&float=false", PIPES.into(), "-s 6 -t 1 -t 2 --undirected"),
        (
            "s=spring&t=town&t=farm",
            include_bytes!("../../../../examples/canals.csv").into(),
            "-s spring -t town -t farm",
        ),
    ] {
        server.verify(database, &server.submit(query, &network), network, options);
    }
    let named = server.submit("s=a'+OR+1%3D1+--&t=%C3%B6&decimal=comma", names);
    assert_eq!(server.ended(&named)["value"], 1.5);

    let huge =
        server.submit("paths&value-only=0", "p max 2 1\nn 1 s\nn 2 t\na 1 2 123456789012345678901234567\n");
    server.ended(&huge);
    assert!(server.get(&huge).text.contains("\"value\": 123456789012345678901234567"));
    assert!(server.get(&format!("{huge}/solution")).text.contains("\"paths\""));
    let critical = server.submit("critical", PIPES);
    server.ended(&critical);
    assert_eq!(server.get(&format!("{critical}/solution")).json(200)["in_some_cut"][0], json!([2, 4, 7]));
    let brief = server.submit("value-only&at-least=99", PIPES);
    assert_eq!(server.ended(&brief)["reached"], false);
    assert!(server.get(&format!("{brief}/solution")).json(200).get("flows").is_none());
}

fn the_cache(database: &Database) {
    let server = Process::start(database, "serve --threads 0");
    let submit = |query| server.submit(query, PIPES);
    let twins: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..6).map(|_| scope.spawn(|| submit(""))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    });
    let hurried = submit("time-limit=0");
    assert_eq!((server.metric("pr_queue_depth"), server.metric("pr_cache_hits_total")), (2.0, 5.0));
    server.get(&format!("{}/solution", twins[0])).refused(409, "the job is queued");

    let worker = Process::start(database, "worker");
    twins.iter().for_each(|job| assert_eq!(server.ended(job)["value"], 15));
    assert_eq!(server.ended(&hurried)["status"], "failed");
    until("the solve is counted", || {
        (worker.metric("pr_solves_total{status=\"done\"}") == 1.0).then_some(())
    });

    let is_cached = |query, body: &[u8]| server.ended(&server.submit(query, body))["cached"] == true;
    assert!(is_cached(
        "threads=1&time-limit=5s&s=1",
        &gzip(&format!("c respelt\n{}", PIPES.replace(' ', "  ")))
    ));
    for query in
        ["cut=largest", "t=5", "engine=fifo", "undirected", "value-only", "at-least=3", "paths", "no-gaps"]
    {
        assert!(!is_cached(query, PIPES.as_bytes()), "{query}");
    }
    for edges in ["a,b,1\nb,c,2", "a,B,1\nB,c,2", "a,b,10\nb,c,20", "a,b,0.1\nb,c,0.2"] {
        assert!(!is_cached("s=a&t=c", edges.as_bytes()), "{edges}");
    }
}

fn cancelling(database: &Database) {
    let (server, network) = (Process::start(database, "serve --threads 1"), slow(300_000));
    let cancel = |job: &str| server.request("DELETE", job, &[], &[]).json(200)["status"].clone();
    let [first, twin] = [(); 2].map(|()| server.submit("engine=dinic", &network));
    let [waiting, last] = ["", "cut=largest"].map(|query| server.submit(query, PIPES));
    server.under_way(&first, 0.1);
    // The first report comes before the engine has done anything, however long the build took.
    until("the metrics show its work", || {
        (server.metric("pr_active_vertices") >= 1.0 && server.metric("pr_global_relabels_total") >= 1.0)
            .then_some(())
    });
    assert_eq!([cancel(&waiting), cancel(&first)], ["cancelled"; 2]);
    assert_eq!(server.get(&twin).json(200)["status"], "running");
    assert_eq!(cancel(&twin), "cancelled");
    // The only core is free again.
    assert_eq!(server.ended(&last)["value"], 15);
    assert_eq!([cancel(&last), cancel(&waiting)], ["done", "cancelled"]);
    assert_eq!(server.metric("pr_active_vertices"), 0.0);
    assert_eq!(server.ended(&server.submit("", PIPES))["cached"], false);
}

fn failures_and_kept_networks(database: &Database) {
    let (server, network) = (Process::start(database, "serve"), slow(300_000));
    let unbounded = server.submit("s=a&t=b", "a,b,inf");
    assert!(server.ended(&unbounded)["error"].as_str().unwrap().contains("unbounded"));
    server.get(&format!("{unbounded}/solution")).refused(409, "unbounded");
    server.get(&format!("{unbounded}/network")).refused(404, "not kept");

    let late = server.submit("engine=dinic&time-limit=50ms", &network);
    assert!(
        server.ended(&late)["error"]
            .as_str()
            .unwrap()
            .contains("the time limit passed; the maximum flow is at least")
    );
    assert!(server.get(&format!("{late}/network")).text == network);

    let trap = String::from_utf8(
        preflow(database, "generate random-levels --width 100 --levels 80").output().unwrap().stdout,
    )
    .unwrap();
    let hard = server.submit("no-gaps&no-global-relabels", &trap);
    assert_eq!(server.ended(&hard)["stats"]["over_budget"], true);
    assert!(server.get(&format!("{hard}/network")).text == trap);
}

fn expiry(database: &Database) {
    let server = Process::start(database, "serve --keep 500ms --lease 400ms");
    let first = server.submit("", PIPES);
    server.submit("value-only", slow(150_000));
    // A solve that stays in use does not keep its old jobs.
    until("the job expires", || Some(server.submit("", PIPES)).filter(|_| server.get(&first).status == 404));
    if database.is_postgres() {
        let rows = "SELECT count(*) FROM (SELECT id FROM jobs UNION SELECT id FROM solves UNION SELECT blob FROM chunks UNION SELECT blob FROM loose) AS everything";
        until("the database is empty", || (database.psql(rows) == "0").then_some(()));
    }
}

#[test]
fn metrics_spans_and_the_openapi_document() {
    let database = Database::sqlite();
    let server = Process::start(&database, "serve --log info");
    let stats = &server.ended(&server.submit("engine=parallel", PIPES))["stats"];
    for counter in ["relabels", "saturating_pushes", "nonsaturating_pushes", "global_relabels"] {
        assert_eq!(Some(server.metric(&format!("pr_{counter}_total"))), stats[counter].as_f64());
    }
    assert_eq!(Some(server.metric("pr_max_height")), stats["highest_height"].as_f64());
    assert_eq!((server.metric("pr_flow_value"), server.metric("pr_runtime_seconds_count")), (15.0, 1.0));
    let mut promtool = Command::new("promtool")
        .args(["check", "metrics"])
        .stdin(Stdio::piped())
        .spawn()
        .expect("tests/run installs it");
    promtool.stdin.take().unwrap().write_all(server.get("/metrics").text.as_bytes()).unwrap();
    assert!(promtool.wait().unwrap().success());

    let span = r#"solve{vertices=6 source=[0] sink=[5] engine="parallel" heuristics="gaps,global-relabels" arcs=9 density=0.25}"#;
    until("the span is logged", || server.log.lock().contains(span).then_some(()));

    let (document, job) = (server.get("/openapi.json").json(200), server.submit("", PIPES));
    server.ended(&job);
    for (path, methods) in
        document["paths"].as_object().unwrap().iter().filter(|(_, methods)| methods.get("get").is_some())
    {
        let status = server.get(&path.replace("/v1/jobs/{id}", &job)).status;
        assert!(status == 200 || methods["get"]["operationId"] == "network", "{path}");
    }
    // Every flag of `solve` is a parameter, or is refused for naming a file. Memory is the server's to limit.
    let help = String::from_utf8(preflow(&database, "solve -h").output().unwrap().stdout).unwrap();
    let parameters = document["paths"]["/v1/jobs"]["post"]["parameters"].as_array().unwrap();
    for flag in help
        .lines()
        .filter(|line| line.trim().starts_with('-'))
        .filter_map(|line| line.split("--").nth(1)?.split(' ').next())
    {
        if !["help", "memory"].contains(&flag)
            && !parameters.iter().any(|parameter| parameter["name"] == flag)
        {
            server.post(&format!("{flag}=x"), PIPES).refused(422, "no request can name one");
        }
    }
}

#[test]
fn a_goal_leaves_the_upper_bound_open() {
    let database = Database::sqlite();
    let server = Process::start(&database, "serve");
    let job = server.ended(&server.submit("at-least=3", PIPES));
    assert!(job["reached"] == true && job["progress"]["upper"].is_null(), "{job}");
}
