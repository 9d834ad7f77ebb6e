//! Which pixels the user has marked.

use image::DynamicImage;
use preflow_problems::{Image, Stroke};

use super::paint::{self, BLUE, RED};
use super::raster::{Raster, Samples};
use crate::{Error, Listener};

/// For labels that have no colour of their own.
const COLOURS: [[u8; 3]; 8] =
    [RED, BLUE, [0, 200, 0], [255, 0, 255], [0, 220, 220], [255, 140, 0], [140, 0, 200], [140, 90, 0]];

/// A mark for each pixel.
pub struct Strokes {
    /// The extent along each axis.
    pub shape: Vec<usize>,
    is_picture: bool,
    /// Row by row: 0, or a label.
    pub marks: Vec<u8>,
    /// The labels that they have, ascending.
    pub labels: Vec<u8>,
    /// The paint of each label from 1, or nothing if the labels came as numbers.
    pub colours: Vec<[u8; 3]>,
}

impl Strokes {
    /// Finds the strokes in `painted`, which may be a copy of the `frame` that they were painted on.
    pub fn new(painted: &Raster, frame: &Raster) -> Result<Self, Error> {
        let (pages, mut shape) = (painted.colour_pages(), painted.shape());
        shape.truncate(if pages.is_some() { 3 } else { 4 });
        let is_picture = matches!(painted.samples, Samples::Picture(_));
        let mut strokes =
            Self { shape, is_picture, marks: Vec::new(), labels: Vec::new(), colours: Vec::new() };
        strokes.check_shape(frame)?;
        if painted
            .nifti
            .as_ref()
            .zip(frame.nifti.as_ref())
            .is_some_and(|(own, other)| own.lies_otherwise_than(other))
        {
            return Err(Error::bad(
                "the strokes have another orientation or position than the image: resample them to it",
            ));
        }
        (strokes.marks, strokes.colours) = match (&painted.samples, &frame.samples, &pages) {
            (.., Some(pages)) => paint::strokes(pages, frame.colour_pages().as_ref()),
            (Samples::Array(array), ..) => (numbers(array.samples.iter().copied())?, Vec::new()),
            (Samples::Picture(DynamicImage::ImageLuma8(grey)), ..) => {
                (numbers(grey.iter().map(|&level| level.into()))?, Vec::new())
            }
            (Samples::Picture(DynamicImage::ImageLuma16(grey)), ..) => {
                (numbers(grey.iter().map(|&level| level.into()))?, Vec::new())
            }
            (Samples::Picture(painted), Samples::Picture(frame), _) => paint::strokes(painted, Some(frame)),
            (Samples::Picture(painted), ..) => paint::strokes(painted, None),
        };
        strokes.labels = strokes.find_labels()?;
        Ok(strokes)
    }

    fn find_labels(&self) -> Result<Vec<u8>, Error> {
        let mut is_used = [false; 256];
        self.marks.iter().for_each(|&mark| is_used[usize::from(mark)] = true);
        let labels: Vec<_> = (1..=255).filter(|&label| is_used[usize::from(label)]).collect();
        // A grey photograph, or paint that has lost its colour, would pass for many labels.
        let marked = self.marks.iter().filter(|&&mark| mark > 0).count();
        if self.is_picture && self.colours.is_empty() && (labels.len() > 32 || marked > self.marks.len() / 2)
        {
            return Err(Error::bad(
                "the strokes are a grey picture, but not one of labels on a ground of 0: paint them in colour",
            ));
        }
        if labels.len() > 1 {
            return Ok(labels);
        }
        let names = if self.colours.is_empty() { ["1", "2"] } else { ["red stroke", "blue stroke"] };
        let is_named = self.colours.is_empty() || self.colours == [RED, BLUE];
        let missing = (0..2).filter(|&side| !is_named || !is_used[side + 1]);
        let causes: Vec<_> = missing
            .map(|side| format!("no {} marks the {}", names[side], ["object", "background"][side]))
            .collect();
        Err(Error::bad(if is_named {
            causes.join(", and ")
        } else {
            "the strokes have only one colour".into()
        }))
    }

    /// Whether they mark just an object and its background.
    pub fn is_binary(&self) -> bool {
        self.labels == [1, 2] && (self.colours.is_empty() || self.colours == [RED, BLUE])
    }

