//! What a colour says about a pixel's label: a histogram for each label, smoothed into a density.

/// The bits of a bin along each channel, by the number of channels.
const BITS: [u32; 4] = [10, 7, 5, 4];
/// The share of each density that is spread evenly, so that a colour no stroke has met says little.
const DOUBT: f32 = 0.01;
/// How far the smoothing reaches, in its widths. Beyond that, the doubt is all.
const REACH: f32 = 6.0;
/// How much more a difference of hue counts than one of brightness, which shadows change.
const CHROMA: i32 = 3;

/// How colours of `N` channels fall into bins.
#[derive(Clone, Copy)]
pub(super) struct Bins<const N: usize> {
    /// Whether red, green and blue become a brightness and two differences first.
    pub are_opponent: bool,
}

impl<const N: usize> Bins<N> {
    const BITS: u32 = BITS[N - 1];
    const SIDE: usize = 1 << Self::BITS;

    #[inline(always)]
    pub fn of(self, pixel: &[u16; N]) -> usize {
        let mut pixel = *pixel;
        if let ([red, green, blue, ..], true) = (&mut pixel[..], self.are_opponent) {
            let [r, g, b] = [*red, *green, *blue].map(i32::from);
            let centred = |difference: i32| (0x8000 + difference).clamp(0, 0xffff) as u16;
            [*red, *green, *blue] = [
                ((r + g + b) / 3) as u16,
                centred((r - b) * CHROMA / 2),
                centred((2 * g - r - b) * CHROMA / 3),
            ];
        }
        pixel.iter().fold(0, |bin, &sample| bin << Self::BITS | usize::from(sample >> (16 - Self::BITS)))
    }

    /// The density of these weighted `pixels`. The smoothing is so many of their standard deviations wide.
    pub fn density<'p>(self, pixels: impl Iterator<Item = (&'p [u16; N], f32)>, bandwidth: f32) -> Vec<f32> {
        let (mut counts, mut moments) = (vec![0.0; Self::SIDE.pow(N as u32)], [[0.0f64; 3]; N]);
        for (bin, weight) in pixels.map(|(pixel, weight)| (self.of(pixel), f64::from(weight))) {
            counts[bin] += weight;
            for (channel, sums) in moments.iter_mut().enumerate() {
                let level = (bin >> (channel as u32 * Self::BITS) & (Self::SIDE - 1)) as f64;
                *sums = [sums[0] + weight, sums[1] + weight * level, sums[2] + weight * level * level];
            }
        }
        let mut density: Vec<_> = counts.into_iter().map(|count| count as f32).collect();
        for (channel, [total, sum, squares]) in moments.into_iter().enumerate() {
            let deviation = (squares / total - (sum / total).powi(2)).max(0.0).sqrt() as f32;
            let width = (bandwidth * deviation).max(Self::SIDE as f32 * bandwidth / 16.0).max(0.6);
            density = Self::smooth(&density, Self::SIDE.pow(channel as u32), width);
        }
        let (gain, even) = (
            (1.0 - DOUBT) / density.iter().sum::<f32>().max(f32::MIN_POSITIVE),
            DOUBT / density.len() as f32,
        );
        density.iter_mut().for_each(|count| *count = *count * gain + even);
        density
    }

    /// A Gaussian blur along the channel whose bins are `stride` apart.
    fn smooth(counts: &[f32], stride: usize, width: f32) -> Vec<f32> {
        let reach = (REACH * width) as usize;
        let bell: Vec<_> = (0..=reach).map(|step| (-0.5 * (step as f32 / width).powi(2)).exp()).collect();
        let mut smooth = vec![0.0; counts.len()];
        for (counts, smooth) in counts.chunks(stride * Self::SIDE).zip(smooth.chunks_mut(stride * Self::SIDE))
        {
            for (level, row) in
                counts.chunks(stride).enumerate().filter(|(_, row)| row.iter().any(|&count| count > 0.0))
            {
                for other in level.saturating_sub(reach)..Self::SIDE.min(level + reach + 1) {
                    let share = bell[other.abs_diff(level)];
                    smooth[other * stride..]
                        .iter_mut()
                        .zip(row)
                        .for_each(|(sum, count)| *sum += count * share);
                }
            }
        }
        smooth
    }
}

/// What each label costs in each bin, in natural units: the logarithm of how much likelier the best is, up to `most`.
pub(super) fn costs(densities: &[Vec<f32>], most: f32) -> Vec<Vec<f32>> {
    let best: Vec<_> = (0..densities[0].len())
        .map(|bin| densities.iter().fold(0.0, |best, density| density[bin].max(best)))
        .collect();
    let cost = |(&own, &best): (&f32, &f32)| if own == best { 0.0 } else { (best / own).ln().min(most) };
    densities.iter().map(|density| density.iter().zip(&best).map(cost).collect()).collect()
}
