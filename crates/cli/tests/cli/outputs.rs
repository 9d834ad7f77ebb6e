//! Outputs that are no plain files: descriptors, links, FIFOs and devices.
#![cfg(target_os = "linux")]

use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Command;

use crate::sandbox::{PIPES, Run, Sandbox};

/// Runs a `script` in which `preflow` is the command.
fn shell(sandbox: &Sandbox, script: &str) -> Run {
    let script = format!("preflow() {{ \"$0\" \"$@\"; }}; set -e; {script}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_preflow")]).current_dir(sandbox.path("."));
    shell.output().unwrap().into()
}

#[test]
fn a_descriptor_is_written_where_the_shell_has_left_it() {
    let sandbox = Sandbox::with("net", PIPES);
    let solution = sandbox.run("solve net --output -").succeeds();
    shell(&sandbox, "ln -s /dev/stdout near; mkdir sub; ln -s ../near sub/far; ln -s /dev/fd all").succeeds();
    for (name, number) in [
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/7", 7),
        ("/proc/self/fd/7", 7),
        ("/proc/thread-self/fd/7", 7),
        ("sub/far", 1),
        ("all/7", 7),
    ] {
        sandbox.write("log", "before\n");
        shell(&sandbox, &format!("preflow solve net --output {name} {number}>> log")).succeeds();
        assert_eq!(sandbox.read("log"), format!("before\n{solution}"), "{name}");

        let three = format!("echo before >&{number}; preflow solve net -o {name}; echo after >&{number}");
        shell(&sandbox, &format!("({three}) {number}> log")).succeeds();
        assert_eq!(sandbox.read("log"), format!("before\n{solution}after\n"), "{name}");
    }
    sandbox.write("log", "before\n");
    shell(&sandbox, "exec 7>> log; preflow solve net --output /proc/$$/fd/7; true").succeeds();
    assert_eq!(sandbox.read("log"), format!("before\n{solution}"));
}

#[test]
fn every_command_adds_its_file_to_the_log_and_no_summary() {
    let sandbox = Sandbox::with("net", PIPES);
    let mut commands = vec!["solve net", "generate random-levels --width 3 --levels 3"];
    if cfg!(feature = "cluster") {
        commands.extend(["partition net --parts 2", "cluster net --local 2", "solve net --memory 64MiB"]);
    }
    let logged = |command: &str| {
        sandbox.write("log", "before\n");
        shell(&sandbox, &format!("preflow {command} --output /dev/stdout >> log")).succeeds();
        sandbox.read("log").strip_prefix("before\n").expect(command).to_owned()
    };
    for command in commands {
        sandbox.run(&format!("{command} --output file")).succeeds();
        assert_eq!(logged(command), sandbox.read("file"), "{command}");
    }
    assert_eq!(logged("solve net --json"), sandbox.run("solve net --json --output -").succeeds());
    assert!(logged("explain net").trim_end().ends_with("</html>"));
}

#[test]
fn a_socket_a_fifo_and_a_device_are_written_directly() {
    let sandbox = Sandbox::with("net", PIPES);
    let solution = sandbox.run("solve net --output -").succeeds();
    // A socket cannot be opened by its name. That is what systemd gives a service for its log.
    let ((mut reader, writer), mut read) = (UnixStream::pair().unwrap(), String::new());
    let run = sandbox.command("solve net --output /dev/stderr").stderr(OwnedFd::from(writer)).output();
    reader.read_to_string(&mut read).unwrap();
    assert!(run.unwrap().status.success() && read == solution, "{read}");

    shell(&sandbox, "mkfifo fifo; cat fifo > read & preflow solve net -o fifo; wait; test -p fifo")
        .succeeds();
    assert_eq!(sandbox.read("read"), solution);
    sandbox.run("solve net --output /dev/full").fails(2, "/dev/full: No space left");
}

#[test]
fn a_link_stays_a_link() {
    let sandbox = Sandbox::with("net", PIPES);
    shell(&sandbox, "ln -s new link; ln -s circle circle; preflow solve net -o link; test -L link")
        .succeeds();
    assert_eq!(sandbox.read("new"), sandbox.run("solve net --output -").succeeds());
    sandbox.run("solve net --output circle").fails(2, "circle: its links go round");
}

#[test]
fn what_cannot_be_written_is_refused_and_kept() {
    let sandbox = Sandbox::with("net", PIPES);
    sandbox.write("log", "before\n");
    for (arguments, cause) in [
        ("--output /dev/fd/7 7< log", "descriptor 7 is not open for writing"),
        ("--output /dev/stdin < log", "descriptor 0 is not open for writing"),
        ("--output /dev/fd/7 7>&-", "descriptor 7 is not open for writing"),
        ("--output /dev/stdout >> net", "its own input"),
        ("--checkpoint /dev/stdout >> log", "a checkpoint must be a regular file"),
        ("--checkpoint /dev/fd/7 7>> log", "a checkpoint must be a regular file"),
        ("--checkpoint /dev/null", "a checkpoint must be a regular file"),
    ] {
        shell(&sandbox, &format!("preflow solve net {arguments}")).fails(2, cause);
        assert_eq!([sandbox.read("log"), sandbox.read("net")], ["before\n", PIPES]);
    }
}

#[test]
fn the_arcs_that_matter_are_told_apart() {
    let sandbox = Sandbox::with("pipes.txt", "s a 3\na <t> 3\ns <t> 1.5\ns b 0\nb <t> 9\n");
    let answer = sandbox.run("solve pipes.txt -s s -t <t> --critical --json").json();
    assert_eq!(answer["in_every_cut"].to_string(), r#"[["s","<t>",1.5]]"#);
    assert_eq!(answer["worth_widening"].to_string(), r#"[["s","<t>",1.5],["s","b",0]]"#);
    assert_eq!(answer["in_some_cut"].as_array().unwrap().len(), 3);
    let summary = sandbox.run("explain pipes.txt -s s -t <t> --critical -o page.html").succeeds();
    assert!(summary.contains("opening one raises the flow: 1 arc\n  s -> b: 0\n"), "{summary}");
    let page = std::fs::read_to_string(sandbox.path("page.html")).unwrap();
    assert!(
        page.contains("raises the flow at 2 arcs. Narrowing lowers it at 3 arcs.") && !page.contains("<t>")
    );
}
