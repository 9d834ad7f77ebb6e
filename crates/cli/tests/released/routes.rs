//! The routes of a running service, with their parameters and the keys of their answers.

use std::io::{BufRead, BufReader};
use std::process::Child;
use std::time::{Duration, Instant};

use serde_json::Value;
use ureq::Agent;
use ureq::http::Request;

use crate::json::keys;
use crate::list::{assert_none, inputs, sections};
use crate::sandbox::Sandbox;

struct Server {
    child: Child,
    url: String,
    agent: Agent,
}

impl Server {
    fn start(sandbox: &Sandbox) -> Self {
        let child = sandbox.command("serve --listen 127.0.0.1:0 --threads 1").env_clear().spawn().unwrap();
        let agent = Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let mut server = Self { child, url: String::new(), agent };
        let mut log = BufReader::new(server.child.stderr.take().unwrap()).lines().map_while(Result::ok);
        let url = log.find_map(|line| line.strip_prefix("preflow: listening on ").map(String::from));
        server.url = url.expect("the server starts");
        std::thread::spawn(move || log.for_each(drop));
        server
    }

    fn request(&self, method: &str, path: &str, body: Option<String>) -> (u16, String) {
        let request = Request::builder().method(method).uri(format!("{}{path}", self.url));
        let response = match body {
            Some(body) => self.agent.run(request.body(body).unwrap()),
            None => self.agent.run(request.body(()).unwrap()),
        };
        let mut response = response.unwrap();
        (response.status().as_u16(), response.body_mut().read_to_string().unwrap())
    }

    fn wait_for(&self, id: &str) {
        let start = Instant::now();
        loop {
            let job: Value =
                serde_json::from_str(&self.request("GET", &format!("/v1/jobs/{id}"), None).1).unwrap();
            if job["status"] != "queued" && job["status"] != "running" {
                return;
            }
            assert!(start.elapsed() < Duration::from_secs(120), "waited in vain for {job}");
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn every_released_route_answers_with_its_keys() {
    let sandbox = inputs();
    let (server, mut id, mut breaks) = (Server::start(&sandbox), String::new(), Vec::new());
    for section in sections(include_str!("../../../../tests/released/routes.txt")) {
        let (request, expected) = section.heading.split_once(" -> ").unwrap();
        let words: Vec<_> = request.split(' ').collect();
        let body = words.get(2).map(|file| sandbox.read(file));
        let (status, answer) = server.request(words[0], &words[1].replace("{id}", &id), body);
        if status.to_string() != expected {
            breaks.push(format!("{}: {status} {answer}", section.heading));
            continue;
        }
        let metrics = answer.lines().filter_map(|line| line.strip_prefix("# TYPE ").map(String::from));
        breaks.extend(section.missing_from(&metrics.chain(keys(&answer)).collect::<Vec<_>>()));
        if status == 202 {
            id = serde_json::from_str::<Value>(&answer).unwrap()["id"].as_str().expect("it has an id").into();
            server.wait_for(&id);
        }
    }
    assert_none(&breaks);
}
