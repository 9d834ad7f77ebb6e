//! Checks an answer in linear time. Nothing here is shared with the engines or the layouts.
//!
//! A feasible flow proves that the maximum is at least its value, and a cut that it is at most its
//! capacity. If the two agree, both are optimal. With floats, sums may be off by the solver's
//! tolerance and by the rounding of their terms, but no flow may exceed its arc.

mod arcs;
mod violation;

pub use arcs::Arcs;
pub use violation::{Violation, describe};

use crate::scale::{Sum, TOLERANCE};
use crate::{Capacity, Tally};

/// A claim about the maximum flow of a network.
pub struct Claim<'a, C: Capacity, N> {
    network: &'a N,
    undirected: bool,
    lower_bounds: &'a [C],
    vertex_capacities: &'a [(usize, C)],
    /// 1 for a source, -1 for a sink, 0 for the rest.
    polarity: Vec<i8>,
    value: C::Wide,
    /// The sum of the lower bounds.
    forced: f64,
}

impl<'a, C: Capacity, N: Arcs<C>> Claim<'a, C, N> {
    /// The claim that `value` is the most that can flow from `sources` to `sinks`.
    pub fn new(network: &'a N, sources: &[u32], sinks: &[u32], value: C::Wide) -> Result<Self, Violation> {
        let mut polarity = vec![0; network.vertex_count()];
        for (terminals, sign) in [(sources, 1), (sinks, -1)] {
            for &vertex in terminals {
                *polarity.get_mut(vertex as usize).ok_or(Violation::OtherNetwork)? = sign;
            }
        }
        let (undirected, lower_bounds, vertex_capacities) = network.constraints();
        let forced = lower_bounds.iter().map(|bound| bound.wide().approx()).sum();
        Ok(Self { network, undirected, lower_bounds, vertex_capacities, polarity, value, forced })
    }

    /// The value and the lower bounds together. An arc can carry more only as part of a cycle.
    fn size(&self) -> f64 {
        (self.value.approx() + self.forced).min(f64::MAX)
    }

    /// What rounding can do to a sum whose terms add up to `terms`. It is finite even if they are not.
    fn rounding(terms: f64) -> f64 {
        4.0 * C::EPSILON * terms.min(f64::MAX)
    }

    /// Whether a sum that is off by `difference` counts as right, if its terms add up to `terms`.
    fn tolerates(&self, difference: f64, terms: f64) -> bool {
        let allowed =
            if C::EPSILON == 0.0 { 0.0 } else { 2.0 * TOLERANCE * self.size() + Self::rounding(terms) };
        difference.abs() <= allowed
    }

    fn lower_bound(&self, arc: usize) -> C::Wide {
        self.lower_bounds.get(arc).map_or(C::Wide::ZERO, |bound| bound.wide())
    }

    fn vertex_capacity(&self, vertex: usize) -> C::Wide {
        let limits = self.vertex_capacities;
        limits
            .binary_search_by_key(&vertex, |limit| limit.0)
            .map_or(C::Wide::INFINITY, |index| limits[index].1.wide())
    }

    /// What passes through each vertex, by the `flows`. It is needed only if a vertex has a capacity.
    fn throughputs(&self, flows: &[C::Wide]) -> Vec<C::Wide> {
        let mut sums = vec![[Sum::ZERO; 2]; self.polarity.len()];
        for ((tail, head, _), &flow) in self.network.arcs().zip(flows) {
            let (from, to, flow) =
                if flow < C::Wide::ZERO { (head, tail, -flow) } else { (tail, head, flow) };
            sums[from][0].add(flow);
            sums[to][1].add(flow);
        }
        sums.into_iter().map(|[leaving, entering]| leaving.total().greater(entering.total())).collect()
    }

    fn check_bounds(
        &self,
        arc: usize,
        (tail, head, capacity): (usize, usize, C),
        flow: C::Wide,
    ) -> Result<(), Violation> {
        let (capacity, bound) = (capacity.wide(), self.lower_bound(arc));
        let least = if self.undirected { -capacity } else { C::Wide::ZERO };
        if !(least..=capacity).contains(&flow) {
            return Err(Violation::Capacity {
                arc,
                tail,
                head,
                flow: flow.into(),
                capacity: capacity.into(),
            });
        }
        if bound > C::Wide::ZERO && flow < bound {
            return Err(Violation::LowerBound { arc, tail, head, flow: flow.into(), bound: bound.into() });
        }
        Ok(())
    }

