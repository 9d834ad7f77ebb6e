//! The zones of a road network: vertices where trips begin and end, but through which none may pass.

use std::collections::HashSet;

use crate::number::Column;

pub(crate) struct Zones {
    /// So many first vertices are zones.
    count: usize,
    /// Those where flow begins, and with `true` those where it ends.
    ends: HashSet<(usize, bool)>,
}

impl Zones {
    pub fn new(count: usize, ends: impl Iterator<Item = (usize, bool)>) -> Self {
        Self { count, ends: ends.filter(|end| end.0 < count).collect() }
    }

    /// Sets the capacity of each arc to 0 that leaves a zone where no flow begins, or enters one where none ends.
    pub fn close(&self, tails: &[u32], heads: &[u32], capacities: &mut Column) {
        let is_shut = |vertex: u32, is_head| {
            (vertex as usize) < self.count && !self.ends.contains(&(vertex as usize, is_head))
        };
        for (arc, (&tail, &head)) in tails.iter().zip(heads).enumerate().take_while(|_| self.count > 0) {
            if is_shut(tail, false) || is_shut(head, true) {
                capacities.set_zero(arc);
            }
        }
    }
}
