//! The samples of a file, whatever its format.

use std::path::Path;

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use preflow_model::MAX_VERTICES;

use super::tiff::Stack;
use super::{decode, nifti, tiff};
use crate::bytes::{magic, open_file, peek, unpack_stream};
use crate::npy::array::{self, Array};
use crate::{Error, Listener};

/// The content of a picture's or a volume's file.
pub struct Raster {
    pub(super) samples: Samples,
    /// The size of a pixel along each axis.
    pub(super) spacing: Option<Vec<f64>>,
    pub(super) nifti: Option<nifti::Header>,
    /// Whether it is from a TIFF file, and whether its first axis is the pages of that.
    is_tiff: bool,
    is_stack: bool,
}

pub(super) enum Samples {
    /// Upright.
    Picture(DynamicImage),
    Array(Array),
}

impl Raster {
    fn new(samples: Samples) -> Self {
        Self { samples, spacing: None, nifti: None, is_tiff: false, is_stack: false }
    }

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
            if start.starts_with(magic::NPY) {
                Ok(Self::new(Samples::Array(array::read(reader, |samples| admit(samples, 16))?)))
            } else if let Some(header) = nifti::Header::of(&start) {
                let (header, array) = header.read(reader, |samples| admit(samples, 16))?;
                let spacing = header.spacing(array.shape.len().min(3));
                Ok(Self { spacing, nifti: Some(header), ..Self::new(Samples::Array(array)) })
            } else if [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|magic| start.starts_with(*magic)) {
                Ok(Self::of_stack(tiff::read(decode::whole(reader)?, admit, listener)?))
            } else {
                Ok(Self::new(Samples::Picture(decode::picture(&start, reader, admit, listener)?)))
            }
        };
        read().map_err(|error: Error| error.in_file(path))
    }

    fn of_stack(Stack { mut array, bits, depth, orientation }: Stack) -> Self {
        let [pages, height, width, channels] = array.shape[..] else { unreachable!("a stack has four axes") };
        let orientation = Orientation::from_exif(orientation).unwrap_or(Orientation::NoTransforms);
        // Turning a picture of the places of the pixels turns samples of any type.
        if orientation != Orientation::NoTransforms {
            let places = ImageBuffer::from_fn(width as u32, height as u32, |x, y| {
                image::Rgba((y * width as u32 + x).to_le_bytes())
            });
            let mut places = DynamicImage::from(places);
            places.apply_orientation(orientation);
            let turned = |page: &[f64]| {
                let places =
                    places.as_bytes().as_chunks().0.iter().map(|&place| u32::from_le_bytes(place) as usize);
                places.flat_map(|place| &page[place * channels..][..channels]).copied().collect::<Vec<_>>()
            };
            array.samples = array.samples.chunks(height * width * channels).flat_map(turned).collect();
            array.shape[1..3].copy_from_slice(&[places.height() as usize, places.width() as usize]);
        }
        if let Some(picture) = bits
            .filter(|&bits| pages == 1 && (channels > 1 || bits <= 8))
            .and_then(|bits| to_picture(&array, bits))
        {
            return Self::new(Samples::Picture(picture));
        }
        array.shape = array.shape[usize::from(pages == 1)..4 - usize::from(channels == 1)].to_vec();
        let spacing = depth.filter(|_| pages > 1).map(|depth| vec![depth, 1.0, 1.0]);
        Self { spacing, is_tiff: true, is_stack: pages > 1, ..Self::new(Samples::Array(array)) }
    }

    /// Keeps only the first page of a stack, if the strokes that are `painted` are on one picture.
    pub fn fit(&mut self, painted: &[usize], listener: &dyn Listener) {
        if let (Samples::Array(array), true) = (&mut self.samples, self.is_stack)
            && array.shape[1..3] == *painted
        {
            listener.notice(
                "the file has several pictures, and only the first is read, since the strokes are on one",
            );
            array.samples.truncate(array.samples.len() / array.shape.remove(0));
            (self.spacing, self.is_stack) = (None, false);
        }
    }

    /// The extent along each axis. That of an array includes any axis of channels.
    pub fn shape(&self) -> Vec<usize> {
        match &self.samples {
            Samples::Picture(picture) => vec![picture.height() as usize, picture.width() as usize],
            Samples::Array(array) => array.shape.clone(),
        }
    }

    /// The most axes of an array that lie in space, if its file says so.
    pub(super) fn axes(&self) -> Option<usize> {
        self.nifti.as_ref().map(|_| 3).or(self.is_tiff.then_some(2 + usize::from(self.is_stack)))
    }

    /// A stack of pages in colour, one below the other.
    pub(super) fn colour_pages(&self) -> Option<DynamicImage> {
        match &self.samples {
            Samples::Array(array)
                if self.is_stack && array.shape.get(3).is_some_and(|&channels| channels > 2) =>
            {
                to_picture(array, if array.samples.iter().any(|&sample| sample > 255.0) { 16 } else { 8 })
            }
            _ => None,
        }
    }
}

/// The pages of an `array` of four axes, one below the other. Its samples are unsigned and have so many `bits`.
fn to_picture(array: &Array, bits: u8) -> Option<DynamicImage> {
    let (height, width) = ((array.shape[0] * array.shape[1]) as u32, array.shape[2] as u32);
    macro_rules! picture {
        ($type:ty, $($channels:literal $variant:ident)*) => {{
            let gain = f64::from(<$type>::MAX) / (2f64.powi(bits.into()) - 1.0);
            let samples: Vec<_> = array.samples.iter().map(|sample| (sample * gain + 0.5) as $type).collect();
            match array.shape[3] {
                $($channels => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::$variant),)*
                _ => None,
            }
        }};
    }
    if bits <= 8 {
        picture!(u8, 1 ImageLuma8 2 ImageLumaA8 3 ImageRgb8 4 ImageRgba8)
    } else {
        picture!(u16, 1 ImageLuma16 2 ImageLumaA16 3 ImageRgb16 4 ImageRgba16)
    }
}
