//! A picture or a volume whose channels are filtered one by one, and written again.

use std::path::Path;

use super::output::{Kind, Output, Pixels};
use super::raster::{Raster, Samples};
use crate::Error;

/// Samples in the units of their file.
pub struct Channels {
    /// The extent along each axis of space.
    pub shape: Vec<usize>,
    samples: Vec<f64>,
    count: usize,
    has_alpha: bool,
    /// Whether a PNG of them has 16 bits.
    is_deep: bool,
    output: Output,
}

impl Channels {
    /// The samples of `frame`, which will go to `path`. The user may have said whether the last axis of an array
    /// `is_channels`.
    pub fn new(frame: Raster, is_channels: Option<bool>, path: &Path) -> Result<Self, Error> {
        let mut shape = frame.shape();
        let (count, has_alpha, is_deep) = match &frame.samples {
            Samples::Picture(picture) => {
                let colour = picture.color();
                (
                    colour.channel_count().into(),
                    colour.has_alpha(),
                    colour.bytes_per_pixel() > colour.channel_count(),
                )
            }
            Samples::Array(array) => {
                let may_be_either = shape.len() == 3 && (2..=4).contains(&shape[2]);
                let is_channels = is_channels
                    .or(frame.axes().map(|axes| axes < shape.len()))
                    .or((!may_be_either).then_some(shape.len() > 3));
                let is_channels = is_channels.ok_or_else(|| Error::bad(format_args!(
                    "an array of the shape {shape:?} may be a picture in colour (--last-axis channels) or a thin volume (--last-axis space)"
                )))?;
                (
                    shape.pop_if(|_| is_channels).unwrap_or(1),
                    false,
                    array.samples.iter().any(|&sample| sample > 255.0),
                )
            }
        };
        let rule = "the result is written as .npy, .nii or .nii.gz, as .tif with two or three axes, or as .png with two";
        let output = Output::new(path, &frame, shape.len()).ok_or_else(|| Error::bad(rule).in_file(path))?;
        let samples: Vec<f64> = match frame.samples {
            Samples::Array(array) => array.samples,
            Samples::Picture(picture) => match picture.as_flat_samples_u16() {
                Some(deep) => deep.samples.iter().map(|&sample| sample.into()).collect(),
                None => picture.as_bytes().iter().map(|&sample| sample.into()).collect(),
            },
        };
        let is_level = |sample: &f64| sample.fract() == 0.0 && (0.0..=65535.0).contains(sample);
        if output.kind == Kind::Png && (count > 4 || !samples.iter().all(is_level)) {
            return Err(Error::bad(
                "a PNG holds only whole samples from 0 to 65,535, in up to four channels: use .tif or .npy",
            )
            .in_file(path));
        }
        Ok(Self { shape, samples, count, has_alpha, is_deep, output })
    }

    /// The number of those that are no alpha.
    pub fn count(&self) -> usize {
        self.count - usize::from(self.has_alpha)
    }

    /// The samples of one.
    pub fn get(&self, channel: usize) -> Vec<f64> {
        self.samples.iter().skip(channel).step_by(self.count).copied().collect()
    }

    /// Replaces those.
    pub fn set(&mut self, channel: usize, samples: &[f64]) {
        self.samples
            .iter_mut()
            .skip(channel)
            .step_by(self.count)
            .zip(samples)
            .for_each(|(slot, &sample)| *slot = sample);
    }

    /// Writes them as `f64` to an array, rounded to a PNG, and otherwise as `f32`.
    pub fn write(self) -> Result<(), Error> {
        let samples = self.samples.iter();
        let pixels = match self.output.kind {
            Kind::Png if self.is_deep => Pixels::U16(samples.map(|sample| sample.round() as u16).collect()),
            Kind::Png => Pixels::U8(samples.map(|sample| sample.round() as u8).collect()),
            Kind::Tiff | Kind::Nifti => Pixels::F32(samples.map(|&sample| sample as f32).collect()),
            Kind::Npy => Pixels::F64(self.samples),
        };
        self.output.write(&pixels, &self.shape, self.count)
    }
}
