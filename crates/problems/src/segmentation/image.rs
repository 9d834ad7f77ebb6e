//! The samples of a picture or a volume.

use std::fmt::{self, Debug};

use crate::Error;

/// A picture or a volume, with one to four channels.
#[derive(Clone)]
pub struct Image {
    pub(super) shape: Vec<usize>,
    pub(super) channels: usize,
    /// The darkest is 0 and the brightest is the maximum, so that no unit of the input matters.
    pub(super) samples: Vec<u16>,
}

impl Image {
    /// Copies `samples`, which hold the pixels row by row, with the channels of each together.
    ///
    /// # Errors
    ///
    /// A shape of other than one to three axes, a number of samples that does not make one to four
    /// channels, or a sample that is not finite.
    pub fn new<T: Copy + Into<f64>>(shape: &[usize], samples: &[T]) -> Result<Self, Error> {
        let pixels = shape.iter().fold(1, |pixels: usize, &extent| pixels.saturating_mul(extent));
        let channels =
            (1..=4).find(|&channels| pixels > 0 && pixels.checked_mul(channels) == Some(samples.len()));
        let Some(channels) = channels.filter(|_| (1..=3).contains(&shape.len())) else {
            return Err(Error::Input(format!(
                "an image has one to three axes and one to four channels, but there are {} samples for the shape {shape:?}",
                samples.len()
            )));
        };
        // Halves, so that no difference overflows.
        let halves = || samples.iter().map(|&sample| sample.into() / 2.0);
        if let Some(sample) = halves().position(|sample| !sample.is_finite()) {
            let mut index = sample / channels;
            let mut place = vec![0; shape.len()];
            for (place, extent) in place.iter_mut().zip(shape).rev() {
                (*place, index) = (index % extent, index / extent);
            }
            return Err(Error::Input(format!("the pixel at {place:?} is NaN or infinite")));
        }
        let [darkest, brightest] = range(samples);
        let gain = (f64::from(u16::MAX) / (brightest - darkest)).min(f64::MAX);
        let samples = halves().map(|sample| ((sample - darkest) * gain + 0.5) as u16).collect();
        Ok(Self { shape: shape.to_vec(), channels, samples })
    }

    /// The extent along each axis.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }
}

/// Half of the least and of the greatest sample. In lanes, so that it vectorises.
fn range<T: Copy + Into<f64>>(samples: &[T]) -> [f64; 2] {
    let (mut least, mut most) = ([f64::MAX; 8], [f64::MIN; 8]);
    let mut visit = |samples: &[T]| {
        for (lane, sample) in samples.iter().map(|&sample| sample.into()).enumerate() {
            least[lane] = if sample < least[lane] { sample } else { least[lane] };
            most[lane] = if sample > most[lane] { sample } else { most[lane] };
        }
    };
    let (lanes, rest) = samples.as_chunks::<8>();
    lanes.iter().for_each(|samples| visit(samples));
    visit(rest);
    [least.into_iter().fold(f64::MAX, f64::min) / 2.0, most.into_iter().fold(f64::MIN, f64::max) / 2.0]
}

impl Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image")
            .field("shape", &self.shape)
            .field("channels", &self.channels)
            .finish_non_exhaustive()
    }
}
