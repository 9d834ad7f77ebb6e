//! The net flows of the few pairs that are partly used.
//!
//! The standard hash map cannot be prefetched, and its growth faults in one small page after another.
//! Together that took a sixth of a solve.

use preflow_base::{Buffer, Pool, prefetch};
use preflow_model::{Error, Vertex};

/// The slots for each vertex at first.
const SLOTS: usize = 16;

/// The `flow` from `tail` to `head`. A free slot is a loop.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Slot {
    tail: Vertex,
    head: Vertex,
    flow: u64,
}

preflow_base::plain!(Slot { tail, head, flow });

/// A hash table with linear probing. Nothing is removed from it until it fills up.
pub(super) struct PartialFlows {
    slots: Buffer<Slot>,
    taken: usize,
    pool: Pool,
}

impl PartialFlows {
    pub fn new(vertices: usize, pool: &Pool) -> Result<Self, Error> {
        Ok(Self { slots: pool.zeroed(SLOTS * vertices.max(1))?, taken: 0, pool: pool.clone() })
    }

    /// The net flow from `u` to `v`, as it was last set.
    #[inline]
    pub fn get(&self, u: Vertex, v: Vertex) -> i128 {
        let Slot { tail, flow, .. } = self.slots[self.find(u, v)];
        if tail == u { flow.into() } else { -i128::from(flow) }
    }

    #[inline]
    pub fn set(&mut self, u: Vertex, v: Vertex, flow: i128) {
        let (index, (tail, head)) = (self.find(u, v), if flow < 0 { (v, u) } else { (u, v) });
        let flow = u64::try_from(flow.unsigned_abs()).expect("a flow fits the cell that it runs in");
        let old = std::mem::replace(&mut self.slots[index], Slot { tail, head, flow });
        self.taken += usize::from(old.tail == old.head);
    }

    #[inline(always)]
    pub fn prefetch(&self, u: Vertex, v: Vertex) {
        prefetch(&self.slots, self.home(u, v));
    }

    /// Whether [`keep`](Self::keep) must come before the next new pair.
    pub fn is_full(&self) -> bool {
        4 * self.taken >= 3 * self.slots.len()
    }

    /// Forgets the pairs that are not `wanted`, and leaves room for as many again.
    pub fn keep(&mut self, wanted: impl Fn(Vertex, Vertex) -> bool) {
        let is_kept = |slot: &&Slot| slot.tail != slot.head && wanted(slot.tail, slot.head);
        let len = self.slots.len().max(4 * self.slots.iter().filter(is_kept).count());
        let old = std::mem::replace(&mut self.slots, self.pool.zeroed_anyhow(len));
        self.taken = 0;
        old.iter().filter(is_kept).for_each(|slot| self.set(slot.tail, slot.head, slot.flow.into()));
    }

    #[inline(always)]
    fn home(&self, u: Vertex, v: Vertex) -> usize {
        let key = u64::from(u.min(v)) << 32 | u64::from(u.max(v));
        let mixed = key.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((u128::from(mixed) * self.slots.len() as u128) >> 64) as usize
    }

    /// The slot of the pair, or the free one that it would get.
    #[inline(always)]
    fn find(&self, u: Vertex, v: Vertex) -> usize {
        let mut index = self.home(u, v);
        loop {
            let Slot { tail, head, .. } = self.slots[index];
            if tail == head || (tail, head) == (u, v) || (tail, head) == (v, u) {
                return index;
            }
            index = if index + 1 == self.slots.len() { 0 } else { index + 1 };
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn wanted_flows_survive_growth_in_either_direction() {
        let (mut rng, mut expected) = (fastrand::Rng::with_seed(1), HashMap::new());
        let mut flows = PartialFlows::new(2, &Pool::default()).unwrap();
        for _ in 0..5000 {
            let (u, v, flow) = (rng.u32(..60), rng.u32(60..120), i128::from(rng.u64(..) >> rng.u32(..64)));
            if flows.is_full() {
                flows.keep(|u, v| expected.contains_key(&(u.min(v), u.max(v))));
            }
            let flow = flow * rng.i128(-1..=1);
            if rng.bool() {
                flows.set(u, v, flow)
            } else {
                flows.set(v, u, -flow)
            }
            expected.insert((u, v), flow);
            expected.remove(&(rng.u32(..60), rng.u32(60..120)));
        }
        assert!(expected.len() > 1000);
        for (&(u, v), &flow) in &expected {
            assert_eq!((flows.get(u, v), flows.get(v, u)), (flow, -flow));
        }
    }
}
