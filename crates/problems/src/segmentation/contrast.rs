//! The weights of the links: high between like pixels, and low across an edge.

use preflow_model::grid::{Offset, Shape};

/// The table has this many entries for each unit of the exponent, and ends where the weight has faded.
const STEPS: f32 = 128.0;
const ENTRIES: usize = 2048;

/// The weight of each pixel's link to its neighbour at `offset`, which leads further on in memory. It is
/// `most` between equal colours, and falls as a Gaussian whose variance is the mean squared difference.
/// A `floor` adds that share of `most` to all.
pub(super) fn links<const N: usize>(
    pixels: &[[u16; N]],
    shape: Shape,
    offset: Offset,
    most: f64,
    floor: f64,
) -> Vec<u32> {
    let delta = shape.delta(offset).unwrap_or(0).unsigned_abs();
    // The squared differences wait in the array that is going to hold the weights.
    let (mut weights, mut sum, mut count) = (vec![0; pixels.len()], 0, 0);
    for run in shape.runs(offset, 0..pixels.len()) {
        count += run.len();
        let pairs = pixels[run.clone()].iter().zip(&pixels[run.start + delta..]);
        for (weight, (one, other)) in weights[run].iter_mut().zip(pairs) {
            *weight = (0..N).map(|channel| u32::from(one[channel].abs_diff(other[channel])).pow(2) / 4).sum();
            sum += u64::from(*weight);
        }
    }
    let table: [u32; ENTRIES] = std::array::from_fn(|entry| {
        (most * (floor + (-(entry as f64) / f64::from(STEPS)).exp())).ceil() as u32
    });
    let gain = STEPS * count as f32 / (2.0 * sum.max(1) as f32);
    let entry = |squares: u32| (squares as f32 * gain).min((ENTRIES - 1) as f32) as usize % ENTRIES;
    weights.iter_mut().for_each(|weight| *weight = table[entry(*weight)]);
    weights
}
