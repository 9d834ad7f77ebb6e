//! Pictures, volumes, the strokes on them, and masks.

mod decode;
mod strokes;
mod tiff;
mod write;

pub use strokes::Strokes;
pub use write::{Canvas, MaskFile, OverlayFile};

use std::path::Path;

use image::DynamicImage;
use preflow_model::MAX_VERTICES;
use preflow_problems::Image;

use crate::bytes::{magic, open_file, peek, unpack_stream};
use crate::npy::array::{self, Array};
use crate::{Error, Listener};

/// The content of a PNG, JPEG, TIFF or `.npy` file.
pub struct Raster(Samples);

enum Samples {
    /// Upright.
    Picture(DynamicImage),
    Array(Array),
}

impl Raster {
    /// Reads `path`, where `-` is standard input. If `room` more bytes for each pixel are not to be had,
    /// it is refused before it is decoded.
    pub fn read(path: &Path, room: u64, listener: &dyn Listener) -> Result<Self, Error> {
        let admit = |pixels: u64, bytes_each: u64| {
            if pixels > MAX_VERTICES as u64 {
                return Err(Error::limit(format_args!(
                    "{pixels} pixels are more than the limit of {MAX_VERTICES}"
                )));
            }
            let fits = preflow_model::expect_memory(pixels * (bytes_each + room));
            fits.map_err(|error| Error::limit(format_args!("with {pixels} pixels, {error}")))
        };
        let read = || {
            let (start, reader) = peek(unpack_stream(open_file(path)?)?, 16)?;
            Ok(Self(match start.starts_with(magic::NPY) {
                true => Samples::Array(array::read(reader, |samples| admit(samples, 16))?),
                false => Samples::Picture(decode::picture(&start, reader, admit, listener)?),
            }))
        };
        read().map_err(|error: Error| error.in_file(path))
    }

    /// The extent along each axis. That of an array includes any axis of channels.
    fn shape(&self) -> Vec<usize> {
        match &self.0 {
            Samples::Picture(picture) => vec![picture.height() as usize, picture.width() as usize],
            Samples::Array(array) => array.shape.clone(),
        }
    }

    /// The image that `strokes` belong to. An array with one more axis than they have has channels there.
    pub fn image(&self, strokes: &Strokes) -> Result<Image, Error> {
        strokes.check_shape(self)?;
        let shape = &strokes.shape;
        Ok(match &self.0 {
            Samples::Array(array) => Image::new(shape, &array.samples),
            Samples::Picture(DynamicImage::ImageLuma8(picture)) => Image::new(shape, picture),
            Samples::Picture(DynamicImage::ImageRgb8(picture)) => Image::new(shape, picture),
            Samples::Picture(DynamicImage::ImageLuma16(picture)) => Image::new(shape, picture),
            Samples::Picture(picture) => Image::new(shape, &visible_samples(picture)),
        }?)
    }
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
