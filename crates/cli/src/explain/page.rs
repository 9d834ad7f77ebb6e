//! Puts the page together, as one file.

use std::io::{self, Write};
use std::path::Path;

use serde_json::Value;

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/style.css");
/// Each after those that it imports. Without their `import` lines, they make one module.
const SCRIPTS: [&str; 7] = [
    include_str!("page/dom.js"),
    include_str!("page/charts.js"),
    include_str!("page/captions.js"),
    include_str!("page/layout.js"),
    include_str!("page/scene.js"),
    include_str!("page/player.js"),
    include_str!("page/main.js"),
];

/// `text` for the inside of an element.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// `answer` is HTML already.
pub fn write(out: &mut dyn Write, input: &Path, answer: &str, data: &Value) -> io::Result<()> {
    let name = input
        .file_name()
        .filter(|_| input != "-")
        .map_or("standard input".into(), |name| name.to_string_lossy());
    // One pass over the template, so that nothing in users' text is taken for a slot.
    for (index, part) in TEMPLATE.split("@@").enumerate() {
        match part {
            _ if index % 2 == 0 => write!(out, "{part}")?,
            "name" => write!(out, "{}", escape(&name))?,
            "answer" => write!(out, "{answer}")?,
            "style" => write!(out, "<style>\n{STYLE}</style>")?,
            // In JSON a `<` is inside a string. Spelt as an escape, it cannot end the element.
            "data" => write!(
                out,
                "<script id=\"data\" type=\"application/json\">{}</script>",
                data.to_string().replace('<', "\\u003c")
            )?,
            "script" => {
                let lines = SCRIPTS
                    .iter()
                    .flat_map(|script| script.lines())
                    .filter(|line| !line.starts_with("import "));
                write!(out, "<script type=\"module\">\n{}\n</script>", lines.collect::<Vec<_>>().join("\n"))?;
            }
            slot => unreachable!("the template has no slot {slot}"),
        }
    }
    Ok(())
}
