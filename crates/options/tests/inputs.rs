//! Replays the fuzzers' seeds, and the inputs on which they have found a fault.

mod exercise;

use preflow_formats::Format::{Dimacs, EdgeList, MatrixMarket, Npy};

#[test]
fn every_input_is_handled_by_every_reader() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/inputs")).unwrap() {
        let path = entry.unwrap().path();
        let data = std::fs::read(&path).unwrap();
        let networks = [None, Some(Dimacs), Some(EdgeList), Some(MatrixMarket), Some(Npy)]
            .map(|format| exercise::network(&data, format));
        let readers = [
            ("checkpoint", exercise::checkpoint(&data)),
            ("picture", exercise::files::picture(&data)),
            ("tables", exercise::files::tables(&data)),
            ("", exercise::solution(&data) | networks[0]),
        ];
        // A seed is accepted by the reader that its name gives.
        let name = path.file_name().unwrap().to_string_lossy();
        let (_, is_accepted) = readers.into_iter().find(|(reader, _)| name.contains(reader)).unwrap();
        assert!(is_accepted || !name.starts_with("seed"), "{name}");
    }
}
