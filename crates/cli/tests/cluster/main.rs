//! Solves in regions, with real processes on loopback and in network namespaces.

mod answers;
mod faults;
#[cfg(target_os = "linux")]
mod hosts;
#[cfg(target_os = "linux")]
mod lab;
mod rank;
#[allow(dead_code, reason = "it is shared with the tests of the other commands")]
#[path = "../cli/sandbox.rs"]
mod sandbox;
