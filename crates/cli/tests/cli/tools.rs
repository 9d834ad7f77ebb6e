use crate::sandbox::{PIPES, Sandbox};

#[test]
fn a_dense_family_is_the_same_network_in_both_formats() {
    let sandbox = Sandbox::with("net", "");
    sandbox.run("generate dense-kernel --points 90 --seed 3 --output net.npy").succeeds();
    let text = sandbox.run("generate --seed 3 dense-kernel --points 90").succeeds();
    let (listed, matrix) = (
        sandbox.pipe("solve - --json", text.as_bytes()).json(),
        sandbox.run("solve net.npy -s 0 -t 91 --json").json(),
    );
    assert!(listed["value"] == matrix["value"] && matrix["value"] != 0);
    assert_ne!(
        sandbox.run("generate dense-kernel --points 90").succeeds().lines().nth(5),
        text.lines().nth(5)
    );
}

#[test]
fn the_smallest_member_of_each_family_is_solvable() {
    let families = [
        "rmf --side 2 --frames 1",
        "random-levels --width 1 --levels 1",
        "mesh --width 1 --levels 2",
        "line --length 1 --width 1 --degree 1",
        "ak --size 1",
        "bipartite --left 1 --right 1 --pairs 0",
        "grid --width 1 --height 1",
        "hubs --vertices 2",
        "open-pit --side 1 --depth 1",
        "dense-random --vertices 2",
        "dense-acyclic --vertices 2",
        "dense-transport --side 1",
        "dense-layers --width 1 --layers 1",
        "dense-kernel --points 1",
        "dense-digits --points 1",
    ];
    let sandbox = Sandbox::with("net", "");
    for family in families {
        sandbox.run(&format!("generate {family} --output net")).succeeds();
        sandbox.run("solve net").succeeds();
    }
    sandbox.run("generate rmf --side 2000000000").fails(3, "over the limit");
    sandbox.run("generate rmf --output net.npy").fails(2, "only the dense families");
}

#[test]
fn bench_reports_each_thread_count() {
    let sandbox = Sandbox::with("net", PIPES);
    let report = sandbox.run("bench net --threads 1,3 --runs 4 --json").json();
    let rows = report["results"].as_array().unwrap();
    assert!(report["value"] == 15 && rows.iter().map(|row| &row["threads"]).eq(&[1, 3]));
    assert!(rows[0]["speedup"] == 1.0 && rows[1]["seconds"].as_array().unwrap().len() == 4);
    assert_eq!(sandbox.run("bench net").succeeds().lines().take_while(|line| !line.is_empty()).count(), 6);
}

#[test]
fn bench_labels_its_projection() {
    let sandbox = Sandbox::with("net", PIPES);
    assert!(sandbox.run("bench net").succeeds().contains("Projection, not measured"));
    let projection = &sandbox.run("bench net --json").json()["projection"];
    assert!(projection["coordinator_share"] == 1.0 && projection["bounds"][3]["threads"] == 64);
}

#[test]
#[cfg(target_os = "linux")]
fn a_network_that_cannot_fit_is_refused_with_the_figure() {
    let sandbox = Sandbox::with("net", "p max 2000000000 1\nn 1 s\nn 2 t\na 1 2 3\n");
    sandbox.run_in_little_memory("solve net").fails(3, "needs about 91553 MiB");
}
