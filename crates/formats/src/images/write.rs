//! Masks, and pictures that show them.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use image::{DynamicImage, GrayImage, ImageFormat, Luma, Rgb, RgbImage};
use preflow_problems::Stroke;

use super::{Raster, Samples, Strokes};
use crate::npy::array::write_mask;
use crate::{Error, write_whole};

const OUTLINE: Rgb<u8> = Rgb([255, 230, 0]);

/// Where a mask goes.
pub struct MaskFile {
    path: PathBuf,
    /// `None` for `.npy`.
    format: Option<ImageFormat>,
}

impl MaskFile {
    /// The ending that suits the mask of these `strokes`.
    pub fn ending(strokes: &Strokes) -> &'static str {
        if strokes.shape.len() == 2 { "png" } else { "npy" }
    }

    /// Refuses an ending that cannot hold the mask of these `strokes`.
    pub fn new(path: PathBuf, strokes: &Strokes) -> Result<Self, Error> {
        let format = match ImageFormat::from_path(&path) {
            _ if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("npy")) => None,
            _ if strokes.shape.len() != 2 => {
                return Err(Error::bad("the mask of a volume is written as .npy").in_file(&path));
            }
            Ok(format @ (ImageFormat::Png | ImageFormat::Tiff)) => Some(format),
            _ => {
                return Err(
                    Error::bad("a mask is written as .png, .tif or .npy, which keep it exact").in_file(&path)
                );
            }
        };
        Ok(Self { path, format })
    }

    /// The file's name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// White, or true, on the object.
    pub fn write(&self, mask: &[bool], strokes: &Strokes) -> Result<(), Error> {
        let Some(format) = self.format else {
            return write_whole(&self.path, |out| Ok(write_mask(mask, &strokes.shape, out)?));
        };
        let (height, width) = (strokes.shape[0], strokes.shape[1]);
        let level = |x, y| Luma([255 * u8::from(mask[y as usize * width + x as usize])]);
        encode(&GrayImage::from_fn(width as u32, height as u32, level).into(), format, &self.path)
    }
}

/// A frame as a screen shows it. Of a volume it is the slice with the most strokes on the object.
pub struct Canvas {
    picture: RgbImage,
    /// The number of its first pixel in the frame.
    first: usize,
}

impl Canvas {
    /// `strokes` must have the shape of `frame`.
    pub fn new(frame: &Raster, strokes: &Strokes) -> Self {
        let (&width, outer) = strokes.shape.split_last().unwrap_or((&1, &[]));
        let area = width * outer.last().unwrap_or(&1);
        let marked = |slice: &[Stroke]| slice.iter().filter(|&&mark| mark == Stroke::Object).count();
        let first =
            strokes.marks.chunks(area).map(marked).zip(0..).max().map_or(0, |(_, slice)| slice * area);
        let samples: Vec<f64> = match &frame.0 {
            Samples::Picture(picture)
                if picture.color().bytes_per_pixel() == picture.color().channel_count() =>
            {
                return Self { picture: picture.to_rgb8(), first };
            }
            Samples::Picture(picture) => picture.to_rgb32f().iter().map(|&sample| sample.into()).collect(),
            Samples::Array(array) => {
                let channels = array.samples.len() / strokes.marks.len();
                array.samples[first * channels..][..area * channels].to_vec()
            }
        };
        // Deep samples seldom fill their range.
        let [low, high] =
            [f64::min, f64::max].map(|extreme| samples.iter().copied().fold(samples[0], extreme));
        let channels = samples.len() / area;
        let colour = |x, y| {
            let pixel = &samples[(y as usize * width + x as usize) * channels..];
            Rgb([0, 1, 2].map(|channel| {
                (255.0 * (pixel[if channels < 3 { 0 } else { channel }] - low) / (high - low)) as u8
            }))
        };
        Self { picture: RgbImage::from_fn(width as u32, (area / width) as u32, colour), first }
    }
}

/// Where a picture of the result goes.
pub struct OverlayFile {
    path: PathBuf,
    format: ImageFormat,
}

impl OverlayFile {
    /// Refuses an ending that is no picture's.
    pub fn new(path: PathBuf) -> Result<Self, Error> {
        match ImageFormat::from_path(&path) {
            Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Tiff)) => {
                Ok(Self { path, format })
            }
            _ => Err(Error::bad("an overlay is written as .png, .jpg or .tif").in_file(&path)),
        }
    }

    /// Dims the background, outlines the object, and adds the strokes.
    pub fn write(
        &self,
        Canvas { mut picture, first }: Canvas,
        mask: &[bool],
        strokes: &Strokes,
    ) -> Result<(), Error> {
        let (width, height) = picture.dimensions();
        let (place, reach) =
            (|x: u32, y: u32| first + y as usize * width as usize + x as usize, 1 + width.max(height) / 1000);
        for (x, y, pixel) in picture.enumerate_pixels_mut() {
            let around = [
                place(x.saturating_sub(reach), y),
                place((x + reach).min(width - 1), y),
                place(x, y.saturating_sub(reach)),
                place(x, (y + reach).min(height - 1)),
            ];
            *pixel = match strokes.marks[place(x, y)] {
                Stroke::Object => Rgb([255, 0, 0]),
                Stroke::Background => Rgb([0, 0, 255]),
                _ if mask[place(x, y)] => *pixel,
                _ if around.iter().any(|&other| mask[other]) => OUTLINE,
                _ => Rgb(pixel.0.map(|level| level / 3)),
            };
        }
        encode(&picture.into(), self.format, &self.path)
    }
}

fn encode(picture: &DynamicImage, format: ImageFormat, path: &Path) -> Result<(), Error> {
    write_whole(path, |out| {
        let mut bytes = Cursor::new(Vec::new());
        picture.write_to(&mut bytes, format).map_err(Error::bad)?;
        Ok(out.write_all(bytes.get_ref())?)
    })
}