    /// Checks that `flows` is a feasible flow of the claimed value. None may be beyond 2⁹⁵ in an `i128`.
    pub fn check_flows(&self, flows: impl Iterator<Item = C::Wide> + Clone) -> Result<(), Violation> {
        let (count, size) = (self.polarity.len(), self.size());
        let (mut surplus, mut rest) = (vec![Sum::ZERO; count], flows.clone());
        // Any amount can run in a cycle, so its rounding excuses only the vertices that it passes.
        let (mut terms, mut circling) = (0.0, vec![0.0; count]);
        for (index, arc @ (tail, head, _)) in self.network.arcs().enumerate() {
            let flow = rest.next().ok_or(Violation::OtherNetwork)?;
            self.check_bounds(index, arc, flow)?;
            surplus[tail].add(-flow);
            surplus[head].add(flow);
            if C::EPSILON > 0.0 && tail != head {
                let amount = flow.approx().abs();
                terms += amount.min(size);
                if amount > size {
                    circling[tail] += amount - size;
                    circling[head] += amount - size;
                }
            }
        }
        if rest.next().is_some() {
            return Err(Violation::OtherNetwork);
        }
        let (mut delivered, mut astray, mut at_sinks) = (Sum::ZERO, 0.0, 0.0);
        for (vertex, (surplus, &polarity)) in
            surplus.into_iter().map(Sum::total).zip(&self.polarity).enumerate()
        {
            // Without lower bounds, a terminal that works the wrong way could only lower the value.
            let wrong_way = self.forced > 0.0 && (polarity > 0) == (surplus > C::Wide::ZERO);
            if surplus != C::Wide::ZERO && (polarity == 0 || wrong_way) {
                astray += (surplus.approx().abs() - Self::rounding(circling[vertex])).greater(0.0);
                if !self.tolerates(astray, terms) {
                    return Err(Violation::Conservation { vertex, surplus: surplus.into() });
                }
            }
            if polarity == -1 {
                delivered.add(surplus);
                at_sinks += circling[vertex];
            }
        }
        let delivered = delivered.total();
        if !self.tolerates(delivered.plus(-self.value).approx(), terms + at_sinks) {
            return Err(Violation::Value { claimed: self.value.into(), delivered: delivered.into() });
        }
        self.check_vertices(flows)
    }

    fn check_vertices(&self, flows: impl Iterator<Item = C::Wide>) -> Result<(), Violation> {
        if self.vertex_capacities.is_empty() {
            return Ok(());
        }
        let throughputs = self.throughputs(&flows.collect::<Vec<_>>());
        for &(vertex, capacity) in self.vertex_capacities {
            let (flow, capacity) = (throughputs[vertex], capacity.wide());
            if flow > capacity && !self.tolerates((flow - capacity).approx(), flow.approx()) {
                return Err(Violation::VertexCapacity {
                    vertex,
                    flow: flow.into(),
                    capacity: capacity.into(),
                });
            }
        }
        Ok(())
    }

    /// Checks that no cut of a network without constraints is below the claimed value, by `flows` that need not be
    /// conserved. They are only a suggestion: each is brought within its arc, and those of terminal arcs are ignored.
    ///
    /// A vertex outside a cut's source side adds its arcs from the sources to the cut. One inside adds its arcs to the
    /// sinks and, with the others inside, at least its net outflow. So no cut is below the sum of the smaller of the
    /// two over all vertices.
    pub fn check_pseudoflow(&self, flows: impl Iterator<Item = C::Wide>) -> Result<(), Violation> {
        // For each vertex: its supply, and its demand with its outflow.
        let (mut sums, mut least, mut terms) =
            (vec![[C::Wide::ZERO; 2]; self.polarity.len()], Sum::ZERO, 0.0);
        for ((tail, head, capacity), flow) in self.network.arcs().zip(flows) {
            let flow = if flow.is_countable() { flow } else { C::Wide::ZERO };
            let (capacity, flow) = (capacity.wide(), flow.greater(C::Wide::ZERO).lesser(capacity.wide()));
            match (self.polarity[tail], self.polarity[head]) {
                (1, -1) => least.add(capacity),
                (1, 0) => sums[head][0] = sums[head][0].plus(capacity),
                (0, -1) => sums[tail][1] = sums[tail][1].plus(capacity),
                (0, 0) => {
                    sums[tail][1] = sums[tail][1].plus(flow);
                    sums[head][1] = sums[head][1].less(flow);
                    terms += flow.approx();
                }
                _ => {}
            }
        }
        sums.into_iter().for_each(|[supply, passed]| least.add(supply.lesser(passed)));
        let least = least.total();
        // These flows never had the capacities' type, so only the rounding of the sums counts.
        if !self.tolerates(
            least.plus(-self.value).approx(),
            terms * (f64::EPSILON / C::EPSILON.max(f64::EPSILON)),
        ) {
            return Err(Violation::Value { claimed: self.value.into(), delivered: least.into() });
        }
        Ok(())
    }

