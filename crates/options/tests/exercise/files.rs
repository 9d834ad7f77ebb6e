//! The readers that take a path.

use preflow::Solver;
use preflow_formats::images::{Raster, Strokes};
use preflow_formats::{Counted, Error, Pairs, Projects, ReadOptions, Standings};
use preflow_problems::{closure, eliminated, matching};
use tempfile::NamedTempFile;

use super::{LARGE, is_accepted};

/// The memory to claim for each pixel, so that a large picture is refused before it is decoded.
const ROOM: u64 = 1 << 20;

fn file(data: &[u8]) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, data).unwrap();
    file
}

/// Gives the tables to every problem that has a format of its own. A `|` starts the second table.
/// Returns whether any accepted them.
pub fn tables(data: &[u8]) -> bool {
    let mut parts = data.splitn(2, |&byte| byte == b'|').map(file);
    let (first, second) = (parts.next().unwrap(), parts.next());
    let (first, second) = (first.path(), second.as_ref().map(NamedTempFile::path));
    let (solver, options) = (Solver::new(), ReadOptions { float: data.len() % 5 == 1, ..Default::default() });

    let pairs = Pairs::read(first, &options, &()).and_then(|input| {
        if input.sides.iter().all(|side| side.count() < LARGE) {
            let left = input.quotas(0, 1, second, &options, &())?;
            let right = input.quotas(1, 1, None, &options, &())?;
            matching(&solver, &input.pairs, &left, &right).unwrap();
        }
        Ok(())
    });
    let projects = Projects::read([first, second.unwrap_or(first)], None, &options, &()).and_then(|input| {
        let best = match &input.values {
            Counted::Exact(values) => closure(&solver, values, &input.needs)?.members,
            Counted::Float(values) => closure(&solver, values, &input.needs)?.members,
        };
        let has = |item: u32| best.contains(&(item as usize));
        assert!(input.needs.iter().all(|&[item, needed]| !has(item) || has(needed)));
        Ok(())
    });
    let standings = Standings::read(first, &options, &()).and_then(|Standings { teams, .. }| {
        assert!(eliminated(&solver, &teams)?.len() < teams.len().max(1), "somebody wins");
        Ok(())
    });
    is_accepted(pairs) | is_accepted(projects) | is_accepted(standings)
}

/// Reads a picture or an array, and then as the strokes on itself. Returns whether the first was accepted.
pub fn picture(data: &[u8]) -> bool {
    let image = |raster: &Raster| -> Result<_, Error> { Strokes::new(raster, raster)?.image(raster, &()) };
    is_accepted(Raster::read(file(data).path(), ROOM, &()).inspect(|raster| _ = is_accepted(image(raster))))
}
