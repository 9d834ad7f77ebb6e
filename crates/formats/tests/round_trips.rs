//! Random networks, written in each format and read back.

use std::fmt::Write;

use preflow_formats::{Format, NetworkView, ReadOptions, read_from};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Arcs = Vec<(String, String, String)>;

#[derive(Clone, Debug)]
struct Graph {
    names: Vec<String>,
    /// Each from a lower to a higher vertex, once, in order.
    edges: Vec<(usize, usize, String)>,
    is_directed: bool,
}

fn graph(name: &'static str) -> impl Strategy<Value = Graph> {
    let names = prop::collection::btree_set(name, 4..9).prop_map(Vec::from_iter).prop_shuffle();
    let edges =
        prop::collection::btree_map((0..9usize, 0..9usize), "[1-9][0-9]{0,20}(\\.[0-9]{0,1}[1-9])?", 0..30);
    (names, edges, any::<bool>()).prop_map(|(names, mut edges, is_directed)| {
        edges.entry((0, 3)).or_insert_with(|| "2".into());
        let edges = edges
            .into_iter()
            .filter(|&((u, v), _)| u < v && v < names.len())
            .map(|((u, v), cell)| (u, v, cell))
            .collect();
        Graph { names, edges, is_directed }
    })
}

const ANY_NAME: &str = "[a-zä東😀][a-z<>&\"'\\\\#,;{}\\[\\] ]{0,5}[A-Z]";

impl Graph {
    fn numbered(mut self, first: usize) -> Self {
        self.names = (first..).take(self.names.len()).map(|number| number.to_string()).collect();
        self
    }

    fn each(&self, write: impl Fn(usize, usize, &str) -> String, separator: &str) -> String {
        self.edges.iter().map(|(u, v, cell)| write(*u, *v, cell)).collect::<Vec<_>>().join(separator)
    }

    fn each_node(&self, write: impl Fn(usize, &str) -> String, separator: &str) -> String {
        self.names
            .iter()
            .enumerate()
            .map(|(vertex, name)| write(vertex, name))
            .collect::<Vec<_>>()
            .join(separator)
    }

    /// The `text` is this graph, whether its `format` is given or found.
    fn is_read_from(&self, text: &str, format: Format) -> Result<(), TestCaseError> {
        let expected: Arcs = self
            .edges
            .iter()
            .map(|(u, v, cell)| (self.names[*u].clone(), self.names[*v].clone(), cell.clone()))
            .collect();
        for format in [None, Some(format)] {
            let options = ReadOptions { format, ..ReadOptions::default() };
            let problem =
                read_from(text.as_bytes(), &options, &()).and_then(|input| input.into_network(&options, &()));
            let problem = problem.map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
            let name = |vertex| problem.names.show(vertex).into_owned();
            let arcs: Arcs = problem
                .network
                .arcs()
                .map(|(u, v, cell)| (name(u), name(v), problem.units.show(cell).to_string()))
                .collect();
            prop_assert_eq!(
                (&arcs, problem.network.is_undirected()),
                (&expected, !self.is_directed),
                "{}",
                text
            );
        }
        Ok(())
    }
}

