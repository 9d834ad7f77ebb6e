//! Tells a user who asks for a part that this build lacks how to get it.

use clap::error::{ContextKind, ErrorKind};

/// A cargo feature, whether this build has it, and the commands and options that it brings.
type Feature = (&'static str, bool, &'static [&'static str]);

const FEATURES: [Feature; 2] = [
    ("cluster", cfg!(feature = "cluster"), &["cluster", "partition", "solve --memory", "solve --scratch"]),
    ("service", cfg!(feature = "service"), &["serve", "worker"]),
];

/// A mistake in the arguments, or a better message if the cause is a missing feature.
pub fn explained(error: clap::Error) -> clap::Error {
    advice(&error, &FEATURES).map_or(error, |advice| clap::Error::raw(ErrorKind::InvalidSubcommand, advice))
}

fn advice(error: &clap::Error, features: &[Feature]) -> Option<String> {
    let unknown = match error.kind() {
        ErrorKind::InvalidSubcommand => error.get(ContextKind::InvalidSubcommand)?.to_string(),
        ErrorKind::UnknownArgument => format!("solve {}", error.get(ContextKind::InvalidArg)?),
        _ => return None,
    };
    let (name, ..) = features.iter().find(|(_, is_built, parts)| !is_built && parts.contains(&&*unknown))?;
    Some(format!(
        "`preflow {unknown}` needs a command built with the cargo feature {name}: \
         cargo install --locked --path crates/cli --features {name}\n"
    ))
}

#[cfg(test)]
mod tests {
    use clap::Command;

    use super::*;

    #[test]
    fn only_a_missing_feature_is_named() {
        let advice = |line: &str, is_built| {
            let program = Command::new("preflow").subcommand(Command::new("solve"));
            let error = program.try_get_matches_from(line.split(' ')).unwrap_err();
            advice(&error, &FEATURES.map(|(name, _, parts)| (name, is_built, parts))).unwrap_or_default()
        };
        assert!(advice("preflow serve --port 1", false).ends_with("--features service\n"));
        assert!(advice("preflow solve --memory=1GiB", false).ends_with("--features cluster\n"));
        assert_eq!(advice("preflow solve --memory 1GiB", true), "");
        assert_eq!(advice("preflow slove", false), "");
    }
}
