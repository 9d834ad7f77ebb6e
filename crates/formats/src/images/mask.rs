//! Masks, in formats that keep them exact.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use image::{ExtendedColorType, ImageFormat};
use tiff::encoder::{TiffEncoder, colortype};

use super::nifti::Header;
use super::raster::Raster;
use super::strokes::Strokes;
use crate::npy::array::write_bytes;
use crate::{Error, write_whole};

enum Kind {
    Png,
    Tiff,
    Npy,
    Nifti(Header),
}

/// Where a mask goes.
pub struct MaskFile {
    path: PathBuf,
    kind: Kind,
}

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
    pub fn new(path: PathBuf, frame: &Raster, strokes: &Strokes) -> Result<Self, Error> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let header = || {
            frame.nifti.clone().unwrap_or_else(|| Header::new(frame.spacing.as_deref().unwrap_or_default()))
        };
        let kind = match (name.rsplit_once('.').map(|parts| parts.1), strokes.shape.len()) {
            (Some("npy"), _) => Kind::Npy,
            _ if name.ends_with(".nii") || name.ends_with(".nii.gz") => Kind::Nifti(header()),
            (Some("tif" | "tiff"), 2 | 3) => Kind::Tiff,
            (Some("png"), 2) => Kind::Png,
            (_, 2) => {
                return Err(Error::bad("a mask is written as .png, .tif, .npy or .nii, which keep it exact")
                    .in_file(&path));
            }
            _ => {
                return Err(Error::bad("the mask of a volume is written as .npy, .nii, .nii.gz or .tif")
                    .in_file(&path));
            }
        };
        Ok(Self { path, kind })
    }

    /// The file's name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the `labels` of the `strokes`. An object is white, true or 1, and its background is black, false or 0.
    pub fn write(&self, labels: &[u8], strokes: &Strokes) -> Result<(), Error> {
        let levels = |object: u8| match strokes.is_binary() {
            true => labels.iter().map(|&label| object * u8::from(label == 1)).collect(),
            false => labels.to_vec(),
        };
        let shape = &strokes.shape[..];
        write_whole(&self.path, |out| match &self.kind {
            Kind::Npy => {
                Ok(write_bytes(if strokes.is_binary() { "|b1" } else { "|u1" }, &levels(1), shape, out)?)
            }
            Kind::Nifti(header) => header.clone().write(&levels(1), shape, out),
            Kind::Png | Kind::Tiff if strokes.is_binary() || strokes.colours.is_empty() => {
                Ok(out.write_all(&self.encode(&levels(255), 1, shape)?)?)
            }
            Kind::Png | Kind::Tiff => {
                let colours: Vec<_> = labels.iter().flat_map(|&label| strokes.colour(label)).collect();
                Ok(out.write_all(&self.encode(&colours, 3, shape)?)?)
            }
        })
    }

    fn encode(&self, samples: &[u8], channels: usize, shape: &[usize]) -> Result<Vec<u8>, Error> {
        let (mut bytes, [height, width]) =
            (Cursor::new(Vec::new()), [2, 1].map(|axis| shape[shape.len() - axis] as u32));
        if let Kind::Png = self.kind {
            let colour = if channels == 1 { ExtendedColorType::L8 } else { ExtendedColorType::Rgb8 };
            image::write_buffer_with_format(&mut bytes, samples, width, height, colour, ImageFormat::Png)
                .map_err(Error::bad)?;
            return Ok(bytes.into_inner());
        }
        let mut pages = TiffEncoder::new(&mut bytes).map_err(Error::bad)?;
        for page in samples.chunks(height as usize * width as usize * channels) {
            match channels {
                1 => pages.write_image::<colortype::Gray8>(width, height, page),
                _ => pages.write_image::<colortype::RGB8>(width, height, page),
            }
            .map_err(Error::bad)?;
        }
        Ok(bytes.into_inner())
    }
}
