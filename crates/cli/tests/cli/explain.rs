//! What the page is given. `tests/browser` looks at what it shows.

use std::fmt::Write;

use serde_json::Value;

use crate::sandbox::{PIPES, Sandbox};

fn data(sandbox: &Sandbox, options: &str) -> (Value, Value) {
    let answer = sandbox.run(&format!("explain net -o page.html --json --flows {options}")).json();
    let page = sandbox.read("page.html");
    let json = page.split("type=\"application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    (serde_json::from_str(json).unwrap(), answer)
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn number(text: &Value) -> f64 {
    text.as_str().unwrap().parse().unwrap()
}

/// Replays the frames, and holds each to the rules of a preflow. With `is_textbook`, also to those of heights.
fn replay(film: &Value, is_textbook: bool) -> Vec<f64> {
    let (arcs, count) = (items(&film["arcs"]), items(&film["names"]).len());
    let (mut flows, mut excess, mut heights) = (vec![0.0; arcs.len()], vec![0.0; count], vec![None; count]);
    let is_terminal =
        |v: usize| items(&film["sources"]).iter().chain(items(&film["sinks"])).any(|end| index(end) == v);
    for frame in items(&film["frames"]) {
        items(&frame["flows"]).iter().for_each(|pair| flows[index(&pair[0])] = number(&pair[1]));
        items(&frame["excess"]).iter().for_each(|pair| excess[index(&pair[0])] = number(&pair[1]));
        for pair in items(&frame["heights"]) {
            let old = std::mem::replace(&mut heights[index(&pair[0])], pair[1].as_u64());
            assert!(
                !is_textbook
                    || frame["kind"] != "relabel"
                    || pair[1].as_u64().is_none_or(|new| Some(new) > old)
            );
        }
        let mut balances = vec![0.0; count];
        for (arc, &flow) in arcs.iter().zip(&flows) {
            let least = if film["undirected"] == true {
                -number(&arc["capacity"])
            } else {
                number(&arc["lowerBound"])
            };
            assert!(least - 1e-9 <= flow && flow <= number(&arc["capacity"]) + 1e-9, "{arc} in {frame}");
            balances[index(&arc["tail"])] -= flow;
            balances[index(&arc["head"])] += flow;
        }
        for v in (0..count).filter(|&v| !is_terminal(v)) {
            assert!((balances[v] - excess[v]).abs() < 1e-6, "vertex {v} in {frame}");
            assert!(!is_textbook || excess[v] >= 0.0, "vertex {v} in {frame}");
        }
        if is_textbook && (frame["kind"] == "push" || frame["kind"] == "sweep") {
            for push in items(&frame["pushes"]) {
                assert_eq!(
                    heights[index(&push[0])],
                    heights[index(&push[1])].map(|below| below + 1),
                    "{frame}"
                );
            }
        }
    }
    flows
}

#[test]
fn every_frame_is_a_preflow_and_watching_changes_nothing() {
    let mut rng = fastrand::Rng::with_seed(9);
    for round in 0..60 {
        let (count, mut edges) =
            (rng.usize(3..14), String::from("from,to,capacity,lower\n0,1,inf,0\n1,2,2,0\n"));
        for _ in 0..4 * count {
            let (tail, head, capacity) = (rng.usize(..count), rng.usize(..count), rng.f64() * 9.0);
            let [places, lower] =
                [round % 3, usize::from(round % 5 == 4 && tail == 0 && head == 2 && capacity > 2.0)];
            writeln!(edges, "{tail},{head},{capacity:.places$},{lower}").unwrap();
        }
        let sandbox = Sandbox::with("net", edges);
        sandbox.write("limits", "vertex,capacity\n1,3\n0,20\n2,25\n");
        let engine = ["parallel", "fifo", "highest-label", "dinic", "pseudoflow", "ibfs", "async"][round % 7];
        let extra = ["", " --undirected", " --float", " --vertex-capacities limits"][round % 4];
        let extra = if round % 5 == 4 { extra.replace(" --undirected", "") } else { extra.into() };
        let options = format!("-s 0 -t 2 --engine {engine}{extra}");
        let (page, mut answer) = data(&sandbox, &options);
        let flows = replay(&page["animation"], round % 7 < 4);
        let mut plain = sandbox.run(&format!("solve net --json --flows {options}")).json();
        [&mut answer, &mut plain].into_iter().for_each(|json| json["stats"]["seconds"] = Value::Null);
        assert_eq!(answer, plain, "{options}");
        assert!(
            items(&plain["flows"])
                .iter()
                .zip(flows)
                .all(|(flow, shown)| (flow.as_f64().unwrap() - shown).abs() < 1e-12)
        );
        let delivered = items(&page["series"]["samples"]).last().unwrap()["delivered"].as_f64().unwrap();
        assert!((delivered - plain["value"].as_f64().unwrap()).abs() < 1e-6);
    }
}

#[test]
fn hints_goals_bounds_matrices_and_split_edges() {
    let sandbox = Sandbox::with("net", PIPES);
    sandbox.write("limits", "vertex,capacity\n4,5\n");
    sandbox.run("solve net -o old.json").succeeds();
    sandbox.write("net", PIPES.replace("a 2 4 7", "a 2 4 6"));
    for (options, kind) in [
        ("--warm-start old.json", "hint"),
        ("--at-least 0", "end"),
        ("--undirected --vertex-capacities limits", "push"),
    ] {
        let film = &data(&sandbox, options).0["animation"];
        replay(film, false);
        assert!(items(&film["frames"]).iter().any(|frame| frame["kind"] == kind), "{options}");
    }
    sandbox.write("net", "from,to,capacity,lower\ns,a,5,0\na,b,4,2\nb,a,3,1\nb,t,3,0\ns,b,1,0\n");
    replay(&data(&sandbox, "-s s -t t").0["animation"], true);
    sandbox.run("generate dense-random --vertices 64 --output net.npy").succeeds();
    std::fs::rename(sandbox.path("net.npy"), sandbox.path("net")).unwrap();
    replay(&data(&sandbox, "-s 0 -t 63 --engine parallel").0["animation"], true);
    sandbox.run("explain net -s 0 -t 1 -o net").fails(2, "would replace its own input");
}

#[test]
fn a_million_vertices_with_a_huge_cut_make_a_small_page() {
    let mut network = String::from("p max 1000000 600000\nn 1 s\nn 2 t\n");
    (3..300_003).for_each(|v| writeln!(network, "a 1 {v} {}\na {v} 2 {}", v % 977, v % 1013).unwrap());
    let sandbox = Sandbox::with("net", network);
    sandbox.run("explain net -o page.html").succeeds();
    let page = sandbox.read("page.html");
    assert!(page.len() < 200_000 && page.contains("The widest 488 of 299988 more"), "{}", page.len());
}
