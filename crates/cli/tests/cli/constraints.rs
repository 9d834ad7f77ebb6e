use serde_json::json;

use crate::sandbox::{Sandbox, solve};

const CANALS: &str = "from,to,min,max\ns,a,0,5\ns,a,1.5,2\na,t,,9\nt,s,0.25,1\n";

#[test]
fn lower_bounds_are_met_and_count_against_the_cut() {
    let answer = solve(CANALS, "-s s -t t --json --flows --paths").json();
    assert_eq!((&answer["value"], &answer["flows"]), (&json!(6.75), &json!([5, 2, 7, 0.25])));
    assert_eq!(answer["back_arcs"], json!([["t", "s", 0.25]]));
    assert_eq!(answer["paths"][1], json!({"vertices": ["s", "a", "t"], "amount": 2}));
    assert_eq!(solve("s a 9 0\na t 9 0\nt s 5 4\n", "-s s -t t --lower-column 4 --json").json()["value"], 5);
    assert_eq!(solve("from,to,min,capacity\ns,t,30,4\n", "-s s -t t --json").json()["value"], 4);
}

#[test]
fn bounds_that_cannot_hold_are_explained() {
    solve("from,to,lower,upper\ns,a,3,5\na,t,0,2\n", "-s s -t t")
        .fails(1, "a must take in at least 3, but can pass on at most 2");
    solve("from,to,lower,upper\ns,a,0,5\na,t,3,2\n", "-s s -t t")
        .fails(2, "line 3: the lower bound is infinite or above");
    solve("from,to,lower,upper\ns,t,-1,5\n", "-s s -t t")
        .fails(2, "line 2: the lower bound `-1` is negative");
    solve(CANALS, "-s s -t t --undirected").fails(2, "needs a direction");
    solve(CANALS, "-s s -t t --lower-column least").fails(2, "no column `least`");
    solve(CANALS, "-s s -t t --checkpoint saved").fails(2, "saves no checkpoints");
}

#[test]
fn solutions_are_verified_with_their_constraints() {
    let sandbox = Sandbox::with("net.csv", CANALS);
    sandbox.write("loose.csv", "a;4,5\n");
    sandbox.write("tight.csv", "vertex,capacity\na,4\n");
    for file in ["flow.json", "flow.sol"] {
        let answer = sandbox
            .run(&format!("solve net.csv -s s -t t --vertex-capacities loose.csv --json -o {file}"))
            .json();
        assert_eq!((&answer["value"], &answer["cut_vertices"]), (&json!(4.25), &json!(["a"])));
        let verify = |options: &str| sandbox.run(format!("verify net.csv {file} -s s -t t {options}").trim());
        verify("--vertex-capacities loose.csv").succeeds();
        verify("--vertex-capacities tight.csv").fails(1, "vertex a carries 4.5, but its capacity is 4");
        assert_eq!(verify("").status, Some(1));
    }
    sandbox.write("tight.csv", "vertex,capacity\n\nA,4\n");
    sandbox
        .run("solve net.csv -s s -t t --vertex-capacities tight.csv")
        .fails(2, "tight.csv, line 3: the vertex `A` is not");
}

#[test]
fn two_solves_by_dinic_are_not_over_a_budget() {
    let stats = &solve(CANALS, "-s s -t t --engine dinic --json").json()["stats"];
    assert_eq!((&stats["stages"], &stats["over_budget"]), (&json!(["dinic", "dinic"]), &json!(false)));
}
