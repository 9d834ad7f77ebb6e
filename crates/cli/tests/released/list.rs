//! The format of the lists, and the files that they name.

use std::fs;

use crate::sandbox::Sandbox;

/// A line that starts at the margin, and the indented lines below it.
pub struct Section {
    pub heading: &'static str,
    pub lines: Vec<&'static str>,
}

pub fn sections(list: &'static str) -> Vec<Section> {
    let mut sections = Vec::<Section>::new();
    for line in list.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match line.strip_prefix("  ") {
            Some(line) => sections.last_mut().expect("a heading comes first").lines.push(line),
            None => sections.push(Section { heading: line, lines: Vec::new() }),
        }
    }
    assert!(!sections.is_empty());
    sections
}

impl Section {
    /// A complaint for each line that is not among `facts`.
    pub fn missing_from(&self, facts: &[String]) -> impl Iterator<Item = String> {
        let missing = self.lines.iter().filter(|line| !facts.iter().any(|fact| fact == *line));
        missing.map(|line| format!("{}: no `{line}`", self.heading))
    }
}

#[track_caller]
pub fn assert_none(breaks: &[String]) {
    assert!(breaks.is_empty(), "this breaks the release:\n{}", breaks.join("\n"));
}

/// A folder with the examples, and the files that they lack.
pub fn inputs() -> Sandbox {
    let sandbox = Sandbox::with("floats.csv", "from,to,capacity\na,b,0.5\nb,c,0.25\n");
    let examples = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples")).unwrap();
    for file in examples.flatten().filter(|file| file.path().is_file()) {
        fs::copy(file.path(), sandbox.path(file.file_name().to_str().unwrap())).unwrap();
    }
    sandbox.write("crowded.csv", "worker,shift\nAda,early\nBen,early\nCy,late\nCy,night\n");
    sandbox.write("backwards.csv", "from,to,lower,upper\ns,a,0,9\na,b,0,3\nb,a,1,2\nb,t,0,9\n");
    let photo = image::GrayImage::from_fn(8, 8, |x, _| [if x < 4 { 200 } else { 50 }].into());
    photo.save(sandbox.path("photo.png")).unwrap();
    let mut strokes = image::RgbaImage::new(8, 8);
    (strokes[(1, 4)], strokes[(6, 4)]) = ([255, 0, 0, 255].into(), [0, 0, 255, 255].into());
    strokes.save(sandbox.path("strokes.png")).unwrap();
    sandbox
}
