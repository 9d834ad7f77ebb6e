//! Vertices that never change sides, because infinite arcs tie them to a terminal.

use crate::graph::ArcList;
use crate::{Capacity, Error, Tally, Terminals, Vertex, raise};

/// The `terminals`, with all vertices that infinite arcs join to them.
pub(super) fn tied<C: Capacity>(list: ArcList<'_, C>, terminals: &Terminals) -> Result<Terminals, Error> {
    let infinite = (0..list.len()).filter(|&arc| list.capacities[arc].wide() == C::Wide::INFINITY);
    let arcs: Vec<_> = infinite.map(|arc| list.ends.get(arc)).collect();
    let (source, sink) = (terminals.sources()[0], terminals.sinks()[0]);
    // For each vertex that is reached, the one before it.
    let search = |root: Vertex, turn: fn(&(Vertex, Vertex)) -> (Vertex, Vertex)| {
        let (mut before, mut found) = (vec![None; list.vertices], vec![root]);
        before[root as usize] = Some(root);
        if arcs.iter().any(|arc| turn(arc).0 == root) {
            let mut arcs: Vec<_> = arcs.iter().map(turn).collect();
            arcs.sort_unstable();
            while let Some(v) = found.pop() {
                let out = arcs[arcs.partition_point(|arc| arc.0 < v)..].iter().take_while(|arc| arc.0 == v);
                for &(_, head) in out {
                    if before[head as usize].is_none() {
                        before[head as usize] = Some(v);
                        found.push(head);
                    }
                }
            }
        }
        before
    };
    let sides = [search(source, |&arc| arc), search(sink, |&(tail, head)| (head, tail))];
    if sides[1][source as usize].is_some() {
        let path = std::iter::successors(Some(source), |&v| sides[1][v as usize].filter(|_| v != sink));
        return Err(raise::unbounded(path.map(|v| v as usize).collect()));
    }
    let [sources, sinks] =
        sides.map(|before| (0..list.vertices).filter(|&v| before[v].is_some()).collect::<Vec<_>>());
    Terminals::new(&sources, &sinks, list.vertices)
}
