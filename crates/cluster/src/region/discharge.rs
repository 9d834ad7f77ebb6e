//! Moves a region's excess: first to its own deficits, and then to its ghosts, by ascending height.

use preflow::region::{Drain, Occasion};
use preflow::{Error, Stats};
use preflow_core::atomic::Signed;
use preflow_core::bits::BitSet;
use preflow_core::forest::Forest;
use preflow_core::layout::Direction;
use preflow_core::sparse::Sparse;
use preflow_core::{Adjacency, Counters, Exclusive, Integer, Pool, Preflow, Vertex};
use preflow_formats::varint;

use super::{DEAD, Engines, Region};
use crate::peers::Parcel;

impl Engines {
    fn count(&mut self, counters: Counters) {
        self.stats.saturating_pushes += counters.saturating_pushes;
        self.stats.nonsaturating_pushes += counters.nonsaturating_pushes;
        self.stats.relabels += counters.relabels;
        self.stats.sweeps += counters.sweeps;
        self.stats.gaps += counters.gaps;
        self.stats.global_relabels += counters.global_relabels;
    }

    fn note(
        &mut self,
        Stats { stages, threads, highest_height, global_relabel_time, device, short_of_memory, .. }: Stats,
    ) {
        let stats = &mut self.stats;
        device.inspect(|device| stats.device.get_or_insert_default().follow(device));
        stages
            .into_iter()
            .for_each(|stage| stats.stages.extend((!stats.stages.contains(&stage)).then_some(stage)));
        (stats.threads, stats.highest_height) =
            (stats.threads.max(threads), stats.highest_height.max(highest_height));
        stats.short_of_memory |= short_of_memory;
        stats.global_relabel_time += global_relabel_time;
    }
}

impl<R: Integer, E: Signed> Region<R, E>
where
    Sparse<R, E>: Drain<Excess = E>,
{
    /// Flow that has come in opens the way back.
    pub(super) fn receive(&mut self, sent: &[Parcel]) {
        for parcel in sent {
            let (first, mut numbers) = (self.links.first_from(parcel.from), varint::all(&parcel.bytes));
            while let Some((position, amount)) = numbers.next().zip(numbers.next()) {
                let (link, amount) = (first + position as u32, amount as i128);
                let (v, back) = (self.layout.head(link), self.layout.opposite(link));
                self.layout.set_residual(back, self.layout.residuals(back)[0] + amount);
                self.vertices.shift(v, amount);
                self.active.push(v);
                if let Some(forest) = &mut self.forest {
                    forest.disturb(&Preflow::new(&mut self.layout, &mut self.vertices), v);
                }
            }
        }
    }

    /// Repairs the forest, or if that costs too much, lets the engines start over.
    pub(super) fn deliver(&mut self, engines: &mut Engines) -> Result<(), Error> {
        let (is_warm, mut preflow) =
            (self.forest.is_some(), Preflow::new(&mut self.layout, &mut self.vertices));
        if let Some(forest) = &mut self.forest {
            let is_repaired = forest.repair(&mut preflow, 256 + u64::from(self.own)).is_some();
            engines.count(preflow.counters);
            forest.take_moved().into_iter().for_each(|v| self.reached.insert::<Exclusive>(v));
            if is_repaired {
                return Ok(());
            }
            (0..self.own).filter(|&v| forest.contains(v)).for_each(|v| self.reached.insert::<Exclusive>(v));
        }
        self.forest = None;
        let own = self.own;
        self.run_engine(
            engines,
            |v| v < own,
            self.layout.arc_count(),
            if is_warm { Occasion::Warm } else { Occasion::Cold },
        )?;
        let mut preflow = Preflow::new(&mut self.layout, &mut self.vertices);
        let mut forest = Forest::pooled(&preflow, Direction::Backward)?;
        forest.repair(&mut preflow, u64::MAX);
        forest.take_moved();
        self.forest = Some(forest);
        if is_warm {
            // The engines have left the excess wherever it got stuck.
            self.active = (0..own).filter(|&v| self.reached.contains(v) && self.excess(v) > 0).collect();
        }
        Ok(())
    }

    fn run_engine(
        &mut self,
        engines: &mut Engines,
        is_live: impl Fn(Vertex) -> bool,
        size: usize,
        occasion: Occasion,
    ) -> Result<(), Error> {
        let mut preflow = Preflow::new(&mut self.layout, &mut self.vertices);
        preflow.reset_heights(|vertices, v| if is_live(v) { 0 } else { vertices.heights.ceiling() });
        let stats = Drain::drain(&mut preflow, &engines.solver, size, occasion)?;
        engines.count(preflow.counters);
        engines.note(stats);
        Ok(())
    }

    /// Each stage is a maximum flow to the lowest ghosts that the excess can still reach. The first takes one
    /// height, which assures progress, and the others ever more, which keeps the stages few.
    pub(super) fn push_to_ghosts(&mut self, engines: &mut Engines) -> Result<Vec<Parcel>, Error> {
        let (mut outbox, live) = (self.links.outbox(), BitSet::new(self.vertices.count(), &Pool::default())?);
        let mut band = 1u32;
        loop {
            let (inside, mut ghosts, arcs) = self.reach(&live);
            let height = |ghost: Vertex| self.heights[(ghost - self.own) as usize];
            let Some(lowest) = ghosts.iter().copied().map(height).min() else {
                return Ok(self.links.parcels(self.number, outbox));
            };
            ghosts.retain(|&ghost| height(ghost) - lowest < band || !live.remove::<Exclusive>(ghost));
            band = band.saturating_mul(2);
            ghosts.iter().for_each(|&ghost| _ = self.vertices.shift(ghost, -self.plenty));
            self.run_engine(engines, |v| live.contains(v), arcs, Occasion::Boundary)?;
            for ghost in ghosts {
                self.vertices.excess(ghost).set(E::ZERO);
                for link in self.layout.arcs_from(ghost) {
                    if let sent @ 1.. = self.layout.residuals(link)[0] {
                        self.links.tell(&mut outbox, link, Some(sent));
                        self.layout.set_residual(link, 0);
                    }
                }
            }
            self.active = inside;
        }
    }

    /// Makes `live` what the excess reaches, but for the dead. Returns its own vertices, its ghosts, and its arcs.
    fn reach(&self, live: &BitSet) -> (Vec<Vertex>, Vec<Vertex>, usize) {
        live.clear();
        let is_new = |v| {
            let is_alive = if v < self.own {
                self.reached.contains(v)
            } else {
                self.heights[(v - self.own) as usize] != DEAD
            };
            let is_new = is_alive && !live.contains(v);
            is_new.then(|| live.insert::<Exclusive>(v)).is_some()
        };
        let mut inside: Vec<_> =
            self.active.iter().copied().filter(|&v| self.excess(v) > 0 && is_new(v)).collect();
        let (mut ghosts, mut arcs, mut next) = (Vec::new(), 0, 0);
        while let Some(&v) = inside.get(next) {
            self.layout.prefetch_arcs(&inside[next..]);
            for arc in self.layout.neighbours(v, 0).filter(|arc| arc.outward && is_new(arc.head)) {
                if arc.head < self.own { inside.push(arc.head) } else { ghosts.push(arc.head) }
            }
            (arcs, next) = (arcs + self.layout.arcs_from(v).len(), next + 1);
        }
        (inside, ghosts, arcs)
    }
}
