use std::process::Command;

use crate::sandbox::solve;

#[test]
fn every_network_in_the_manual_has_the_value_that_it_says() {
    let manual = include_str!("../../../../docs/formats.md");
    let networks = manual.split("## Solution files").next().unwrap().split("```text\n").skip(1);
    let values: Vec<_> = networks
        .map(|text| solve(text.split("```").next().unwrap(), "-s 1 -t 3 --json").json()["value"].clone())
        .collect();
    assert_eq!(values, [5.5; 4]);
}

#[test]
fn every_worked_example_prints_what_the_manual_says() {
    let constraints = include_str!("../../../../docs/command-line.md").split("### ").nth(1).unwrap();
    let pages = [include_str!("../../../../docs/problems.md"), constraints];
    let examples: Vec<_> =
        pages.iter().flat_map(|page| page.split("```console\n$ preflow ").skip(1)).collect();
    assert_eq!(examples.len(), 10);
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
