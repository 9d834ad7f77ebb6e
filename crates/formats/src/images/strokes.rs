//! Which pixels the user has marked.

use image::{DynamicImage, Rgba};
use preflow_problems::Stroke;

use super::{Raster, Samples};
use crate::Error;

/// Paint differs from the picture under it by more than this, in some channel.
const NOISE: u8 = 24;

/// A mark for each pixel.
pub struct Strokes {
    pub(super) shape: Vec<usize>,
    is_picture: bool,
    /// Row by row.
    pub marks: Vec<Stroke>,
}

impl Strokes {
    /// Finds the strokes in `painted`, which may be a copy of the `frame` that they were painted on.
    pub fn new(painted: &Raster, frame: &Raster) -> Result<Self, Error> {
        let is_picture = matches!(painted.0, Samples::Picture(_));
        let mut strokes = Self { shape: painted.shape(), is_picture, marks: Vec::new() };
        strokes.check_shape(frame)?;
        strokes.marks = match (&painted.0, &frame.0) {
            (Samples::Picture(painted), Samples::Picture(frame)) => paint(painted, Some(frame)),
            (Samples::Picture(painted), _) => paint(painted, None),
            (Samples::Array(array), _) => labels(&array.samples)?,
        };
        let kinds = [
            (Stroke::Object, "object", "red stroke", "1"),
            (Stroke::Background, "background", "blue stroke", "2"),
        ];
        let missing = kinds.iter().filter(|kind| !strokes.marks.contains(&kind.0));
        let causes: Vec<_> = missing
            .map(|&(_, side, paint, label)| {
                format!("no {} marks the {side}", if is_picture { paint } else { label })
            })
            .collect();
        if causes.is_empty() { Ok(strokes) } else { Err(Error::bad(causes.join(", and "))) }
    }

    pub(super) fn check_shape(&self, frame: &Raster) -> Result<(), Error> {
        let shape = frame.shape();
        let has_channels =
            matches!((&frame.0, shape.strip_prefix(&self.shape[..])), (Samples::Array(_), Some([1..=4])));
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
            size(&shape, matches!(frame.0, Samples::Picture(_)))
        )))
    }
}

fn labels(samples: &[f64]) -> Result<Vec<Stroke>, Error> {
    let label = |(index, &label): (usize, &f64)| match label {
        0.0 => Ok(Stroke::Unmarked),
        1.0 => Ok(Stroke::Object),
        2.0 => Ok(Stroke::Background),
        _ => Err(Error::bad(format_args!(
            "strokes are 1 on the object, 2 on the background and 0 elsewhere, but entry {index} is {label}"
        ))),
    };
    samples.iter().enumerate().map(label).collect()
}

/// Wide enough for the reds and blues of common paint programs.
fn hue(&Rgba([red, green, blue, alpha]): &Rgba<u8>) -> Stroke {
    match alpha {
        64.. if red >= 128 && green.max(blue) <= red / 2 => Stroke::Object,
        64.. if blue >= 128 && red <= blue / 2 && green <= blue / 4 * 3 => Stroke::Background,
        _ => Stroke::Unmarked,
    }
}

/// On a copy of the frame, its own reds and blues are no strokes. Only the purest count even so, since
/// paint could not show on them.
fn paint(painted: &DynamicImage, frame: Option<&DynamicImage>) -> Vec<Stroke> {
    let painted = painted.to_rgba8();
    let is_like = |one: &Rgba<u8>, other: &Rgba<u8>| {
        (0..3).all(|channel| one[channel].abs_diff(other[channel]) <= NOISE)
    };
    let mut marks: Vec<_> = painted.pixels().map(hue).collect();
    let bare =
        || painted.pixels().zip(&marks).filter(|&(pixel, &mark)| mark == Stroke::Unmarked && pixel[3] > 0);
    let is_canvas = bare().next().is_none_or(|(first, _)| {
        10 * bare().filter(|(pixel, _)| !is_like(pixel, first)).count() < marks.len()
    });
    if let Some(frame) = frame.filter(|_| !is_canvas) {
        for (mark, (pixel, under)) in marks.iter_mut().zip(painted.pixels().zip(frame.to_rgba8().pixels())) {
            if is_like(pixel, under) && !matches!(pixel.0, [255, 0, 0, _] | [0, 0, 255, _]) {
                *mark = Stroke::Unmarked;
            }
        }
    }
    marks
}
