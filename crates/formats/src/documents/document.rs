//! The nodes and the edges of a document, and how they become a network.

use std::ops::Range;

use indexmap::IndexMap;

use super::nodes::Nodes;
use crate::edge_list::{Columns, Layout, List};
use crate::number::Marks;
use crate::table::Row;
use crate::{Error, Input, Listener, ReadOptions, Subject};

/// Each is a column of every edge.
const MOST_KEYS: usize = 1000;
/// The edges whose attributes suggest what those mean.
const SAMPLE: usize = 200;

struct Edge {
    ends: [u32; 2],
    /// Where its attributes end among those of all edges.
    attributes: usize,
    is_directed: Option<bool>,
    line: u64,
}

struct Key {
    /// The value of an edge that has none.
    default: String,
    /// The first edge that has one.
    first: usize,
}

#[derive(Default)]
pub(crate) struct Document {
    pub(super) nodes: Nodes,
    /// What holds for the edges that do not say.
    pub(super) is_directed: Option<bool>,
    edges: Vec<Edge>,
    keys: IndexMap<Box<str>, Key>,
    /// The key of each, and where its value is among the `values`.
    attributes: Vec<(usize, Range<usize>)>,
    values: String,
}

impl Document {
    fn key(&mut self, key: &str) -> Result<usize, Error> {
        match self.keys.get_index_of(key) {
            Some(index) => Ok(index),
            None if self.keys.len() == MOST_KEYS => {
                Err(Error::limit(format_args!("the edges have more than {MOST_KEYS} kinds of attribute")))
            }
            None => {
                Ok(self.keys.insert_full(key.into(), Key { default: String::new(), first: usize::MAX }).0)
            }
        }
    }

    pub(super) fn set_default(&mut self, key: &str, value: &str) -> Result<(), Error> {
        self.key(key).map(|key| self.keys[key].default = value.into())
    }

    /// Adds an attribute of the next edge.
    pub(super) fn describe_edge(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let (key, start) = (self.key(key)?, self.values.len());
        if !value.trim().is_empty() {
            if self.attributes.len() == self.attributes.capacity() {
                preflow_model::expect_memory((size_of_val(&self.attributes[..]) + start) as u64)?;
            }
            self.keys[key].first = self.keys[key].first.min(self.edges.len());
            self.values += value;
            self.attributes.push((key, start..self.values.len()));
        }
        Ok(())
    }

    /// Adds an edge between the nodes with these ids.
    pub(super) fn add_edge(
        &mut self,
        ends: [Option<&str>; 2],
        is_directed: Option<bool>,
        line: u64,
    ) -> Result<(), Error> {
        let [Some(source), Some(target)] = ends else {
            return Err(Error::bad("the edge lacks its `source` or its `target`").at_line(line));
        };
        if self.edges.len() == self.edges.capacity() {
            preflow_model::expect_memory(4 * size_of_val(&self.edges[..]) as u64)?;
        }
        let ends = [source, target].map(|id| self.nodes.mention(id, line));
        self.edges.push(Edge { ends, attributes: self.attributes.len(), is_directed, line });
        Ok(())
    }

    /// An edge as a row: two empty fields for the ends, and one for each key.
    fn fill(&self, row: &mut Row, edge: usize) {
        let first = edge.checked_sub(1).map_or(0, |before| self.edges[before].attributes);
        let mut fields = vec![None; self.keys.len()];
        for (key, value) in &self.attributes[first..self.edges[edge].attributes] {
            let value = &self.values[value.clone()];
            fields[*key] = Some(if fields[*key].is_some_and(|other| other != value) {
                "(several values)"
            } else {
                value
            });
        }
        let fields =
            fields.into_iter().zip(self.keys.values()).map(|(field, key)| field.unwrap_or(&key.default));
        row.set(["", ""].into_iter().chain(fields), self.edges[edge].line);
    }

    fn layout(&self, options: &ReadOptions) -> Layout {
        let header = Row::new(["", ""].into_iter().chain(self.keys.keys().map(AsRef::as_ref)), 0);
        let firsts = self.keys.values().map(|key| key.first).filter(|&edge| edge >= SAMPLE);
        let rows = (0..SAMPLE).chain(firsts).filter(|&edge| edge < self.edges.len()).map(|edge| {
            let mut row = Row::default();
            self.fill(&mut row, edge);
            row
        });
        Layout::of_records(header, rows.collect(), Some([0, 1]), options)
    }

    pub(super) fn into_input(self, options: &ReadOptions, listener: &dyn Listener) -> Result<Input, Error> {
        let (labels, vertices) = self.nodes.resolve(listener)?;
        // A pair is one whatever its numbers are.
        let is_pairs = options.subject == Subject::Pairs;
        let options =
            &ReadOptions { unit_capacities: options.unit_capacities || is_pairs, ..options.clone() };
        let columns = Columns::choose(&self.layout(options), options, listener)?;
        let (mut list, mut row) = (List::new(columns, Marks::new(options.decimal), options), Row::default());
        let has_sides = is_pairs
            && !self.nodes.declared.is_empty()
            && self.nodes.declared.iter().all(|node| node.is_right.is_some());
        let mut has_edges = false;
        for (index, edge) in self.edges.iter().enumerate() {
            let mut ends = edge.ends.map(|mention| vertices[mention as usize]);
            let is_right = |end: usize| self.nodes.declared[end].is_right == Some(true);
            let joins_sides = has_sides && is_right(ends[0]) != is_right(ends[1]);
            if joins_sides && is_right(ends[0]) {
                ends.reverse();
            }
            let is_edge = match edge.is_directed.or(self.is_directed) {
                _ if options.directed || options.undirected || joins_sides => false,
                Some(is_directed) => !is_directed,
                None if is_pairs => true,
                None => {
                    return Err(Error::ambiguous(
                        "a directed graph (--directed)",
                        "an undirected one (--undirected), since the file does not say",
                    ));
                }
            };
            has_edges |= is_edge;
            self.fill(&mut row, index);
            list.add(&row, ends, is_edge).map_err(|error| error.at_line(edge.line))?;
        }
        let input = list.into_input(labels.finish("vertices", listener)?, listener)?;
        if has_edges && !is_pairs {
            let how = if input.undirected {
                "the graph is undirected, so it is"
            } else {
                "some edges are undirected, so each is an arc each way"
            };
            listener.notice(&format!("the file says that {how}"));
        }
        Ok(input)
    }
}
