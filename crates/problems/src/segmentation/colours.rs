//! What a colour says about a pixel's side: two histograms of the strokes, smoothed into densities.

use super::{NAT, Stroke};

/// The bits of a bin along each channel, by the number of channels.
const BITS: [u32; 4] = [10, 7, 5, 4];
/// The share of each density that is spread evenly, so that a colour no stroke has met says little.
const DOUBT: f64 = 0.01;
/// The width of the smoothing, as a share of the standard deviation under the strokes.
const BANDWIDTH: f64 = 0.25;

/// The evidence of each colour of `N` channels.
pub(super) struct Colours<const N: usize>(Vec<i32>);

impl<const N: usize> Colours<N> {
    const BITS: u32 = BITS[N - 1];
    const SIDE: usize = 1 << Self::BITS;

    pub fn learn(pixels: &[[u16; N]], strokes: &[Stroke]) -> Self {
        let [object, background] = [Stroke::Object, Stroke::Background].map(|class| {
            let mut counts = vec![0.0; Self::SIDE.pow(N as u32)];
            let marked = pixels.iter().zip(strokes).filter(|&(_, &stroke)| stroke == class);
            marked.for_each(|(pixel, _)| counts[Self::bin(pixel)] += 1.0);
            let smooth =
                (0..N as u32).fold(counts, |counts, channel| Self::smooth(&counts, Self::SIDE.pow(channel)));
            let (total, even) = (smooth.iter().sum::<f64>(), DOUBT / smooth.len() as f64);
            smooth.into_iter().map(move |count| (1.0 - DOUBT) * count / total + even)
        });
        Self(
            object
                .zip(background)
                .map(|(object, background)| (NAT * (object / background).ln()).round() as i32)
                .collect(),
        )
    }

    /// The logarithm of how much likelier the object makes this colour, in weights.
    #[inline(always)]
    pub fn evidence(&self, pixel: &[u16; N]) -> i32 {
        self.0[Self::bin(pixel)]
    }

    #[inline(always)]
    fn bin(pixel: &[u16; N]) -> usize {
        pixel.iter().fold(0, |bin, &sample| bin << Self::BITS | usize::from(sample >> (16 - Self::BITS)))
    }

    /// A Gaussian blur along the channel whose bins are `stride` apart.
    fn smooth(counts: &[f64], stride: usize) -> Vec<f64> {
        let level = |bin: usize| bin / stride % Self::SIDE;
        let moment = |power| {
            (0..).zip(counts).map(|(bin, count)| count * (level(bin) as f64).powi(power)).sum::<f64>()
        };
        let variance = moment(2) / moment(0) - (moment(1) / moment(0)).powi(2);
        let width = (BANDWIDTH * variance.max(0.0).sqrt()).max(Self::SIDE as f64 / 64.0).max(0.6);
        let bell: Vec<_> = (0..Self::SIDE).map(|step| (-0.5 * (step as f64 / width).powi(2)).exp()).collect();
        let mut smooth = vec![0.0; counts.len()];
        for (bin, count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0.0) {
            let line = smooth[bin - level(bin) * stride..].iter_mut().step_by(stride).take(Self::SIDE);
            line.enumerate().for_each(|(other, sum)| *sum += count * bell[other.abs_diff(level(bin))]);
        }
        smooth
    }
}
