use serde_json::json;

use crate::sandbox::solve;

#[test]
fn terminals_may_be_several() {
    assert_eq!(solve("a c 2\nb c 1\nb d 4\n", "-s a -s b -t c -t d --json").json()["value"], 7);
    assert_eq!(solve("p max 3 2\nn 1 s\nn 2 s\nn 3 t\na 1 3 1\na 2 3 2\n", "--json").json()["value"], 3);
    solve("a c 2\n", "-s a -s c -t c").fails(2, "vertex c is both a source and a sink");
}

#[test]
fn flow_on_an_edge_is_signed() {
    let answer = solve("a s 4000000000\nt a 2\n", "-s s -t t --undirected --flows --json").json();
    assert_eq!((&answer["flows"], &answer["cut_arcs"]), (&json!([-2, -2]), &json!([["a", "t", 2]])));
    solve("s t 2\nt s 2\n", "-s s -t t --undirected").notes("counts twice").succeeds();
}

#[test]
fn at_least_says_whether_the_amount_gets_through() {
    let ask =
        |amount: &str| solve("s a 9\na t 2.5\n", &format!("-s s -t t --json --flows --at-least {amount}"));
    assert_eq!(ask("2.5").answer(), r#"{"value": 2.5, "reached": true, "flows": [2.5, 2.5]"#);
    for amount in ["2.501", "1e40", "inf"] {
        let short = ask(amount).notes("only 2.5 gets through");
        assert!(short.status == Some(1) && short.stdout.contains("\"reached\": false,\n \"source_side\""));
    }
    ask("1,5").fails(2, "not an amount");
    assert!(solve("s t inf\n", "-s s -t t --at-least 7").succeeds().starts_with("At least 7 gets through"));
}

#[test]
fn acyclic_takes_the_cycles_out_of_the_flows() {
    let flows = |flag: &str| {
        let ring = "0,3,2\n1,2,2\n2,3,1\n2,4,1\n3,1,2\n";
        solve(ring, &format!("-s 0 -t 4 --flows --json{flag}")).json()["flows"].clone()
    };
    assert_eq!((flows(""), flows(" --acyclic")), (json!([1, 2, 1, 1, 2]), json!([1, 1, 0, 1, 1])));
}