    /// Checks that the vertices `on_source_side` make a cut whose capacity is the claimed value. The
    /// cut goes through the vertices `in_cut`, which ascend: flow may enter them, but not leave.
    pub fn check_cut(
        &self,
        on_source_side: impl Fn(usize) -> bool,
        in_cut: &[usize],
    ) -> Result<(), Violation> {
        let is_cut = |vertex| in_cut.binary_search(&vertex).is_ok();
        let (enters, leaves) = (|v| on_source_side(v) || is_cut(v), |v| on_source_side(v) && !is_cut(v));
        let is_misplaced =
            |&v: &usize| (self.polarity[v] == 1 && !enters(v)) || (self.polarity[v] == -1 && leaves(v));
        if let Some(vertex) = (0..self.polarity.len()).find(is_misplaced) {
            return Err(Violation::NotACut { vertex });
        }
        let (mut outward, mut inward) = (Sum::ZERO, Sum::ZERO);
        in_cut.iter().for_each(|&vertex| outward.add(self.vertex_capacity(vertex)));
        for (arc, (tail, head, capacity)) in self.network.arcs().enumerate() {
            if (leaves(tail) && !enters(head)) || (self.undirected && leaves(head) && !enters(tail)) {
                outward.add(capacity.wide());
            } else if !leaves(tail) && enters(head) {
                inward.add(self.lower_bound(arc));
            }
        }
        let capacity = outward.total().less(inward.total());
        if !self.tolerates(capacity.plus(-self.value).approx(), inward.total().approx()) {
            return Err(Violation::CutCapacity { value: self.value.into(), capacity: capacity.into() });
        }
        Ok(())
    }

    /// Checks that the feasible `flows` leave no augmenting path, for an answer that has no cut.
    pub fn check_maximal(&self, flows: &[C::Wide]) -> Result<(), Violation> {
        let (count, limits) = (self.polarity.len(), self.vertex_capacities);
        // Flow enters a vertex with a capacity at its own node, and leaves it from one after all those.
        let exit =
            |v: usize| limits.binary_search_by_key(&v, |limit| limit.0).map_or(v, |index| count + index);
        let owner = |node: usize| node.checked_sub(count).map_or(node, |index| limits[index].0);
        let mut onward = vec![Vec::new(); count + limits.len()];
        // What is overlooked on all arcs together stays within the tolerance.
        let arcs = (flows.len() + limits.len()) as f64;
        let mut add = |from: usize, to: usize, [least, flow, most]: [C::Wide; 3]| {
            for (low, high, from, to) in [(flow, most, from, to), (least, flow, to, from)] {
                if low < high && !self.tolerates(high.plus(-low).approx() * arcs, flow.approx().abs() * arcs)
                {
                    onward[from].push(to as u32);
                }
            }
        };
        for (arc, ((tail, head, capacity), &flow)) in self.network.arcs().zip(flows).enumerate() {
            add(exit(tail), head, [self.lower_bound(arc), flow.greater(C::Wide::ZERO), capacity.wide()]);
            if self.undirected {
                add(exit(head), tail, [C::Wide::ZERO, C::Wide::ZERO.greater(-flow), capacity.wide()]);
            }
        }
        let throughputs = if limits.is_empty() { Vec::new() } else { self.throughputs(flows) };
        limits
            .iter()
            .for_each(|&(v, capacity)| add(v, exit(v), [C::Wide::ZERO, throughputs[v], capacity.wide()]));

        let is_start = |node: usize| node < count && self.polarity[node] == 1;
        let mut queue: Vec<_> = (0..count).filter(|&node| is_start(node)).collect();
        let (mut parent, mut done) = (vec![None; onward.len()], 0);
        while let Some(&node) = queue.get(done) {
            if self.polarity[owner(node)] == -1 && exit(owner(node)) == node {
                let mut path: Vec<_> =
                    std::iter::successors(Some(node), |&node| parent[node]).map(owner).collect();
                path.dedup();
                path.reverse();
                return Err(Violation::NotMaximum { path });
            }
            for next in onward[node].iter().map(|&next| next as usize) {
                if parent[next].is_none() && !is_start(next) {
                    parent[next] = Some(node);
                    queue.push(next);
                }
            }
            done += 1;
        }
        Ok(())
    }
}
