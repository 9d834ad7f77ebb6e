//! Regions with few arcs between them, by METIS.

use metis::option::Seed;
use preflow_formats::{Error, NetworkView, Problem};
use preflow_model::Role;
use preflow_model::Terminals;

/// The region of each vertex, and the pairs of neighbours that they part. No region holds a terminal arc, so
/// those do not count.
pub fn partition(
    Problem { network, sources, sinks, .. }: &Problem,
    parts: usize,
) -> Result<(Vec<i32>, usize), Error> {
    let vertices = network.vertex_count();
    let terminals = Terminals::new(sources, sinks, vertices).ok();
    // METIS keeps several ever coarser copies.
    preflow_model::expect_memory(64 * network.arc_count() as u64 + 100 * vertices as u64)?;
    let mut pairs = Vec::new();
    for (tail, head) in network.arcs().map(|(tail, head, _)| (tail as u32, head as u32)) {
        if terminals.as_ref().map_or(tail != head, |terminals| terminals.role(tail, head) == Role::Inner) {
            pairs.extend([(tail, head), (head, tail)]);
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    if pairs.len() > i32::MAX as usize {
        return Err(Error::limit("METIS takes fewer than 2³⁰ pairs of neighbours"));
    }
    // METIS prints complaints, or worse, about a part without a vertex.
    let mut regions: Vec<_> = (0..vertices).map(|v| (v * parts.min(vertices) / vertices) as i32).collect();
    if parts > 1 && vertices >= 8 * parts && !pairs.is_empty() {
        let firsts: Vec<_> =
            (0..=vertices as u32).map(|v| pairs.partition_point(|pair| pair.0 < v) as i32).collect();
        let heads: Vec<_> = pairs.iter().map(|pair| pair.1 as i32).collect();
        let failed = |error: &dyn std::fmt::Display| Error::limit(format_args!("METIS has failed: {error}"));
        let graph = metis::Graph::new(1, parts as i32, &firsts, &heads).map_err(|error| failed(&error))?;
        graph.set_option(Seed(1)).part_kway(&mut regions).map_err(|error| failed(&error))?;
    }
    let parted =
        pairs.iter().filter(|&&(tail, head)| regions[tail as usize] < regions[head as usize]).count();
    Ok((regions, parted))
}
