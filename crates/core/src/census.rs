//! What a residual network looks like, from an evenly spread sample of its vertices.

use crate::{Integer, Layout, Preflow, Vertex};

/// The most vertices in the sample.
const SAMPLE: usize = 1024;
/// The most arcs that are read of each.
const ARCS: usize = 8;

/// Figures on the sampled live vertices and their open arcs. All but the last are shares, from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Census {
    /// Vertices with an excess or a deficit.
    pub unbalanced: f32,
    /// Arcs that are open both ways.
    pub two_way: f32,
    /// Arcs that span at most a sixteenth of the numbering, as in a grid. At random, an eighth do.
    pub near: f32,
    /// The mean residual of an arc over the mean excess or deficit: roughly, how far flow travels.
    pub stiffness: f32,
}

impl<L: Layout> Preflow<'_, L> {
    /// The live ones of up to so many vertices.
    pub(crate) fn sample(&self, most: usize) -> impl Iterator<Item = Vertex> {
        let count = self.vertices.count();
        // Multiples of the golden ratio spread evenly, and fall in step with no row length.
        let spread =
            move |index: usize| (u64::from((index as u32).wrapping_mul(0x9e37_79b9)) * count as u64) >> 32;
        let sample = (0..(count / 8).min(most).max(1)).map(move |index| spread(index) as Vertex);
        sample.filter(|&v| self.vertices.heights.is_live(v))
    }

    /// Takes a census.
    pub fn census(&self) -> Census {
        let count = self.vertices.count();
        let (mut vertices, mut unbalanced, mut imbalance) = (0.0, 0.0, 0.0);
        let (mut arcs, mut two_way, mut near, mut room) = (0.0, 0.0, 0.0, 0.0);
        for v in self.sample(SAMPLE / L::VERTEX_WEIGHT) {
            let excess = self.vertices.excess(v).get().wide();
            vertices += 1.0;
            unbalanced += f32::from(excess != 0);
            imbalance += excess.unsigned_abs() as f32;
            for (step, residual) in self.layout.open_arcs(v).take(ARCS) {
                arcs += 1.0;
                two_way += f32::from(self.layout.residual(self.layout.reverse(step)) > L::Excess::ZERO);
                near += f32::from(step.head.abs_diff(v) as usize <= count / 16);
                room += residual as f32;
            }
        }
        let mean = |sum: f32, count: f32| sum / count.max(1.0);
        Census {
            unbalanced: mean(unbalanced, vertices),
            two_way: mean(two_way, arcs),
            near: mean(near, arcs),
            stiffness: mean(room, arcs) / mean(imbalance, vertices).max(f32::MIN_POSITIVE),
        }
    }
}
