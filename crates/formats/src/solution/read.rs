//! Hands a solution file to the reader of its format.

use std::io::Read;

use super::recorded::{Purpose, Recorded};
use super::{dimacs, json};
use crate::bytes::peek;
use crate::{Error, NetworkView, Problem};

pub(super) fn read_recorded(text: impl Read, problem: &Problem, purpose: Purpose) -> Result<Recorded, Error> {
    let (start, mut text) = peek(text, 1024)?;
    if [&b"\"tail\",\"head\""[..], b"digraph"].iter().any(|picture| start.starts_with(picture)) {
        return Err(Error::bad("CSV and DOT solutions are not read back: write a .json or DIMACS one"));
    }
    if !start.trim_ascii_start().starts_with(b"{") {
        return dimacs::read(text, problem, purpose);
    }
    // JSON is parsed whole, so it may be no longer than a solution of this network can be.
    let longest = problem.names.labels().map(str::len).max().unwrap_or(0) as u64;
    let most = (2 * problem.network.arc_count() + problem.network.vertex_count()) as u64
        * (256 + 12 * longest)
        + (1 << 20);
    let most = if purpose == Purpose::Hint { most.max(1 << 30) } else { most };
    let mut whole = Vec::new();
    if text.by_ref().take(most).read_to_end(&mut whole)? as u64 == most {
        return Err(Error::limit(format_args!(
            "the file has over {most} bytes, far more than a solution of this network"
        )));
    }
    json::read(&whole, problem, purpose)
}
