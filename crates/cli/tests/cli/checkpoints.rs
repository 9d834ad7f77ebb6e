use std::fs;
use std::process::Child;
use std::time::Duration;

use crate::sandbox::{PIPES, Sandbox};

const VERSION_1: &[u8] = include_bytes!("fixtures/pipes-v1.checkpoint");
/// Without its heuristics, this solve outlasts any test.
const SLOW: &str = "solve net --checkpoint saved --engine fifo --no-gaps --no-global-relabels";

fn slow_network() -> Sandbox {
    let sandbox = Sandbox::with("net", "");
    sandbox.run("generate rmf --side 24 --frames 100 -o net").succeeds();
    sandbox
}

fn wait_until(child: &mut Child, holds: impl Fn() -> bool) {
    while !holds() {
        assert!(child.try_wait().unwrap().is_none(), "it ended first");
        std::thread::sleep(Duration::from_micros(200));
    }
}

#[track_caller]
fn assert_resumes(sandbox: &Sandbox) {
    let resumed = sandbox
        .run("solve net --checkpoint saved --json -o out")
        .notes("going on from the checkpoint")
        .json();
    assert_eq!(resumed["cut_arcs"], sandbox.run("solve net --json").json()["cut_arcs"]);
    sandbox.run("verify net out").succeeds();
}

#[test]
fn version_1_still_resumes_with_its_flow() {
    let sandbox = Sandbox::with("net", PIPES);
    sandbox.write("saved", VERSION_1);
    sandbox.run("solve net --checkpoint saved --time-limit 0").fails(3, "at least 15 and");
    assert_resumes(&sandbox);
}

#[test]
fn a_time_limit_saves() {
    let sandbox = slow_network();
    sandbox.run(&format!("{SLOW} --time-limit 200ms")).fails(3, "the same command goes on");
    assert_resumes(&sandbox);
}

#[test]
#[cfg(unix)]
fn an_interrupt_saves() {
    let sandbox = slow_network();
    let mut child = sandbox.command(&format!("{SLOW} --checkpoint-every 100ms")).spawn().unwrap();
    wait_until(&mut child, || sandbox.path("saved").exists());
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    crate::sandbox::Run::from(child.wait_with_output().unwrap())
        .notes("cancelled")
        .fails(130, "is in the checkpoint");
    assert_resumes(&sandbox);
}

#[test]
fn a_process_killed_while_it_writes_leaves_the_last_checkpoint_whole() {
    let sandbox = slow_network();
    let unfinished = || {
        fs::read_dir(sandbox.path(""))
            .unwrap()
            .any(|entry| entry.unwrap().file_name().to_string_lossy().starts_with(".preflow-"))
    };
    // A file that is left over shows that the kill came in the middle of a write.
    while !unfinished() {
        let mut child = sandbox.command(&format!("{SLOW} --checkpoint-every 0")).spawn().unwrap();
        wait_until(&mut child, || sandbox.path("saved").exists() && unfinished());
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert_resumes(&sandbox);
}

#[test]
fn a_damaged_or_foreign_file_is_refused_and_kept() {
    let sandbox = Sandbox::with("net", PIPES);
    let refuse = |file: &[u8], options: &str, reason: &str| {
        sandbox.write("saved", file);
        sandbox.run(&format!("solve net --checkpoint saved{options}")).fails(2, reason);
        assert_eq!(fs::read(sandbox.path("saved")).unwrap(), file);
    };
    for at in 0..VERSION_1.len() {
        let mut flipped = VERSION_1.to_vec();
        flipped[at] ^= 4;
        refuse(&flipped, "", if at < 20 { "not a checkpoint" } else { "damaged" });
        refuse(&VERSION_1[..at], "", "damaged");
    }
    refuse(VERSION_1, " -t 5", "another network, or to other terminals");
    sandbox.write("net", PIPES.replace("a 2 4 7", "a 2 4 6"));
    refuse(VERSION_1, "", "another network");
    sandbox.run("solve net --checkpoint net").fails(2, "would replace its own input");
}
