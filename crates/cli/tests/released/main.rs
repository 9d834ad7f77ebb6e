//! Holds the command and the service to the lists in `tests/released`. They may have more, but never less.

mod flags;
mod json;
mod list;
mod routes;
#[allow(dead_code, reason = "it is shared with the tests of the other commands")]
#[path = "../cli/sandbox.rs"]
mod sandbox;