    /// The marks of such strokes.
    pub fn sides(&self) -> Vec<Stroke> {
        self.marks
            .iter()
            .map(|&mark| [Stroke::Unmarked, Stroke::Object, Stroke::Background][usize::from(mark).min(2)])
            .collect()
    }

    /// The colour that shows a `label`.
    pub(super) fn colour(&self, label: u8) -> [u8; 3] {
        let index = usize::from(label).saturating_sub(1);
        self.colours.get(index).copied().unwrap_or(COLOURS[index % COLOURS.len()])
    }

    /// The `frame` as the image that they belong to. An array with one more axis than they have has channels there.
    pub fn image(&self, frame: &Raster, listener: &dyn Listener) -> Result<Image, Error> {
        self.check_shape(frame)?;
        let image = match &frame.samples {
            Samples::Array(array) if array.samples.iter().any(|sample| sample.is_nan()) => {
                listener.notice("the samples that are NaN count as no data, which is unlike any value");
                Image::new(&self.shape, &without_nan(&array.samples))
            }
            Samples::Array(array) => Image::new(&self.shape, &array.samples),
            Samples::Picture(DynamicImage::ImageLuma8(picture)) => Image::new(&self.shape, picture),
            Samples::Picture(DynamicImage::ImageRgb8(picture)) => Image::new(&self.shape, picture),
            Samples::Picture(DynamicImage::ImageLuma16(picture)) => Image::new(&self.shape, picture),
            Samples::Picture(picture) => Image::new(&self.shape, &visible_samples(picture)),
        }?;
        Ok(match &frame.spacing {
            Some(spacing) => image.spacing(&spacing[..self.shape.len().min(spacing.len())])?,
            None => image,
        })
    }

    fn check_shape(&self, frame: &Raster) -> Result<(), Error> {
        let shape = frame.shape();
        let has_channels = matches!(
            (&frame.samples, shape.strip_prefix(&self.shape[..])),
            (Samples::Array(_), Some([1..=4]))
        );
        if shape == self.shape || has_channels {
            return Ok(());
        }
        let size = |shape: &[usize], is_picture| match shape {
            [height, width] if is_picture => format!("{width}x{height} pixels"),
            _ => format!("an array of the shape {shape:?}"),
        };
        let turned =
            if shape.iter().rev().eq(&self.shape) { "; one of them may have been rotated" } else { "" };
        Err(Error::bad(format_args!(
            "the strokes must have the size of the image, but they are {} and it is {}{turned}",
            size(&self.shape, self.is_picture),
            size(&shape, matches!(frame.samples, Samples::Picture(_)))
        )))
    }
}

fn numbers(samples: impl Iterator<Item = f64>) -> Result<Vec<u8>, Error> {
    let label = |(index, sample): (usize, f64)| match sample.round() {
        // NIfTI may store labels with a slope.
        label @ 0.0..=255.0 if (sample - label).abs() < 0.02 => Ok(label as u8),
        _ => Err(Error::bad(format_args!(
            "strokes are labels from 1 to 255, and 0 elsewhere, but entry {index} is {sample}"
        ))),
    };
    samples.enumerate().map(label).collect()
}

fn without_nan(samples: &[f64]) -> Vec<f64> {
    let [least, most] = [f64::min, f64::max].map(|extreme| samples.iter().copied().fold(f64::NAN, extreme));
    samples
        .iter()
        .map(|&sample| if sample.is_nan() { (2.0 * least - most - 1.0).max(f64::MIN) } else { sample })
        .collect()
}

/// Colour that is hidden under transparency does not count, and the alpha is a channel only if it varies.
fn visible_samples(picture: &DynamicImage) -> Vec<f32> {
    let (colours, pixels) = (if picture.color().has_color() { 3 } else { 1 }, picture.to_rgba32f());
    let is_opaque = pixels.pixels().all(|pixel| pixel[3] == 1.0);
    let samples = pixels.pixels().flat_map(|pixel| {
        (0..colours).map(|channel| pixel[channel] * pixel[3]).chain((!is_opaque).then_some(pixel[3]))
    });
    samples.collect()
}
