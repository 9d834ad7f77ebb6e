use std::process::Command;

use crate::sandbox::{Sandbox, solve};

#[test]
fn every_network_in_the_manual_has_the_value_that_it_says() {
    let manual = include_str!("../../../../docs/formats.md");
    let networks = manual.split("## Solution files").next().unwrap().split("```text\n").skip(1);
    let values: Vec<_> = networks
        .map(|text| solve(text.split("```").next().unwrap(), "-s 1 -t 3 --json").json()["value"].clone())
        .collect();
    assert_eq!(values, [5.5; 9]);
}

#[test]
fn every_worked_example_prints_what_the_manual_says() {
    let constraints = include_str!("../../../../docs/command-line.md").split("### ").nth(1).unwrap();
    let pages = [
        include_str!("../../../../docs/problems.md"),
        include_str!("../../../../docs/parametric.md"),
        constraints,
    ];
    let examples: Vec<_> =
        pages.iter().flat_map(|page| page.split("```console\n$ preflow ").skip(1)).collect();
    assert_eq!(examples.len(), 12);
    for example in examples {
        let (arguments, expected) = example.split("```").next().unwrap().split_once('\n').unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_preflow"));
        command
            .args(arguments.split(' '))
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples"));
        let printed = String::from_utf8(command.output().unwrap().stdout).unwrap();
        assert_eq!(printed.split("Read in").next(), expected.split("Read in").next());
    }
}

#[test]
fn every_command_has_examples_that_run() {
    let sandbox = Sandbox::with("unused", "");
    let examples = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples")).unwrap();
    for file in examples.flatten().filter(|file| file.path().is_file()) {
        std::fs::copy(file.path(), sandbox.path(file.file_name().to_str().unwrap())).unwrap();
    }
    let mut commands: Vec<_> = (sandbox.run("--help").succeeds().lines())
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next().filter(|&name| name != "help").map(String::from))
        .collect();
    assert!(commands.len() > 12);
    // It needs the file that `partition` writes.
    commands.sort_by_key(|command| command == "cluster");
    for command in commands {
        let help = sandbox.run(&format!("{command} --help")).succeeds();
        let examples: Vec<_> = help.split_once("Examples:\n").unwrap().1.lines().collect();
        assert!(!examples.is_empty(), "{command}");
        for example in examples {
            let arguments = example.trim().strip_prefix("preflow ").unwrap().split(" > ").next().unwrap();
            // For those that never end, or need what is not here, an unknown flag at the end must be the first fault.
            match ["serve", "worker", "segment", "denoise", "--hosts"]
                .iter()
                .any(|word| arguments.contains(word))
            {
                true => sandbox.run(&format!("{arguments} --last")).fails(2, "unexpected argument '--last'"),
                false => drop(sandbox.run(arguments).succeeds()),
            }
        }
    }
}

#[test]
fn bash_completes_an_engine() {
    let sandbox = Sandbox::with("unused", "");
    sandbox.write("script", sandbox.run("completions bash").succeeds());
    let typing =
        ". ./script; COMP_WORDS=(preflow solve --engine pse); COMP_CWORD=3; _preflow preflow pse --engine";
    let mut shell = Command::new("bash");
    shell.args(["-c", &format!("{typing}; echo $COMPREPLY")]).current_dir(sandbox.path("."));
    assert_eq!(shell.output().unwrap().stdout, b"pseudoflow\n");
}
