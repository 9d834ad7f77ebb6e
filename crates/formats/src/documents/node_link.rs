//! Node-link JSON, as networkx, D3 and Cytoscape write it: an object with `nodes`, and with `links` or `edges`.

use super::document::Document;
use super::literal::Scanner;
use super::nodes::{Naming, Node};
use crate::Error;
use crate::escape::quote;
use crate::table::yes_or_no;

pub(crate) fn parse(text: &str) -> Result<Document, Error> {
    let (mut scanner, mut graph) = (Scanner::new(text, 1), Graph::default());
    if scanner.peek() == Some(b'[') {
        let conversion = match text.trim_start()[1..].trim_start().starts_with('[') {
            true => "numpy.savetxt(\"table.txt\", json.load(open(FILE)))",
            false => "pandas.read_json(FILE).to_csv(\"arcs.csv\", index=False)",
        };
        return Err(Error::unread("a list in JSON, and no node-link graph", conversion));
    }
    graph.document.nodes.is_loose = true;
    graph.read(&mut scanner)?;
    let conversion = match scanner.peek() {
        None if graph.has_links => return Ok(graph.document),
        Some(_) if graph.has_links => return Err(scanner.expected("the end of the file")),
        Some(_) => "pandas.read_json(FILE, lines=True).to_csv(\"arcs.csv\", index=False)",
        None if graph.has_adjacency => {
            "networkx.write_graphml(networkx.adjacency_graph(json.load(open(FILE))), \"net.graphml\")"
        }
        None if text.contains("\"columns\"") => {
            "pandas.read_json(FILE, orient=\"split\").to_csv(\"arcs.csv\", index=False)"
        }
        None => "pandas.read_json(FILE).to_csv(\"arcs.csv\", index=False)",
    };
    Err(Error::unread("JSON without a list of `links` or `edges`", conversion))
}

#[derive(Default)]
struct Graph {
    document: Document,
    has_links: bool,
    has_adjacency: bool,
}

impl Graph {
    fn read(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        scanner.entries(|scanner, key| match (key, scanner.peek()) {
            ("elements", Some(b'{')) => self.read(scanner),
            ("nodes", Some(b'[')) => scanner.items(|scanner| self.node(scanner)),
            ("links" | "edges", Some(b'[')) if self.has_links => {
                Err(Error::bad("the graph has a second list of edges").at_line(scanner.line()))
            }
            ("links" | "edges", Some(b'[')) => {
                self.has_links = true;
                scanner.items(|scanner| self.link(scanner))
            }
            ("directed", _) => truth(scanner).map(|truth| self.document.is_directed = truth),
            _ => {
                self.has_adjacency |= key == "adjacency";
                scanner.value().map(drop)
            }
        })
    }

    fn node(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        let mut node = Node::new(scanner.line());
        if scanner.peek() != Some(b'{') {
            node.set(Naming::Id, &scanner.value()?);
            return self.document.nodes.declare(node);
        }
        attributes(scanner, &mut |scanner, key| {
            let value = scanner.value()?;
            match key {
                "id" => node.set(Naming::Id, &value),
                "key" if node.get(Naming::Id).is_empty() => node.set(Naming::Id, &value),
                _ => node.describe(key, &value),
            }
            Ok(())
        })?;
        self.document.nodes.declare(node)
    }

    fn link(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        const ENDS: [&str; 4] = ["source", "target", "from", "to"];
        let (line, mut ends, mut is_directed) = (scanner.line(), [const { None }; 4], None);
        attributes(scanner, &mut |scanner, key| {
            match ENDS.iter().position(|end| *end == key) {
                Some(end) if ends[end].is_none() => ends[end] = Some(scanner.value()?),
                Some(_) => {
                    return Err(Error::bad(format_args!("the edge has {} twice", quote(key))).at_line(line));
                }
                None if key == "directed" => is_directed = truth(scanner)?,
                None => self
                    .document
                    .describe_edge(key, &scanner.value()?)
                    .map_err(|error| error.at_line(line))?,
            }
            Ok(())
        })?;
        let first = if ends[0].is_some() && ends[1].is_some() { 0 } else { 2 };
        self.document.add_edge([ends[first].as_deref(), ends[first + 1].as_deref()], is_directed, line)
    }
}

/// The entries of an object, and those of the object in which some tools wrap them.
fn attributes<'t>(
    scanner: &mut Scanner<'t>,
    visit: &mut dyn FnMut(&mut Scanner<'t>, &str) -> Result<(), Error>,
) -> Result<(), Error> {
    scanner.entries(|scanner, key| match (key, scanner.peek()) {
        ("data" | "attributes" | "properties" | "metadata", Some(b'{')) => attributes(scanner, visit),
        _ => visit(scanner, key),
    })
}

fn truth(scanner: &mut Scanner<'_>) -> Result<Option<bool>, Error> {
    let (line, value) = (scanner.line(), scanner.value()?);
    match yes_or_no(&value) {
        None => Err(Error::bad(format_args!("`directed` is {}, and neither true nor false", quote(&*value)))
            .at_line(line)),
        truth => Ok(truth.filter(|_| !value.is_empty())),
    }
}
