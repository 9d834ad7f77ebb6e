use crate::sandbox::{PIPES, Sandbox};

const DIMACS_V1: &str = include_str!("fixtures/pipes-v1.sol");
const JSON_V1: &str = include_str!("fixtures/pipes-v1.json");
const PATH: &str = "p max 3 3\nn 1 s\nn 3 t\na 1 2 2\na 1 2 3\na 2 3 4\n";

#[test]
fn version_1_files_still_verify() {
    for stored in [DIMACS_V1, JSON_V1] {
        let verdict = Sandbox::with("net", PIPES).pipe("verify net -", stored.as_bytes()).succeeds();
        assert!(verdict.starts_with("Verified: the maximum flow is 15.\nThe flows are feasible"));
    }
}

#[test]
fn what_is_written_verifies() {
    let sandbox = Sandbox::with("net", PATH);
    for name in ["out.sol", "out.json"] {
        sandbox.run(&format!("solve net --output {name} --value-only")).succeeds();
        assert!(sandbox.run(&format!("verify net {name}")).succeeds().contains("no flows"));
        sandbox.run(&format!("solve net --output {name}")).succeeds();
        assert!(sandbox.run(&format!("verify net {name}")).succeeds().contains("flows are feasible"));
    }
    assert_eq!(
        sandbox.read("out.sol"),
        "c preflow solution, format version 1\ns 4\nf 1 2 2\nf 1 2 2\nf 2 3 4\n"
    );
    let printed = sandbox.run("solve net --json --flows").succeeds();
    assert!(sandbox.pipe("verify net -", printed.as_bytes()).succeeds().contains("flows are feasible"));
}

#[test]
fn flows_in_another_order_are_matched_by_their_ends() {
    Sandbox::with("net", PATH).pipe("verify net -", b"f 2 3 4\nf 3 1 0\nf 1 2 4\ns 4\n").succeeds();
}

