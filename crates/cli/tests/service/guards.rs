use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};

use crate::database::Database;
use crate::process::{PIPES, Process, preflow, slow};

crate::on_both!(limits_and_bad_input);

fn limits_and_bad_input(database: &Database) {
    let server = Process::start(
        database,
        "serve --threads 0 --max-body 3MB --max-memory 4MB --max-time 1m --max-queue 2",
    );
    server.post("", vec![b'c'; 4_000_000]).refused(413, "limit of 3000000 bytes");
    server.post("", "p max 9000000 1\nn 1 s\nn 2 t\na 1 2 1\n").refused(422, "MiB of memory");
    server.post("", slow(50_000)).refused(422, "MiB of memory");
    for (query, body, cause) in [
        ("time-limit=2m", PIPES, "this server's of 1m"),
        ("", &PIPES.replace("a 2 4 7", "a 2 4 -7"), "line 8"),
        ("", "", "empty"),
        ("s=6", PIPES, "both a source and a sink"),
        ("s=9", PIPES, "`9` is not in the network"),
        ("engine=fast", PIPES, "possible values: auto"),
        ("threads=0", PIPES, "threads"),
        ("cut=largest&cut=smallest", PIPES, "multiple times"),
        ("undirected=maybe", PIPES, "true or false"),
        ("colour=red", PIPES, "no parameter \"colour\""),
        ("warm-start=old.json", PIPES, "no request can name one"),
    ] {
        server.post(query, body).refused(422, cause);
    }
    ["/v1/jobs/0", "/v1/jobs/%00", &format!("/v1/jobs/{:032}", 0)]
        .iter()
        .for_each(|path| server.get(path).refused(404, "no such job"));

    // A body that breaks off is no job, and one of unknown length is limited too.
    let raw = |request: &[u8]| {
        let (mut stream, mut reply) = (TcpStream::connect(&server.address).unwrap(), String::new());
        stream
            .write_all(b"POST /v1/jobs?s=a&t=b HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n")
            .unwrap();
        stream.write_all(request).unwrap();
        if !request.ends_with(b"0\r\n\r\n") {
            stream.shutdown(Shutdown::Write).unwrap();
        }
        stream.read_to_string(&mut reply).unwrap();
        reply
    };
    assert!(!raw(b"Content-Length: 99\r\n\r\na,b,1\n").starts_with("HTTP/1.1 202"));
    let chunked =
        format!("Transfer-Encoding: chunked\r\n\r\n400000\r\n{}\r\n0\r\n\r\n", "#".repeat(0x40_0000));
    assert!(raw(chunked.as_bytes()).starts_with("HTTP/1.1 413"));
    assert_eq!(server.metric("pr_queue_depth"), 0.0);

    let first = server.submit("", PIPES);
    server.submit("t=5", PIPES);
    server.post("t=4", PIPES).refused(429, "the queue is full");
    server.submit("", PIPES);
    server.request("DELETE", &first, &[], &[]).json(200);
    server.post("t=4", PIPES).refused(429, "the queue is full");
    assert_eq!(server.metric("pr_refusals_total{code=\"429\"}"), 2.0);
}

#[test]
fn a_page_from_another_origin_is_refused() {
    let database = Database::sqlite();
    let server = Process::start(&database, "serve");
    let (job, own) = (server.submit("", PIPES), format!("http://{}", server.address));
    for header in [
        ("origin", "https://example.com"),
        ("origin", "null"),
        ("origin", "http://127.0.0.1:1"),
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
        ("host", "example.com"),
        ("host", "127.0.0.1.example.com"),
    ] {
        for (method, path) in [("POST", "/v1/jobs"), ("GET", &job), ("DELETE", &job), ("GET", "/metrics")] {
            assert_eq!(
                server.request(method, path, &[header], PIPES.as_bytes()).status,
                403,
                "{method} {header:?}"
            );
        }
    }
    for header in
        [("origin", &*own), ("sec-fetch-site", "none"), ("host", "localhost:1"), ("host", "[::1]:1")]
    {
        assert_eq!(server.request("GET", &job, &[header], &[]).status, 200, "{header:?}");
    }
}

#[test]
fn tokens_and_bad_flags() {
    let database = Database::sqlite();
    for (arguments, cause) in [
        ("serve --listen 0.0.0.0:0", "requires a token"),
        ("worker --listen [::]:0", "requires a token"),
        ("serve --token=", "it is empty"),
        ("worker --database mysql://localhost", "must be sqlite://FILE or"),
        ("worker --database sqlite://absent/state.db", "cannot open the database"),
    ] {
        let output = preflow(&database, arguments).output().unwrap();
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
    let server = Process::start(&database, "serve --token sesame");
    let with = |authorization| {
        server.request("POST", "/v1/jobs", &[("authorization", authorization)], PIPES.as_bytes()).status
    };
    assert_eq!(["Bearer sesame", "Bearer sesam", "Bearer", "Basic sesame"].map(with), [202, 401, 401, 401]);
    assert_eq!([server.get("/metrics").status, server.get("/healthz").status], [401, 200]);
}
