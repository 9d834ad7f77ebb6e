//! Solves in regions, with real processes on loopback.

mod answers;
mod faults;
#[allow(dead_code, reason = "it is shared with the tests of the other commands")]
#[path = "../cli/sandbox.rs"]
mod sandbox;
