//! What a residual network looks like, from an evenly spread sample of its vertices.

use preflow_base::Integer;
use preflow_model::Vertex;

use crate::Preflow;
use crate::layout::{Direction, Walk};
use crate::state::Heights;

/// The most vertices in the sample.
const SAMPLE: usize = 1024;
/// The most arcs that are read of each.
const ARCS: usize = 8;

/// Figures on the sampled live vertices and their open arcs. All but the last are shares, from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    /// Vertices with an excess or a deficit.
    pub unbalanced: f32,
    /// Arcs that are open both ways.
    pub two_way: f32,
    /// Arcs that span at most a sixteenth of the numbering, as in a grid. At random, an eighth do.
    pub near: f32,
    /// The mean residual of an arc over the mean excess or deficit: roughly, how many vertices' excess one
    /// arc can carry, and so how far flow travels.
    pub coupling: f32,
}

/// The live ones of up to `most` vertices, evenly spread.
pub(crate) fn spread(heights: &Heights, most: usize) -> impl Iterator<Item = Vertex> {
    let count = heights.ceiling() as usize;
    // Multiples of the golden ratio spread evenly, and fall in step with no row length.
    let pick = move |index: usize| (u64::from((index as u32).wrapping_mul(0x9e37_79b9)) * count as u64) >> 32;
    (0..(count / 8).min(most).max(1)).map(move |index| pick(index) as Vertex).filter(|&v| heights.is_live(v))
}

impl Sample {
    /// Takes one.
    pub fn of<L: Walk>(preflow: &Preflow<'_, L>) -> Self {
        let (layout, count) = (&*preflow.layout, preflow.vertices.count());
        let (mut vertices, mut unbalanced, mut imbalance) = (0.0, 0.0, 0.0);
        let (mut arcs, mut two_way, mut near, mut room) = (0.0, 0.0, 0.0, 0.0);
        for v in spread(&preflow.vertices.heights, SAMPLE / L::VERTEX_WEIGHT) {
            let excess = preflow.vertices.balance(v);
            vertices += 1.0;
            unbalanced += f32::from(excess != 0);
            imbalance += excess.unsigned_abs() as f32;
            for step in layout.steps(v, Direction::Forward).take(ARCS) {
                arcs += 1.0;
                two_way += f32::from(layout.residual(layout.reverse(step)) > L::Excess::ZERO);
                near += f32::from(step.head.abs_diff(v) as usize <= count / 16);
                room += layout.exact_residual(step) as f32;
            }
        }
        let mean = |sum: f32, count: f32| sum / count.max(1.0);
        Self {
            unbalanced: mean(unbalanced, vertices),
            two_way: mean(two_way, arcs),
            near: mean(near, arcs),
            coupling: mean(room, arcs) / mean(imbalance, vertices).max(f32::MIN_POSITIVE),
        }
    }
}
