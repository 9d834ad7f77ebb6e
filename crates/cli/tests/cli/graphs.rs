//! The formats of other tools. `crates/python/tests/test_files.py` has files that those tools write themselves.

use std::io::Write;

use serde_json::json;

use crate::sandbox::{Sandbox, solve};

fn graphml(default: &str, body: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n\
         <key id=\"d0\" for=\"edge\" attr.name=\"capacity\"><default>4</default></key>\n\
         <graph edgedefault=\"{default}\">\n<node id=\"s\"/><node id=\"R&amp;D\"/><node id=\"t\"/>\n{body}\n</graph></graphml>"
    )
}

const ROADS: &str = "<NUMBER OF ZONES> 3\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n\n\
    ~\tinit_node\tterm_node\tcapacity\tlength\t;\n\t1\t2\t9\t1\t;\n\t2\t3\t9\t1\t;\n\t1\t4\t2.5\t7\t;\n\t4\t3\t8\t7\t;\n";

#[test]
fn a_document_has_its_own_directedness() {
    let edges = r#"<edge source="s" target="R&amp;D"><data key="d0">5</data></edge><edge source="t" target="R&#38;D" OWN/>"#;
    for (default, own, flags, expected) in [
        ("directed", "", "", 0),
        ("undirected", "", "", 4),
        ("directed", "directed=\"false\"", "", 4),
        ("undirected", "directed=\"true\"", "", 0),
        ("undirected", "", "--directed ", 0),
        ("directed", "", "--undirected ", 4),
    ] {
        let text = graphml(default, &edges.replace("OWN", own));
        assert_eq!(solve(&text, &format!("{flags}-s s -t t --json")).json()["value"], expected, "{text}");
    }
    let links =
        r#"{"nodes": [{"name": "s"}, {"name": "t"}], "links": [{"source": 1, "target": 0, "value": 3}]}"#;
    solve(links, "-s s -t t").fails(2, "--undirected");
    assert_eq!(solve(links, "-s s -t t --undirected --json").json()["source_side"], json!(["s"]));
}

#[test]
fn an_id_does_not_pass_for_a_label() {
    let text = "graph [ directed 1 node [ id 0 label \"1\" ] node [ id 1 label \"2\" ] edge [ source 0 target 1 capacity 7 ] ]";
    assert_eq!(solve(text, "-s 1 -t 2 --json").json()["value"], 7);
    solve(text, "-s 0 -t 1").fails(2, "the source `0` is not in the network");
}

#[test]
fn no_flow_passes_through_a_zone() {
    let value = |flags: &str| solve(ROADS, &format!("-s 1 -t 3 --json{flags}")).json()["value"].take();
    assert_eq!(
        [value(""), value(" --through-zones"), value(" --capacity-column length")],
        [json!(2.5), json!(11.5), json!(7)]
    );
    let sandbox = Sandbox::with("roads", ROADS);
    assert_eq!(sandbox.run("paths roads -s 1 -t 3 --json").json()["value"], 1);
    sandbox.run("connectivity roads").fails(2, "--through-zones");
}

#[test]
#[cfg(feature = "cluster")]
fn regions_read_what_a_solve_in_memory_reads() {
    for (text, ask, expected) in [
        (ROADS, "-s 1 -t 3", json!(2.5)),
        ("from,to,capacity,oneway\ns,a,5,yes\nt,a,4,no\n", "-s s -t t", json!(4)),
        ("4 3 1\n2 5\n1 5 3 4\n2 4 4 6\n3 6\n", "-s 4 -t 1", json!(4)),
        (",s,t\ns,0,1.5\nt,0,0\n", "-s s -t t", json!(1.5)),
    ] {
        let sandbox = Sandbox::with("net", text);
        assert_eq!(sandbox.run(&format!("solve net {ask} --json")).json()["value"], expected);
        assert_eq!(
            sandbox.run(&format!("cluster net {ask} --local 2 --json")).json()["value"],
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_faulty_document_is_refused_with_its_line() {
    let laughs = "<?xml version=\"1.0\"?><!DOCTYPE g [<!ENTITY a \"5\">]>\n<graphml><graph>\n<edge source=\"s\" target=\"t\"><data key=\"capacity\">&a;</data></edge></graph></graphml>";
    for (text, status, message) in [
        (laughs.into(), 2, "line 3: the entity `a` is not expanded"),
        (
            graphml("directed", "<edge source=\"s\" target=\"x\"/>"),
            2,
            "line 6: the end `x` of the edge is not among the nodes",
        ),
        (graphml("directed", "<hyperedge/>"), 2, "line 6: a hyperedge"),
        (graphml("directed", "</graph><graph>"), 2, "a second graph"),
        (graphml("directed", "<node id=\"s\"/>"), 2, "line 6: `s` stands in line 5 too"),
        (graphml("directed", "").replace("</graph></graphml>", ""), 2, "ends within an element"),
        (graphml("directed", &"<a>".repeat(100)), 3, "nested more than 64"),
        (format!("graph [ {}", "a [ ".repeat(100)), 3, "nested more than 64"),
        (format!("{{\"a\": {}", "[".repeat(100_000)), 3, "nested more than 64"),
        ("graph [\nedge [ source 1 ]\n]".into(), 2, "line 2: the edge lacks"),
        ("{\"links\": [\n{\"source\": 1 \"target\": 2}]}".into(), 2, "line 2: expected `,` or `}`"),
        ("s a {'capacity': 1}\na t {}\n".into(), 2, "line 2: the capacity is missing; --default-capacity"),
        (ROADS.replace("LINKS> 4", "LINKS> 5"), 2, "line 4: 5 links are promised"),
    ] {
        solve(text, "-s s -t t").fails(status, message);
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_its_conversion() {
    for (text, name) in [
        ("digraph G {\n  graph [rankdir=LR]\n s -> t [label=5]\n}\n", "DOT"),
        ("LEDA.GRAPH\nstring\nint\n-1\n2\n|{s}|\n|{t}|\n1\n1 2 0 |{5}|\n", "LEDA"),
        ("dl n=2\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("@nodes\nlabel\n0\n1\n@arcs\n capacity\n0 1 5\n", "LGF"),
        ("nodedef>name VARCHAR\ns\nt\nedgedef>node1,node2\ns,t\n", "GDF"),
        ("1 Well\n2 Town\n#\n1 2 5\n", "Trivial Graph Format"),
        ("# 0\n1 2\n2 3\n# 1\n2 4\n", "LGL"),
        ("<!DOCTYPE html><html><table></table></html>", "HTML"),
        ("[{\"from\": \"s\", \"to\": \"t\"}]", "JSON"),
    ] {
        solve(text, "-s s -t t").notes(name).fails(2, "This converts it");
    }
}

#[test]
fn padding_after_gzip_is_ignored_but_nothing_else() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(b"s t 5\n").unwrap();
    let packed = packed.finish().unwrap();
    assert_eq!(
        solve([&packed[..], &[0; 512], &packed, &[0; 9]].concat(), "-s s -t t --json").json()["value"],
        10
    );
    solve([&packed[..], b"s t 1\n"].concat(), "-s s -t t").fails(2, "damaged");
}
