#![no_main]

#[allow(dead_code)]
#[path = "../../crates/options/tests/exercise/mod.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    exercise::network(&[b"s t {}\n", data].concat(), Some(preflow_formats::Format::EdgeList));
});
