//! Clients that stall, or that read nothing until they have sent everything.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use crate::database::Database;
use crate::process::{PATIENCE, PIPES, Process, until};

crate::on_both!(a_download_has_its_length);

/// More than the buffers of both sockets hold.
const LARGE: usize = 48 << 20;

fn send(server: &Process, start: &str) -> TcpStream {
    let mut stream = TcpStream::connect(&server.address).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.set_write_timeout(Some(PATIENCE)).unwrap();
    stream.write_all(start.as_bytes()).unwrap();
    stream
}

/// What comes until the server ends the connection.
fn reply(mut stream: impl Read) -> String {
    let mut reply = String::new();
    stream.read_to_string(&mut reply).unwrap();
    reply
}

/// The Content-Length of `path`, and the stream of its body.
fn download(server: &Process, path: &str) -> (usize, BufReader<TcpStream>) {
    let mut stream =
        BufReader::new(send(server, &format!("GET {path} HTTP/1.1\r\nConnection: close\r\n\r\n")));
    let head: Vec<_> =
        (&mut stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    assert_eq!(head[0], "HTTP/1.1 200 OK");
    let length = head.iter().find_map(|line| line.strip_prefix("content-length: ")).expect("a length");
    (length.parse().unwrap(), stream)
}

/// A job whose solution takes three chunks.
fn wide_job(server: &Process) -> String {
    let job = server.submit("", format!("p max 2 250000\nn 1 s\nn 2 t\n{}", "a 1 2 1\n".repeat(250_000)));
    assert_eq!(server.ended(&job)["status"], "done");
    job
}

fn a_download_has_its_length(database: &Database) {
    let server = Process::start(database, "serve");
    let path = format!("{}/solution", wide_job(&server));
    let (length, body) = download(&server, &path);
    let body = reply(body);
    assert!(length > 2 << 20 && length == body.len() && body.trim_end().ends_with('}'), "{length}");
    if database.is_postgres() {
        // The length of what is left would make that pass for whole.
        database.psql("DELETE FROM chunks WHERE is_last = 1");
        server.get(&path).refused(500, "the database has refused");
    }
}

#[test]
fn a_client_that_stalls_is_dropped() {
    let database = Database::sqlite();
    let server = Process::start(&database, "serve --client-timeout 1s");
    let [silent, in_head, in_body, idle] = [
        "",
        "GET /healthz HTTP/1.1\r\nHost: loc",
        "POST /v1/jobs HTTP/1.1\r\nContent-Length: 99\r\n\r\np max",
        "GET /healthz HTTP/1.1\r\n\r\n",
    ]
    .map(|start| send(&server, start));
    assert_eq!([reply(silent), reply(in_head)], [""; 2]);
    assert!(reply(in_body).starts_with("HTTP/1.1 408") && reply(idle).starts_with("HTTP/1.1 200"));

    // Neither a head nor a refused body may trickle in for ever.
    for start in ["GET /healthz HTTP/1.1\r\nA: ", "POST /none HTTP/1.1\r\nContent-Length: 999999999\r\n\r\n"]
    {
        let mut stream = send(&server, start);
        until("the connection is reset", || stream.write_all(b"a").err());
    }
}

#[test]
fn a_reader_that_stalls_is_dropped() {
    let database = Database::sqlite();
    let (server, comment) = (Process::start(&database, "serve"), format!("c {:1021}\n", ""));
    let job = server.submit("time-limit=0", comment.repeat(LARGE / comment.len()) + PIPES);
    assert_eq!(server.ended(&job)["network_kept"], true);

    let strict = Process::start(&database, "serve --client-timeout 1s");
    let (length, mut body) = download(&strict, &format!("{job}/network"));
    assert_eq!(length, LARGE + PIPES.len());
    // To read would end the stall, but a write shows whether the server is still there.
    until("the connection is reset", || body.get_mut().write_all(b"\n").err());
}

#[test]
fn an_early_refusal_reaches_a_client_that_is_still_sending() {
    let database = Database::sqlite();
    let (server, body) =
        (Process::start(&database, "serve --token sesame --max-body 1MB"), vec![b'c'; LARGE]);
    let (token, sized) = ("Authorization: Bearer sesame\r\n", format!("Content-Length: {LARGE}\r\n\r\n"));
    for (status, target, headers) in [
        (401, "/v1/jobs", sized.clone()),
        (401, "/v1/jobs", format!("Expect: 100-continue\r\n{sized}")),
        (404, "/v2/jobs", format!("{token}{sized}")),
        (405, "/metrics", format!("{token}{sized}")),
        (413, "/v1/jobs", format!("{token}{sized}")),
        (413, "/v1/jobs", format!("{token}Transfer-Encoding: chunked\r\n\r\n{LARGE:x}\r\n")),
        (422, "/v1/jobs?colour=red", format!("{token}{sized}")),
        (400, "/v1/jobs", format!("no header\r\n{sized}")),
        (400, "/v1/jobs", format!("{token}Transfer-Encoding: chunked\r\n\r\nno size\r\n")),
    ] {
        let mut stream = send(&server, &format!("POST {target} HTTP/1.1\r\n{headers}"));
        stream.write_all(&body).expect(&headers);
        let reply = reply(stream);
        assert!(reply.starts_with(&format!("HTTP/1.1 {status}")), "{headers}{reply}");
        assert!(reply.contains("connection: close"), "{headers}{reply}");
    }
}
