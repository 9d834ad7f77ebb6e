//! Replays the fuzzers' seeds, and the inputs on which they have found a fault.

mod exercise;

use preflow_formats::Format::*;

#[test]
fn every_input_is_handled_by_every_reader() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/inputs")).unwrap() {
        let path = entry.unwrap().path();
        let data = std::fs::read(&path).unwrap();
        for format in
            [Dimacs, Table, EdgeList, Matrix, MatrixMarket, Npy, Metis, Tntp, GraphMl, Gml, NodeLink]
        {
            exercise::network(&data, Some(format));
        }
        let readers = [
            ("checkpoint", exercise::checkpoint(&data)),
            ("members", exercise::arrays(&data)),
            ("picture", exercise::files::picture(&data)),
            ("tables", exercise::files::tables(&data)),
            ("", exercise::solution(&data) | exercise::network(&data, None)),
        ];
        // A seed is accepted by the reader that its name gives.
        let name = path.file_name().unwrap().to_string_lossy();
        let (_, is_accepted) = readers.into_iter().find(|(reader, _)| name.contains(reader)).unwrap();
        assert!(is_accepted || !name.starts_with("seed"), "{name}");
    }
}
