//! The global relabel: every height becomes the exact distance to a deficit.

use crate::layout::Direction;
use crate::levels::block;
use crate::profile::Phase;
use crate::search::{Query, Start};
use crate::team::GRAIN;
use crate::{Height, Integer, Layout, Preflow, Team, Vertex};

impl<L: Layout> Preflow<'_, L> {
    /// Sets each live vertex to its distance from a deficit, and kills those that have none.
    /// Returns the active vertices, ascending. The team changes only the speed.
    pub fn global_relabel(&mut self, team: &dyn Team) -> Vec<Vertex> {
        let population = self.measure_distances(team);
        self.counters.global_relabels += 1;
        self.counters.highest = self.counters.highest.max(population.len().saturating_sub(1) as Height);
        let phase = Phase::start(self.vertices.count() / 64 / GRAIN);
        let active = self.bury_unreached(team);
        self.vertices.search.profile.end(phase);
        self.vertices.levels.adopt(population);
        self.layout.reindex(&self.vertices.heights);
        active
    }

    /// About the [work](crate::Counters::work) that a global relabel would take now.
    pub fn global_relabel_cost(&self) -> u64 {
        self.vertices.live() as u64 * self.layout.visit_cost() + self.vertices.count() as u64 / 64
    }

    /// Returns the number of vertices at each distance.
    fn measure_distances(&mut self, team: &dyn Team) -> Vec<u32> {
        let count = self.vertices.count() as Vertex;
        let (search, heights, ledger, levels) = self.vertices.searching();
        let start = |index| {
            if levels.peak(index).get() == 0 {
                return Start::default();
            }
            block(index, count).fold(Start::default(), |start, v| {
                let deficit = ledger.excess(v).get() < L::Excess::ZERO;
                let live = heights.is_live(v);
                start.with(v, live & deficit, live & !deficit)
            })
        };
        let visit = |v, distance| heights.set(v, distance);
        // This spares reading most rows at each level. On lists it saves nothing, and there the asynchronous
        // engine may have left heights that are no lower bounds.
        let floor = |v| if L::VECTORISED { heights.get(v) } else { 0 };
        let query = Query { direction: Direction::Backward, start, floor, visit };
        search.run(self.layout, team, query)
    }

    /// Kills what the search missed, and prepares the others for their new heights.
    fn bury_unreached(&self, team: &dyn Team) -> Vec<Vertex> {
        let (layout, vertices) = (&*self.layout, &*self.vertices);
        let (heights, unseen) = (&vertices.heights, vertices.search.unseen().words());
        let team = team.worth(unseen.len());
        let active = team.map(team.ranges(unseen.len()), |blocks| {
            let mut active = Vec::new();
            for index in blocks.filter(|&index| vertices.levels.peak(index).get() > 0) {
                crate::bits::members(index, unseen[index].get())
                    .for_each(|v| heights.set(v, heights.ceiling()));
                let mut peak = 0;
                for v in block(index, vertices.count() as Vertex).filter(|&v| heights.is_live(v)) {
                    peak = peak.max(heights.get(v) + 1);
                    layout.rewind(v);
                    if vertices.excess(v).get() > L::Excess::ZERO {
                        active.push(v);
                    }
                }
                vertices.levels.peak(index).set(peak);
            }
            active
        });
        active.concat()
    }
}
