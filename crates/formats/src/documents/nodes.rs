//! The nodes of a document, and which of their ids, labels and names the user knows them by.

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::escape::quote;
use crate::names::Labels;
use crate::number::is_number;
use crate::table::yes_or_no;
use crate::{Error, Listener};

/// A way to name the nodes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    Id,
    Label,
    Name,
}

#[derive(Default)]
pub(super) struct Node {
    /// By their [`Naming`].
    names: [Box<str>; 3],
    /// Whether it is on the right side of a bipartite graph, as networkx and igraph say it.
    pub is_right: Option<bool>,
    line: u64,
}

impl Node {
    pub fn new(line: u64) -> Self {
        Self { line, ..Self::default() }
    }

    pub fn set(&mut self, naming: Naming, name: &str) {
        self.names[naming as usize] = name.trim().into();
    }

    pub fn get(&self, naming: Naming) -> &str {
        &self.names[naming as usize]
    }

    /// Keeps an attribute if it is of use.
    pub fn describe(&mut self, key: &str, value: &str) {
        match key {
            "label" | "Label" => self.set(Naming::Label, value),
            "name" | "Name" => self.set(Naming::Name, value),
            "bipartite" | "type" => self.is_right = yes_or_no(value.trim()),
            _ => {}
        }
    }
}

#[derive(Default)]
pub(super) struct Nodes {
    pub declared: Vec<Node>,
    /// What the edges call their ends, each with the line of its first use.
    mentions: IndexSet<Box<str>>,
    lines: Vec<u64>,
    /// The namings that are better than the ids, which a tool has made up.
    pub preferred: &'static [Naming],
    /// Whether the edges may give their ends by name or by place, as those of D3 do.
    pub is_loose: bool,
}

impl Nodes {
    pub fn declare(&mut self, node: Node) -> Result<(), Error> {
        if self.declared.len() == self.declared.capacity() {
            preflow_model::expect_memory(4 * size_of_val(&self.declared[..]) as u64)?;
        }
        self.declared.push(node);
        Ok(())
    }

    /// A number for the end of an edge, which [`resolve`](Self::resolve) turns into a vertex.
    pub fn mention(&mut self, id: &str, line: u64) -> u32 {
        let number = self.mentions.get_index_of(id.trim()).unwrap_or_else(|| {
            self.lines.push(line);
            self.mentions.insert_full(id.trim().into()).0
        });
        number as u32
    }

    /// The names of the vertices, and the vertex of each mention.
    pub fn resolve(&self, listener: &dyn Listener) -> Result<(Labels, Vec<usize>), Error> {
        if self.declared.is_empty() {
            let mut labels = Labels::default();
            let add = |(id, &line): (&str, _)| {
                labels.add(id, "end of the edge").map_err(|error| error.at_line(line))
            };
            let vertices = self
                .mentions
                .iter()
                .map(AsRef::as_ref)
                .zip(&self.lines)
                .map(add)
                .collect::<Result<_, _>>()?;
            return Ok((labels, vertices));
        }
        let has_ids = !self.is_loose || self.declared.iter().any(|node| !node.get(Naming::Id).is_empty());
        let ids = has_ids.then(|| self.labels(Naming::Id)).transpose()?;
        let others = if has_ids { self.preferred } else { &[Naming::Name, Naming::Label] };
        let chosen = others.iter().find_map(|&naming| Some((naming, self.labels(naming).ok()?)));
        let vertices = self.find_ends(ids.as_ref().or(chosen.as_ref().map(|chosen| &chosen.1)))?;
        if chosen.is_none()
            && others.iter().any(|&naming| self.declared.iter().any(|node| !node.get(naming).is_empty()))
        {
            listener.notice("some nodes have no label or the same one, so all go by their ids");
        }
        let mut labels = match chosen.map(|chosen| chosen.1).or(ids) {
            Some(labels) => labels,
            None => Labels::of_columns(
                (0..self.declared.len())
                    .map(|place| place.to_string())
                    .collect::<Vec<_>>()
                    .iter()
                    .map(String::as_str),
                0,
            )?,
        };
        self.add_aliases(&mut labels);
        Ok((labels, vertices))
    }

    fn labels(&self, naming: Naming) -> Result<Labels, Error> {
        let (mut labels, mut lines) = (Labels::default(), Vec::new());
        for node in &self.declared {
            labels.add_new(node.get(naming), &lines).map_err(|error| error.at_line(node.line))?;
            lines.push(node.line);
        }
        Ok(labels)
    }

    fn find_ends(&self, ids: Option<&Labels>) -> Result<Vec<usize>, Error> {
        let place = |id: &str| id.parse().ok().filter(|&place| place < self.declared.len());
        let by_place = self.is_loose
            && ids.is_none_or(|ids| {
                !ids.iter().any(is_number) && self.mentions.iter().all(|id| place(id).is_some())
            });
        let find = |(id, &line): (&str, _)| {
            let vertex = if by_place { place(id) } else { ids.and_then(|ids| ids.get(id)) };
            vertex.ok_or_else(|| {
                Error::bad(format_args!("the end {} of the edge is not among the nodes", quote(id)))
                    .at_line(line)
            })
        };
        self.mentions.iter().map(AsRef::as_ref).zip(&self.lines).map(find).collect()
    }

    /// Lets the user ask for a vertex by any name that it has to itself.
    fn add_aliases(&self, labels: &mut Labels) {
        // An id of 0 beside labels from 1 would hide a mistake.
        let has_numbers = labels.iter().any(is_number);
        for naming in [Naming::Name, Naming::Label, Naming::Id] {
            let mut owners = HashMap::new();
            for (vertex, node) in self.declared.iter().enumerate() {
                owners.entry(node.get(naming)).and_modify(|owner| *owner = None).or_insert(Some(vertex));
            }
            for (name, vertex) in owners.into_iter().filter_map(|(name, owner)| Some((name, owner?))) {
                let number = name
                    .strip_prefix('n')
                    .filter(|number| naming == Naming::Id && number.parse() == Ok(vertex));
                for name in [name].into_iter().chain(number) {
                    if !name.is_empty() && labels.get(name).is_none() && !(has_numbers && is_number(name)) {
                        labels.alias(name, vertex);
                    }
                }
            }
        }
    }
}
