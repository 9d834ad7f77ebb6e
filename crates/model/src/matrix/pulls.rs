//! The terminal arcs of a matrix, added up at each vertex.

use std::ops::AddAssign;

use preflow_base::Team;

use crate::{Terminals, Vertex};

/// What the terminals can give to each vertex, and take from it.
#[derive(Clone)]
pub struct Pulls<S> {
    /// The supply and the demand of each vertex. A terminal has none.
    pub ends: Vec<[S; 2]>,
    /// From the sources to the sinks.
    pub direct: S,
}

impl<S: Copy + Default + AddAssign + Send> Pulls<S> {
    /// Of so many `vertices`, with this `capacity` from one to another.
    pub fn new(
        vertices: usize,
        terminals: &Terminals,
        team: &dyn Team,
        capacity: impl Fn(Vertex, Vertex) -> S + Sync,
    ) -> Self {
        let (mut ends, mut direct) = (vec![[S::default(); 2]; vertices], S::default());
        let team = team.worth(vertices * terminals.all().count() / 4);
        team.map(team.parts(&mut ends), |(range, ends)| {
            for &source in terminals.sources() {
                range.clone().zip(&mut *ends).for_each(|(v, ends)| ends[0] += capacity(source, v as Vertex));
            }
            for (u, ends) in range.zip(ends) {
                terminals.sinks().iter().for_each(|&sink| ends[1] += capacity(u as Vertex, sink));
            }
        });
        terminals.sources().iter().for_each(|&source| direct += ends[source as usize][1]);
        terminals.all().for_each(|v| ends[v as usize] = Default::default());
        Self { ends, direct }
    }
}
