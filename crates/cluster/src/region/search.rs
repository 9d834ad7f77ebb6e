//! A region's part in a search of the whole network. Each exchange takes it across one more boundary.

use preflow_core::atomic::Signed;
use preflow_core::layout::Direction;
use preflow_core::sparse::Sparse;
use preflow_core::{Adjacency, Exclusive, Integer, Vertex};
use preflow_formats::varint;

use super::{DEAD, Region};
use crate::peers::Parcel;

impl<R: Integer, E: Signed> Region<R, E>
where
    Sparse<R, E>: Adjacency,
{
    pub(super) fn start(&mut self, direction: Direction) -> Vec<Parcel> {
        self.reached.clear();
        self.active.clear();
        if direction == Direction::Forward {
            let roots = (0..self.own).filter(|&v| self.excess(v) > 0).collect();
            return self.spread(direction, roots);
        }
        self.heights.fill(DEAD);
        let mut outbox = self.links.outbox();
        let in_forest = self.links.all().filter(|&link| self.is_in_forest(self.layout.head(link)));
        in_forest.for_each(|link| self.links.tell(&mut outbox, link, None));
        self.links.parcels(self.number, outbox)
    }

    /// Only the region that an arc leaves knows whether it is open. Backward, that is the one that is told.
    pub(super) fn go_on(&mut self, direction: Direction, height: u32, found: &[Parcel]) -> Vec<Parcel> {
        let mut roots = Vec::new();
        for parcel in found {
            let first = self.links.first_from(parcel.from);
            for link in varint::all(&parcel.bytes).map(|position| first + position as u32) {
                let outward = self.layout.opposite(link);
                if direction == Direction::Backward {
                    self.heights[(self.layout.head(outward) - self.own) as usize] = height;
                }
                if direction == Direction::Forward || self.layout.residuals(outward)[0] > 0 {
                    roots.push(self.layout.head(link));
                }
            }
        }
        self.spread(direction, roots)
    }

    fn spread(&mut self, direction: Direction, mut queue: Vec<Vertex>) -> Vec<Parcel> {
        let is_backward = direction == Direction::Backward;
        let is_new = |v| {
            let is_new = !(self.reached.contains(v) || (is_backward && self.is_in_forest(v)));
            is_new.then(|| self.reached.insert::<Exclusive>(v)).is_some()
        };
        queue.retain(|&v| is_new(v));
        let (mut outbox, mut next) = (self.links.outbox(), 0);
        while let Some(&v) = queue.get(next) {
            self.layout.prefetch_arcs(&queue[next..]);
            for arc in self.layout.neighbours(v, 0) {
                if arc.head >= self.own && (is_backward || arc.outward) {
                    self.links.tell(&mut outbox, self.layout.opposite(arc.arc), None);
                } else if arc.head < self.own && arc.leads(direction) && is_new(arc.head) {
                    queue.push(arc.head);
                }
            }
            next += 1;
        }
        queue.retain(|&v| is_backward && self.excess(v) > 0);
        self.active.append(&mut queue);
        self.links.parcels(self.number, outbox)
    }
}