fn entities(name: &str) -> String {
    name.chars()
        .map(|c| if c.is_ascii_alphanumeric() { c.into() } else { format!("&#{};", u32::from(c)) })
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 128, ..ProptestConfig::default() })]

    #[test]
    fn graphml(graph in graph(ANY_NAME)) {
        let name = |vertex: usize| entities(&graph.names[vertex]);
        let nodes = graph.each_node(|vertex, _| format!("<node id=\"{}\"/>", name(vertex)), "\n");
        let edges = graph.each(|u, v, cell| format!("<edge source='{}' target='{}'><data key='d'> {cell} </data></edge>", name(u), name(v)), "");
        let default = if graph.is_directed { "directed" } else { "undirected" };
        let text = format!("<graphml><key id='d' attr.name='capacity'/><graph edgedefault='{default}'>{edges}{nodes}</graph></graphml>");
        graph.is_read_from(&text, Format::GraphMl)?;
    }

    #[test]
    fn gml(graph in graph(ANY_NAME)) {
        let nodes = graph.each_node(|id, name| format!("node [ id {id} label \"{}\" graphics [ x 1 ] ]", entities(name)), "\n");
        let edges = graph.each(|u, v, cell| format!("edge[source {u} target {v} capacity {cell}]"), " # next\n");
        graph.is_read_from(&format!("Version 1\ngraph\n[ directed {}\n{nodes}\n{edges}\n]", u8::from(graph.is_directed)), Format::Gml)?;
    }

    #[test]
    fn node_link(graph in graph(ANY_NAME)) {
        let name = |vertex: usize| serde_json::to_string(&graph.names[vertex]).unwrap().replace('😀', "\\ud83d\\ude00");
        let nodes = graph.each_node(|vertex, _| format!("{{\"at\": [1, {{}}], \"id\": {}}}", name(vertex)), ",");
        let links = graph.each(|u, v, cell| format!("{{\"capacity\": {cell}, \"source\": {}, \"target\": {}}}", name(u), name(v)), ",\n");
        graph.is_read_from(&format!("{{\"links\": [{links}], \"nodes\": [{nodes}], \"directed\": {}}}", graph.is_directed), Format::NodeLink)?;
    }

    #[test]
    fn dictionaries(graph in graph("[a-zä東][a-z<>&\"',;]{0,5}")) {
        let graph = Graph { is_directed: true, ..graph };
        let line = |u: usize, v: usize, cell: &str| format!("{} {} {{'note': \"it's }}\", 'capacity': np.float64({cell})}}", graph.names[u], graph.names[v]);
        graph.is_read_from(&graph.each(line, "\n"), Format::EdgeList)?;
    }

    #[test]
    fn matrix(graph in graph(ANY_NAME), is_labelled: bool, zero in "|0|0\\.0", delimiter in "[,;\t]") {
        let graph = Graph { is_directed: true, ..if is_labelled { graph } else { graph.numbered(0) } };
        let label = |name: &str| if is_labelled { format!("\"{}\"{delimiter}", name.replace('"', "\"\"")) } else { String::new() };
        let mut text = if is_labelled { format!("{delimiter}{}\n", graph.each_node(|_, name| label(name), "")) } else { String::new() };
        for (row, name) in graph.names.iter().enumerate() {
            let cell = |column, _: &str| graph.edges.iter().find(|edge| (edge.0, edge.1) == (row, column)).map_or(&zero, |edge| &edge.2).clone();
            writeln!(text, "{}{}", label(name), graph.each_node(cell, &delimiter)).unwrap();
        }
        graph.is_read_from(&text, Format::Matrix)?;
    }

    #[test]
    fn metis(graph in graph(ANY_NAME), weights in 0..3usize) {
        let graph = Graph { is_directed: false, ..graph.numbered(1) };
        let neighbours = |vertex, _: &str| {
            let own = graph.edges.iter().filter(|edge| edge.0 == vertex || edge.1 == vertex);
            "7 ".repeat(weights) + &own.map(|(u, v, cell)| format!("{} {cell}", u + v - vertex + 1)).collect::<Vec<_>>().join(" ")
        };
        let format = if weights > 0 { format!("11 {weights}") } else { "001".into() };
        let text = format!("% a graph\n{} {} {format}\n{}\n", graph.names.len(), graph.edges.len(), graph.each_node(neighbours, "\n"));
        graph.is_read_from(&text, Format::Metis)?;
    }

    #[test]
    fn tntp(graph in graph(ANY_NAME), end in "\t;|;|") {
        let graph = Graph { is_directed: true, ..graph.numbered(1) };
        let links = graph.each(|u, v, cell| format!("\t{}\t{}\t{cell}\t6\t0.15{end}", u + 1, v + 1), "\n");
        let text = format!("<NUMBER OF NODES> {}\t\n<NUMBER OF LINKS> {}\n<END OF METADATA>\n\n~ Init node\tTerm node\n{links}", graph.names.len(), graph.edges.len());
        graph.is_read_from(&text, Format::Tntp)?;
    }
}
