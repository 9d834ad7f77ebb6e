//! Subcommands, flags and their values.

use crate::list::{Section, assert_none, sections};
use crate::sandbox::Sandbox;

/// Asks the parser itself, since the help does not show aliases. It checks all that stands before `--help`.
fn refusals(sandbox: &Sandbox, Section { heading, lines }: &Section) -> Vec<String> {
    let run = |arguments: &str| {
        let words: Vec<_> = heading.split(' ').skip(1).chain(arguments.split_whitespace()).collect();
        sandbox.run([&words[..], &["--help"]].concat().join(" ").as_str())
    };
    let (help, mut tries, mut refusals) = (run("").stdout, vec![String::new()], Vec::new());
    for line in lines {
        let (names, values) = line.split_once(" = ").unwrap_or((line, ""));
        for name in names.split(' ') {
            match name.strip_prefix('$') {
                Some(variable) if help.contains(&format!("[env: {variable}")) => {}
                Some(variable) => refusals.push(format!("{heading}: no variable {variable}")),
                None if values.is_empty() => tries.push(name.into()),
                None => tries.extend(values.split(' ').map(|value| format!("{name}={value}"))),
            }
        }
        // A short form must not pass to another flag.
        if let [short, long, ..] = names.split(' ').collect::<Vec<_>>()[..]
            && short.len() == 2
            && !help.contains(&format!("{short}, {long}"))
        {
            refusals.push(format!("{heading}: {short} is not {long}"));
        }
    }
    for arguments in tries {
        let run = run(&arguments);
        if run.status != Some(0) {
            refusals
                .push(format!("{heading} {arguments}: {}", run.stderr.lines().next().unwrap_or_default()));
        }
    }
    refusals
}

#[test]
fn every_released_flag_is_accepted() {
    let (sandbox, list) = (Sandbox::with("unused", ""), include_str!("../../../../tests/released/flags.txt"));
    assert_none(&sections(list).iter().flat_map(|section| refusals(&sandbox, section)).collect::<Vec<_>>());
}

#[test]
fn what_the_command_lacks_is_noticed() {
    let sandbox = Sandbox::with("unused", "");
    for list in [
        "preflow dissolve",
        "preflow generate maze",
        "preflow completions cmd",
        "preflow solve\n  --quickly",
        "preflow solve\n  --engine = auto steam",
        "preflow solve\n  --engine",
        "preflow solve\n  --json = 1",
        "preflow solve\n  -t --source = 1",
        "preflow serve\n  --token $PREFLOW_KEY = 1",
    ] {
        assert_eq!(refusals(&sandbox, &sections(list)[0]).len(), 1, "{list}");
    }
}