#[test]
fn wrong_solutions_fail_with_the_reason() {
    let cases = [
        ("s 4\nf 1 2 3\nf 1 2 1\nf 2 3 4\n", 1, "the arc from 1 to 2 carries 3, but its capacity is 2"),
        ("s 4\nf 1 2 6\nf 2 3 4\n", 1, "the arc from 1 to 2 carries 4, but its capacity is 3"),
        ("s 4\nf 1 2 5\nf 2 3 4\n", 1, "not conserved at vertex 2"),
        ("s 5\nf 1 2 4\nf 2 3 4\n", 1, "given as 5, but the flows deliver 4"),
        ("s 3\nf 1 2 3\nf 2 3 3\n", 1, "more can be sent along 1 -> 2 -> 3"),
        ("s 4\nf 1 3 4\n", 1, "from 1 to 3 has no arc"),
        ("s 4\nf 1 2 5\nf 2 3 4\nf 1 2 -1\n", 1, "is negative"),
        ("s 3\n", 1, "given as 3, but the maximum flow is 4"),
        (r#"{"value": 4, "source_side": [1], "flows": [2, 2, 4]}"#, 1, "the cut has capacity 5"),
        (r#"{"value": 4, "source_side": [2], "flows": [2, 2, 4]}"#, 1, "terminal 1 is on the wrong side"),
        (r#"{"value": 5, "source_side": [1]}"#, 1, "the maximum flow is 4"),
        (r#"{"value": 4, "flows": [2, 2]}"#, 1, "another size"),
        ("{\"value\": 4,\n\"flows\": [[1, 9, 4]]}", 2, "line 2: the vertex `9`"),
        (r#"{"value": 4, "version": 99}"#, 2, "format version 99"),
        ("c preflow solution, format version 99\ns 4\n", 2, "format version 99"),
        ("s 4\nf 1 2\n", 2, "line 2: expected `f TAIL HEAD FLOW`"),
        ("", 2, "no line `s VALUE`"),
    ];
    let sandbox = Sandbox::with("net", PATH);
    for (text, status, message) in cases {
        sandbox.pipe("verify net -", text.as_bytes()).fails(status, message);
    }
}

#[test]
fn a_bad_destination_is_refused_and_nothing_is_lost() {
    let sandbox = Sandbox::with("net", PATH);
    sandbox.run("solve net --output ./net").fails(2, "would replace its own input");
    sandbox.run("solve net --output absent/out").fails(2, "folder does not exist");
    assert_eq!(sandbox.read("net"), PATH);
}

#[test]
fn other_solvers_files_are_read() {
    let sandbox = Sandbox::with("net", PATH);
    let verify = |text: &str| sandbox.pipe("verify net -", text.as_bytes());
    verify("c  The total flow:\ns 4\n\nf 0 1 2\nf 0 1 2\nf 1 2 4\n").notes("from 0").succeeds();
    verify("s 4\nf 0 1 4\nf 1 3 4\n").fails(2, "both a vertex 0 and a vertex 3");
    assert!(
        verify("c x\ns Max Flow      : 4\nn 1\nn 2\n")
            .succeeds()
            .contains("no more can flow, but not that this much can")
    );
    verify("s Max Flow : 4\nn 1\n").fails(1, "the cut has capacity 5");
    verify("\u{feff}s 4.0\r\nf 1 2 1.25\r\nf 1 2 2.75\r\nf 2 3 4e0\r\n").succeeds();
    verify("s 3.5\nf 1 2 3.5\nf 2 3 3.5\n").fails(1, "not maximum");
}

#[test]
fn labels_decimals_and_signs_survive_a_solution_file() {
    let sandbox = Sandbox::with("net", "mid well 0.25\nmid town inf\nwell town 1e-3\n");
    let problem = "-s well -t town --undirected";
    for name in ["out.sol", "out.json"] {
        sandbox.run(&format!("solve net {problem} -o {name}")).succeeds();
        assert!(sandbox.run(&format!("verify net {name} {problem}")).succeeds().contains("is 0.251."));
    }
    assert!(
        sandbox.read("out.sol").ends_with("s 0.251\nf mid well -0.25\nf mid town 0.25\nf well town 0.001\n")
    );
    let turned = b"s 0.251\nf town well -0.001\nf well mid 0.25\nf mid town 0.25\n";
    sandbox.pipe(&format!("verify net - {problem}"), turned).succeeds();
    sandbox
        .run("verify net out.sol -s well -t town")
        .fails(1, "from mid to well carries -0.25, but its capacity is 0.25");
}

#[test]
fn floats_in_circles_are_allowed_their_rounding_but_cannot_hide_a_wrong_value() {
    let sandbox = Sandbox::with("net", "s a 5\na b 1e30\nb a 1e30\nb c 1\nc t 5\nc d 1e30\nd c 1e30\n");
    let verify = |json: &str| sandbox.pipe("verify net - -s s -t t --float", json.as_bytes());
    verify(r#"{"value": 1, "source_side": ["s", "a", "b"], "flows": [1, 1e20, 1e20, 1, 1, 0, 0]}"#)
        .succeeds();
    verify(r#"{"value": 5, "source_side": ["s"], "flows": [5, 1e20, 1e20, 1, 5, 0, 0]}"#)
        .fails(1, "not conserved at vertex c");
    // With a cycle through each vertex that is out of balance, only a fresh solve can tell.
    verify(r#"{"value": 5, "source_side": ["s"], "flows": [5, 1e20, 1e20, 1, 5, 1e20, 1e20]}"#)
        .fails(1, "the maximum flow is 1");
}

#[test]
fn a_file_of_another_kind_is_named() {
    let sandbox = Sandbox::with("net", PATH);
    sandbox.run("solve net -o out.csv").succeeds();
    sandbox.run("verify net out.csv").fails(2, "not read back");
    sandbox.run("solve net --checkpoint saved --checkpoint-every 0").succeeds();
    sandbox.run("solve net --warm-start saved").fails(2, "which --checkpoint reads");
}

#[test]
fn an_output_replaces_nothing_that_the_command_needs() {
    let sandbox = Sandbox::with("net", PATH);
    sandbox.write("limits.csv", "2,3\n");
    for command in ["solve", "explain"] {
        for options in ["--vertex-capacities limits.csv -o limits.csv", "--checkpoint saved -o ./saved"] {
            sandbox.run(&format!("{command} net {options}")).fails(2, "would replace its own input");
        }
    }
    assert_eq!((&*sandbox.read("limits.csv"), sandbox.path("saved").exists()), ("2,3\n", false));
    sandbox.run("solve net -o out.sol").succeeds();
    sandbox.run("solve net --warm-start out.sol -o out.sol").succeeds();
}

#[test]
fn an_output_has_the_format_that_was_asked_for() {
    let sandbox = Sandbox::with("net", PATH);
    assert_eq!(sandbox.pipe("solve - --json -o -", PATH.as_bytes()).json()["format"], "preflow-solution");
    assert!(sandbox.run("solve net -o -").succeeds().starts_with("c preflow solution"));
    for command in ["solve net", "generate ak"] {
        sandbox.run(&format!("{command} -o out.json.GZ")).fails(2, "does not write gzip");
    }
}
