//! Sources and sinks, and what they make of each arc.

use preflow_base::bits::pack;

use crate::{Error, Vertex};

/// The sources and the sinks of a solve.
#[derive(Clone, Debug)]
pub struct Terminals {
    /// The sources and then the sinks, each ascending.
    all: Vec<Vertex>,
    sources: usize,
    /// The first of each, which usually is the only one.
    source: Vertex,
    sink: Vertex,
    /// With more than two terminals: for each vertex, whether it is a source and whether a sink.
    kinds: Vec<[bool; 2]>,
}

/// Which of the minimum cuts to return. Both are unique, so they do not depend on the engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cut {
    /// The minimum cut whose source side has the fewest vertices.
    #[default]
    Smallest,
    /// The minimum cut whose source side has the most vertices.
    Largest,
}

/// The part that an arc plays once the terminals are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Between two different vertices, neither a terminal. Only these enter a layout.
    Inner,
    /// From a source to an inner vertex.
    Supply,
    /// From an inner vertex to a sink.
    Demand,
    /// From a source to a sink.
    Direct,
    /// A loop, or into a source, or out of a sink. It carries nothing.
    Idle,
}

impl Terminals {
    /// Checks the terminals against a network of `vertices` vertices. Repeats count once.
    pub fn new(sources: &[usize], sinks: &[usize], vertices: usize) -> Result<Self, Error> {
        if let Some(&vertex) = sources.iter().chain(sinks).find(|&&vertex| vertex >= vertices) {
            return Err(Error::TerminalOutOfRange { vertex, vertices });
        }
        let [sources, sinks] = [sources, sinks].map(|terminals| {
            let mut terminals: Vec<_> = terminals.iter().map(|&vertex| vertex as Vertex).collect();
            terminals.sort_unstable();
            terminals.dedup();
            terminals
        });
        if let Some(&vertex) = sources.iter().find(|source| sinks.binary_search(source).is_ok()) {
            return Err(Error::SourceIsSink { vertex: vertex as usize });
        }
        let (&source, &sink) = sources.first().zip(sinks.first()).ok_or(Error::NoTerminal)?;
        let mut kinds = Vec::new();
        if sources.len() + sinks.len() > 2 {
            crate::expect_memory(2 * vertices as u64)?;
            kinds = vec![[false; 2]; vertices];
            sources.iter().for_each(|&v| kinds[v as usize][0] = true);
            sinks.iter().for_each(|&v| kinds[v as usize][1] = true);
        }
        Ok(Self { sources: sources.len(), all: [sources, sinks].concat(), source, sink, kinds })
    }

    /// No terminals, so that every vertex is an inner one.
    pub fn none() -> Self {
        Self { all: Vec::new(), sources: 0, source: Vertex::MAX, sink: Vertex::MAX, kinds: Vec::new() }
    }

    /// Allows for a network that has grown to so many `vertices`.
    pub fn grow_to(&mut self, vertices: usize) {
        if !self.kinds.is_empty() {
            self.kinds.resize(vertices, [false; 2]);
        }
    }

    /// The sources.
    pub fn sources(&self) -> &[Vertex] {
        &self.all[..self.sources]
    }

    /// The sinks.
    pub fn sinks(&self) -> &[Vertex] {
        &self.all[self.sources..]
    }

    /// The sources, then the sinks.
    pub fn all(&self) -> impl Iterator<Item = Vertex> {
        self.all.iter().copied()
    }

    /// Whether `v` is a source.
    #[inline(always)]
    pub fn is_source(&self, v: Vertex) -> bool {
        if self.kinds.is_empty() { v == self.source } else { self.kinds[v as usize][0] }
    }

    /// Whether `v` is a sink.
    #[inline(always)]
    pub fn is_sink(&self, v: Vertex) -> bool {
        if self.kinds.is_empty() { v == self.sink } else { self.kinds[v as usize][1] }
    }

    /// Whether `v` is either.
    #[inline(always)]
    pub fn contains(&self, v: Vertex) -> bool {
        self.is_source(v) | self.is_sink(v)
    }

    /// A bit for each of these `vertices` that is either.
    #[inline(always)]
    pub fn among(&self, vertices: &[Vertex; 64]) -> u64 {
        let Self { source, sink, ref kinds, .. } = *self;
        match kinds.is_empty() {
            true => pack(vertices, |v| (v == source) | (v == sink)),
            false => pack(vertices, |v| kinds[v as usize] != [false; 2]),
        }
    }

    /// Whether the arcs between `u` and `v` are [inner](Role::Inner) ones.
    #[inline(always)]
    pub fn is_inner(&self, u: Vertex, v: Vertex) -> bool {
        (u != v) & !self.contains(u) & !self.contains(v)
    }

    /// The role of an arc from `tail` to `head`.
    #[inline(always)]
    pub fn role(&self, tail: Vertex, head: Vertex) -> Role {
        if tail == head || self.is_source(head) || self.is_sink(tail) {
            return Role::Idle;
        }
        match (self.is_source(tail), self.is_sink(head)) {
            (false, false) => Role::Inner,
            (true, false) => Role::Supply,
            (false, true) => Role::Demand,
            (true, true) => Role::Direct,
        }
    }
}
