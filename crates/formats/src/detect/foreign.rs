//! Formats of text that are recognised but not read, each with the line that converts it.

use crate::Error;
use crate::number::is_number;

fn by_networkx(graph: &str) -> String {
    format!("networkx.write_graphml({graph}, \"net.graphml\")")
}

fn by_igraph(format: &str) -> String {
    format!("igraph.Graph.Read(FILE, \"{format}\").write_graphml(\"net.graphml\")")
}

/// Refuses XML that begins with `start`, unless it may be GraphML.
pub(super) fn refuse_xml(start: &str) -> Result<(), Error> {
    let start = start.to_ascii_lowercase();
    let (what, conversion) = match () {
        _ if start.contains("<graphml") || start.contains(":graphml") => return Ok(()),
        _ if start.contains("<gexf") => ("GEXF", by_networkx("networkx.read_gexf(FILE)")),
        _ if start.contains("<osm") => {
            ("OpenStreetMap's XML", "osmnx.save_graphml(osmnx.graph_from_xml(FILE), \"net.graphml\")".into())
        }
        _ if start.contains("<html") || start.contains("<table") => {
            ("HTML", "pandas.read_html(FILE)[0].to_csv(\"arcs.csv\", index=False)".into())
        }
        _ => ("XML other than GraphML", "pandas.read_xml(FILE).to_csv(\"arcs.csv\", index=False)".into()),
    };
    Err(Error::unread(what, &conversion))
}

/// Refuses a text by its first `lines` that are not empty.
pub(super) fn refuse(lines: &[&str]) -> Result<(), Error> {
    let content = lines
        .iter()
        .filter(|line| !line.starts_with(['#', '%']) && !line.starts_with("//") && !line.starts_with("/*"));
    let content: Vec<_> = content.take(3).map(|line| line.to_ascii_lowercase()).collect();
    let (first, second) = (content.first().map_or("", |line| line), content.get(1).map_or("", |line| line));
    let words: Vec<_> = first.split([' ', '\t', ',']).filter(|word| !word.is_empty()).take(4).collect();
    let (what, conversion) = match words[..] {
        ["*vertices" | "*network", ..] => ("in Pajek's format", by_igraph("pajek")),
        ["leda.graph"] => ("in LEDA's format", by_networkx("networkx.read_leda(FILE)")),
        ["dl"] => ("in UCINET's DL format", by_igraph("dl")),
        ["dl", size, ..] if size.starts_with("n=") || first.contains('=') => {
            ("in UCINET's DL format", by_igraph("dl"))
        }
        ["strict", "graph" | "digraph", ..] | ["graph" | "digraph" | "graph{" | "digraph{", ..]
            if first.contains('{') || second.starts_with('{') =>
        {
            ("in Graphviz's DOT format", "gv2gml FILE > net.gml".into())
        }
        ["@nodes" | "@red_nodes"] => {
            ("in LEMON's LGF format", "sed '1,/^@arcs/d; /^@/,$d' FILE | tail -n +2 > arcs.txt".into())
        }
        _ if first.starts_with("nodedef>") => {
            ("in the GDF format", "sed '1,/^edgedef>/d' FILE > arcs.csv".into())
        }
        ["function", "mpc", ..] => (
            "a case of MATPOWER",
            "c = loadcase(FILE); writematrix(c.branch(:, [1 2 6]), \"edges.csv\")".into(),
        ),
        ["[title]"] => ("a model of EPANET", "sed '1,/^\\[PIPES/d; /^\\[/,$d' FILE > pipes.txt".into()),
        _ if is_graph6(lines) => (
            "in the graph6 or sparse6 format",
            by_networkx(&format!(
                "networkx.read_{}6(FILE)",
                if first.contains(':') { "sparse" } else { "graph" }
            )),
        ),
        _ if lines.get(1).is_some_and(|line| line.starts_with("# GMT ")) => (
            "an adjacency list of networkx",
            by_networkx(&format!(
                "networkx.read_{}adjlist(FILE)",
                if lines.iter().any(|line| line.starts_with('{') || line.contains(" {")) {
                    "multiline_"
                } else {
                    ""
                }
            )),
        ),
        _ if is_tgf(lines) => ("in the Trivial Graph Format", "sed '1,/^#/d' FILE > arcs.txt".into()),
        _ if is_lgl(lines) => ("in the LGL format (if not, give --format edges)", by_igraph("lgl")),
        _ => return Ok(()),
    };
    Err(Error::unread(what, &conversion))
}

/// One word of printable characters from `?` on, whose first gives the number of vertices and so its length.
fn is_graph6(lines: &[&str]) -> bool {
    let Some(first) = lines.first() else { return false };
    let is_code = |code: &str| code.len() > 1 && code.bytes().all(|byte| (63..127).contains(&byte));
    let has_its_length = |code: &str| {
        let vertices = usize::from(code.as_bytes()[0] - 63);
        vertices == 63 || code.len() == 1 + (vertices * vertices.saturating_sub(1) / 2).div_ceil(6)
    };
    first.starts_with(">>graph6<<")
        || first.starts_with(">>sparse6<<")
        || (lines.len() == 1
            && (first.strip_prefix(':').is_some_and(is_code) || (is_code(first) && has_its_length(first))))
}

/// Vertices, a lone `#`, and then edges between those vertices.
fn is_tgf(lines: &[&str]) -> bool {
    let Some(mark) = lines.iter().position(|line| line.starts_with('#')).filter(|&mark| lines[mark] == "#")
    else {
        return false;
    };
    let ids: std::collections::HashSet<_> =
        lines[..mark].iter().filter_map(|line| line.split_whitespace().next()).collect();
    let joins = |line: &&str| line.split_whitespace().take(2).filter(|end| ids.contains(end)).count() == 2;
    ids.len() == mark
        && mark + 1 < lines.len()
        && lines[mark + 1..].iter().take(100).all(joins)
        && !lines[..mark].iter().all(joins)
}

/// `# vertex`, and below it a line for each neighbour, with a weight or without.
fn is_lgl(lines: &[&str]) -> bool {
    // The last line of a long sample may be cut short.
    let lines = &lines[..lines.len().min(1000)];
    let (headings, rows): (Vec<_>, Vec<_>) = lines
        .iter()
        .map(|line| line.split_whitespace().collect::<Vec<_>>())
        .partition(|words| words[0] == "#");
    let is_neighbour = |row: &Vec<&str>| {
        !row[0].contains([',', ';', '|']) && (row.len() == 1 || (row.len() == 2 && is_number(row[1])))
    };
    let fits = lines.first().is_some_and(|line| line.starts_with("# "))
        && !rows.is_empty()
        && headings.iter().all(|heading| heading.len() == 2)
        && rows.iter().all(is_neighbour);
    // `# edges` above pairs of numbers fits too.
    let names_a_vertex = |heading: &Vec<&str>| {
        is_number(heading[1]) && headings.len() > 1 || rows.iter().any(|row| row[0] == heading[1])
    };
    fits && (headings.iter().any(names_a_vertex)
        || rows.iter().all(|row| row.len() == 1)
        || (headings.len() > 1 && rows.iter().all(|row| !is_number(row[0]))))
}
