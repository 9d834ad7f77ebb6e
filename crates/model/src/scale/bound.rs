//! An upper bound on the value, from one cheap cut. Without one, infinity could not be clamped.

use std::collections::HashMap;

use preflow_base::bits::members;
use preflow_base::team::split;
use preflow_base::{BitSet, Exclusive, Machine, Team};

use crate::graph::{ArcList, Graph, Matrix, Shape};
use crate::{Capacity, Error, Role, Tally, Terminals, Vertex};

/// Sums are cut into this many parts on any team, so that they round alike.
const PARTS: usize = 64;

impl<T: Capacity> Graph<'_, &[T]> {
    /// The sums of `weigh` over the supply arcs, the demand arcs and the direct ones.
    pub(super) fn terminal_sums(&self, terminals: &Terminals, weigh: impl Fn(f64) -> f64) -> [f64; 3] {
        let mut sums = [0.0; 3];
        self.terminal_arcs(terminals, |role, _, _, capacity| {
            let kind = usize::from(role != Role::Supply) + usize::from(role == Role::Direct);
            sums[kind] += weigh(capacity.wide().approx());
        });
        sums
    }

    /// The sum of `weigh` over the arcs that leave `side`.
    pub(super) fn cut_sum(&self, side: &BitSet, team: &dyn Team, weigh: impl Fn(T) -> f64 + Sync) -> f64 {
        let (vertices, cells) = (self.vertices, self.cells);
        let parts = match self.shape {
            Shape::List { tails, heads } => team.map(split(cells.len(), PARTS), |range| {
                let part = ArcList { vertices, tails, heads, capacities: cells }.slice(range);
                part.iter()
                    .filter(|&(u, v, _)| side.contains(u) & !side.contains(v))
                    .map(|arc| weigh(arc.2))
                    .sum::<f64>()
            }),
            Shape::Matrix => {
                let others =
                    side.words().iter().enumerate().flat_map(|(index, word)| members(index, !word.get()));
                let others: Vec<_> = others.take_while(|&v| (v as usize) < vertices).collect();
                team.map(split(vertices, PARTS), |rows| {
                    let rows = rows
                        .filter(|&u| side.contains(u as Vertex))
                        .map(|u| Matrix { vertices, cells }.row(u));
                    rows.map(|row| others.iter().map(|&v| weigh(row[v as usize])).sum::<f64>()).sum()
                })
            }
        };
        // An empty sum of floats is -0.0, and adding 0.0 makes it +0.0.
        parts.into_iter().sum::<f64>() + 0.0
    }

    /// The capacity of some cut that has no arc of `huge` or more, give or take the rounding of a
    /// sum. A solve that may stop at `goal` needs no bound above that.
    pub(super) fn bound(
        &self,
        huge: T,
        terminals: &Terminals,
        goal: f64,
        machine: Machine<'_>,
    ) -> Result<f64, Error> {
        let [supply, demand, direct] = self.terminal_sums(terminals, |capacity| capacity);
        let bound = (supply.min(demand) + direct).min(goal.max(0.0));
        if bound < huge.wide().approx() {
            return Ok(bound);
        }
        let Ok(reached) = self.reach(terminals, |capacity| capacity >= huge) else {
            let path = self.reach(terminals, |capacity| capacity.wide().approx().is_infinite()).err();
            return Err(path.map_or(Error::Overflow, |path| Error::Unbounded { path }));
        };
        let side = BitSet::new(self.vertices, machine.pool)?;
        reached.into_iter().for_each(|v| side.insert::<Exclusive>(v));
        Ok(self.cut_sum(&side, machine.team, |capacity| capacity.wide().approx()).min(f64::MAX))
    }

    /// What the sources reach along the `usable` arcs, or a shortest path on which they reach a sink.
    fn reach(&self, terminals: &Terminals, usable: impl Fn(T) -> bool) -> Result<Vec<Vertex>, Vec<usize>> {
        let arcs = self.cells.iter().enumerate().filter(|&(_, &capacity)| usable(capacity));
        let mut arcs: Vec<_> = arcs.map(|(index, _)| self.ends(index)).collect();
        arcs.sort_unstable();
        let mut queue = terminals.sources().to_vec();
        let mut parents: HashMap<_, _> = queue.iter().map(|&source| (source, None)).collect();
        let mut done = 0;
        while let Some(&u) = queue.get(done) {
            if terminals.is_sink(u) {
                let path: Vec<_> = std::iter::successors(Some(u), |v| parents[v]).collect();
                return Err(path.into_iter().rev().map(|v| v as usize).collect());
            }
            for &(_, v) in arcs[arcs.partition_point(|arc| arc.0 < u)..].iter().take_while(|arc| arc.0 == u) {
                parents.entry(v).or_insert_with(|| {
                    queue.push(v);
                    Some(u)
                });
            }
            done += 1;
        }
        Ok(queue)
    }
}
