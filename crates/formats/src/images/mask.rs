//! Masks, in formats that keep them exact.

use std::path::Path;

use super::output::{Kind, Output, Pixels};
use super::raster::Raster;
use super::strokes::Strokes;
use crate::Error;

/// Where a mask goes.
pub struct MaskFile(Output);

impl MaskFile {
    /// The ending that suits the mask of a `frame` with these `strokes`.
    pub fn ending(frame: &Raster, strokes: &Strokes) -> &'static str {
        match strokes.shape.len() {
            _ if frame.nifti.is_some() => "nii.gz",
            2 => "png",
            _ => "npy",
        }
    }

    /// Refuses an ending that cannot hold that mask.
    pub fn new(path: &Path, frame: &Raster, strokes: &Strokes) -> Result<Self, Error> {
        let rule = match strokes.shape.len() {
            2 => "a mask is written as .png, .tif, .npy or .nii, which keep it exact",
            _ => "the mask of a volume is written as .npy, .nii, .nii.gz or .tif",
        };
        Output::new(path, frame, strokes.shape.len()).map(Self).ok_or_else(|| Error::bad(rule).in_file(path))
    }

    /// The file's name.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// Writes the `labels` of the `strokes`. An object is white, true or 1, and its background is black, false or 0.
    pub fn write(&self, labels: &[u8], strokes: &Strokes) -> Result<(), Error> {
        let object = |level: u8| labels.iter().map(|&label| level * u8::from(label == 1)).collect();
        let (pixels, channels) = match (matches!(self.0.kind, Kind::Png | Kind::Tiff), strokes.is_binary()) {
            (true, true) => (Pixels::U8(object(255)), 1),
            (false, true) => (Pixels::Bool(object(1)), 1),
            (true, false) if !strokes.colours.is_empty() => {
                (Pixels::U8(labels.iter().flat_map(|&label| strokes.colour(label)).collect()), 3)
            }
            (_, false) => (Pixels::U8(labels.to_vec()), 1),
        };
        self.0.write(&pixels, &strokes.shape, channels)
    }
}
