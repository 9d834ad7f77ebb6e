//! What must hold for any bytes at all. The fuzz targets call this too.

pub mod files;

use preflow::Solver;
use preflow_formats::checkpoint::Checkpoint;
use preflow_formats::{Error, Format, Problem, ReadOptions, read_from, sealed, varint};
use preflow_options::{Start, check_text, solve, solve_from};

/// So many vertices are not worth solving.
const LARGE: usize = 1000;
/// Its value is 5.5, directed or not.
const NETWORK: &[u8] = b"p max 3 4\na 1 2 8\na 2 3 5\na 1 3 0.5\na 1 2 inf\n";

/// Returns `None` for a network that is too small or too large to be worth solving.
fn problem(data: &[u8], options: &ReadOptions) -> Result<Option<Problem>, Error> {
    let input = read_from(data, options, &())?;
    let count = input.names().count();
    if !(2..LARGE).contains(&count) {
        return Ok(None);
    }
    let [source, sink] = [0, count - 1].map(|vertex| input.names().show(vertex).into_owned());
    input.into_problem(&[source], &[sink], options, &()).map(Some)
}

fn is_accepted<T>(outcome: Result<T, Error>) -> bool {
    outcome.map_err(|error| assert!(!error.to_string().contains(char::is_control), "{error:?}")).is_ok()
}

/// A file is refused in printable words, or its answer verifies. Returns whether it was accepted.
pub fn network(data: &[u8], format: Option<Format>) -> bool {
    let options = ReadOptions {
        format,
        undirected: data.len() % 3 == 1,
        float: data.len() % 5 == 1,
        ..Default::default()
    };
    is_accepted(problem(data, &options).and_then(|problem| {
        let Some(problem) = problem else { return Ok(()) };
        let solution = solve(&problem, &Solver::new())?;
        solution.verify(&problem).unwrap();
        assert!(problem.units.show(solution.value()).to_string().parse::<f64>().is_ok());
        Ok(())
    }))
}

/// No fuzzer would find the checksums of an archive, so each `name\x93NUMPY...` between `|`s becomes a member.
pub fn arrays(data: &[u8]) -> bool {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for member in data.split(|&byte| byte == b'|') {
        let (name, array) = member.split_at(member.iter().position(|&byte| byte == 0x93).unwrap_or(0));
        let stored =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        if archive.start_file(format!("{:.40}.npy", String::from_utf8_lossy(name)), stored).is_ok() {
            std::io::Write::write_all(&mut archive, array).unwrap();
        }
    }
    network(archive.finish().unwrap().get_ref(), None)
}

/// A solution is refused in printable words, or has the right value. Returns whether it was accepted.
pub fn solution(data: &[u8]) -> bool {
    let options = ReadOptions { undirected: data.len() % 3 == 1, ..Default::default() };
    let proof = check_text(data, problem(NETWORK, &options).unwrap().unwrap(), &());
    is_accepted(proof.inspect(|proof| assert_eq!(proof.value, "5.5")))
}

/// A checkpoint is refused in printable words, or leads to the right answer. No fuzzer would find a checksum,
/// so `data` is also tried as the flows of an intact file. Returns whether either was accepted.
pub fn checkpoint(data: &[u8]) -> bool {
    let options =
        ReadOptions { undirected: data.len() % 3 == 1, float: data.len() % 2 == 1, ..Default::default() };
    let problem = problem(NETWORK, &options).unwrap().unwrap();
    let (checkpoint, mut empty, mut intact) = (Checkpoint::new(&problem), Vec::new(), Vec::new());
    checkpoint.write(&mut std::iter::empty(), &mut empty).unwrap();
    sealed::write(&empty[..sealed::HEADER], varint::all(data), &mut intact).unwrap();

    let resume = |file: &[u8]| {
        is_accepted(checkpoint.read(file, file.len() as u64).inspect(|flows| {
            let start = Start::Warm { hint: Some(flows), checkpoints: None };
            let solution = solve_from(&problem, &Solver::new(), start).unwrap();
            solution.verify(&problem).unwrap();
            assert_eq!(problem.units.show(solution.value()).to_string(), "5.5");
        }))
    };
    resume(data) | resume(&intact)
}
